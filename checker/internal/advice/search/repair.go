package search

import (
	"cmp"
	"errors"
	"slices"

	"nclint/checker/internal/advice/remedy"
	"nclint/checker/internal/engine"
	"nclint/checker/internal/solved"
	"nclint/schema"
)

const (
	// repairAllowance is the work that Repair may spend on the cheapest kind of remedy.
	repairAllowance = 3_000_000_000
	// laterShare divides it for each further kind, and for tidying up.
	laterShare = 3
)

// RepairOptions say what Repair is to achieve, and with what.
type RepairOptions struct {
	Allow []remedy.Kind
	// Effort multiplies the allowance.
	Effort float64
	// Reported are the goals to meet. Others that fail now are left as they are.
	Reported []engine.Goal
	// Objects says that a changed network has gained a finding that has no goal, such as a policy's.
	Objects func(*solved.Network) bool
}

func (o RepairOptions) allowance() float64 { return o.Effort * repairAllowance }

func (o RepairOptions) allows(kind remedy.Kind) bool { return slices.Contains(o.Allow, kind) }

var errOnlyTogether = errors.New("it is safe only together with the other changes")

// Repair looks for a few steps after which all goals are met. Failing that, it
// meets as many as it can. The full analysis has shown that the steps, and the
// writable ones alone, break nothing. cutShort says that the allowance ran out.
func Repair(e *solved.Network, editor *schema.Editor, options RepairOptions) (steps []Step, cutShort bool) {
	r := &repair{judge: newJudge(newSearch(e, editor, remedy.Combined), options), options: options, heldBack: map[goalName]bool{}}
	start := r.stateOf(nil, e, fullAnalysis)
	written := r.runFrom(start)
	if len(written.shortfalls) == 0 || !r.metUnwritable {
		return written.notedSteps(e.Spec), r.cutShort
	}
	r.takesUnwritable = true
	byHand := r.runFrom(start)
	if len(byHand.shortfalls) >= len(written.shortfalls) {
		return written.notedSteps(e.Spec), r.cutShort
	}
	steps = byHand.notedSteps(e.Spec)
	half := r.verify(Writable(steps))
	if half == nil || len(half.harms(start)) > 0 {
		for k := range steps {
			steps[k].Unwritable = cmp.Or(steps[k].Unwritable, errOnlyTogether)
		}
	}
	return steps, r.cutShort
}

// A repair steers a search for Repair.
type repair struct {
	*judge
	options RepairOptions
	// best has been verified by the full analysis.
	best     *state
	cutShort bool
	// heldBack are the goals for which a move was refused, as it took a flow out of a shaper.
	heldBack map[goalName]bool
	// takesUnwritable lets steps be unwritable, and metUnwritable says that it would have mattered.
	takesUnwritable, metUnwritable bool
	// verifiesEveryMove is set once the rules have objected.
	verifiesEveryMove bool
}

// runFrom searches, and once more if a half success of a cheap kind may have stood in the way.
func (r *repair) runFrom(start *state) *state {
	r.best = start
	turns, allowances := turnsFor(r.options, r.Spec)
	firstToHelp := r.takeTurns(turns, slices.Clone(allowances), 0)
	if firstToHelp >= 0 && len(r.best.shortfalls) > 0 && !r.cutShort {
		partial := r.best
		r.best = start
		r.takeTurns(turns, allowances, firstToHelp+1)
		if len(r.best.shortfalls) >= len(partial.shortfalls) {
			r.best = partial
		}
	}
	r.allowance = int64(r.options.allowance() / laterShare)
	r.prune()
	r.soften()
	return r.best
}

// plannerAt plans for a state that has an engine.
func (r *repair) plannerAt(s *state) remedy.Planner {
	return r.planner.On(s.engine, ChangesOf(s.steps))
}

// stepsOf splits a proposal, and leaves out the parts that are not to be had.
func (r *repair) stepsOf(kind remedy.Kind, p remedy.Proposal) (steps []Step) {
	for _, part := range p.Parts() {
		step := Step{Kind: kind, Message: part.Message, Changes: part.Changes, Unwritable: r.whyUnwritable(part.Changes)}
		if step.Unwritable == nil || r.takesUnwritable {
			steps = append(steps, step)
		} else {
			r.metUnwritable = true
		}
	}
	return steps
}

// adopt makes some steps the best, if they are verified to be as good.
func (r *repair) adopt(steps []Step) bool {
	reached := r.verify(steps)
	if !reached.isAsGoodAs(r.best) {
		return false
	}
	r.best = reached
	return true
}
