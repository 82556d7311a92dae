// Package diff says what moved between two specs: their inputs, bounds,
// budgets and ignores. A Review says so of many specs, and of their configs.
package diff

import (
	"cmp"
	"math"
	"slices"

	"nclint/checker"
	"nclint/cmd/nclint/internal/bounds"
	"nclint/internal/destination"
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
	inputs   []inputChange
	methods  []methodChange
	// changes come largest rise first, then what was added and removed.
	changes   []change
	unchanged int
	budgets   []budgetChange
	ignores   []ignoreChange
	// allowed, if set, is the largest relative rise that passes.
	allowed *float64
	// alone is set if there is no old side.
	alone bool
}

type methodChange struct {
	Name checker.Method `json:"name"`
	Old  bool           `json:"old"`
	New  bool           `json:"new"`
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
	// heldBack, unless empty, says how a delay that fell may only have moved to the flow's source.
	heldBack string
}

// broken says whether the bound has come to exceed its budget.
func (c change) broken() bool { return c.new.exceeded() && !c.old.exceeded() }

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
	d := compareResults(before, after, allowed)
	d.inputs = compareInputs(before.Network, after.Network)
	return d
}

// compareResults is New without the inputs.
func compareResults(before, after Side, allowed *float64) *Diff {
	d := &Diff{
		old: before, new: after, allowed: allowed,
		budgets: compareBudgets(budgetsOf(before), budgetsOf(after)),
		ignores: compareIgnores(ignoresOf(before.Network), ignoresOf(after.Network)),
	}
	for _, was := range before.Analysis.Methods {
		for _, is := range after.Analysis.Methods {
			if was.Method == is.Method && was.Stable != is.Stable {
				d.methods = append(d.methods, methodChange{is.Method, was.Stable, is.Stable})
			}
		}
	}
	jitter := bounds.ShowsJitter(before.Network) || bounds.ShowsJitter(after.Network)
	nodes := bounds.ShowsNodes(before.Network) || bounds.ShowsNodes(after.Network)
	for was, is := range pairs(before.readings(jitter, nodes), after.readings(jitter, nodes), func(r reading) subject { return r.subject }) {
		c := change{subject: cmp.Or(is, was).subject, old: was, new: is}
		if math.Abs(c.rise()) <= tolerance.Relative && c.old.exceeded() == c.new.exceeded() {
			d.unchanged++
		} else {
			d.changes = append(d.changes, c)
		}
	}
	slices.SortStableFunc(d.changes, func(a, b change) int { return cmp.Compare(b.rise(), a.rise()) })
	d.markHeldBack()
	return d
}

// rows are the changes as a table lists them: first those that have come to
// exceed their budgets, and then those that still do.
func (d *Diff) rows() []change {
	rank := func(c change) int {
		switch {
		case c.broken():
			return 0
		case c.new.exceeded():
			return 1
		default:
			return 2
		}
	}
	return slices.SortedStableFunc(slices.Values(d.changes), func(a, b change) int { return rank(a) - rank(b) })
}

// Alone is the Diff of a spec that has no old side. To be brief, it lists only
// the ignores and the bounds that exceed their budgets.
func Alone(side Side) *Diff {
	d := compareResults(Side{new(schema.Network), new(checker.Analysis)}, side, nil)
	d.changes = slices.DeleteFunc(d.changes, func(c change) bool { return !c.broken() })
	d.budgets, d.alone = nil, true
	return d
}

func (d *Diff) empty() bool {
	return len(d.inputs)+len(d.methods)+len(d.changes)+len(d.budgets)+len(d.ignores) == 0 && d.old.Analysis.Stability == d.new.Analysis.Stability
}

// alarming says whether the verdict got worse, or a budget has come to be exceeded.
func (d *Diff) alarming() bool {
	return d.lessStable() || slices.ContainsFunc(d.changes, change.broken)
}

func (s Side) readings(jitter, nodes bool) []reading {
	var all []reading
	budgets := map[checker.Target]*schema.Quantity{}
	for _, goal := range checker.Budgets(s.Network) {
		budgets[goal.Target] = goal.Budget
		if goal.Target.Kind == checker.PolicerBurst {
			all = append(all, reading{subject{goal.Target.Subject(s.Network)}, bounds.PolicerBound(s.Network, s.Analysis, goal.Target).Value, goal.Budget})
		}
	}
	add := func(kind checker.TargetKind, index int, destination string, bound checker.Bound) {
		target := checker.Target{Kind: kind, Index: index}
		r := reading{subject{target.Subject(s.Network)}, bound.Value, budgets[target]}
		if destination != "" {
			r.Destination, r.budget = destination, s.Network.DelayBudget(index, destination)
		} else if kind == checker.FlowDelay {
			r.budget = bounds.DelayBudget(s.Network, index)
		}
		all = append(all, r)
	}
	for i, bounds := range s.Analysis.Flows {
		add(checker.FlowDelay, i, "", bounds.Delay)
		if flow := &s.Network.Flows[i]; destination.Several(s.Network, flow) {
			places := map[string]int{}
			for p, path := range flow.Paths {
				if k, same := places[path.Destination]; same {
					all[k].bound = max(all[k].bound, bounds.Paths[p].Value)
					continue
				}
				places[path.Destination] = len(all)
				add(checker.FlowDelay, i, path.Destination, bounds.Paths[p])
			}
		}
		if bounds.Arrival != nil {
			add(checker.FlowArrival, i, "", *bounds.Arrival)
		}
		if jitter {
			add(checker.FlowJitter, i, "", bounds.Jitter)
		}
		add(checker.FlowBacklog, i, "", bounds.Backlog)
	}
	for j, bounds := range s.Analysis.Servers {
		add(checker.ServerBacklog, j, "", bounds.Backlog)
	}
	for _, q := range bounds.Queues(s.Network, s.Analysis) {
		add(q.Target.Kind, q.Target.Index, "", q.Backlog)
	}
	for n, bound := range s.Analysis.Nodes {
		if nodes {
			add(checker.NodeBacklog, n, "", bound)
		}
	}
	for g, bound := range s.Analysis.Groups {
		add(checker.GroupBacklog, g, "", bound)
	}
	lost := bounds.LostWithout(s.Network, s.Analysis)
	for _, after := range s.Analysis.Failures.Bounds {
		target := after.Goal.Target
		all = append(all, reading{subject{target.Subject(s.Network)}, after.Bound.Value, after.Goal.Budget})
		if target.Kind == checker.FlowDelay|checker.AfterFailure {
			all = append(all, reading{subject: countOf(s.Network, target.Index, fatalLinks), bound: float64(len(lost[target.Index]))})
		}
	}
	for _, after := range s.Analysis.Failures.Backlogs {
		all = append(all, reading{subject{after.Goal.Target.Subject(s.Network)}, after.Bound.Value, after.Goal.Budget})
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
