// Package unsaved carries an editor's text to whatever reads files, in place of
// what is on disk. It travels in a context, so no exported function knows of it.
package unsaved

import (
	"context"
	"os"
	"path/filepath"
)

// Files holds text by the Key of its file, which need not be on disk.
type Files map[string]string

type contextKey struct{}

// With gives a context under which files are read from these first.
func With(ctx context.Context, files Files) context.Context {
	return context.WithValue(ctx, contextKey{}, files)
}

// From gives the files of a context, or nil.
func From(ctx context.Context) Files {
	files, _ := ctx.Value(contextKey{}).(Files)
	return files
}

// Text gives the text of a file, by any of its paths.
func (f Files) Text(path string) (text string, ok bool) {
	if len(f) > 0 {
		text, ok = f[Key(path)]
	}
	return text, ok
}

// Has says whether there is text for a path.
func (f Files) Has(path string) bool {
	_, ok := f.Text(path)
	return ok
}

// NamesIn lists the files that are directly in a folder.
func (f Files) NamesIn(folder string) (names []string) {
	if len(f) > 0 {
		folder = Key(folder)
	}
	for key := range f {
		if filepath.Dir(key) == folder {
			names = append(names, filepath.Base(key))
		}
	}
	return names
}

// Key is the same for all paths of a file: absolute, and free of symbolic links.
func Key(path string) string {
	if !filepath.IsAbs(path) {
		if here, err := os.Getwd(); err == nil {
			path = filepath.Join(Key(here), path)
		}
	}
	if resolved, err := filepath.EvalSymlinks(path); err == nil {
		return resolved
	}
	if folder := filepath.Dir(path); folder != path {
		return filepath.Join(Key(folder), filepath.Base(path))
	}
	return path
}
