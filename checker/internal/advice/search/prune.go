package search

import (
	"slices"
	"sort"

	"nclint/checker/internal/advice/remedy"
)

// prune drops the steps that the others have made needless, the dearest and the oldest first.
func (r *repair) prune() {
	r.Progress("dropping needless changes")
	var needed []Step
	for r.canGoOn() {
		r.chooseEstimator(r.best)
		dropped, left := r.dropWhileAsGood(needed)
		if len(dropped) == 0 {
			return
		}
		last := len(dropped) - 1
		if r.adopt(left[last]) {
			continue
		}
		// The estimator is mostly right. Where it is not, the first step too many stays.
		tooMany := sort.Search(last, func(k int) bool { return !r.adopt(left[k]) })
		needed = append(needed, dropped[tooMany])
	}
}

// dropWhileAsGood drops one step of the best state after another, but those
// that are needed, where the estimator sees no loss. It gives what is left after each.
func (r *repair) dropWhileAsGood(needed []Step) (dropped []Step, left [][]Step) {
	order := slices.DeleteFunc(slices.Clone(r.best.steps), func(step Step) bool { return slices.ContainsFunc(needed, step.setsSame) })
	slices.SortStableFunc(order, func(a, b Step) int { return remedy.Turn(b.Kind).Rank() - remedy.Turn(a.Kind).Rank() })
	steps := r.best.steps
	for _, step := range order {
		fewer := slices.DeleteFunc(slices.Clone(steps), step.setsSame)
		if r.allowance > 0 && r.seemsAsGood(fewer) {
			steps = fewer
			dropped = append(dropped, step)
			left = append(left, fewer)
		}
	}
	return dropped, left
}

// soften takes each step back as far as the others allow.
func (r *repair) soften() {
	for k, step := range r.best.steps {
		for _, milder := range step.milder {
			steps := slices.Clone(r.best.steps)
			steps[k] = milder
			if r.allowance <= 0 || r.seemsAsGood(steps) && r.adopt(steps) {
				break
			}
		}
	}
}

func (r *repair) seemsAsGood(steps []Step) bool { return r.estimate(steps)[0].isAsGoodAs(r.best) }
