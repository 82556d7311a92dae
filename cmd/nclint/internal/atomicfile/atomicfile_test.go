//go:build unix

package atomicfile

import (
	"errors"
	"io/fs"
	"os"
	"syscall"
	"testing"
)

func must(t *testing.T, err error) {
	t.Helper()
	if err != nil {
		t.Fatal(err)
	}
}

func expect(t *testing.T, path, text string, filesInFolder int) {
	t.Helper()
	data, err := os.ReadFile(path)
	must(t, err)
	entries, err := os.ReadDir(".")
	must(t, err)
	if string(data) != text || len(entries) != filesInFolder {
		t.Errorf("%s holds %q, in a folder of %v", path, data, entries)
	}
}

func TestWriteKeepsLinkAndPermissions(t *testing.T) {
	t.Chdir(t.TempDir())
	must(t, os.WriteFile("report", []byte("old"), 0o600))
	must(t, os.Symlink("report", "link"))
	must(t, Write("link", []byte("new")))
	expect(t, "report", "new", 2)
	if info, err := os.Stat("report"); err != nil || info.Mode().Perm() != 0o600 {
		t.Errorf("got %v, %v", info, err)
	}
}

func TestCreateOverwritesNothing(t *testing.T) {
	t.Chdir(t.TempDir())
	must(t, Create("spec", []byte("first")))
	if err := Create("spec", []byte("second")); !errors.Is(err, fs.ErrExist) {
		t.Errorf("got %v", err)
	}
	expect(t, "spec", "first", 1)
}

func TestFailedWriteLeavesNoTrace(t *testing.T) {
	t.Chdir(t.TempDir())
	must(t, Write("report", []byte("old")))

	// A limit on the size of files stands in for a full disk.
	var usual syscall.Rlimit
	must(t, syscall.Getrlimit(syscall.RLIMIT_FSIZE, &usual))
	must(t, syscall.Setrlimit(syscall.RLIMIT_FSIZE, &syscall.Rlimit{Cur: 1 << 20, Max: usual.Max}))
	large := make([]byte, 2<<20)
	replaced, created := Write("report", large), Create("other", large)
	must(t, syscall.Setrlimit(syscall.RLIMIT_FSIZE, &usual))

	if replaced == nil || created == nil {
		t.Errorf("got %v and %v", replaced, created)
	}
	expect(t, "report", "old", 1)
}
