package project

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"maps"
	"path"
	"path/filepath"
	"slices"
	"strings"

	"github.com/bmatcuk/doublestar/v4"

	"nclint/checker"
	"nclint/rules"
	"nclint/schema"
)

// ConfigNames are the names under which a config is found.
var ConfigNames = []string{".nclint.yaml", ".nclint.yml", ".nclint.cue"}

// A ConfigError lists the mistakes in a config and its policies.
type ConfigError schema.InvalidError

func (e *ConfigError) Error() string { return (*schema.InvalidError)(e).Error() }

// A config is what governs the specs of a folder.
type config struct {
	schema.Config
	// folder is absolute, and empty if there is no file and the defaults hold.
	folder string
	// rules have the settings applied, but not the overrides.
	rules []checker.Rule
	// policyNames tell which of the rules are policies.
	policyNames []string
	// inputs are the files that were read, and those that would have been had they existed.
	inputs []string
	err    error
}

// configFor looks upwards from an absolute folder. It never gives nil.
func (p *Project) configFor(ctx context.Context, folder string) *config {
	p.mutex.Lock()
	defer p.mutex.Unlock()
	if p.configs == nil {
		p.configs = map[string]*config{}
	}
	if p.ConfigFile == "" {
		return p.search(ctx, folder)
	}
	if p.configs[""] == nil {
		p.configs[""] = p.loadConfig(ctx, filepath.Clean(p.ConfigFile))
	}
	return p.configs[""]
}

func (p *Project) search(ctx context.Context, folder string) *config {
	if known := p.configs[folder]; known != nil {
		return known
	}
	var candidates, found []string
	for _, name := range ConfigNames {
		file := filepath.Join(folder, name)
		candidates = append(candidates, file)
		if p.Files.Has(file) {
			found = append(found, p.shorten(file))
		}
	}
	var c config
	parent := filepath.Dir(folder)
	switch {
	case len(found) > 1:
		c.folder = folder
		c.err = fmt.Errorf("%s and %s are both configs; keep one", found[0], found[1])
	case len(found) == 1:
		c = *p.loadConfig(ctx, found[0])
	case parent != folder:
		c = *p.search(ctx, parent)
	default:
		c.rules = rules.All()
	}
	c.inputs = slices.Concat(candidates, c.inputs)
	p.configs[folder] = &c
	return &c
}

func (p *Project) loadConfig(ctx context.Context, file string) *config {
	p.Log.Debug().Str("file", file).Msg("reading config")
	c := &config{folder: filepath.Dir(p.Absolute(file)), inputs: []string{file}}
	from := p.FilesFor(file)
	loaded, err := p.CUE.LoadConfig(ctx, from, file)
	if invalid, ok := errors.AsType[*schema.InvalidError](err); ok {
		c.inputs = append(c.inputs, filesOf(err)...)
		c.err = (*ConfigError)(invalid)
		return c
	} else if err != nil {
		c.err = Unreadable(file, err)
		return c
	}
	c.Config = *loaded

	mistakes := &ConfigError{Sources: maps.Clone(c.Sources)}
	c.rules = rules.All()
	for _, listed := range c.Policies {
		c.inputs = append(c.inputs, listed.Path)
		p.addPolicy(ctx, from, c, listed, mistakes)
	}
	// The name of a policy that did not load would pass for an unknown rule.
	if len(mistakes.Problems) == 0 {
		c.rules, mistakes.Problems = rules.Configure(c.rules, c.Settings.Rules)
		for _, override := range c.Overrides {
			_, problems := rules.Configure(c.rules, override.Settings.Rules)
			mistakes.Problems = append(mistakes.Problems, problems...)
		}
	}
	mistakes.withholdOutside(from)
	c.Sources = mistakes.Sources
	c.inputs = slices.AppendSeq(c.inputs, maps.Keys(mistakes.Sources))
	if len(mistakes.Problems) > 0 {
		c.err = mistakes
	}
	return c
}

// settingsFor applies the overrides that match an absolute path.
func (c *config) settingsFor(file string) ([]checker.Rule, checker.Method) {
	list, method := c.rules, checker.Method(cmp.Or(c.Settings.Method, string(checker.Best)))
	for _, override := range c.Overrides {
		if c.covers(override.Paths, file) {
			list, _ = rules.Configure(list, override.Settings.Rules) // loadConfig has reported the problems.
			method = cmp.Or(checker.Method(override.Settings.Method), method)
		}
	}
	return list, method
}

// covers says whether a glob matches an absolute path, or a folder between it and the config's.
func (c *config) covers(globs []string, file string) bool {
	if len(globs) == 0 {
		return false
	}
	name := c.relative(file)
	for ; name != "." && path.Base(name) != ".."; name = path.Dir(name) {
		if matches(globs, name) {
			return true
		}
	}
	return slices.Contains(globs, name)
}

// isSpec says whether a search of its folder takes a file, exclusions aside.
func (c *config) isSpec(file string) bool {
	if HasSpecName(file) {
		return true
	}
	return len(c.Include) > 0 && matches(c.Include, c.relative(file)) && !isConfigName(file)
}

// asksFor says whether an include spells out a hidden name, as * and ** do not.
func (c *config) asksFor(name string) bool {
	return slices.ContainsFunc(c.Include, func(glob string) bool {
		return slices.ContainsFunc(strings.Split(glob, "/"), func(part string) bool {
			return !strings.HasPrefix(part, "*") && doublestar.MatchUnvalidated(part, name)
		})
	})
}

func (c *config) relative(file string) string {
	name, err := filepath.Rel(c.folder, file)
	if err != nil {
		return ".." // It is on another drive.
	}
	return filepath.ToSlash(name)
}

func matches(globs []string, name string) bool {
	return slices.ContainsFunc(globs, func(glob string) bool { return doublestar.MatchUnvalidated(glob, name) })
}

func isConfigName(file string) bool { return slices.Contains(ConfigNames, filepath.Base(file)) }
