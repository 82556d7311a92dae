// Package files says where the text of files comes from, which is the disk or
// an editor that has not saved it yet, and tells when a file has changed.
package files

import (
	"path/filepath"
	"slices"
)

// A Source is handed to whatever reads files. The zero Source is the disk.
// It is for nclint's own commands, and no other program can make one.
type Source struct {
	// Unsaved is an editor's text, by the Key of its file, which need not be on
	// disk. It is read in place of what is there.
	Unsaved map[string]string
	// Roots are the Keys of the folders whose files may be quoted and written.
	// If there are none, any file may be.
	Roots []string

	// Without this, another module could pass schema.From a struct with the same fields.
	_ struct{}
}

// Read gives the bytes of a regular file. It stops just past MaxBytes, which
// is enough to tell that the file is too large.
func (s Source) Read(path string) ([]byte, error) {
	if text, ok := s.unsavedText(path); ok {
		return []byte(text), nil
	}
	return readRegular(path)
}

// ReadFileOrPipe is Read for a path that the user gives, which may be a pipe,
// as in nclint analyze <(git show HEAD:net.nc.yaml).
func (s Source) ReadFileOrPipe(path string) ([]byte, error) {
	if text, ok := s.unsavedText(path); ok {
		return []byte(text), nil
	}
	return readFileOrPipe(path)
}

// Has says whether there is anything at a path, if only a link that leads nowhere.
func (s Source) Has(path string) bool {
	if Exists(path) {
		return true
	}
	_, ok := s.unsavedText(path)
	return ok
}

// NamesIn lists the files that are directly in a folder, in order. What is no
// folder has none.
func (s Source) NamesIn(folder string) ([]string, error) {
	names, err := savedNamesIn(folder)
	names = append(names, s.unsavedNamesIn(folder)...)
	slices.Sort(names)
	return slices.Compact(names), err
}

func (s Source) unsavedText(path string) (text string, ok bool) {
	// A key costs several system calls, and an editor garbles a workbook.
	if len(s.Unsaved) == 0 || IsWorkbook(path) {
		return "", false
	}
	text, ok = s.Unsaved[Key(path)]
	return text, ok
}

func (s Source) unsavedNamesIn(folder string) []string {
	if len(s.Unsaved) == 0 {
		return nil
	}
	folderKey := Key(folder)
	var names []string
	for key := range s.Unsaved {
		if filepath.Dir(key) == folderKey {
			names = append(names, filepath.Base(key))
		}
	}
	return names
}
