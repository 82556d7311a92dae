package base

import (
	"context"
	"errors"
	"fmt"
	"maps"
	"os"
	"path/filepath"
	"slices"
	"strings"

	"nclint/cmd/nclint/internal/diff"
	"nclint/cmd/nclint/internal/project"
	"nclint/internal/files"
)

// A pair is a spec on either side, or on both.
type pair struct {
	// name is the one that check gives it, or would.
	name string
	// old is its absolute path at the revision, or empty.
	old string
	// status is Changed for a spec that only may have.
	status diff.Status
}

// find searches both sides as check does, and pairs the specs.
func (c *comparison) find(ctx context.Context, paths []string) ([]pair, error) {
	now, err := c.findNew(ctx, paths)
	if err != nil {
		return nil, err
	}
	if err := c.prepare(ctx, slices.Concat(slices.Collect(maps.Keys(now)), c.absolute(paths))); err != nil {
		return nil, err
	}
	then := c.findOld(ctx, paths)
	for _, path := range paths {
		if _, err := os.Stat(path); err != nil && !files.Exists(c.snapshot.Mirror(c.Project.Absolute(path))) {
			return nil, fmt.Errorf("%w; nor does %s have it", project.Unreadable(path, err), c.snapshot.Name)
		}
	}
	if slices.ContainsFunc(c.absolute(paths), func(path string) bool { return c.configures(path) && !project.HasSpecName(path) }) {
		if err := c.complete(ctx, then, now); err != nil {
			return nil, err
		}
	}
	pairs, err := c.match(ctx, then, now, c.untouched(ctx, paths, now))
	if err == nil && len(pairs) == 0 {
		err = fmt.Errorf("no spec found in %s, now or at %s, other than any that the config excludes", strings.Join(paths, ", "), c.snapshot.Name)
	}
	return pairs, err
}

// complete looks for each side's specs on the other. A config or a policy
// stands for the specs that it governs, and may govern them on one side only.
func (c *comparison) complete(ctx context.Context, then, now map[string]string) error {
	specs := slices.AppendSeq(slices.Collect(maps.Keys(then)), maps.Keys(now))
	folders := map[string]bool{}
	for _, spec := range specs {
		folders[c.shorten(filepath.Dir(spec))] = true
	}
	paths := slices.Sorted(maps.Keys(folders))
	allThen := c.findOld(ctx, paths)
	allNow, err := c.findNew(ctx, paths)
	for _, spec := range specs {
		if name, found := allThen[spec]; found {
			then[spec] = name
		}
		if name, found := allNow[spec]; found {
			now[spec] = name
		}
	}
	return err
}

// findNew gives the names of today's specs, by their absolute paths.
func (c *comparison) findNew(ctx context.Context, paths []string) (map[string]string, error) {
	for _, path := range paths {
		if !c.inRepository(c.Project.Absolute(path)) {
			return nil, fmt.Errorf("%s is outside the repository of this folder; run nclint in the repository that holds it", path)
		}
	}
	found := c.Project.Find(ctx, slices.DeleteFunc(slices.Clone(paths), func(path string) bool { return !files.Exists(path) }))
	for _, err := range found.Errors {
		// A folder may have lost its last spec.
		if !errors.Is(err, project.ErrNoSpec) {
			return nil, err
		}
	}
	specs := map[string]string{}
	for _, name := range found.Specs {
		specs[c.Project.Absolute(name)] = name
	}
	return specs, nil
}

// findOld is findNew for the revision. A broken config shows when its specs are loaded.
func (c *comparison) findOld(ctx context.Context, paths []string) map[string]string {
	mirrored := c.absolute(paths)
	for k, path := range mirrored {
		mirrored[k] = c.snapshot.Mirror(path)
	}
	specs := map[string]string{}
	for _, name := range c.old.Find(ctx, mirrored).Specs {
		if path, ok := c.snapshot.Original(name); ok {
			specs[path] = c.shorten(path)
		}
	}
	return specs
}

// untouched picks the specs that no change reaches, mostly without parsing them.
func (c *comparison) untouched(ctx context.Context, paths []string, now map[string]string) map[string]bool {
	changed := c.snapshot.Changed()
	// Nothing that is left tells who imported a deleted file, or went through a deleted link.
	traceless := func(file string) bool {
		return (project.MayBeImported(file) || c.snapshot.IsLink(file)) && !files.Exists(file)
	}
	// A few named files are not worth a search of this folder.
	if len(now) <= len(paths) || slices.ContainsFunc(changed, traceless) || !c.snapshot.Whole() {
		return nil
	}
	untouched := map[string]bool{}
	for _, path := range c.absolute(c.Project.Find(ctx, []string{"."}).Specs) {
		untouched[path] = true
	}
	for _, path := range c.absolute(c.Project.FindAffected(ctx, changed).Specs) {
		delete(untouched, path)
	}
	return untouched
}

func (c *comparison) match(ctx context.Context, then, now map[string]string, untouched map[string]bool) ([]pair, error) {
	var pairs, added, removed []pair
	for _, path := range slices.Sorted(maps.Keys(now)) {
		switch {
		case then[path] != "" && untouched[path]:
			pairs = append(pairs, pair{now[path], path, diff.Unchanged})
			if !c.snapshot.Keeps(path) {
				c.unkept[c.shorten(path)] = true
			}
		case then[path] != "":
			pairs = append(pairs, pair{now[path], path, diff.Changed})
		case files.Exists(c.snapshot.Mirror(path)):
			pairs = append(pairs, pair{now[path], "", diff.Included})
		default:
			added = append(added, pair{now[path], "", diff.Added})
		}
	}
	reconfigured := slices.ContainsFunc(c.snapshot.Changed(), c.configures)
	for _, path := range slices.Sorted(maps.Keys(then)) {
		switch {
		case now[path] != "":
		case !files.Exists(path):
			removed = append(removed, pair{then[path], path, diff.Removed})
		case reconfigured:
			pairs = append(pairs, pair{then[path], path, diff.Excluded})
		}
	}
	moved, err := c.findRenames(ctx, removed, added)
	return append(pairs, moved...), err
}

func (c *comparison) inRepository(path string) bool {
	below := func(path string) bool { return c.snapshot.Label(path) != path }
	resolved, err := filepath.EvalSymlinks(path)
	return below(path) || err == nil && below(resolved)
}

func (c *comparison) absolute(paths []string) []string {
	all := make([]string, len(paths))
	for k, path := range paths {
		all[k] = c.Project.Absolute(path)
	}
	return all
}

// shorten names an absolute path from the working folder.
func (c *comparison) shorten(path string) string {
	if name, err := filepath.Rel(c.Project.Absolute("."), path); err == nil {
		return name
	}
	return path
}
