// Package project finds specs, and loads each with the config that governs it.
package project

import (
	"context"
	"errors"
	"fmt"
	"io"
	"maps"
	"os"
	"path/filepath"
	"slices"
	"sync"

	"github.com/rs/zerolog"

	"nclint/checker"
	"nclint/cmd/nclint/internal/cuerunner"
	"nclint/internal/files"
	"nclint/schema"
)

// Stdin is the path that stands for standard input.
const Stdin = "-"

// A Project loads specs. It reads each config once, so it serves one run. It
// is safe for concurrent use.
type Project struct {
	// ConfigFile, if set, governs every spec.
	ConfigFile string
	// Files is where specs, configs and all that they name are read.
	Files files.Source
	Stdin io.Reader
	// StdinName is the file that standard input stands for.
	StdinName string
	CUE       *cuerunner.Runner
	Log       zerolog.Logger
	// Entering, if set, is told of each folder just before Find reads it.
	Entering func(folder string)

	locate sync.Once
	here   string

	findRoot   sync.Once
	rootFolder string

	mutex sync.Mutex
	// configs holds what governs each absolute folder.
	configs map[string]*config
}

// A Spec is a network, and how it is to be checked.
type Spec struct {
	// File is the name that findings use.
	File    string
	Network *schema.Network
	Rules   []checker.Rule
	// Policies name those of Rules that are not built in, whatever their names suggest.
	Policies []string
	Method   checker.Method
	// Inputs are the files that were read for it, or looked for.
	Inputs []string
	// ConfigSources holds the text of its config and policies, by Span.File.
	ConfigSources map[string]string
}

// Load reads the spec at a path, or Stdin. The error is a *schema.InvalidError
// only for a file that is no valid spec. The Spec is never nil, but after an
// error it has no Network.
func (p *Project) Load(ctx context.Context, path string) (*Spec, error) {
	spec := &Spec{File: p.nameOf(path)}
	file := p.Absolute(spec.File)
	c := p.configFor(ctx, filepath.Dir(file))
	spec.Inputs = append([]string{spec.File}, c.inputs...)
	if c.err != nil {
		return spec, c.err
	}
	spec.Rules, spec.Method = c.settingsFor(file)
	spec.Policies = c.policyNames
	spec.ConfigSources = c.Sources

	data, err := p.read(path)
	if err != nil {
		return spec, Unreadable(spec.File, err)
	}
	spec.Network, err = p.CUE.Parse(ctx, p.FilesFor(spec.File), spec.File, data)
	if err == nil {
		spec.Inputs = slices.AppendSeq(spec.Inputs, maps.Keys(spec.Network.Sources))
	}
	spec.Inputs = append(spec.Inputs, filesOf(err)...)
	return spec, err
}

// Rules are the rules and policies as they hold in the working folder.
func (p *Project) Rules(ctx context.Context) ([]checker.Rule, error) {
	c := p.configFor(ctx, p.Absolute("."))
	return c.rules, c.err
}

// Absolute gives a clean path from the root. The working folder's part of it
// is free of symbolic links, so that ".." means what it does to the system.
func (p *Project) Absolute(path string) string {
	if filepath.IsAbs(path) {
		return filepath.Clean(path)
	}
	p.locate.Do(func() {
		p.here, _ = os.Getwd() // Without one, reading the path fails and says why.
		if resolved, err := filepath.EvalSymlinks(p.here); err == nil {
			p.here = resolved
		}
	})
	return filepath.Join(p.here, path)
}

// shorten names an absolute path relative to the working folder, if it is
// below that folder or directly in one above.
func (p *Project) shorten(path string) string {
	here := p.Absolute(".")
	if relative, err := filepath.Rel(here, path); err == nil && (filepath.IsLocal(relative) || files.Contains(filepath.Dir(path), here)) {
		return relative
	}
	return path
}

func (p *Project) nameOf(path string) string {
	if path == Stdin {
		return p.StdinName
	}
	return path
}

func (p *Project) read(path string) ([]byte, error) {
	if path == Stdin {
		return files.ReadStream(p.Stdin)
	}
	return p.Files.ReadFileOrPipe(path)
}

// Unreadable words the failure to read a path.
func Unreadable(path string, err error) error {
	return fmt.Errorf("cannot read %s: %w", path, files.Cause(err))
}

// filesOf lists the files that were read before a *schema.InvalidError.
func filesOf(err error) []string {
	if invalid, ok := errors.AsType[*schema.InvalidError](err); ok {
		return slices.Sorted(maps.Keys(invalid.Sources))
	}
	return nil
}
