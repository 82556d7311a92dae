package checker

import "slices"

// A cure is the search for one finding's fixes.
type cure struct {
	finding *Finding
	// worst is the bound that is over its budget, and shares are its causes.
	worst  result
	shares []Share

	// judge, if set, is the key of the one solver that clearedIn asks.
	judge     Method
	clearedIn func(*engine) bool
	// remedies are yet to be tried, and ladder is the search through the first.
	remedies []remedy
	ladder   ladder
	found    []*trial
}

// A remedy is one kind of change, in steps from mild to drastic.
type remedy struct {
	// first is the step that is likeliest to be just enough.
	steps, first int
	// step is false where the change cannot be written.
	step func(int) (change, bool)
	// safe says that the change can only lower bounds.
	safe bool
}

// A ladder looks for the mildest step of a remedy that clears a finding. It
// gallops away from the first guess, then bisects.
type ladder struct {
	failed, passed, next, stride int
	best                         *trial
}

func (c *cure) start(remedies []remedy) {
	c.remedies, c.ladder = slices.DeleteFunc(remedies, func(r remedy) bool { return r.steps == 0 }), ladder{}
	if len(c.remedies) > 0 {
		r := c.remedies[0]
		c.ladder = ladder{failed: -1, passed: r.steps, next: min(r.first, r.steps-1), stride: 1}
	}
}

// record takes the trial of the ladder's next step, and moves on.
func (c *cure) record(t *trial) {
	l := &c.ladder
	if len(t.cleared) > 0 {
		l.best, l.passed, l.next = t, l.next, max(l.next-l.stride, l.failed+1)
	} else {
		l.failed, l.next = l.next, min(l.next+l.stride, l.passed-1)
	}
	l.stride *= 3
	if l.failed >= 0 && l.best != nil {
		l.next = (l.failed + l.passed) / 2
	}
	if l.passed-l.failed <= 1 {
		c.keep(l.best)
		c.start(c.remedies[1:])
	}
}

func (c *cure) keep(t *trial) {
	if t != nil && !slices.ContainsFunc(c.found, func(other *trial) bool { return slices.Equal(other.Edits, t.Edits) }) {
		c.found = append(c.found, t)
	}
}

// room is the number of fixes to offer, besides a new budget.
func (c *cure) room() int {
	if c.finding.Goal.Budget != nil {
		return mostFixes - 1
	}
	return mostFixes
}

func (c *cure) done() bool {
	harmless := 0
	for _, t := range c.found {
		if !t.harmful {
			harmless++
		}
	}
	return len(c.remedies) == 0 || harmless >= c.room()
}

// fixes are the best that were found: harmless before harmful, then small before large.
func (c *cure) fixes() []Fix {
	c.keep(c.ladder.best)
	slices.SortStableFunc(c.found, func(a, b *trial) int {
		switch {
		case a.harmful == b.harmful:
			return len(a.Edits) - len(b.Edits)
		case a.harmful:
			return 1
		default:
			return -1
		}
	})
	var fixes []Fix
	for _, t := range c.found[:min(len(c.found), c.room())] {
		fixes = append(fixes, t.Fix)
	}
	return fixes
}
