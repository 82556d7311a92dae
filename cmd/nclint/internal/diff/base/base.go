// Package base compares the specs of the working tree with those of a revision.
package base

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"maps"
	"runtime"
	"slices"

	"golang.org/x/sync/errgroup"

	"nclint/checker"
	"nclint/cmd/nclint/internal/diff"
	"nclint/cmd/nclint/internal/git"
	"nclint/cmd/nclint/internal/printable"
	"nclint/cmd/nclint/internal/project"
	"nclint/internal/wording"
	"nclint/schema"
)

// Options say what to compare, and how.
type Options struct {
	// Project loads the specs of the working tree.
	Project *project.Project
	// Method, if set, takes the place of each side's own.
	Method checker.Method
	// Allowed, if set, is the largest relative rise that passes.
	Allowed  *float64
	Progress func(step string)
	// Invalid is told of each spec that has changed, and is invalid now.
	Invalid func(*schema.InvalidError)
}

// A comparison is one run.
type comparison struct {
	Options
	snapshot *git.Snapshot
	// old loads specs from the snapshot.
	old *project.Project
	// policies hold the texts of each config's policies.
	policies map[string]map[string]string
	// unkept are the files that the old side takes from today's disk.
	unkept map[string]bool
	warned map[string]bool
}

// Compare reviews the specs that some paths stand for, now or at a revision.
func Compare(ctx context.Context, revisionName string, paths []string, options Options) (*diff.Review, error) {
	revision, err := git.Open(ctx, revisionName)
	if err != nil {
		return nil, err
	}
	defer revision.Close()
	snapshot, err := revision.NewSnapshot()
	if err != nil {
		return nil, err
	}
	defer snapshot.Remove()
	c := &comparison{Options: options, snapshot: snapshot, policies: map[string]map[string]string{}, unkept: map[string]bool{}, warned: map[string]bool{}}
	pairs, err := c.find(ctx, paths)
	if err != nil {
		return nil, err
	}
	specs, err := c.compareAll(ctx, pairs)
	if err != nil {
		return nil, err
	}
	if len(c.unkept) > 0 {
		c.warn("a change to what git does not keep cannot show: " + wording.List(slices.Sorted(maps.Keys(c.unkept)), 3))
	}
	return diff.NewReview(revision.Name, revision.Commit, specs), nil
}

// compareAll loads in turn, as that fills the snapshot, and analyses side by side.
func (c *comparison) compareAll(ctx context.Context, pairs []pair) ([]*diff.Spec, error) {
	workers, working := errgroup.WithContext(ctx)
	workers.SetLimit(runtime.GOMAXPROCS(0))
	var specs []*diff.Spec
	for _, p := range pairs {
		spec, was, is, err := c.load(working, p)
		if err != nil {
			workers.Go(func() error { return err })
			break
		}
		specs = append(specs, spec)
		if is != nil {
			workers.Go(func() (err error) {
				spec.Diff, err = c.compare(working, was, is)
				return err
			})
		}
	}
	return specs, cmp.Or(workers.Wait(), ctx.Err())
}

// load says what became of a spec, and gives the sides that are to be analysed.
func (c *comparison) load(ctx context.Context, p pair) (spec *diff.Spec, was, is *side, err error) {
	spec = &diff.Spec{File: p.name, Status: p.status}
	if p.old != "" {
		spec.OldFile = c.snapshot.Label(p.old)
	}
	if slices.Contains([]diff.Status{diff.Unchanged, diff.Removed, diff.Excluded}, p.status) {
		return spec, nil, nil, nil
	}
	c.Progress("reading " + p.name)
	if is, err = c.loadNew(ctx, p.name); err != nil {
		return nil, nil, nil, err
	}
	if p.old != "" {
		if was, err = c.loadOld(ctx, p.old, is); err != nil {
			return nil, nil, nil, err
		}
		if spec.Settings, err = c.compareSettings(ctx, was, is); err != nil {
			return nil, nil, nil, err
		}
		if p.status == diff.Changed && maps.Equal(was.texts, is.texts) && c.methodOf(was) == c.methodOf(is) && (was.err == nil) == (is.err == nil) {
			spec.Status = diff.Unchanged
			return spec, nil, nil, nil
		}
	}
	if invalid, ok := errors.AsType[*schema.InvalidError](is.err); ok {
		c.Invalid(invalid)
		spec.Status, spec.Problem = diff.Invalid, firstProblem(invalid)
		return spec, nil, nil, nil
	}
	if was != nil && was.err != nil {
		spec.OldProblem, was = c.snapshot.Reword(firstProblem(was.err)), nil
	}
	c.warnUnmodelled(was, is)
	return spec, was, is, nil
}

func (c *comparison) methodOf(s *side) checker.Method { return cmp.Or(c.Method, s.Method) }

// compare takes nil for an old side that is missing or invalid.
func (c *comparison) compare(ctx context.Context, was, is *side) (*diff.Diff, error) {
	after, err := c.analyse(ctx, is)
	if err != nil {
		return nil, err
	}
	if was == nil {
		return diff.Alone(after), nil
	}
	before, err := c.analyse(ctx, was)
	if err != nil {
		return nil, err
	}
	return diff.New(before, after, c.Allowed), nil
}

func (c *comparison) analyse(ctx context.Context, s *side) (diff.Side, error) {
	name := c.snapshot.Reword(s.File)
	analysis, err := checker.Analyze(ctx, s.Network, checker.Options{
		Method: c.methodOf(s), Progress: func(step string) { c.Progress(name + ": " + step) },
	})
	if err != nil {
		err = fmt.Errorf("%s: %w", name, err)
	}
	return diff.Side{Network: s.Network, Analysis: analysis}, err
}

func (c *comparison) warnUnmodelled(sides ...*side) {
	for _, s := range sides {
		if s == nil {
			continue
		}
		for _, problem := range slices.Concat(s.Network.Unmodelled, s.Network.Ambiguous) {
			c.warn(problem.Span.String() + ": " + problem.Message)
		}
	}
}

// warn says each thing once.
func (c *comparison) warn(message string) {
	if !c.warned[message] {
		c.warned[message] = true
		c.Project.Log.Warn().Msg(printable.Text(c.snapshot.Reword(message)))
	}
}
