package atomicfile

import (
	"errors"
	"io/fs"
	"os"
	"runtime"
	"strings"
	"syscall"
	"testing"
)

const owner, colleague, team = 1001, 1002, 1003

func update(path string) Update { return Update{path, []byte("old text"), []byte("new")} }

// sharedFile makes a file of the owner's, in a folder that anyone may write.
func sharedFile(t *testing.T, mode fs.FileMode) {
	t.Chdir(t.TempDir())
	must(t, os.Chmod(".", 0o777))
	must(t, os.WriteFile("spec", []byte("old text"), mode))
	must(t, os.Chmod("spec", mode))
	if err := os.Chown("spec", owner, team); err != nil {
		t.Skip("it takes root to set up another user's file")
	}
}

// applyAs has the rights of a user over files, on a thread that ends with it.
func applyAs(user int, updates ...Update) error {
	result := make(chan error)
	go func() {
		runtime.LockOSThread()
		if err := syscall.Setfsuid(user); err != nil {
			result <- err
			return
		}
		result <- Apply(updates)
	}()
	return <-result
}

func TestApplyKeepsTheOwner(t *testing.T) {
	for _, user := range []int{0, owner, colleague} {
		sharedFile(t, 0o666)
		must(t, applyAs(user, update("spec")))
		expect(t, "spec", "new", 1)
		var stat syscall.Stat_t
		must(t, syscall.Stat("spec", &stat))
		if stat.Uid != owner || stat.Gid != team || stat.Mode&0o777 != 0o666 {
			t.Errorf("after user %d, the file is %d:%d with mode %o", user, stat.Uid, stat.Gid, stat.Mode)
		}
	}
}

func TestApplyRefusesAFileThatOnlyOthersMayWrite(t *testing.T) {
	sharedFile(t, 0o644)
	if err := applyAs(colleague, update("spec")); !errors.Is(err, fs.ErrPermission) {
		t.Errorf("got %v", err)
	}
	expect(t, "spec", "old text", 1)
}

func TestApplyKeepsHardLinks(t *testing.T) {
	t.Chdir(t.TempDir())
	must(t, os.WriteFile("spec", []byte("old text"), 0o600))
	must(t, os.Link("spec", "twin"))
	if err := Apply([]Update{update("spec"), update("twin")}); err == nil || !strings.Contains(err.Error(), "the same file as spec") {
		t.Errorf("got %v", err)
	}
	expect(t, "twin", "old text", 2)
	must(t, Apply([]Update{update("spec")}))
	expect(t, "twin", "new", 2)
}

func TestUndoRestoresAFileThatWasWrittenInPart(t *testing.T) {
	t.Chdir(t.TempDir())
	must(t, os.WriteFile("spec", []byte("new text"), 0o600))
	must(t, undo([]Update{update("spec")}, []draft{{}}))
	expect(t, "spec", "old text", 1)
}

func TestFailedUndoKeepsTheDraftAndNamesIt(t *testing.T) {
	t.Chdir(t.TempDir())
	must(t, os.WriteFile("first", []byte("old text"), 0o600))
	must(t, os.WriteFile("spec", []byte("old text"), 0o600))
	must(t, os.Link("spec", "twin"))
	updates := []Update{update("first"), update("spec")}
	var drafts []draft
	for _, u := range updates {
		d, err := newDraft(u.Path, u.New)
		must(t, err)
		drafts = append(drafts, d)
	}
	// With a folder in its place, the write and its undo both fail.
	must(t, os.Remove("spec"))
	must(t, os.Mkdir("spec", 0o700))
	err := commitAll(updates, drafts)
	for _, d := range drafts {
		d.discard()
	}
	if err == nil || !strings.Contains(err.Error(), "whole new text is in "+drafts[1].name) {
		t.Errorf("got %v", err)
	}
	expect(t, drafts[1].name, "new", 4)
	expect(t, "first", "old text", 4)
}
