package atomicfile

import (
	"bytes"
	"errors"
	"os"
)

// An Update takes a file from one content to another.
type Update struct {
	Path     string
	Old, New []byte
}

// ErrChanged says that a file is no longer as it was read.
var ErrChanged = errors.New("it has changed since it was read")

// Apply makes all updates or none. It refuses a file that is read-only, or no longer Old.
func Apply(updates []Update) error {
	drafts := make([]draft, len(updates))
	defer func() {
		for _, d := range drafts {
			d.discard()
		}
	}()
	for k, update := range updates {
		var err error
		if drafts[k], err = newDraft(update.Path, update.New); err != nil {
			return describe(update.Path, err)
		}
	}
	// Looking last leaves others the least time to write in between.
	for _, update := range updates {
		if err := update.check(); err != nil {
			return describe(update.Path, err)
		}
	}
	for k, d := range drafts {
		if err := d.commit(); err != nil {
			err = describe(updates[k].Path, err)
			for _, made := range updates[:k] {
				err = errors.Join(err, Write(made.Path, made.Old))
			}
			return err
		}
	}
	return nil
}

func (u Update) check() error {
	info, err := os.Stat(u.Path)
	if err != nil {
		return err
	}
	if info.Mode().Perm()&0o222 == 0 {
		return errors.New("it is read-only")
	}
	data, err := os.ReadFile(u.Path)
	if err == nil && !bytes.Equal(data, u.Old) {
		return ErrChanged
	}
	return err
}
