package files_test

import (
	"errors"
	"io/fs"
	"os"
	"path/filepath"
	"slices"
	"testing"

	"nclint/internal/files"
)

// save writes files into a new working folder. Each holds the word "saved".
func save(t *testing.T, paths ...string) {
	t.Helper()
	t.Chdir(t.TempDir())
	for _, path := range paths {
		if err := os.MkdirAll(filepath.Dir(path), 0o755); err != nil {
			t.Fatal(err)
		}
		if err := os.WriteFile(path, []byte("saved"), 0o644); err != nil {
			t.Fatal(err)
		}
	}
}

// editing gives a source in which each of some files holds the word "unsaved".
func editing(paths ...string) files.Source {
	source := files.Source{Unsaved: map[string]string{}}
	for _, path := range paths {
		source.Unsaved[files.Key(path)] = "unsaved"
	}
	return source
}

func TestUnsavedTextIsReadInPlaceOfTheDisk(t *testing.T) {
	save(t, "open", "closed")
	source := editing("open", "new/file")
	for path, want := range map[string]string{"open": "unsaved", "./open": "unsaved", "new/file": "unsaved", "closed": "saved"} {
		for _, read := range []func(string) ([]byte, error){source.Read, source.ReadFileOrPipe} {
			if got, err := read(path); err != nil || string(got) != want {
				t.Errorf("%s reads as %q and %v, want %q", path, got, err, want)
			}
		}
		if !source.Has(path) {
			t.Errorf("%s is missing", path)
		}
	}
	if _, err := source.Read("missing"); !errors.Is(err, fs.ErrNotExist) || source.Has("missing") {
		t.Errorf("a missing file gives %v", err)
	}
}

func TestUnsavedTextIsFoundThroughALink(t *testing.T) {
	save(t, "real/file")
	if err := os.Symlink("real", "link"); err != nil {
		t.Skip(err)
	}
	source := editing("real/file", "real/new")
	for _, path := range []string{"link/file", "link/new"} {
		if got, err := source.Read(path); err != nil || string(got) != "unsaved" {
			t.Errorf("%s reads as %q and %v", path, got, err)
		}
	}
}

func TestAFolderListsSavedAndUnsavedFilesOnce(t *testing.T) {
	save(t, "lib/b", "lib/c", "lib/below/d")
	source := editing("lib/a", "lib/b", "lib/below/e", "new/f")
	for folder, want := range map[string][]string{"lib": {"a", "b", "c"}, "new": {"f"}, "lib/c": nil, "missing": nil} {
		if got, err := source.NamesIn(folder); err != nil || !slices.Equal(got, want) {
			t.Errorf("%s has %v and %v, want %v", folder, got, err, want)
		}
	}
}

func TestOnlyARegularFileIsRead(t *testing.T) {
	folder := t.TempDir()
	_, err := files.Source{}.Read(folder)
	if want := "read " + folder + ": not a regular file"; err == nil || err.Error() != want {
		t.Errorf("got %v, want %s", err, want)
	}
}
