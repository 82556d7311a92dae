package search

import (
	"cmp"
	"fmt"
	"slices"

	"nclint/checker/internal/advice/remedy"
	"nclint/checker/internal/engine"
	"nclint/internal/wording"
	"nclint/schema"
)

// turnsFor lists the turns of a repair in order, with the work that each may spend.
func turnsFor(options RepairOptions, spec *schema.Network) (turns []remedy.Turn, allowances []int64) {
	share := int64(options.allowance())
	if options.allows(remedy.Shaper) && len(spec.Queues) > 0 {
		turns = append(turns, remedy.UrgentTurn)
		allowances = append(allowances, share)
	}
	hasLastResorts := slices.ContainsFunc([]remedy.Kind{remedy.Priority, remedy.Route}, options.allows)
	for _, turn := range remedy.Turns() {
		if options.allows(remedy.Kind(turn)) || turn == remedy.LastResortTurn && hasLastResorts {
			turns = append(turns, turn)
			allowances = append(allowances, share)
			share = int64(options.allowance() / laterShare)
		}
	}
	return turns, allowances
}

// takeTurns goes through the turns from one on, and keeps to each for as long
// as it helps. It gives the first that did, or -1.
func (r *repair) takeTurns(turns []remedy.Turn, allowances []int64, from int) (firstToHelp int) {
	firstToHelp = -1
	k := from
	for k < len(turns) && len(r.best.shortfalls) > 0 && r.Err() == nil {
		before := r.best
		r.allowance = allowances[k]
		r.takeTurn(turns[:k+1])
		allowances[k] = r.allowance
		if firstToHelp < 0 && r.best != before {
			firstToHelp = k
		}
		k++
		// Budgets that had no bound before have yet to meet the cheaper kinds.
		if r.best.faults() < before.faults() {
			k = 0
		}
	}
	return firstToHelp
}

// takeTurn takes the last of some turns, helped by the others.
func (r *repair) takeTurn(turns []remedy.Turn) {
	kind := remedy.Kind(turns[len(turns)-1])
	switch kind {
	case remedy.Buffer, remedy.Budget:
		r.raiseLimits(kind)
	case remedy.Shaper:
		r.meetOneByOne(turns)
		r.raiseLimits(kind)
	case remedy.Priority:
		r.rankAfresh()
		r.meetOneByOne(turns)
	default:
		r.meetOneByOne(turns)
	}
}

// meetOneByOne takes up one shortfall after another, until a fault is gone.
func (r *repair) meetOneByOne(turns []remedy.Turn) {
	givenUp := map[goalName]bool{}
	faults := r.best.faults()
	for r.Err() == nil && r.best.faults() >= faults {
		open := slices.DeleteFunc(slices.Clone(r.best.shortfalls), func(short shortfall) bool {
			// Policers are raised all at once.
			return short.hopeless || givenUp[short.name] || short.Target.Intact().Kind == engine.PolicerBurst
		})
		if len(open) == 0 {
			return
		}
		if r.allowance <= 0 {
			r.cutShort = true
			return
		}
		// What clears the worst often clears others.
		worst := slices.MaxFunc(open, func(a, b shortfall) int { return cmp.Compare(a.excess, b.excess) })
		r.Progress(fmt.Sprintf("%d to go after %s", len(r.best.shortfalls), wording.Count(len(r.best.steps), "change")))
		if reached := r.meet(worst.name, turns, r.best); reached != nil {
			r.best = reached
		} else {
			givenUp[worst.name] = true
		}
	}
}

// manyShortfalls is the count from which priorities seem not to have been chosen yet.
const manyShortfalls = 10

// rankAfresh ranks all flows by their budgets, if many fail and that meets half of them.
func (r *repair) rankAfresh() {
	if len(r.best.shortfalls) < manyShortfalls || r.best.faults() > 0 {
		return
	}
	r.chooseEstimator(r.best)
	var sets [][]Step
	for _, ranking := range r.plannerAt(r.best).Rankings() {
		sets = append(sets, withSteps(r.best.steps, r.stepsOf(remedy.Priority, ranking)))
	}
	ranked := slices.DeleteFunc(r.estimate(sets...), func(s *state) bool { return s == nil || 2*len(s.shortfalls) > len(r.best.shortfalls) })
	if len(ranked) == 0 {
		return
	}
	start := slices.MinFunc(ranked, func(a, b *state) int { return len(a.shortfalls) - len(b.shortfalls) })
	// There is no goal to meet, but the harm that the ranking does must be mended.
	if mended := r.meet(goalName{}, []remedy.Turn{remedy.Turn(remedy.Priority)}, start); mended != nil {
		r.best = mended
	}
}

// raiseLimits sets each buffer, each policer or each budget that is left to its bound.
func (r *repair) raiseLimits(kind remedy.Kind) {
	open := slices.DeleteFunc(slices.Clone(r.best.shortfalls), func(short shortfall) bool {
		return short.Budget == nil || remedy.LimitKind(short.Goal) != kind
	})
	// A value that several share must suit the highest, which thus comes last.
	slices.SortStableFunc(open, func(a, b shortfall) int { return cmp.Compare(a.bound, b.bound) })
	planner := r.plannerAt(r.best)
	var all []Step
	for _, short := range open {
		if raised, ok := planner.RaiseLimit(short.Goal, short.bound); ok {
			all = withSteps(all, r.stepsOf(kind, raised))
		}
	}
	if len(all) == 0 || r.adopt(withSteps(r.best.steps, all)) {
		return
	}
	for k := 0; k < len(all) && r.allowance > 0; k++ {
		r.adopt(withSteps(r.best.steps, all[k:k+1]))
	}
}
