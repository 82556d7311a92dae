// Package diff says what moved between the analyses of two specs.
package diff

import (
	"cmp"
	"math"
	"slices"

	"nclint/checker"
	"nclint/internal/tolerance"
	"nclint/schema"
)

// A Side is one of the two specs.
type Side struct {
	Network  *schema.Network
	Analysis *checker.Analysis
}

// A Diff is all that differs. Entries are matched by name.
type Diff struct {
	old, new Side
	methods  []methodChange
	// changes come largest rise first, then what was added and removed.
	changes   []change
	unchanged int
	// allowed, if set, is the largest relative rise that passes.
	allowed *float64
}

type methodChange struct {
	Name checker.Method `json:"name"`
	Old  bool           `json:"old"`
	New  bool           `json:"new"`
}

// A subject is one bounded quantity. destination is set for one path of a multicast flow.
type subject struct {
	kind        schema.EntryKind
	name        string
	quantity    string
	destination string
}

type reading struct {
	subject
	bound  float64
	budget *schema.Quantity
}

func (r *reading) exceeded() bool {
	return r != nil && r.budget != nil && !tolerance.Within(r.bound, r.budget.Value)
}

// A change has no old reading if it was added, and no new one if it was removed.
type change struct {
	subject
	old, new *reading
}

// rise is relative, and +Inf from zero or to no bound. It is NaN without two readings.
func (c change) rise() float64 {
	switch {
	case c.old == nil || c.new == nil:
		return math.NaN()
	case c.old.bound == c.new.bound:
		return 0
	default:
		return c.new.bound/c.old.bound - 1
	}
}

// New compares two sides. If allowed is set, a larger rise makes the Diff fail.
func New(before, after Side, allowed *float64) *Diff {
	d := &Diff{old: before, new: after, allowed: allowed}
	for _, was := range before.Analysis.Methods {
		for _, is := range after.Analysis.Methods {
			if was.Method == is.Method && was.Stable != is.Stable {
				d.methods = append(d.methods, methodChange{is.Method, was.Stable, is.Stable})
			}
		}
	}
	earlier, unmatched := before.readings(), map[subject]*reading{}
	for _, was := range earlier {
		unmatched[was.subject] = was
	}
	for _, is := range after.readings() {
		c := change{is.subject, unmatched[is.subject], is}
		delete(unmatched, is.subject)
		if math.Abs(c.rise()) <= tolerance.Relative && c.old.exceeded() == c.new.exceeded() {
			d.unchanged++
		} else {
			d.changes = append(d.changes, c)
		}
	}
	for _, was := range earlier {
		if unmatched[was.subject] != nil {
			d.changes = append(d.changes, change{was.subject, was, nil})
		}
	}
	slices.SortStableFunc(d.changes, func(a, b change) int { return cmp.Compare(b.rise(), a.rise()) })
	return d
}

func (s Side) readings() []*reading {
	var all []*reading
	budgets := map[checker.Target]*schema.Quantity{}
	for _, goal := range checker.Budgets(s.Network) {
		budgets[goal.Target] = goal.Budget
	}
	add := func(what subject, bound checker.Bound, kind checker.TargetKind, index int) {
		all = append(all, &reading{what, bound.Value, budgets[checker.Target{Kind: kind, Index: index}]})
	}
	for i, bounds := range s.Analysis.Flows {
		flow := &s.Network.Flows[i]
		add(subject{schema.FlowEntry, flow.Name, "delay", ""}, bounds.Delay, checker.FlowDelay, i)
		if len(flow.Paths) > 1 {
			worst := map[string]*reading{}
			for p, path := range flow.Paths {
				if same := worst[path.Destination]; same != nil {
					same.bound = max(same.bound, bounds.Paths[p].Value)
					continue
				}
				add(subject{schema.FlowEntry, flow.Name, "delay", path.Destination}, bounds.Paths[p], checker.FlowDelay, i)
				worst[path.Destination] = all[len(all)-1]
			}
		}
		add(subject{schema.FlowEntry, flow.Name, "backlog", ""}, bounds.Backlog, checker.FlowBacklog, i)
	}
	for j, bounds := range s.Analysis.Servers {
		add(subject{schema.ServerEntry, s.Network.Servers[j].Name, "backlog", ""}, bounds.Backlog, checker.ServerBacklog, j)
	}
	for g, bound := range s.Analysis.Groups {
		add(subject{schema.GroupEntry, s.Network.Groups[g].Name, "backlog", ""}, bound, checker.GroupBacklog, g)
	}
	return all
}

var stabilityRanks = map[checker.Stability]int{checker.Stable: 0, checker.Unproven: 1, checker.Unstable: 2}

func (d *Diff) lessStable() bool {
	return stabilityRanks[d.new.Analysis.Stability] > stabilityRanks[d.old.Analysis.Stability]
}

// tooHigh counts the rises past what is allowed.
func (d *Diff) tooHigh() int {
	count := 0
	for _, c := range d.changes {
		if c.rise() > *d.allowed+tolerance.Relative {
			count++
		}
	}
	return count
}

// Fails says whether there is a limit on rises, and a bound passes it or the verdict got worse.
func (d *Diff) Fails() bool {
	return d.allowed != nil && (d.lessStable() || d.tooHigh() > 0)
}
