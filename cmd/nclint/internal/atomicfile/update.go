package atomicfile

import (
	"bytes"
	"cmp"
	"errors"
	"fmt"
	"io"
	"os"
	"slices"

	"nclint/internal/files"
)

// An Update takes a file from one content to another.
type Update struct {
	Path     string
	Old, New []byte
}

// ErrChanged says that a file is no longer as it was read.
var ErrChanged = errors.New("it has changed since it was read")

// Apply makes all updates or, after an error, none. It keeps each file's owner
// and hard links, and refuses one that the user may not write, or is no longer Old.
//
// A kill can leave only the first files updated. It can even leave one in part,
// if that had to be written in place; its draft then still lies beside it.
// So it does if such a file cannot be restored after an error, which then names it.
func Apply(updates []Update) error {
	if err := checkAll(updates); err != nil {
		return err
	}
	drafts := make([]draft, len(updates))
	defer func() {
		for _, d := range drafts {
			d.discard()
		}
	}()
	for k, update := range updates {
		var err error
		drafts[k], err = newDraft(update.Path, update.New)
		if err != nil {
			return describe(update.Path, err)
		}
	}
	// Looking again leaves others the least time to write in between.
	if err := checkAll(updates); err != nil {
		return err
	}
	return commitAll(updates, drafts)
}

func commitAll(updates []Update, drafts []draft) error {
	for k, update := range updates {
		if err := update.commit(drafts[k]); err != nil {
			return errors.Join(describe(update.Path, err), undo(updates[:k+1], drafts))
		}
	}
	return nil
}

func checkAll(updates []Update) error {
	for k, update := range updates {
		stamp := files.StampOf(update.Path)
		twin := slices.IndexFunc(updates[:k], func(earlier Update) bool { return stamp.SameFile(files.StampOf(earlier.Path)) })
		if twin >= 0 {
			return fmt.Errorf("cannot write %s: it is the same file as %s, and one change would undo the other; use one name for it", update.Path, updates[twin].Path)
		}
		if err := update.check(); err != nil {
			return describe(update.Path, err)
		}
	}
	return nil
}

func (u Update) check() error {
	info, err := os.Stat(u.Path)
	if err != nil {
		return err
	}
	// The system would let root write it all the same.
	if info.Mode().Perm()&0o222 == 0 {
		return errors.New("it is read-only")
	}
	// To replace a file takes only the right to write its folder, so ask for the file's.
	file, err := os.OpenFile(u.Path, os.O_RDWR, 0)
	if err != nil {
		return err
	}
	defer file.Close()
	data, err := io.ReadAll(file)
	if err == nil && !bytes.Equal(data, u.Old) {
		return ErrChanged
	}
	return err
}

func (u Update) commit(d draft) error {
	if d.standsIn {
		return d.commit()
	}
	return overwrite(u.Path, u.New)
}

// undo writes back what some updates have changed, if only in part.
func undo(updates []Update, drafts []draft) error {
	var failures error
	for k, update := range updates {
		if update.check() != nil {
			failures = errors.Join(failures, update.restore(&drafts[k]))
		}
	}
	return failures
}

// restore leaves a whole copy of the file even if it fails.
func (u Update) restore(d *draft) error {
	if d.standsIn {
		// The draft has become the file, so a write in place would risk the only copy.
		if err := Write(u.Path, u.Old); err != nil {
			return fmt.Errorf("%w; it is whole, but its change was not undone", err)
		}
		return nil
	}
	if err := overwrite(u.Path, u.Old); err != nil {
		d.kept = true
		return fmt.Errorf("%w; it was not restored and may be damaged, but its whole new text is in %s", describe(u.Path, err), d.name)
	}
	return nil
}

// overwrite cuts the file last, so that a full disk leaves room for its old content.
func overwrite(path string, data []byte) error {
	file, err := os.OpenFile(path, os.O_WRONLY, 0)
	if err != nil {
		return err
	}
	_, err = file.Write(data)
	if err == nil {
		err = file.Truncate(int64(len(data)))
	}
	return cmp.Or(err, file.Sync(), file.Close())
}
