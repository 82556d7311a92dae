package advice

import (
	"math"
	"slices"

	"nclint/checker/internal/engine"
	"nclint/checker/internal/fixpoint"
)

// A miss is a goal that is not met, and the state of the search for its fixes.
type miss struct {
	goal engine.Goal
	// worst is the bound that is over its budget, and shares are its causes.
	worst  engine.Result
	shares []Share
	// cut is the fraction of the bound that must go.
	cut float64
	// window is set if a frame may be too late for that of its gate.
	window *engine.Miss

	// clearedIn tests a changed network. If onlySolver is set, it asks no other.
	clearedIn  func(*engine.Engine) bool
	onlySolver engine.SolverKey
	// remedies are yet to be tried, and bisection is the search through the first.
	planned   bool
	remedies  []remedy
	bisection bisection
	found     []*trial
}

// newMiss finds out why a goal is not met, going by some bound.
func newMiss(e *engine.Engine, goal engine.Goal, bound func(*engine.Engine, engine.Target) engine.Result, effort fixpoint.Effort) *miss {
	const worthLowering = 8
	m := &miss{goal: goal}
	in, target := locate(e, goal.Target)
	if in == nil {
		m.worst.Value = math.Inf(1)
		return m
	}
	if m.window = in.MissFor(target); goal.Budget == nil {
		return m
	}
	if m.worst = bound(in, target); !math.IsInf(m.worst.Value, 1) {
		m.shares = topShares(in, m.worst, worthLowering, effort)
	}
	return m
}

// A bisection looks for the mildest step of a remedy that clears a miss. It
// strides away from the first guess until it has a step on either side.
type bisection struct {
	failed, passed, next, stride int
	best                         *trial
}

func (m *miss) start(remedies []remedy) {
	m.remedies, m.bisection = remedies, bisection{}
	if len(m.remedies) > 0 {
		r := m.remedies[0]
		m.bisection = bisection{failed: -1, passed: r.steps, next: min(r.first, r.steps-1), stride: 1}
	}
}

// record takes the trial of the next step, and moves on.
func (m *miss) record(t *trial) {
	b := &m.bisection
	if len(t.cleared) > 0 {
		b.best, b.passed, b.next = t, b.next, max(b.next-b.stride, b.failed+1)
	} else {
		b.failed, b.next = b.next, min(b.next+b.stride, b.passed-1)
	}
	b.stride *= 3
	if b.failed >= 0 && b.best != nil {
		b.next = (b.failed + b.passed) / 2
	}
	if b.passed-b.failed <= 1 {
		m.keep(b.best)
		m.start(without(m.remedies[1:], b.best))
	}
}

// without drops the remedies that would only say the same as a good fix again.
// A gate or a shaper can be mended in ways that differ.
func without(remedies []remedy, found *trial) []remedy {
	if found == nil || found.harmful || found.kind == Shaper {
		return remedies
	}
	return slices.DeleteFunc(remedies, func(r remedy) bool { return r.kind == found.kind && r.kind != Traffic })
}

func (m *miss) keep(t *trial) {
	if t != nil && !slices.ContainsFunc(m.found, func(other *trial) bool { return slices.Equal(other.Edits, t.Edits) }) {
		m.found = append(m.found, t)
	}
}

// room is the number of fixes to offer, besides a new budget.
func (m *miss) room() int {
	if m.goal.Budget != nil {
		return mostFixes - 1
	}
	return mostFixes
}

func (m *miss) done() bool {
	harmless := 0
	for _, t := range m.found {
		if !t.harmful {
			harmless++
		}
	}
	return m.planned && len(m.remedies) == 0 || harmless >= m.room()
}

// fixes are the best that were found.
func (m *miss) fixes() []Fix {
	m.keep(m.bisection.best)
	slices.SortStableFunc(m.found, (*trial).compare)
	var fixes []Fix
	for _, t := range m.found[:min(len(m.found), m.room())] {
		fixes = append(fixes, t.Fix)
	}
	return fixes
}
