package watch

import (
	"io/fs"
	"os"
)

// The system reports a change of permissions, of the owner and of the times as
// one kind of event. A stamp tells those that matter from the rest.

// A stamp is what a file or a folder was like before it was read.
type stamp struct {
	fs.FileInfo
	readable bool
}

// stamps are by absolute path. One is dropped only with the results that depend on it.
type stamps map[string]stamp

// take stamps a path and the folders above it, unless they have a stamp. If it
// has been read already, it was readable then, whatever it is now.
func (s stamps) take(file string, read bool) {
	for path := range upwards(file) {
		if _, taken := s[path]; taken {
			return
		}
		if info, err := os.Stat(path); err == nil {
			s[path] = stamp{info, read || readable(path, info)}
		}
	}
}

// hold says whether a path is known to read as it did.
func (s stamps) hold(path string) bool {
	old, taken := s[path]
	if !taken {
		return false
	}
	now, err := os.Stat(path)
	if err != nil || !os.SameFile(old.FileInfo, now) || old.readable != readable(path, now) {
		return false
	}
	if now.IsDir() {
		// One that is half open may be listed or entered, and now allow the other.
		return old.readable || now.Mode() == old.Mode()
	}
	return now.Size() == old.Size() && now.ModTime().Equal(old.ModTime())
}

func readable(path string, info fs.FileInfo) bool {
	switch {
	case info.IsDir():
		path += string(os.PathSeparator) + "." // This must enter it, too.
	case !info.Mode().IsRegular():
		return false // Opening a pipe would wait for a writer.
	}
	file, err := os.Open(path)
	return err == nil && file.Close() == nil
}
