package diff

import (
	"cmp"
	"fmt"
	"slices"

	"nclint/cmd/nclint/internal/printable"
	"nclint/internal/wording"
	"nclint/schema"
)

// An inputChange is a value that the two specs state differently.
type inputChange struct {
	likeness
	name string
}

// A likeness is all of an inputChange but the entry's name.
type likeness struct {
	kind schema.EntryKind
	// field is empty for a whole entry that was added or removed.
	field string
	// old and new are empty where the spec does not state the value.
	old, new string
}

// inputStatuses are in the order of listing: a new entry is hard to overlook anyway.
var inputStatuses = []string{"changed", "removed", "added"}

func (c inputChange) status() string {
	switch {
	case c.field != "":
		return "changed"
	case c.old == "":
		return "added"
	default:
		return "removed"
	}
}

func compareInputs(before, after *schema.Network) []inputChange {
	var changes []inputChange
	for was, is := range pairs(entriesOf(before, after), entriesOf(after, before), func(e entry) entryName { return e.entryName }) {
		at := cmp.Or(is, was)
		add := func(field string, from, to *input) {
			changes = append(changes, inputChange{likeness{at.kind, field, from.String(), to.String()}, at.name})
		}
		switch {
		case was != nil && is != nil:
			compareValues("", was.input, is.input, add)
		case at.followsTraffic:
		case was == nil:
			add("", nil, is.input)
		default:
			add("", was.input, nil)
		}
	}
	// The change to a single entry must not drown among those that many share.
	counts := countAlike(changes)
	rank := func(c inputChange) int { return slices.Index(inputStatuses, c.status()) }
	slices.SortStableFunc(changes, func(a, b inputChange) int {
		return cmp.Or(rank(a)-rank(b), counts[a.likeness]-counts[b.likeness])
	})
	return changes
}

func countAlike(changes []inputChange) map[likeness]int {
	counts := map[likeness]int{}
	for _, c := range changes {
		counts[c.likeness]++
	}
	return counts
}

// compareValues tells of the smallest parts that differ, by their paths.
func compareValues(path string, was, is *input, tell func(path string, was, is *input)) {
	if was.equals(is) {
		return
	}
	if was == nil || is == nil || was.form == scalar {
		tell(path, was, is)
		return
	}
	before, after := was.parts, is.parts
	if was.form == set {
		before, after = withoutCommon(before, after)
	}
	for a, b := range pairs(before, after, func(p part) string { return p.name }) {
		name := cmp.Or(b, a).name
		if path != "" && was.form == mapping {
			name = "." + name
		}
		compareValues(path+name, a.value(), b.value(), tell)
	}
}

// withoutCommon drops the items that two sets share. It pairs the rest in order, by their new places.
func withoutCommon(before, after []part) (gone, come []part) {
	gone = slices.Clone(before)
	for _, item := range after {
		k := slices.IndexFunc(gone, func(old part) bool { return old.input.equals(item.input) })
		if k < 0 {
			come = append(come, item)
		} else {
			gone = slices.Delete(gone, k, k+1)
		}
	}
	for k := range gone {
		if k < len(come) {
			gone[k].name = come[k].name
		} else if slices.ContainsFunc(come, func(item part) bool { return item.name == gone[k].name }) {
			gone[k].name += " (old)"
		}
	}
	return gone, come
}

const (
	// mostAlike is how many entries with the same change get a row each.
	mostAlike = 3
	// widestSummary is for a value that only one side has, which may be a whole schedule.
	widestSummary = 50
)

// An inputRow is a change, and how many other entries have it too.
type inputRow struct {
	inputChange
	others int
}

// inputRows folds a change that many entries share, as through a default, into one row.
func (d *Diff) inputRows() []inputRow {
	counts := countAlike(d.inputs)
	folded := map[likeness]bool{}
	var rows []inputRow
	for _, c := range d.inputs {
		switch count := counts[c.likeness]; {
		case count <= mostAlike:
			rows = append(rows, inputRow{inputChange: c})
		case !folded[c.likeness]:
			folded[c.likeness] = true
			rows = append(rows, inputRow{c, count - 1})
		}
	}
	return rows
}

// cells are the entries, the field, the old value and the new one.
func (r inputRow) cells(quote func(string) string) []string {
	of := string(r.kind)
	switch {
	case r.others > 0:
		of = fmt.Sprintf("%s: %s and %d more", wording.Count(r.others+1, of), quote(r.name), r.others)
	case r.name != "":
		of += " " + quote(r.name)
	}
	field := "(" + r.status() + ")"
	if r.field != "" {
		field = quote(r.field)
	}
	stated := func(value, other string) string {
		switch {
		case value == "":
			return "-"
		case other == "" && printable.Width(value) > widestSummary:
			return quote(printable.Clip(value, widestSummary-len("...")) + "...")
		default:
			return quote(value)
		}
	}
	return []string{of, field, stated(r.old, r.new), stated(r.new, r.old)}
}
