package checker

import (
	"fmt"
	"math"

	"nclint/checker/internal/fixpoint"
	"nclint/schema"
)

// The search for fixes ends after this much fixpoint.System.Work. A count,
// unlike a deadline, gives the same output on every run.
const (
	checkAllowance   = 40_000_000
	explainAllowance = 1_200_000_000
)

const (
	mostCauses, mostFixes = 3, 3
	// mostSearched is how many findings are searched for more than a new budget.
	mostSearched = 300
)

// advise adds causes and fixes to the findings that have a Goal.
func (e *engine) advise(findings []Finding, allowance int64) {
	var cures []*cure
	for k := range findings {
		if goal := findings[k].Goal; goal != nil && (goal.Budget == nil || !math.IsInf(findings[k].Measure, 1)) {
			cures = append(cures, &cure{finding: &findings[k]})
		}
	}
	if len(cures) == 0 || e.ctx.Err() != nil {
		return
	}
	if e.progress != nil {
		e.progress("looking for fixes")
	}
	effort := fixpoint.Effort{Tolerance: 2e-5, Work: 40_000}
	if len(cures) > mostSearched {
		effort = fixpoint.Effort{Tolerance: 2e-3, Work: 40_000, Width: 200}
	}
	e.inParallel(len(cures), func(k int, _ *[]fixpoint.Term) { e.addCauses(cures[k], effort) })

	s := newSearch(e, cures[:min(len(cures), mostSearched)], allowance)
	for _, c := range s.cures {
		c.start(s.plan(c))
	}
	s.run()
	for _, c := range cures {
		c.finding.Fixes = append(c.fixes(), s.raiseBudget(c)...)
	}
}

func (e *engine) addCauses(c *cure, effort fixpoint.Effort) {
	if c.finding.Goal.Budget == nil {
		return
	}
	if c.worst = e.bound(c.finding.Goal.Target); math.IsInf(c.worst.Value, 1) {
		return
	}
	const worthLowering = 8
	c.shares = e.topShares(c.worst, worthLowering, effort)
	for _, share := range c.shares[:min(len(c.shares), mostCauses)] {
		what := fmt.Sprintf("%s's %s of %s", share.Name, share.Kind, share.Stated)
		if share.Kind == BurstShare && e.spec.Flows[share.index].Period != nil {
			what = fmt.Sprintf("%s's burst (frames of %s)", share.Name, share.Stated)
		}
		c.finding.Related = append(c.finding.Related, Related{
			Span:    share.Stated.Span,
			Message: fmt.Sprintf("%s accounts for %s%% of the bound", what, twoDigits(100*share.Value/c.worst.Value)),
		})
	}
}

func twoDigits(percent float64) string {
	switch {
	case percent < 0.05:
		return "under 0.1"
	case percent < 9.95:
		return fmt.Sprintf("%.1f", percent)
	default:
		return fmt.Sprintf("%.0f", percent)
	}
}

// raiseBudget is the last resort. It leaves the network, and so the bound, as they are.
func (s *search) raiseBudget(c *cure) []Fix {
	goal := *c.finding.Goal
	if goal.Budget == nil || math.IsInf(c.worst.Value, 1) {
		return nil
	}
	var raised change
	if !s.set(&raised, goal.Budget, c.worst.Value, true) {
		return nil
	}
	return []Fix{{Message: s.describeSetting("raise", s.describeGoal(goal), goal.Budget, raised), Edits: raised.edits}}
}

func (e *engine) describeGoal(goal Goal) string {
	switch i := goal.Target.Index; goal.Target.Kind {
	case FlowDelay:
		return e.spec.Flows[i].Name + "'s delay budget"
	case FlowBacklog:
		return e.spec.Flows[i].Name + "'s backlog budget"
	case ServerBacklog:
		return e.spec.Servers[i].Name + "'s buffer"
	default:
		return e.spec.Groups[i].Name + "'s backlog budget"
	}
}

func (s *search) describeSetting(verb, what string, q *schema.Quantity, c change) string {
	return fmt.Sprintf("%s %s to %s%s", verb, what, c.stated(q), s.sharedNote(q.Span))
}
