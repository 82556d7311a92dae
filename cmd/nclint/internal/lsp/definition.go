package lsp

import (
	"context"
	"os"
	"path/filepath"
	"slices"

	"nclint/internal/files"
)

// definition goes from a name to its entry, from a port to its link, and from a path to its file.
func (v *view) definition(ctx context.Context, params documentParams) (*location, error) {
	root, spec, err := v.schema(ctx)
	if root == nil {
		return nil, err
	}
	word, ok := v.wordAt(spec, params.Position)
	if !ok {
		return nil, nil
	}
	sections := sectionsOf(root, word)
	if slices.Contains(sections, fileNames) {
		return v.fileAt(v.beside(word.Text)), nil
	}
	for _, n := range v.names(spec, sections) {
		if n.text == word.Text && n.where != nil {
			return new(n.where()), nil
		}
	}
	return nil, nil
}

// beside gives the path of a file that the document names.
func (d *document) beside(name string) string {
	if filepath.IsAbs(name) {
		return name
	}
	return filepath.Join(filepath.Dir(d.path), name)
}

func (v *view) fileAt(path string) *location {
	if doc := v.open[files.Key(path)]; doc != nil {
		return &location{URI: doc.uri}
	}
	if info, err := os.Stat(path); err == nil && info.Mode().IsRegular() {
		return &location{URI: uriOf(path)}
	}
	return nil
}
