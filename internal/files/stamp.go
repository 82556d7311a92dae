package files

import (
	"io/fs"
	"os"
	"time"
)

// A Stamp is what a file or a folder on disk was like at one time. Two stamps
// of a path tell whether it has changed in between, without reading it.
type Stamp struct {
	// info is nil if there was nothing at the path.
	info fs.FileInfo
}

// StampOf stamps what a path leads to now.
func StampOf(path string) Stamp {
	info, err := os.Stat(path)
	if err != nil {
		return Stamp{}
	}
	return Stamp{info}
}

// Exists is false if the path led to nothing, or could not be followed.
func (s Stamp) Exists() bool { return s.info != nil }

// IsFolder is also true of a link to a folder.
func (s Stamp) IsFolder() bool { return s.Exists() && s.info.IsDir() }

// IsRegular is false for a folder, a pipe and a device.
func (s Stamp) IsRegular() bool { return s.Exists() && s.info.Mode().IsRegular() }

// SameFile says whether two stamps are of one file or folder, which may have
// been written to, but was not replaced.
func (s Stamp) SameFile(other Stamp) bool {
	return s.Exists() && other.Exists() && os.SameFile(s.info, other.info)
}

// SameContent says whether two stamps are of one file, and show no writing in between.
func (s Stamp) SameContent(other Stamp) bool {
	return s.SameFile(other) && s.info.Size() == other.info.Size() && s.info.ModTime().Equal(other.info.ModTime())
}

// SameMode says whether two stamps are of one file, with the same permissions.
func (s Stamp) SameMode(other Stamp) bool {
	return s.SameFile(other) && s.info.Mode() == other.info.Mode()
}

// WrittenSince says whether the last writing was between some time and now. A
// date in the future does not count, since it would do so for ever.
func (s Stamp) WrittenSince(start time.Time) bool {
	return s.Exists() && s.info.ModTime().After(start) && s.info.ModTime().Before(time.Now())
}
