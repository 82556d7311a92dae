package source

import (
	"errors"
	"io/fs"
	"path/filepath"
)

// Beside gives the path of a file that a spec names.
func Beside(spec, name string) string {
	if filepath.IsAbs(name) {
		return filepath.Clean(name)
	}
	return filepath.Join(filepath.Dir(spec), name)
}

// WithoutPath gives the cause of an error in reading, for a message that names the file itself.
func WithoutPath(err error) error {
	if failure, ok := errors.AsType[*fs.PathError](err); ok {
		return failure.Err
	}
	return err
}
