// Package atomicfile writes files whole or not at all.
package atomicfile

import (
	"cmp"
	"crypto/rand"
	"errors"
	"fmt"
	"io/fs"
	"os"
	"path/filepath"
)

// Write replaces the file at path, or makes it. It follows a symbolic link
// and keeps the permissions and, if it may, the owner.
// A device or a pipe is written in place.
func Write(path string, data []byte) error {
	return describe(path, replace(path, data))
}

// Create is Write for a file that must not exist. If it does, the error is fs.ErrExist.
func Create(path string, data []byte) error {
	// Claiming the name first makes the test and the creation one step.
	claim, err := os.OpenFile(path, os.O_WRONLY|os.O_CREATE|os.O_EXCL, 0o666)
	if err != nil {
		return describe(path, err)
	}
	if err = claim.Close(); err == nil {
		err = replace(path, data)
	}
	if err != nil {
		_ = os.Remove(path) // The first error is the one to report.
	}
	return describe(path, err)
}

func replace(path string, data []byte) error {
	if old, err := os.Stat(path); err == nil && !old.Mode().IsRegular() {
		return os.WriteFile(path, data, 0o666)
	}
	d, err := newDraft(path, data)
	if err != nil {
		return err
	}
	defer d.discard()
	return d.commit()
}

// A draft is a file's new content, safe on disk beside it.
type draft struct {
	name, target string
	// standsIn says that the target loses neither its owner nor a hard link if the draft replaces it.
	standsIn bool
	// kept says that it may be the only whole copy.
	kept bool
}

func newDraft(path string, data []byte) (d draft, err error) {
	old, err := os.Stat(path)
	if err == nil {
		path, err = filepath.EvalSymlinks(path)
	}
	if err != nil && !errors.Is(err, fs.ErrNotExist) {
		return d, err
	}
	d = draft{name: filepath.Join(filepath.Dir(path), ".nclint-"+rand.Text()+".tmp"), target: path}
	file, err := os.OpenFile(d.name, os.O_WRONLY|os.O_CREATE|os.O_EXCL, 0o666)
	if err != nil {
		return d, err
	}
	if old != nil {
		d.standsIn = takeOwner(file, old) && !hasOtherNames(old)
		_ = file.Chmod(old.Mode().Perm()) // Some file systems have no permissions.
	}
	_, err = file.Write(data)
	if err = cmp.Or(err, file.Sync(), file.Close()); err != nil {
		d.discard()
	}
	return d, err
}

func (d draft) commit() error { return os.Rename(d.name, d.target) }

// discard does nothing after a commit, or to a draft that is kept.
func (d draft) discard() {
	if !d.kept {
		_ = os.Remove(d.name)
	}
}

// describe names the file that was asked for, not the draft.
func describe(path string, err error) error {
	if err == nil {
		return nil
	}
	if cause := errors.Unwrap(err); cause != nil {
		err = cause
	}
	return fmt.Errorf("cannot write %s: %w", path, err)
}
