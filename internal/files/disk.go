package files

import (
	"bytes"
	"errors"
	"io"
	"io/fs"
	"os"
	"syscall"
)

// MaxBytes is the size of the largest file that is taken.
const MaxBytes = 64 << 20

// streamLimit ends a stream that never does. It is past MaxBytes, so that such
// a stream is refused and not cut short.
const streamLimit = MaxBytes + 1<<20

var errNotRegular = errors.New("not a regular file")

// ReadStream reads standard input or the like, and stops somewhere past MaxBytes.
func ReadStream(stream io.Reader) ([]byte, error) {
	return io.ReadAll(io.LimitReader(stream, streamLimit))
}

// Exists says whether the disk has anything at a path, if only a link that leads nowhere.
func Exists(path string) bool {
	_, err := os.Lstat(path)
	return err == nil
}

// IsFolder says whether a path leads to a folder on disk.
func IsFolder(path string) bool { return StampOf(path).IsFolder() }

// Cause drops the operation and the path from an error of the system, for a
// message that names the file in its own way.
func Cause(err error) error {
	if failure, ok := errors.AsType[*fs.PathError](err); ok {
		return failure.Err
	}
	return err
}

func readRegular(path string) ([]byte, error) {
	// Look before opening: to open a named pipe is to wait for its writer.
	info, err := os.Stat(path)
	if err != nil {
		return nil, err
	}
	if !info.Mode().IsRegular() {
		return nil, &fs.PathError{Op: "read", Path: path, Err: errNotRegular}
	}
	file, err := os.Open(path)
	if err != nil {
		return nil, err
	}
	defer file.Close()
	// The spare room lets the buffer find the end of the file without growing.
	data := bytes.NewBuffer(make([]byte, 0, min(info.Size(), MaxBytes)+2*bytes.MinRead))
	_, err = data.ReadFrom(io.LimitReader(file, MaxBytes+1))
	return data.Bytes(), err
}

func readFileOrPipe(path string) ([]byte, error) {
	file, err := openWithoutWaiting(path)
	if err != nil {
		return nil, err
	}
	defer file.Close()
	return ReadStream(file)
}

// openWithoutWaiting makes a named pipe that nobody writes to read as empty.
func openWithoutWaiting(path string) (*os.File, error) {
	if info, err := os.Stat(path); err == nil && info.Mode().Type() == fs.ModeNamedPipe {
		return os.OpenFile(path, os.O_RDONLY|syscall.O_NONBLOCK, 0)
	}
	return os.Open(path)
}

func savedNamesIn(folder string) ([]string, error) {
	if !IsFolder(folder) {
		return nil, nil
	}
	entries, err := os.ReadDir(folder)
	var names []string
	for _, entry := range entries {
		if !entry.IsDir() {
			names = append(names, entry.Name())
		}
	}
	return names, err
}
