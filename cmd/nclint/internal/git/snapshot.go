package git

import (
	"context"
	"errors"
	"fmt"
	"io/fs"
	"os"
	"path/filepath"
	"strings"
)

// A Snapshot is a temporary folder that shows the disk as it was at a revision,
// as far as it is asked to. It mirrors whole paths, so that one which leaves the
// repository leads where it should. What git does not keep is as it is today.
// Its methods take the absolute paths of the working tree.
type Snapshot struct {
	*Revision
	// Folder holds the mirror, and whatever else its user puts there.
	Folder string

	mirror string
	// disk refuses to write through a link that leads out of Folder.
	disk *os.Root
	// resolved holds where each path leads, with the links on its way made.
	resolved map[string]string
	filled   map[string]bool
}

const mirrorName = "mirror"

// NewSnapshot makes an empty Snapshot, which must be removed.
func (r *Revision) NewSnapshot() (*Snapshot, error) {
	folder, err := os.MkdirTemp("", "nclint-")
	if err == nil {
		folder, err = filepath.Abs(folder)
	}
	if err != nil {
		return nil, fmt.Errorf("cannot make a folder for the files of %s; check TMPDIR: %w", r.Name, cause(err))
	}
	disk, err := os.OpenRoot(folder)
	if err != nil {
		return nil, errors.Join(err, os.Remove(folder))
	}
	return &Snapshot{r, folder, filepath.Join(folder, mirrorName), disk, map[string]string{}, map[string]bool{}}, nil
}

// Remove deletes the folder.
func (s *Snapshot) Remove() {
	_ = s.disk.Close()
	_ = os.RemoveAll(s.Folder) // The system clears what is left.
}

// Mirror gives the place of a path in the snapshot.
func (s *Snapshot) Mirror(path string) string { return filepath.Join(s.Folder, inside(path)) }

func inside(path string) string {
	return filepath.Join(mirrorName, path[len(filepath.VolumeName(path)):])
}

// Original undoes Mirror. It gives a path that is not in the snapshot as it is.
func (s *Snapshot) Original(path string) (original string, mirrored bool) {
	if rest, ok := strings.CutPrefix(path, s.mirror); ok {
		return filepath.VolumeName(s.Root) + rest, true
	}
	return path, false
}

// Reword names the snapshot's files in a message as REV:path.
func (s *Snapshot) Reword(message string) string {
	root := s.Mirror(s.Root) + string(filepath.Separator)
	return strings.NewReplacer(root, s.Name+":", s.mirror, filepath.VolumeName(s.Root)).Replace(message)
}

// Keeps says whether a path that was added leads to a file of the commit.
func (s *Snapshot) Keeps(path string) bool {
	_, kept := s.files[s.resolved[path]]
	return kept
}

// Outline puts an empty file wherever a path led to one. That is enough for a
// search of folders, and reads nothing.
func (s *Snapshot) Outline(ctx context.Context, paths ...string) error {
	for _, path := range paths {
		target, err := s.resolve(ctx, path)
		if err == nil && s.held(target) && !s.filled[target] {
			err = s.write(target, nil)
		}
		if err != nil {
			return s.unreadable(path, err)
		}
	}
	return nil
}

// Add puts in the files that some paths led to, and says whether any is new.
// A path that led to no file is no error.
func (s *Snapshot) Add(ctx context.Context, paths ...string) (added bool, err error) {
	for _, path := range paths {
		target, err := s.resolve(ctx, path)
		if err == nil && !s.filled[target] && s.held(target) {
			added, s.filled[target] = true, true
			err = s.fill(ctx, target)
		}
		if err != nil {
			return added, s.unreadable(path, err)
		}
	}
	return added, nil
}

// fill takes today's file where that is the same, as it has been through git's filters.
func (s *Snapshot) fill(ctx context.Context, path string) (err error) {
	var data []byte
	if old := s.files[path]; s.changed[path] {
		data, err = old.repository.read(ctx, old.hash)
	} else {
		data, err = readFile(path)
	}
	if err != nil {
		return err
	}
	return s.write(path, data)
}

func (s *Snapshot) write(path string, data []byte) error {
	if err := s.disk.MkdirAll(filepath.Dir(inside(path)), 0o700); err != nil {
		return err
	}
	return s.disk.WriteFile(inside(path), data, 0o600)
}

// asToday says whether neither a path nor a folder above it has changed.
func (s *Snapshot) asToday(path string) bool {
	parent := filepath.Dir(path)
	return parent == path || !s.changed[path] && s.asToday(parent)
}

// held says whether there was a regular file at a path without links.
func (s *Snapshot) held(path string) bool {
	if !s.asToday(path) {
		old, kept := s.files[path]
		return kept && !old.link
	}
	info, err := os.Lstat(path)
	return err == nil && info.Mode().IsRegular()
}

// resolve follows the links that there were on the way of a path, and makes them.
func (s *Snapshot) resolve(ctx context.Context, path string) (string, error) {
	if known, ok := s.resolved[path]; ok {
		return known, nil
	}
	if filepath.Dir(path) == path {
		return path, nil
	}
	folder, err := s.resolve(ctx, filepath.Dir(path))
	if err != nil {
		return "", err
	}
	if commit, lacking := s.lacking[folder]; lacking {
		return "", fmt.Errorf("its submodule is gone or lacks commit %.12s, and nclint fetches nothing; fetch that commit there", commit)
	}
	s.resolved[path] = path // This ends a loop of links.
	target := filepath.Join(folder, filepath.Base(path))
	if target == path {
		if target, err = s.link(ctx, path); err != nil {
			return "", err
		}
	}
	s.resolved[path], err = s.resolve(ctx, target)
	return s.resolved[path], err
}

// link makes the link that was at a path, and gives its target. Without one, it gives the path.
func (s *Snapshot) link(ctx context.Context, path string) (string, error) {
	var target string
	if old := s.files[path]; s.asToday(path) {
		target, _ = os.Readlink(path)
	} else if old.link {
		data, err := old.repository.read(ctx, old.hash)
		if err != nil {
			return "", err
		}
		target = string(data)
	}
	if target == "" {
		return path, nil
	}
	if !filepath.IsAbs(target) {
		target = filepath.Join(filepath.Dir(path), target)
	}
	if err := s.disk.MkdirAll(filepath.Dir(inside(path)), 0o700); err != nil {
		return "", err
	}
	target = filepath.Clean(target)
	relative, err := filepath.Rel(filepath.Dir(inside(path)), inside(target))
	if err != nil {
		return "", err
	}
	return target, s.disk.Symlink(relative, inside(path))
}

func (s *Snapshot) unreadable(path string, err error) error {
	return fmt.Errorf("cannot read %s: %w", s.Label(path), cause(err))
}

// cause drops the temporary path that an error of the system names.
func cause(err error) error {
	if failure, ok := errors.AsType[*fs.PathError](err); ok {
		return failure.Err
	}
	if failure, ok := errors.AsType[*os.LinkError](err); ok {
		return failure.Err
	}
	return err
}
