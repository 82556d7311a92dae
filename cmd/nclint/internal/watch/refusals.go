package watch

import (
	"errors"
	"fmt"
	"io/fs"
	"maps"
	"os"
	"path/filepath"
	"slices"
	"syscall"

	"nclint/cmd/nclint/internal/project"
	"nclint/internal/wording"
)

// mostRefusals is how many folders that cannot be watched are named.
const mostRefusals = 3

// blindSpots names the folders that cannot be watched, and that are searched or
// hold a path that was asked for or an input. It is nil if there are none.
func (s *session) blindSpots(asked []string) error {
	if len(s.refused) == 0 {
		return nil
	}
	files := slices.Clone(asked)
	for _, result := range s.results {
		files = append(files, result.inputs...)
	}
	slices.Sort(files)
	blind := maps.Clone(s.refused)
	maps.DeleteFunc(blind, func(folder string, _ error) bool { return !s.searched[folder] })
	for _, file := range slices.Compact(files) {
		if s.unseen(file) {
			blind[holder(file)] = s.refused[holder(file)]
		}
	}
	if len(blind) == 0 {
		return nil
	}
	// The deepest are the nearest to the specs.
	folders := slices.Sorted(maps.Keys(blind))
	slices.Reverse(folders)
	cause := blind[folders[0]]
	if errors.Is(cause, syscall.ENOSPC) {
		cause = errors.New("the system has no watches left; on Linux, raise fs.inotify.max_user_watches")
	}
	return fmt.Errorf("cannot watch %s, so changes there are missed: %w", wording.List(folders, mostRefusals), cause)
}

// unseen says whether a change of a file would be missed.
func (s *session) unseen(file string) bool {
	if len(s.refused) == 0 {
		return false
	}
	err := s.refused[holder(file)]
	return err != nil && (!errors.Is(err, fs.ErrPermission) || !onlyPassedThrough(file))
}

// holder is the real path of the nearest folder above a file that exists.
func holder(file string) string {
	for folder := range upwards(filepath.Dir(file)) {
		if resolved, err := filepath.EvalSymlinks(folder); err == nil {
			return resolved
		}
	}
	return ""
}

// onlyPassedThrough is true of a folder, and of a config that was looked for
// and is not there. Neither is a reason to complain of a closed /home above.
func onlyPassedThrough(path string) bool {
	info, err := os.Lstat(path)
	if err != nil {
		return slices.Contains(project.ConfigNames, filepath.Base(path))
	}
	return info.IsDir()
}
