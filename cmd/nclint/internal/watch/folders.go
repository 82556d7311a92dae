package watch

import (
	"os"
	"path/filepath"
	"slices"
)

// Folders are watched, never files: an editor that saves by renaming replaces
// the file. Each is watched under its real path, which is how events name it.

// watch says whether the folder was not watched before.
func (s *session) watch(folder string) (added bool, err error) {
	info, err := os.Stat(folder)
	if err != nil || !info.IsDir() {
		return false, err
	}
	if old, ok := s.watched[folder]; ok && os.SameFile(old, info) {
		return false, nil
	} else if ok {
		s.unwatch(folder)
	}
	if err := s.notifier.Add(folder); err != nil {
		return false, err
	}
	s.watched[folder] = info
	return true, nil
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
		isNew, err := s.watch(resolved)
		if err != nil {
			s.log.Debug().Err(err).Str("folder", resolved).Msg("cannot watch")
		}
		added = added || isNew
	}
	return added
}

func isFolder(path string) bool {
	info, err := os.Stat(path)
	return err == nil && info.IsDir()
}

// aliases are the names under which a change of an absolute path may be reported.
func aliases(file string) []string {
	names := []string{file}
	if folder, err := filepath.EvalSymlinks(filepath.Dir(file)); err == nil {
		names = append(names, filepath.Join(folder, filepath.Base(file)))
	}
	if target, err := os.Readlink(file); err == nil {
		if !filepath.IsAbs(target) {
			target = filepath.Join(filepath.Dir(names[len(names)-1]), target)
		}
		names = append(names, target)
		if resolved, err := filepath.EvalSymlinks(file); err == nil {
			names = append(names, resolved)
		}
	}
	return slices.Compact(names)
}
