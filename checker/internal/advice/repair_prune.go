package advice

import (
	"slices"
	"sort"
)

// prune drops the steps that the others have made needless, the dearest and the oldest first.
func (r *repair) prune() {
	r.Progress("dropping needless changes")
	var needed []Step
	for r.allowance > 0 && r.Err() == nil {
		r.chooseGauge(r.best)
		order := slices.DeleteFunc(slices.Clone(r.best.steps), func(step Step) bool { return slices.ContainsFunc(needed, step.setsSame) })
		slices.SortStableFunc(order, func(a, b Step) int {
			return slices.Index(cheapestFirst, b.Kind) - slices.Index(cheapestFirst, a.Kind)
		})
		// Each set has one step fewer than the one before.
		sets, dropped := [][]Step{r.best.steps}, []Step{}
		for _, step := range order {
			fewer := slices.DeleteFunc(slices.Clone(sets[len(dropped)]), step.setsSame)
			if r.allowance > 0 && r.isAsGood(r.estimate(fewer)[0]) {
				sets, dropped = append(sets, fewer), append(dropped, step)
			}
		}
		if len(dropped) == 0 {
			return
		}
		adopt := func(k int) bool { return r.adopt(sets[k+1]) }
		// The gauge is mostly right. Where it is not, the first step too many stays.
		if last := len(dropped) - 1; !adopt(last) {
			needed = append(needed, dropped[sort.Search(last, func(k int) bool { return !adopt(k) })])
		}
	}
}

// soften takes each step back as far as the others allow.
func (r *repair) soften() {
	for k, step := range r.best.steps {
		for _, milder := range step.milder {
			steps := slices.Clone(r.best.steps)
			if steps[k] = milder; r.allowance <= 0 || r.isAsGood(r.estimate(steps)[0]) && r.adopt(steps) {
				break
			}
		}
	}
}

func (r *repair) isAsGood(s *state) bool {
	return s != nil && len(s.harms(r.best)) == 0 && len(s.shortfalls) <= len(r.best.shortfalls)
}

// adopt makes some steps the best, if they are verified to be as good.
func (r *repair) adopt(steps []Step) bool {
	reached := r.verify(steps)
	if !r.isAsGood(reached) {
		return false
	}
	r.best = reached
	return true
}
