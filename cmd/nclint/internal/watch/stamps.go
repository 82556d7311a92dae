package watch

import (
	"os"

	"nclint/internal/files"
)

// The system reports a change of permissions, of the owner and of the times as
// one kind of event. A stamp tells those that matter from the rest.

// A stamp is what a file or a folder was like before it was read.
type stamp struct {
	files.Stamp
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
		if now := files.StampOf(path); now.Exists() {
			s[path] = stamp{now, read || readable(path, now)}
		}
	}
}

// hold says whether a path is known to read as it did.
func (s stamps) hold(path string) bool {
	old, taken := s[path]
	if !taken {
		return false
	}
	now := files.StampOf(path)
	if !old.SameFile(now) || old.readable != readable(path, now) {
		return false
	}
	if now.IsFolder() {
		// One that is half open may be listed or entered, and now allow the other.
		return old.readable || old.SameMode(now)
	}
	return old.SameContent(now)
}

func readable(path string, now files.Stamp) bool {
	switch {
	case now.IsFolder():
		path += string(os.PathSeparator) + "." // This must enter it, too.
	case !now.IsRegular():
		return false // Opening a pipe would wait for a writer.
	}
	file, err := os.Open(path)
	return err == nil && file.Close() == nil
}
