//go:build unix

package atomicfile

import (
	"io/fs"
	"os"
	"syscall"
)

// takeOwner gives a new file the owner and the group of an old one, and says whether it could.
func takeOwner(file *os.File, old fs.FileInfo) bool {
	want, known := old.Sys().(*syscall.Stat_t)
	if !known {
		return false
	}
	_ = file.Chown(int(want.Uid), int(want.Gid)) // Some file systems refuse even what changes nothing.
	info, err := file.Stat()
	if err != nil {
		return false
	}
	got, known := info.Sys().(*syscall.Stat_t)
	return known && got.Uid == want.Uid && got.Gid == want.Gid
}

func hasOtherNames(info fs.FileInfo) bool {
	stat, known := info.Sys().(*syscall.Stat_t)
	return !known || stat.Nlink > 1
}
