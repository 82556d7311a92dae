package project

import (
	"context"
	"errors"
	"io/fs"
	"maps"
	"os"
	"path/filepath"
	"slices"

	"nclint/internal/files"
	"nclint/schema"
)

// FindAffected gives the specs whose result may depend on some changed files,
// which can be of any kind and need not exist. A folder stands for all below it.
func (p *Project) FindAffected(ctx context.Context, changed []string) Selection {
	f := p.newFinder(ctx)
	if len(changed) == 0 {
		return f.selection()
	}
	for _, path := range changed {
		f.addChanged(filepath.Clean(path))
	}
	// Nothing in a file says what links to it, or what imports it.
	edits := p.newEdits(changed)
	all := p.newFinder(ctx)
	all.walk(".", func(spec string) {
		// What a CUE spec imports shows only when it is evaluated, so all are taken.
		if edits.importable && filepath.Ext(spec) == ".cue" || all.dependsOn(spec, edits) {
			f.add(spec)
		}
	})
	return f.selection()
}

// DependentOf finds a spec that reads a file, or one in a folder, and is not
// itself that file. It is empty if there is none.
func (p *Project) DependentOf(ctx context.Context, path string) (dependent string) {
	edits := p.newEdits([]string{path})
	all := p.newFinder(ctx)
	all.walk(".", func(spec string) {
		if dependent == "" && spec != path && all.dependsOn(spec, edits) {
			dependent = spec
		}
	})
	return dependent
}

func (f *finder) dependsOn(spec string, edits *edits) bool {
	reached := func(input string) bool { return edits.reach(f.Absolute(input)) }
	bereft := func(input string) bool { return edits.mayHaveLostSibling(f.Absolute(input)) }
	c := f.configOf(spec)
	switch {
	case reached(spec), slices.ContainsFunc(c.inputs, reached):
		return true
	case edits.importable && c.err != nil:
		// It may be broken for want of a package.
		return true
	case slices.ContainsFunc(slices.Collect(maps.Keys(c.Sources)), bereft):
		return true
	default:
		return edits.beyondSpecs && slices.ContainsFunc(f.filesBehind(f.ctx, spec), reached)
	}
}

// filesBehind lists what loading a spec reads or looks for, such as its tables
// and the configs of its ports. Most specs can be seen to name no file.
func (p *Project) filesBehind(ctx context.Context, path string) []string {
	data, err := p.read(path)
	if err != nil {
		return nil
	}
	// An escape could spell either word.
	if !mentions(data, "tables", "config", `\`) && !schema.IsProgram(path, data) {
		return nil
	}
	network, err := p.CUE.Parse(ctx, p.Files, path, data)
	if err != nil {
		return filesOf(err)
	}
	return slices.Collect(maps.Keys(network.Sources))
}

// addChanged adds the specs that a changed path stands for by itself.
func (f *finder) addChanged(path string) {
	file := f.Absolute(path)
	// A link that leads nowhere goes on as a file, so that a spec which went missing says so.
	info, err := os.Stat(path)
	switch {
	case err != nil && !isLink(path):
		if !errors.Is(err, fs.ErrNotExist) {
			f.errors = append(f.errors, Unreadable(path, err))
		}
	case err == nil && info.IsDir():
		if !leadsUp(file) {
			f.walk(path, f.add)
		}
	case f.addGoverned(path):
	case f.configOf(path).err != nil || f.configOf(path).isSpec(file):
		// A broken config cannot say what it includes, and loading says that it is broken.
		f.add(path)
	}
}

// OtherReader finds a spec that reads one of the files of another too, in
// or below the working folder or that spec's. It is empty if there is none.
func (p *Project) OtherReader(ctx context.Context, spec, file string) (reader string) {
	same := func(a, b string) bool { return files.StampOf(a).SameFile(files.StampOf(b)) }
	for _, folder := range slices.Compact([]string{".", filepath.Dir(spec)}) {
		p.newFinder(ctx).walk(folder, func(other string) {
			if reader == "" && !same(other, spec) && slices.ContainsFunc(p.filesBehind(ctx, other), func(input string) bool { return same(input, file) }) {
				reader = other
			}
		})
	}
	return reader
}
