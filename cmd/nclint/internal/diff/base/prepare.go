package base

import (
	"context"
	"os"
	"path/filepath"
	"slices"

	"github.com/bmatcuk/doublestar/v4"
	"github.com/rs/zerolog"

	"nclint/cmd/nclint/internal/project"
	"nclint/internal/files"
)

// prepare fills the snapshot far enough for a search to find the old specs: with
// the configs, and with the outlines of all files that could be specs.
func (c *comparison) prepare(ctx context.Context, specs []string) error {
	// An empty config has the defaults, and hides any above the temporary folder.
	if err := os.WriteFile(filepath.Join(c.snapshot.Folder, project.ConfigNames[0]), nil, 0o600); err != nil {
		return err
	}
	// Nothing tells which files a CUE program will look for, so it gets them all.
	whole, outlined := c.above(specs), slices.Concat(specs, c.snapshot.Changed())
	paths := c.snapshot.Files()
	for _, file := range paths {
		if c.configures(file) {
			whole = append(whole, file)
		} else if project.HasSpecName(file) || c.snapshot.IsLink(file) {
			outlined = append(outlined, file)
		}
	}
	if c.Project.ConfigFile != "" {
		whole = append(whole, c.Project.Absolute(c.Project.ConfigFile))
	}
	if _, err := c.snapshot.Add(ctx, whole...); err != nil {
		return err
	}
	c.old = &project.Project{CUE: c.Project.CUE, Log: zerolog.Nop()}
	// The snapshot also mirrors files from outside, which stay as private as they are.
	for _, root := range c.Project.FilesFor().Roots {
		c.old.Files.Roots = append(c.old.Files.Roots, root, files.Key(c.snapshot.Mirror(root)))
	}
	if file := c.snapshot.Mirror(c.Project.Absolute(c.Project.ConfigFile)); c.Project.ConfigFile != "" && files.Exists(file) {
		c.old.ConfigFile = file
	}
	slices.Sort(whole)
	for _, file := range slices.Compact(whole) {
		included, err := c.followConfig(ctx, file, paths)
		if err != nil {
			return err
		}
		outlined = append(outlined, included...)
	}
	return c.snapshot.Outline(ctx, outlined...)
}

// configures says whether a file is a config, or could be imported by one.
func (c *comparison) configures(file string) bool {
	return isConfig(file) || filepath.Ext(file) == ".cue" || c.Project.ConfigFile != "" && file == c.Project.Absolute(c.Project.ConfigFile)
}

// above lists what is looked for in the folders above specs. Git may not keep it.
func (c *comparison) above(specs []string) []string {
	var paths []string
	seen := map[string]bool{}
	for _, spec := range append([]string{filepath.Join(c.snapshot.Root, ".git")}, specs...) {
		for folder := filepath.Dir(spec); !seen[folder]; folder = filepath.Dir(folder) {
			seen[folder] = true
			paths = append(paths, filepath.Join(folder, "cue.mod", "module.cue"))
			for _, name := range project.ConfigNames {
				paths = append(paths, filepath.Join(folder, name))
			}
		}
	}
	return paths
}

// followConfig adds the policies of an old config, and picks the files that it
// includes. It passes over a file that is no valid config.
func (c *comparison) followConfig(ctx context.Context, file string, paths []string) (included []string, err error) {
	mirrored := c.snapshot.Mirror(file)
	if !isConfig(file) && mirrored != c.old.ConfigFile || !files.Exists(mirrored) {
		return nil, nil
	}
	config, _ := c.old.CUE.LoadConfig(ctx, c.old.Files, mirrored)
	if config == nil {
		return nil, ctx.Err()
	}
	for _, policy := range config.Policies {
		path, _ := c.snapshot.Original(policy.Path)
		if _, err := c.snapshot.Add(ctx, path); err != nil {
			return nil, err
		}
	}
	for _, glob := range config.Include {
		for _, candidate := range paths {
			if name, err := filepath.Rel(filepath.Dir(file), candidate); err == nil && doublestar.MatchUnvalidated(glob, filepath.ToSlash(name)) {
				included = append(included, candidate)
			}
		}
	}
	return included, nil
}
