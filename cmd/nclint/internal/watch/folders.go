package watch

import (
	"errors"
	"io/fs"
	"path/filepath"

	"nclint/internal/files"
)

// Folders are watched, never files: an editor that saves by renaming replaces
// the file. Each is watched under its real path, which is how events name it.

// A notifier is the system's list of watched folders.
type notifier interface {
	Add(folder string) error
	Remove(folder string) error
}

// watch says whether the folder was not watched before. It notes a refusal.
func (s *session) watch(folder string) (added bool) {
	now := files.StampOf(folder)
	if !now.IsFolder() {
		return false // Reading it fails too, and says why.
	}
	if old, ok := s.watched[folder]; ok {
		if old.SameFile(now) {
			return false
		}
		s.unwatch(folder)
	}
	if err := s.notifier.Add(folder); err != nil {
		s.log.Debug().Err(err).Str("folder", folder).Msg("cannot watch")
		if !errors.Is(err, fs.ErrNotExist) {
			s.refused[folder] = err
		}
		return false
	}
	s.watched[folder] = now
	delete(s.refused, folder)
	return true
}

func (s *session) unwatch(folder string) {
	_ = s.notifier.Remove(folder) // A deleted folder has lost its watch already.
	delete(s.watched, folder)
}

// watchAbove watches the folders above a file that are not yet seen, and says
// whether any was not watched before.
func (s *session) watchAbove(file string, seen map[string]bool) (added bool) {
	for folder := range upwards(filepath.Dir(file)) {
		if seen[folder] {
			break
		}
		seen[folder] = true
		resolved, err := filepath.EvalSymlinks(folder)
		if err != nil {
			continue // The folder above will tell when this one appears.
		}
		added = s.watch(resolved) || added
	}
	return added
}
