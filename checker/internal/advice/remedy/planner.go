package remedy

import (
	"slices"

	"nclint/checker/internal/advice/blame"
	"nclint/checker/internal/engine"
	"nclint/checker/internal/solved"
	"nclint/schema"
)

// A Use says what proposals are for.
type Use int

const (
	// Alone asks for changes that meet a goal by themselves, as the fix of a finding must.
	Alone Use = iota
	// Combined also asks for changes that only help, to be one of several.
	Combined
)

// A network is what every remedy is given: the analysis, and the text to change.
type network struct {
	*solved.Network
	text *specText
	// combines says that a change may be one of several, and need not be enough alone.
	combines bool
	// made are the changes that lead from the text to this network.
	made   []schema.Change
	router func() *router
}

// A Planner asks the remedies what might meet the goals of one network. It is safe for concurrent use.
type Planner struct{ network *network }

// NewPlanner plans for the network that an editor's text states.
func NewPlanner(e *solved.Network, editor *schema.Editor, use Use) Planner {
	return Planner{&network{Network: e, text: newSpecText(e.Spec, editor), combines: use == Combined, router: routerOnDemand(e.Spec)}}
}

// On plans for another network of the same spec, to which some changes lead.
func (p Planner) On(other *solved.Network, made []schema.Change) Planner {
	n := p.network
	return Planner{&network{Network: other, text: n.text.alsoFor(other.Spec), combines: n.combines, made: made, router: routerOnDemand(other.Spec)}}
}

// Plan lists what might meet a goal, the cheapest first. cut is the fraction of its bound that must go.
func (p Planner) Plan(d *blame.Diagnosis, cut float64) []Option {
	options := slices.DeleteFunc(p.options(d, cut), func(o Option) bool { return o.Steps <= 0 })
	place := func(o *Option) int {
		if o.fallback {
			return 2*o.Turn().Rank() + 1
		}
		return 2 * o.Turn().Rank()
	}
	slices.SortStableFunc(options, func(a, b Option) int { return place(&a) - place(&b) })
	return options
}

// options finds out which problem a goal has, and asks the remedies for that.
func (p Planner) options(d *blame.Diagnosis, cut float64) []Option {
	n := p.network
	target := d.Goal.Target
	switch {
	case target.Intact().Kind == engine.PolicerBurst:
		return p.policerOptions(d)
	case target.Failed():
		return p.optionsAfterFailure(d, cut)
	case d.Goal.Budget != nil && target.OfFlow():
		late := &lateFlow{network: n, flow: engine.FlowOf(n.Spec, target), path: d.Worst.Path, jitters: target.Kind == engine.FlowJitter}
		return append(p.optionsForBudget(d, target, cut), late.options()...)
	case d.Goal.Budget != nil:
		return p.optionsForBudget(d, target, cut)
	case target.Kind == engine.QueueBacklog:
		return newFailingQueue(n, target.Index, d.Window).options()
	case n.Loads.Saturated(target.Index):
		return newOverload(n, target.Index).options()
	default:
		return newUnprovenCycle(n, target.Index).options()
	}
}

func (p Planner) optionsForBudget(d *blame.Diagnosis, target engine.Target, cut float64) []Option {
	if d.Unbounded() {
		return nil
	}
	return newOverrun(p.network, d, target, cut).options()
}

// optionsAfterFailure plans in the network of the worst failure. It offers no
// routes, as that network's are not those of the spec.
func (p Planner) optionsAfterFailure(d *blame.Diagnosis, cut float64) []Option {
	failed, target := blame.Locate(p.network.Network, d.Goal.Target)
	if failed == nil {
		return nil
	}
	there := p.On(failed, p.network.made)
	var options []Option
	if d.Goal.Budget != nil && !d.Unbounded() {
		options = there.optionsForBudget(d, target, cut)
	} else {
		options = there.optionsForFirstFault()
	}
	// Another priority could only move a backlog to a queue that states no buffer.
	ofQueue := target.Kind == engine.QueueBacklog
	return slices.DeleteFunc(options, func(o Option) bool { return o.Kind == Route || ofQueue && o.Kind == Priority })
}

func (p Planner) optionsForFirstFault() []Option {
	e := p.network.Network
	faults := blame.Faults(e)
	for _, cycle := range e.Stability.UnprovenCycles() {
		faults = append(faults, blame.CycleGoal(cycle))
	}
	if len(faults) == 0 {
		return nil
	}
	return p.options(blame.Diagnose(e, faults[0], (*solved.Network).Bound, blame.CloseEffort), 0)
}
