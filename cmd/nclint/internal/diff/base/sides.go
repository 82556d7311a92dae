package base

import (
	"bytes"
	"cmp"
	"context"
	"errors"
	"fmt"
	"maps"
	"os"
	"path/filepath"
	"slices"
	"strings"

	"nclint/cmd/nclint/internal/diff"
	"nclint/cmd/nclint/internal/lint"
	"nclint/cmd/nclint/internal/project"
	"nclint/internal/files"
	"nclint/schema"
)

// A side is a spec as it is, or as it was.
type side struct {
	*project.Spec
	from *project.Project
	// err says why there is no Network.
	err error
	// texts hold what was read for the network, by absolute paths of the working tree.
	texts map[string]string
}

func (c *comparison) newSide(from *project.Project, spec *project.Spec, err error) *side {
	s := &side{spec, from, err, map[string]string{}}
	var sources map[string]string
	if invalid, ok := errors.AsType[*schema.InvalidError](err); ok {
		sources = invalid.Sources
	} else if err == nil {
		sources = spec.Network.Sources
	}
	for name, text := range sources {
		path, _ := c.snapshot.Original(from.Absolute(name))
		if text == "" {
			text = string(content(name)) // It may be one that is not to be quoted.
		}
		s.texts[path] = text
	}
	return s
}

func (c *comparison) loadNew(ctx context.Context, name string) (*side, error) {
	spec, err := c.Project.Load(ctx, name)
	if _, invalid := errors.AsType[*schema.InvalidError](err); err != nil && !invalid {
		return nil, err
	}
	return c.newSide(c.Project, spec, err), nil
}

// loadOld loads a spec until the snapshot has all that it asks for. That is
// mostly what today's spec reads.
func (c *comparison) loadOld(ctx context.Context, path string, today *side) (*side, error) {
	if _, err := c.snapshot.Add(ctx, append(c.absolute(today.Inputs), path)...); err != nil {
		return nil, err
	}
	for {
		old := c.readOld(ctx, path, today)
		added, err := c.snapshot.Add(ctx, slices.Sorted(maps.Keys(old.texts))...)
		if err != nil {
			return nil, err
		}
		if !added {
			return old, cmp.Or(ctx.Err(), c.checkInputs(ctx, old))
		}
	}
}

// readOld takes today's method if the old config is broken, so that the change
// which mends it can still be reviewed. The side then has no Rules.
func (c *comparison) readOld(ctx context.Context, path string, today *side) *side {
	spec, err := c.old.Load(ctx, c.snapshot.Mirror(path))
	if spec.Rules == nil {
		c.warn("the old config is broken, so its settings are not compared: " + firstProblem(err))
		spec.Method = today.Method
		var data []byte
		if data, err = os.ReadFile(spec.File); err == nil {
			spec.Network, err = c.old.CUE.Parse(ctx, c.old.Files, spec.File, data)
		}
		if err == nil {
			spec.Inputs = slices.Sorted(maps.Keys(spec.Network.Sources))
		}
	}
	return c.newSide(c.old, spec, err)
}

// checkInputs looks for files that the old side did not get from git. One that
// it names by an absolute path is today's, and would pass for what it was not.
func (c *comparison) checkInputs(ctx context.Context, old *side) error {
	for _, name := range old.Inputs {
		path, mirrored := c.snapshot.Original(name)
		if _, read := old.texts[path]; read && files.Exists(name) && !c.snapshot.Keeps(path) {
			c.unkept[c.shorten(path)] = true
		}
		if mirrored || strings.HasPrefix(name, c.snapshot.Folder) {
			continue
		}
		if _, err := c.snapshot.Add(ctx, path); err != nil {
			return err
		}
		if c.snapshot.Keeps(path) && !bytes.Equal(content(c.snapshot.Mirror(path)), content(path)) {
			return fmt.Errorf("%s reads %s by an absolute path, so the change to that file cannot show; make the path relative, in a change of its own",
				c.snapshot.Reword(old.File), c.shorten(path))
		}
	}
	return nil
}

func (c *comparison) compareSettings(ctx context.Context, was, is *side) ([]diff.SettingChange, error) {
	if was.Rules == nil {
		return nil, nil
	}
	var settings [2]diff.Settings
	for k, s := range []*side{was, is} {
		policies, err := c.policiesOf(ctx, s)
		if err != nil {
			return nil, cmp.Or(ctx.Err(), errors.New(c.snapshot.Reword(firstProblem(err))))
		}
		settings[k] = diff.Settings{Method: s.Method, Rules: s.Rules, Policies: policies}
	}
	return diff.CompareSettings(settings[0], settings[1]), nil
}

// policiesOf gives the text of each policy with its imports. Their paths play
// no part, so a policy that has only moved is the same.
func (c *comparison) policiesOf(ctx context.Context, s *side) (map[string]string, error) {
	if len(s.Policies) == 0 {
		return nil, nil
	}
	file := s.from.ConfigFile
	if file == "" {
		file = s.Inputs[slices.IndexFunc(s.Inputs, func(input string) bool { return isConfig(input) && files.Exists(input) })]
	}
	if texts, known := c.policies[file]; known {
		return texts, nil
	}
	from := s.from.FilesFor(file)
	config, err := s.from.CUE.LoadConfig(ctx, from, file)
	if err != nil {
		return nil, err
	}
	c.policies[file] = map[string]string{}
	for _, listed := range config.Policies {
		policy, err := s.from.CUE.LoadPolicy(ctx, from, listed.Path)
		if err != nil {
			return nil, err
		}
		c.policies[file][policy.Name] = strings.Join(slices.Sorted(maps.Values(policy.Sources)), "\x00")
	}
	return c.policies[file], nil
}

func firstProblem(err error) string {
	first := lint.Failures(err)[0]
	if first.Span.Line == 0 {
		return first.Message
	}
	return first.Span.String() + ": " + first.Message
}

// content is empty for a file that cannot be read, which loading reports.
func content(path string) []byte {
	data, _ := files.Source{}.Read(path)
	return bytes.ReplaceAll(data, []byte("\r\n"), []byte("\n"))
}

func isConfig(path string) bool { return slices.Contains(project.ConfigNames, filepath.Base(path)) }
