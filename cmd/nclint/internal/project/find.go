package project

import (
	"context"
	"errors"
	"fmt"
	"os"
	"path/filepath"
	"slices"
	"strings"

	"nclint/internal/files"
)

// ErrNoSpec is among the errors of a search in a folder that has none.
var ErrNoSpec = errors.New("no spec found")

// A Selection is the specs that some paths stand for.
type Selection struct {
	// Specs are sorted, and none repeats.
	Specs []string
	// Excluded counts the specs and folders that a config keeps out.
	Excluded int
	// Errors say what could not be searched.
	Errors []error
}

// HasSpecName says whether a file is a spec without any config saying so.
func HasSpecName(file string) bool {
	name := strings.ToLower(filepath.Base(file))
	return slices.ContainsFunc([]string{".nc.yaml", ".nc.yml", ".nc.json", ".nc.cue"}, func(ending string) bool {
		return strings.HasSuffix(name, ending)
	})
}

// MayBeImported says whether a file could be part of a CUE package that a spec,
// a config or a policy imports. Its coming or going may then matter to any of them.
func MayBeImported(file string) bool { return filepath.Ext(file) == ".cue" && !HasSpecName(file) }

// A finder gathers a Selection.
type finder struct {
	*Project
	ctx context.Context
	// specs holds the paths as they were given, by their absolute ones.
	specs    map[string]string
	excluded map[string]bool
	errors   []error
}

func (p *Project) newFinder(ctx context.Context) *finder {
	return &finder{Project: p, ctx: ctx, specs: map[string]string{}, excluded: map[string]bool{}}
}

// Find searches each folder for specs. It takes a config or a policy for the
// specs that it governs, and any other file for a spec.
func (p *Project) Find(ctx context.Context, paths []string) Selection {
	f := p.newFinder(ctx)
	for _, path := range paths {
		info, err := os.Stat(path)
		switch {
		case path == Stdin:
			f.add(path)
		case err != nil:
			f.errors = append(f.errors, Unreadable(path, err))
		case info.IsDir():
			f.addFolder(filepath.Clean(path))
		case !f.addGoverned(filepath.Clean(path)):
			f.add(filepath.Clean(path))
		}
	}
	return f.selection()
}

func (f *finder) addFolder(folder string) {
	found, failed, excluded := 0, len(f.errors), len(f.excluded)
	f.walk(folder, func(path string) {
		found++
		f.add(path)
	})
	switch {
	case found > 0 || len(f.errors) > failed:
	case len(f.excluded) > excluded:
		f.errors = append(f.errors, fmt.Errorf("%w in %s, other than what the config excludes", ErrNoSpec, folder))
	default:
		f.errors = append(f.errors, fmt.Errorf("%w in %s; specs are named *.nc.yaml, *.nc.json or *.nc.cue, and nclint init writes one", ErrNoSpec, folder))
	}
}

// addGoverned adds the specs that a file governs, and says whether it is a
// config or one of the files that a config reads.
func (f *finder) addGoverned(path string) bool {
	if HasSpecName(path) {
		return false
	}
	file, governs := f.Absolute(path), false
	for _, c := range []*config{f.configOf(path), f.configFor(f.ctx, f.Absolute("."))} {
		if !f.reads(c, file) {
			continue
		}
		governs = true
		if c.err != nil {
			f.errors = append(f.errors, c.err)
		}
		folder, _ := filepath.Rel(f.Absolute("."), c.folder)
		if f.ConfigFile != "" {
			folder = "."
		} else if folder == "" || filepath.IsAbs(path) {
			folder = c.folder
		}
		below := f.newFinder(f.ctx)
		below.walk(folder, func(spec string) {
			if f.reads(below.configOf(spec), file) {
				f.add(spec)
			}
		})
		f.errors = append(f.errors, below.errors...)
	}
	return governs || isConfigName(path)
}

// supports says whether a file is a policy, or the like, that an include happens to match.
func (f *finder) supports(path string) bool {
	return !HasSpecName(path) && f.reads(f.configOf(path), f.Absolute(path))
}

// reads says whether a config depends on an absolute path.
func (f *finder) reads(c *config, file string) bool {
	return slices.ContainsFunc(c.inputs, func(input string) bool { return f.Absolute(input) == file })
}

func (f *finder) configOf(path string) *config {
	return f.configFor(f.ctx, filepath.Dir(f.Absolute(f.nameOf(path))))
}

// excludes says whether a config keeps a path out, and counts it if so.
func (f *finder) excludes(path string) bool {
	file := f.Absolute(f.nameOf(path))
	if !f.keepsOut(file) {
		return false
	}
	f.Log.Debug().Str("path", f.nameOf(path)).Msg("excluded")
	f.excluded[file] = true
	return true
}

// keepsOut treats a file that is named as a search from the working folder
// would, which never gets to a config inside an excluded folder.
func (f *finder) keepsOut(file string) bool {
	c, here := f.configFor(f.ctx, filepath.Dir(file)), f.Absolute(".")
	nested := f.ConfigFile == "" && c.folder != here && c.folder != "" && files.Contains(here, c.folder)
	return c.covers(c.Exclude, file) || nested && f.keepsOut(c.folder)
}

func (f *finder) add(path string) {
	if file := f.Absolute(path); f.specs[file] == "" && !f.excludes(path) {
		f.specs[file] = path
	}
}

func (f *finder) selection() Selection {
	s := Selection{Excluded: len(f.excluded), Errors: f.errors}
	for _, path := range f.specs {
		s.Specs = append(s.Specs, path)
	}
	slices.Sort(s.Specs)
	return s
}
