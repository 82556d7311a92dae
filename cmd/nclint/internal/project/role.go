package project

import (
	"bytes"
	"cmp"
	"context"
	"path/filepath"
	"slices"
	"strings"
	"unicode"

	"nclint/internal/files"
	"nclint/schema"
)

// A Role is what a search of its folder takes a file for.
type Role int

// The roles. A table is Other, as only its spec knows of it.
const (
	Other Role = iota
	SpecFile
	ExcludedSpec
	ConfigFile
	// PolicyFile is also any other file that a config reads.
	PolicyFile
)

// RoleByName is the role that needs no config to be read.
func RoleByName(path string) Role {
	switch {
	case HasSpecName(path):
		return SpecFile
	case isConfigName(path):
		return ConfigFile
	default:
		return Other
	}
}

// RoleOf also gives the files that the answer depends on and, for a config or
// a policy, what is wrong with that config. The file need not exist.
func (p *Project) RoleOf(ctx context.Context, path string) (role Role, inputs []string, err error) {
	f, file := p.newFinder(ctx), p.Absolute(path)
	own := f.configOf(path)
	if role = RoleByName(path); p.ConfigFile != "" && p.Absolute(p.ConfigFile) == file {
		role = ConfigFile
	}
	inputs = slices.Clone(own.inputs)
	switch {
	case role == SpecFile:
	case f.reads(own, file):
		return cmp.Or(role, PolicyFile), inputs, own.err
	case own.isSpec(file):
		role = SpecFile
	default:
		// A policy may lie outside the folder of its config.
		here := p.configFor(ctx, p.Absolute("."))
		if inputs = append(inputs, here.inputs...); f.reads(here, file) {
			return cmp.Or(role, PolicyFile), inputs, here.err
		}
	}
	if role == SpecFile && f.keepsOut(file) {
		role = ExcludedSpec
	}
	return role, inputs, nil
}

// Readers finds the specs below a folder that have a file as a table, as the
// config of a port, or as an import.
func (p *Project) Readers(ctx context.Context, folder, file string) (specs []string) {
	key := files.Key(file)
	p.newFinder(ctx).walk(folder, func(spec string) {
		data, _ := p.read(spec) // Checking it will say that it cannot be read.
		if mayName(spec, data, file) && slices.ContainsFunc(p.filesBehind(ctx, spec), func(input string) bool { return files.Key(input) == key }) {
			specs = append(specs, spec)
		}
	})
	return specs
}

// mayName spares parsing every spec for each file that an editor opens.
func mayName(spec string, data []byte, file string) bool {
	if schema.IsProgram(spec, data) {
		return filepath.Ext(file) == ".cue" || mentions(data, "tables", "config")
	}
	name := filepath.Base(file)
	return mentions(data, name) || strings.ContainsFunc(name, func(r rune) bool { return r > unicode.MaxASCII })
}

// mentions says whether data holds any of some words of ASCII, which UTF-16 shows too without its zeros.
func mentions(data []byte, words ...string) bool {
	text := bytes.ReplaceAll(data, []byte{0}, nil)
	return slices.ContainsFunc(words, func(word string) bool { return bytes.Contains(text, []byte(word)) })
}
