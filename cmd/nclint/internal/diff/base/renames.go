package base

import (
	"cmp"
	"context"
	"path/filepath"
	"slices"
	"strings"

	"nclint/cmd/nclint/internal/diff"
)

// leastLikeness is that of two files with half their lines in common.
const leastLikeness = 0.5

// findRenames joins removed specs with added ones, the most alike first, and
// gives the others as they are. Git cannot say, as it may not track the new file yet.
func (c *comparison) findRenames(ctx context.Context, removed, added []pair) ([]pair, error) {
	if len(removed) == 0 || len(added) == 0 {
		return slices.Concat(removed, added), nil
	}
	type candidate struct {
		from, to *pair
		likeness float64
	}
	var candidates []candidate
	today := make([]fingerprint, len(added))
	for k, p := range added {
		today[k] = fingerprint{c.Project.Absolute(p.name), linesOf(p.name)}
	}
	for i, p := range removed {
		if _, err := c.snapshot.Add(ctx, p.old); err != nil {
			return nil, err
		}
		old := fingerprint{p.old, linesOf(c.snapshot.Mirror(p.old))}
		for k := range added {
			if likeness := old.likeness(today[k]); likeness >= leastLikeness {
				candidates = append(candidates, candidate{&removed[i], &added[k], likeness})
			}
		}
	}
	slices.SortStableFunc(candidates, func(a, b candidate) int { return cmp.Compare(b.likeness, a.likeness) })
	for _, best := range candidates {
		if best.from.status == diff.Removed && best.to.status == diff.Added {
			best.from.status, best.to.status, best.to.old = diff.Renamed, diff.Renamed, best.from.old
		}
	}
	return append(added, slices.DeleteFunc(removed, func(p pair) bool { return p.status == diff.Renamed })...), nil
}

type fingerprint struct {
	path  string
	lines map[string]bool
}

func linesOf(path string) map[string]bool {
	lines := map[string]bool{}
	for line := range strings.Lines(string(content(path))) {
		if line = strings.TrimSpace(line); line != "" {
			lines[line] = true
		}
	}
	return lines
}

// likeness is the share of lines in common, and more for a name that is kept.
// A spec that is rewritten in another format has nothing but its name.
func (a fingerprint) likeness(b fingerprint) float64 {
	shared := 0
	for line := range a.lines {
		if b.lines[line] {
			shared++
		}
	}
	share := float64(shared) / float64(max(len(a.lines), len(b.lines), 1))
	switch stem := func(path string) string { return strings.TrimSuffix(path, filepath.Ext(path)) }; {
	case stem(a.path) == stem(b.path):
		return share + leastLikeness
	case filepath.Base(a.path) == filepath.Base(b.path):
		return share + leastLikeness/2
	default:
		return share
	}
}
