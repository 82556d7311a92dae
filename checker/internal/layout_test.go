package internal_test

import (
	"go/build"
	"io/fs"
	"path/filepath"
	"strings"
	"testing"
)

// A method that looked at the spec could trust what no contract promises. A
// simulator that shared code with the methods could share their mistakes.
func TestWhoMayImportWhom(t *testing.T) {
	const here = "nclint/checker/internal/"
	spec := []string{"nclint/schema", here + "compile", here + "mechanism"}
	bounds := []string{here + "compile", here + "mechanism", here + "contract", here + "model", here + "method/", here + "engine", here + "gate", here + "curve"}
	for folder, banned := range map[string][]string{
		"contract":  spec,
		"method":    spec,
		"sim":       bounds,
		"sim/audit": {here + "sim/play", here + "sim/search"},
		".":         {here + "testing/"},
	} {
		err := filepath.WalkDir(folder, func(dir string, entry fs.DirEntry, err error) error {
			if err != nil || !entry.IsDir() {
				return err
			}
			if dir == "testing" {
				return fs.SkipDir
			}
			found, _ := build.ImportDir(dir, 0) // A folder without code imports nothing.
			for _, path := range found.Imports {
				for _, prefix := range banned {
					if strings.HasPrefix(path, prefix) {
						t.Errorf("%s imports %s", dir, path)
					}
				}
			}
			return nil
		})
		if err != nil {
			t.Error(err)
		}
	}
}
