package files

import (
	"iter"
	"os"
	"path/filepath"
)

// Key is the same for all paths of a file: absolute, and free of symbolic links.
func Key(path string) string {
	if !filepath.IsAbs(path) {
		if here, err := os.Getwd(); err == nil {
			path = filepath.Join(Key(here), path)
		}
	}
	if resolved, err := filepath.EvalSymlinks(path); err == nil {
		return resolved
	}
	if folder := filepath.Dir(path); folder != path {
		return filepath.Join(Key(folder), filepath.Base(path))
	}
	return path
}

// Below names a path from a folder, if it is that folder or lies in it. Both
// are absolute, and links are not followed.
func Below(folder, path string) (relative string, ok bool) {
	relative, err := filepath.Rel(folder, path)
	if err != nil || !filepath.IsLocal(relative) {
		return "", false
	}
	return relative, true
}

// upwards yields a path, and then each folder above it.
func upwards(path string) iter.Seq[string] {
	return func(yield func(string) bool) {
		for at := path; yield(at) && at != filepath.Dir(at); {
			at = filepath.Dir(at)
		}
	}
}

// Contains says whether a path is Below a folder.
func Contains(folder, path string) bool {
	_, ok := Below(folder, path)
	return ok
}
