package base

import (
	"cmp"
	"context"
	"path/filepath"
	"slices"
	"strings"
	"unicode"

	"nclint/cmd/nclint/internal/diff"
	"nclint/cmd/nclint/internal/project"
	"nclint/internal/files"
)

// leastLikeness is that of two files with half their lines in common.
const leastLikeness = 0.5

// leastWordsShared is for a spec of a few long lines, most of which any edit changes.
const leastWordsShared = 0.8

// unselected gives the specs that came or went beyond the user's paths, and so
// could be the other end of a rename.
func (c *comparison) unselected(ctx context.Context, selected map[string]bool, removed, added []pair) (gone, come []pair) {
	extensions := map[string]bool{}
	for _, p := range added {
		extensions[filepath.Ext(p.name)] = true
	}
	kept := map[string]bool{}
	for _, path := range c.snapshot.Files() {
		kept[path] = true
	}
	for _, path := range c.snapshot.Changed() {
		switch exists := files.Exists(path); {
		case selected[path], kept[path] == exists:
		case exists && len(removed) > 0:
			// A spec that has moved to where check does not look is as good as removed.
			if role, _, _ := c.Project.RoleOf(ctx, path); role == project.SpecFile {
				come = append(come, pair{c.shorten(path), "", diff.Added})
			}
		case !exists && len(added) > 0 && (project.HasSpecName(path) || extensions[filepath.Ext(path)]):
			gone = append(gone, pair{c.shorten(path), path, diff.Removed})
		}
	}
	return gone, come
}

// findRenames joins removed specs with added ones, the most alike first, and
// gives the rest as they are. Git cannot say, as it may not track the new file
// yet. Only one end of a rename need be among those given.
func (c *comparison) findRenames(ctx context.Context, removed, added []pair) ([]pair, error) {
	if len(removed)+len(added) == 0 {
		return nil, nil
	}
	selected := map[string]bool{}
	for _, p := range slices.Concat(removed, added) {
		selected[c.Project.Absolute(p.name)] = true
	}
	gone, come := c.unselected(ctx, selected, removed, added)
	removed = append(removed, gone...)
	added = append(added, come...)
	if err := c.joinRenamed(ctx, removed, added); err != nil {
		return nil, err
	}
	removed = slices.DeleteFunc(removed, func(p pair) bool { return p.status == diff.Renamed })
	return slices.DeleteFunc(append(added, removed...), func(p pair) bool { return !selected[c.Project.Absolute(p.name)] && !selected[p.old] }), nil
}

// joinRenamed marks both ends of each rename, and gives the new one its old path.
func (c *comparison) joinRenamed(ctx context.Context, removed, added []pair) error {
	if len(removed) == 0 || len(added) == 0 {
		return nil
	}
	type candidate struct {
		from, to *pair
		likeness float64
	}
	var candidates []candidate
	today := make([]fingerprint, len(added))
	for k, p := range added {
		today[k] = fingerprintOf(c.Project.Absolute(p.name), content(p.name))
	}
	for i, p := range removed {
		if _, err := c.snapshot.Add(ctx, p.old); err != nil {
			return err
		}
		old := fingerprintOf(p.old, content(c.snapshot.Mirror(p.old)))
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
	return nil
}

type fingerprint struct {
	path         string
	lines, words map[string]bool
}

func fingerprintOf(path string, text []byte) fingerprint {
	f := fingerprint{path, map[string]bool{}, map[string]bool{}}
	for line := range strings.Lines(string(text)) {
		if line = strings.TrimSpace(line); line != "" {
			f.lines[line] = true
		}
		for word := range strings.FieldsFuncSeq(line, func(r rune) bool { return !unicode.IsLetter(r) && !unicode.IsDigit(r) }) {
			f.words[word] = true
		}
	}
	return f
}

func shareInCommon(a, b map[string]bool) float64 {
	shared := 0
	for item := range a {
		if b[item] {
			shared++
		}
	}
	return float64(shared) / float64(max(len(a), len(b), 1))
}

// likeness is the share of lines in common, and more for a name that is kept.
// A spec that is rewritten in another format has nothing but its name.
func (a fingerprint) likeness(b fingerprint) float64 {
	share := shareInCommon(a.lines, b.lines)
	if share < leastLikeness && shareInCommon(a.words, b.words) >= leastWordsShared {
		share = leastLikeness
	}
	switch stem := func(path string) string { return strings.TrimSuffix(path, filepath.Ext(path)) }; {
	case stem(a.path) == stem(b.path):
		return share + leastLikeness
	case filepath.Base(a.path) == filepath.Base(b.path):
		return share + leastLikeness/2
	default:
		return share
	}
}
