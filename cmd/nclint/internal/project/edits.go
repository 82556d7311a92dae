package project

import (
	"path/filepath"
	"slices"

	"nclint/internal/files"
)

// edits are changed files and folders, by their absolute paths.
type edits struct {
	paths map[string]bool
	// thinned are the folders that have lost a file of CUE.
	thinned []string
	// importable says that CUE may import one of them, and beyondSpecs that one is no spec.
	importable, beyondSpecs bool
	// reached remembers answers, since many specs share a config.
	reached map[string]bool
}

func (p *Project) newEdits(changed []string) *edits {
	e := &edits{paths: map[string]bool{}, reached: map[string]bool{}}
	for _, path := range changed {
		file := p.Absolute(path)
		e.paths[file] = true
		e.paths[inRealFolder(file)] = true
		e.beyondSpecs = e.beyondSpecs || !HasSpecName(path)
		isCUE := filepath.Ext(path) == ".cue" && !isConfigName(path)
		e.importable = e.importable || isCUE || files.IsFolder(file) && !isLink(file)
		if MayBeImported(file) && isCUE && !files.Exists(file) {
			e.thinned = append(e.thinned, filepath.Dir(file))
		}
	}
	return e
}

// reach says whether what an absolute path reads may have changed.
func (e *edits) reach(file string) bool {
	reached, known := e.reached[file]
	if !known {
		reached = slices.ContainsFunc(Aliases(file), e.cover)
		e.reached[file] = reached
	}
	return reached
}

// cover says whether a path has changed, or a folder above it.
func (e *edits) cover(path string) bool {
	folder := filepath.Dir(path)
	return e.paths[path] || folder != path && e.cover(folder)
}

// mayHaveLostSibling says whether a deleted file may have been in one package
// of CUE with this one. A package includes its files in the folders above.
func (e *edits) mayHaveLostSibling(file string) bool {
	return filepath.Ext(file) == ".cue" && slices.ContainsFunc(e.thinned, func(folder string) bool { return files.Contains(folder, file) })
}
