package project

import (
	"io/fs"
	"os"
	"path/filepath"
	"slices"
	"strings"

	"nclint/internal/files"
)

// mostLinks ends a loop of symbolic links.
const mostLinks = 255

// Aliases are the paths at which a change can alter what an absolute path
// reads: itself, each symbolic link on the way, and where they lead. That need not exist.
func Aliases(file string) []string {
	names := []string{file}
	at, rest := fromRoot(file)
	for len(rest) > 0 {
		next := filepath.Join(at, rest[0])
		rest = rest[1:]
		target, err := os.Readlink(next)
		if err != nil || len(names) > mostLinks {
			at = next
			continue
		}
		names = append(names, next)
		root, parts := fromRoot(target)
		if filepath.IsAbs(target) {
			at = root
		}
		rest = append(parts, rest...)
	}
	names = append(names, at)
	slices.Sort(names)
	return slices.Compact(names)
}

// fromRoot splits a path into the root of its drive and the names below.
func fromRoot(path string) (root string, names []string) {
	drive := filepath.VolumeName(path)
	return drive + string(filepath.Separator), strings.Split(filepath.ToSlash(path[len(drive):]), "/")
}

// inRealFolder is how Aliases name the file or the link at an absolute path.
func inRealFolder(file string) string {
	if folder, err := filepath.EvalSymlinks(filepath.Dir(file)); err == nil {
		return filepath.Join(folder, filepath.Base(file))
	}
	return file
}

func isLink(path string) bool {
	info, err := os.Lstat(path)
	return err == nil && info.Mode().Type() == fs.ModeSymlink
}

// leadsUp says whether an absolute path is a link to a folder that it is in.
func leadsUp(link string) bool {
	resolved, err := filepath.EvalSymlinks(link)
	return err == nil && isLink(link) && files.Contains(resolved, filepath.Dir(link))
}
