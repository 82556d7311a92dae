//go:build !unix

package atomicfile

import (
	"io/fs"
	"os"
)

// Here a FileInfo tells neither of an owner nor of hard links, so both may be at stake.

func takeOwner(*os.File, fs.FileInfo) bool { return false }

func hasOtherNames(fs.FileInfo) bool { return true }
