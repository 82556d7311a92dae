package files

import (
	"path/filepath"
	"slices"
	"strings"
)

// gitFolder marks the top of a repository. In CI it may hold the job's token.
const gitFolder = ".git"

// RepositoryOf gives the top of the working tree that holds an absolute path.
func RepositoryOf(path string) (top string, found bool) {
	for folder := range upwards(path) {
		if Exists(filepath.Join(folder, gitFolder)) {
			return folder, true
		}
	}
	return "", false
}

// RootOf gives the Key of a folder's repository or, without one, of the folder.
func RootOf(folder string) string {
	folder = Key(folder)
	if top, found := RepositoryOf(folder); found {
		return top
	}
	return folder
}

// IsOutside says whether a path leads out of all the Roots, or into git's own
// files. Such a file is read, but neither quoted nor written, since anyone who
// can propose a change to a spec can make it name any file.
func (s Source) IsOutside(path string) bool {
	if len(s.Roots) == 0 {
		return false
	}
	key := Key(path)
	return !slices.ContainsFunc(s.Roots, func(root string) bool {
		relative, below := Below(root, key)
		return below && !slices.ContainsFunc(strings.Split(relative, string(filepath.Separator)), isGitFolder)
	})
}

func isGitFolder(name string) bool { return strings.EqualFold(name, gitFolder) }

// Around adds the root of a file that the user has named elsewhere. A path that
// starts within the Roots adds nothing, wherever its links lead.
func (s Source) Around(path string) Source {
	path, err := filepath.Abs(path)
	if err != nil || len(s.Roots) == 0 || s.startsWithin(path) {
		return s
	}
	root := filepath.Dir(path)
	if top, found := RepositoryOf(root); found {
		root = top
	} else if root == "/dev" || root == "/dev/fd" {
		root = path // It stands for a file that the user's shell has opened.
	}
	s.Roots = append(slices.Clip(s.Roots), Key(root))
	return s
}

func (s Source) startsWithin(path string) bool {
	for folder := range upwards(filepath.Dir(path)) {
		key := Key(folder)
		if slices.ContainsFunc(s.Roots, func(root string) bool { return Contains(root, key) }) {
			return true
		}
	}
	return false
}
