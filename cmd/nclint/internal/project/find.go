package project

import (
	"context"
	"fmt"
	"io/fs"
	"os"
	"path/filepath"
	"slices"
	"strings"
)

// A Selection is the specs that some paths stand for.
type Selection struct {
	// Specs are sorted, and none repeats.
	Specs []string
	// Excluded counts what a config keeps out.
	Excluded int
	// Errors say which paths could not be searched.
	Errors []error
}

// Find takes each file as a spec, and searches each folder.
func (p *Project) Find(_ context.Context, paths []string) Selection {
	var s Selection
	for _, path := range paths {
		path = filepath.Clean(path)
		if info, err := os.Stat(path); err != nil || !info.IsDir() {
			s.Specs = append(s.Specs, path)
			continue
		}
		before := len(s.Specs)
		err := filepath.WalkDir(path, func(file string, entry fs.DirEntry, err error) error {
			stem := strings.TrimSuffix(file, filepath.Ext(file))
			if err == nil && entry.Type().IsRegular() && strings.HasSuffix(stem, ".nc") {
				s.Specs = append(s.Specs, file)
			}
			return err
		})
		if err != nil {
			s.Errors = append(s.Errors, err)
		} else if len(s.Specs) == before {
			s.Errors = append(s.Errors, fmt.Errorf("no spec found in %s", path))
		}
	}
	slices.Sort(s.Specs)
	s.Specs = slices.Compact(s.Specs)
	return s
}
