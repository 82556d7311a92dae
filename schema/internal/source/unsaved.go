package source

import (
	"context"
	"os"
	"slices"

	"nclint/internal/unsaved"
)

// NewReport gives a Report that reads the unsaved text of a context.
func NewReport(ctx context.Context) *Report { return &Report{Unsaved: unsaved.From(ctx)} }

// Read is the function Read, unless the report has text for the file.
func (r *Report) Read(path string) ([]byte, error) {
	if text, ok := r.Held[path]; ok {
		return []byte(text), nil
	}
	if text, ok := r.Unsaved.Text(path); ok {
		return []byte(text), nil
	}
	return Read(path)
}

// FilesIn names the files of a folder in order, with those that were never
// saved. What is no folder has none.
func (r *Report) FilesIn(folder string) (names []string, err error) {
	names = r.Unsaved.NamesIn(folder)
	if info, missing := os.Stat(folder); missing == nil && info.IsDir() {
		var entries []os.DirEntry
		entries, err = os.ReadDir(folder)
		for _, entry := range entries {
			if !entry.IsDir() {
				names = append(names, entry.Name())
			}
		}
	}
	slices.Sort(names)
	return slices.Compact(names), err
}
