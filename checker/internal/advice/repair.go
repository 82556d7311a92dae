package advice

import (
	"cmp"
	"errors"
	"fmt"
	"math"
	"slices"

	"nclint/checker/internal/engine"
	"nclint/internal/tolerance"
	"nclint/internal/wording"
	"nclint/schema"
)

// repairAllowance is the work that Repair may spend on the cheapest kind of remedy.
// Each further kind gets a third as much.
const repairAllowance = 3_000_000_000

// A Step is one change of a repair.
type Step struct {
	Kind    Kind
	Message string
	Changes []schema.Change
	// Unwritable says why it must be made by hand, or is nil.
	Unwritable error
	// milder set the same values less drastically, the mildest first.
	milder []Step
}

// RepairOptions say what Repair is to achieve, and with what.
type RepairOptions struct {
	Allow []Kind
	// Effort multiplies the allowance.
	Effort float64
	// Reported are the goals to meet. Others that fail now are left as they are.
	Reported []engine.Goal
	// Objects says that a changed network has gained a finding that has no goal, such as a policy's.
	Objects func(*engine.Engine) bool
}

// Repair looks for a few steps after which all goals are met. Failing that, it
// meets as many as it can. The full analysis has shown that the steps, and the
// writable ones alone, break nothing. cutShort says that the allowance ran out.
func Repair(e *engine.Engine, editor *schema.Editor, options RepairOptions) (steps []Step, cutShort bool) {
	r := newRepair(e, editor, options)
	start := r.best
	r.run()
	written := r.best
	if len(written.shortfalls) == 0 || !r.metUnwritable {
		return r.noted(written), r.cutShort
	}
	r.best, r.advises = start, true
	if r.run(); len(r.best.shortfalls) >= len(written.shortfalls) {
		return r.noted(written), r.cutShort
	}
	steps = r.noted(r.best)
	if half := r.verify(Writable(steps)); half == nil || len(half.harms(start)) > 0 {
		for k := range steps {
			steps[k].Unwritable = cmp.Or(steps[k].Unwritable, errTogether)
		}
	}
	return steps, r.cutShort
}

// noted gives the steps of a state, and warns of each that takes a flow out of its shaper.
func (r *repair) noted(s *state) []Step {
	steps := slices.Clone(s.steps)
	for k, step := range steps {
		if path := step.Changes[0].Path; step.Kind == Priority || step.Kind == Route {
			if at := slices.IndexFunc(s.unshaped, func(i int) bool { return path[0] != "flows" || path[1] == r.Spec.Flows[i].Name }); at >= 0 {
				steps[k].Message += unshapedNote(r.Spec, s.unshaped[at])
			}
		}
	}
	return steps
}

var errTogether = errors.New("it is safe only together with the other changes")

// A repair is the state of the search.
type repair struct {
	// The planner is that of the network as it is.
	*planner
	RepairOptions
	// waived are the goals that fail and were not reported, each with the excess that it may reach.
	waived map[goalName]float64
	// heldBack are the goals for which a move was refused, as it took a flow out of a shaper.
	heldBack map[goalName]bool
	// best has been verified by the full analysis.
	best *state
	// gauge judges trials.
	gauge     gauge
	allowance int64
	cutShort  bool
	// advises lets steps be unwritable, and metUnwritable says that it would have mattered.
	advises, metUnwritable bool
	// wary is set once the rules have objected. Every move is then put to them.
	wary bool
}

func newRepair(e *engine.Engine, editor *schema.Editor, options RepairOptions) *repair {
	r := &repair{planner: newPlanner(e, editor, usesOf(e.Spec), true), RepairOptions: options, waived: map[goalName]float64{}, heldBack: map[goalName]bool{}}
	for _, short := range (gauge{}).shortfalls(e) {
		reported := slices.ContainsFunc(options.Reported, func(goal engine.Goal) bool {
			if goal.Budget == nil && short.isFault() {
				// Of a server's faults, one may be reported for all.
				return short.name == anyCycle || engine.ServerOf(e.Spec, goal.Target) == engine.ServerOf(e.Spec, short.Target)
			}
			return goal.Target == short.Target && goal.Budget != nil && short.Budget != nil
		})
		// An overrun that was accepted is no licence for a far larger one.
		if !reported && short.Budget != nil {
			r.waived[short.name] = short.excess + math.Log(1.25)
		} else if !reported && short.isFault() {
			r.waived[short.name] = short.excess + tolerance.Relative
		}
	}
	r.best = r.judge(nil, e, gauge{})
	return r
}

// run searches, and once more if a half success of a cheap kind may have stood in the way.
func (r *repair) run() {
	start := r.best
	kinds, allowances := r.turns()
	if first := r.takeTurns(kinds, slices.Clone(allowances), 0); first >= 0 && len(r.best.shortfalls) > 0 && !r.cutShort {
		partial := r.best
		r.best = start
		if r.takeTurns(kinds, allowances, first+1); len(r.best.shortfalls) >= len(partial.shortfalls) {
			r.best = partial
		}
	}
	r.allowance = int64(r.Effort * repairAllowance / 3)
	r.prune()
	r.soften()
}

// takeTurns goes through the kinds from one on, and keeps to each for as long
// as it helps. It gives the first that did, or -1.
func (r *repair) takeTurns(kinds []Kind, allowances []int64, from int) (first int) {
	first = -1
	for k := from; k < len(kinds) && len(r.best.shortfalls) > 0 && r.Err() == nil; k++ {
		before := r.best
		r.allowance = allowances[k]
		r.use(kinds[:k+1])
		allowances[k] = r.allowance
		if first < 0 && r.best != before {
			first = k
		}
		// Budgets that had no bound before have yet to meet the cheaper kinds.
		if r.best.faults() < before.faults() {
			k = -1
		}
	}
	return first
}

// turns lists the kinds that have one, in order, with the work that each may spend.
func (r *repair) turns() (kinds []Kind, allowances []int64) {
	allowed := func(kind Kind) bool { return slices.Contains(r.Allow, kind) }
	share := int64(r.Effort * repairAllowance)
	if allowed(Shaper) && len(r.Spec.Queues) > 0 {
		kinds, allowances = []Kind{slip}, []int64{share}
	}
	for _, kind := range cheapestFirst {
		if allowed(kind) || kind == lastResort && slices.ContainsFunc([]Kind{Priority, Route, Pace}, allowed) {
			kinds, allowances, share = append(kinds, kind), append(allowances, share), int64(r.Effort*repairAllowance/3)
		}
	}
	return kinds, allowances
}

// use takes up one shortfall after another with the last of some kinds, helped by the others.
func (r *repair) use(kinds []Kind) {
	if kind := kinds[len(kinds)-1]; kind == Buffer || kind == Budget {
		r.raiseLimits(kind)
		return
	}
	if kinds[len(kinds)-1] == Priority {
		r.startAfresh()
	}
	tried, faults := map[goalName]bool{}, r.best.faults()
	for r.Err() == nil && r.best.faults() >= faults {
		open := slices.DeleteFunc(slices.Clone(r.best.shortfalls), func(short shortfall) bool { return short.hopeless || tried[short.name] })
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
		if reached := r.pursue(worst.name, kinds, r.best); reached != nil {
			r.best = reached
		} else {
			tried[worst.name] = true
		}
	}
}

// startAfresh ranks all flows by their budgets, where so many fail that the
// priorities seem not to have been chosen yet.
func (r *repair) startAfresh() {
	const many = 10
	if len(r.best.shortfalls) < many || r.best.faults() > 0 {
		return
	}
	r.chooseGauge(r.best)
	var sets [][]Step
	for _, levels := range []int{2, 4, highestPriority} {
		if ranked := r.on(r.best.engine, ChangesOf(r.best.steps)).rankByBudget(levels); len(ranked.parts) > 0 {
			sets = append(sets, withSteps(r.best.steps, r.stepsOf(Priority, ranked)))
		}
	}
	tried := slices.DeleteFunc(r.estimate(sets...), func(s *state) bool { return s == nil || 2*len(s.shortfalls) > len(r.best.shortfalls) })
	if len(tried) > 0 {
		start := slices.MinFunc(tried, func(a, b *state) int { return len(a.shortfalls) - len(b.shortfalls) })
		r.best = cmp.Or(r.pursue(goalName{}, []Kind{Priority}, start), r.best)
	}
}

// raiseLimits sets each buffer, or each budget, that is left to its bound.
func (r *repair) raiseLimits(kind Kind) {
	open := slices.DeleteFunc(slices.Clone(r.best.shortfalls), func(short shortfall) bool { return short.Budget == nil || limitKind(short.Goal) != kind })
	// A value that several share must suit the highest, which thus comes last.
	slices.SortStableFunc(open, func(a, b shortfall) int { return cmp.Compare(a.bound, b.bound) })
	there := r.on(r.best.engine, ChangesOf(r.best.steps))
	var all []Step
	for _, short := range open {
		if raised, ok := there.raiseLimit(short.Goal, short.bound); ok {
			all = withSteps(all, r.stepsOf(kind, raised))
		}
	}
	if len(all) > 0 && !r.adopt(withSteps(r.best.steps, all)) {
		for k := 0; k < len(all) && r.allowance > 0; k++ {
			r.adopt(withSteps(r.best.steps, all[k:k+1]))
		}
	}
}
