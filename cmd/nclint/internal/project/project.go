// Package project finds specs, and loads each with the settings that govern it.
package project

import (
	"context"
	"errors"
	"fmt"
	"io"
	"io/fs"
	"os"
	"syscall"

	"github.com/rs/zerolog"

	"nclint/checker"
	"nclint/rules"
	"nclint/schema"
)

// Stdin is the path that stands for standard input.
const Stdin = "-"

// readLimit is past the size at which schema.Parse refuses a file.
const readLimit = 65 << 20

// A Project loads specs. It is safe for concurrent use.
type Project struct {
	Stdin io.Reader
	// StdinName is what findings call standard input.
	StdinName string
	Log       zerolog.Logger
}

// A Spec is a network, and how it is to be checked.
type Spec struct {
	// File is the name that findings use.
	File    string
	Network *schema.Network
	Rules   []checker.Rule
	Method  checker.Method
}

// Load reads the spec at a path, or Stdin. The error is a *schema.InvalidError
// for a file that is no valid spec. The Spec is never nil, but after an error
// it has no Network.
func (p *Project) Load(ctx context.Context, path string) (*Spec, error) {
	spec := &Spec{File: p.nameOf(path), Rules: rules.All(), Method: checker.Best}
	data, err := p.read(path)
	if err != nil {
		return spec, unreadable(spec.File, err)
	}
	spec.Network, err = schema.Parse(ctx, spec.File, data)
	return spec, err
}

func (p *Project) nameOf(path string) string {
	if path == Stdin {
		return p.StdinName
	}
	return path
}

// read also takes a pipe, as in nclint analyze <(git show HEAD:net.nc.yaml).
func (p *Project) read(path string) ([]byte, error) {
	if path == Stdin {
		return io.ReadAll(io.LimitReader(p.Stdin, readLimit))
	}
	// Without O_NONBLOCK, a named pipe that nobody writes to would never open.
	file, err := os.OpenFile(path, os.O_RDONLY|syscall.O_NONBLOCK, 0)
	if err != nil {
		return nil, err
	}
	defer file.Close()
	return io.ReadAll(io.LimitReader(file, readLimit))
}

func unreadable(path string, err error) error {
	if failure, ok := errors.AsType[*fs.PathError](err); ok {
		err = failure.Err
	}
	return fmt.Errorf("cannot read %s: %w", path, err)
}
