package advice

import (
	"cmp"
	"math"
	"slices"

	"nclint/checker/internal/engine"
	"nclint/internal/tolerance"
	"nclint/schema"
)

// A goalName tells a goal from all others, in any network of one spec.
type goalName struct {
	engine.Subject
	// fault is set for a goal without a budget.
	fault bool
}

// anyCycle names all unproven cycles as one, since each new route redraws them.
var anyCycle = goalName{engine.Subject{Name: "cycle"}, true}

// A shortfall is a goal that a network does not meet.
type shortfall struct {
	engine.Goal
	name goalName
	// bound is over the goal's budget, if it has one.
	bound float64
	// excess says how far off it is. It falls with progress.
	excess float64
	// hopeless says that no remedy aims at it. It must still not be brought on.
	hopeless bool
}

// A budget's excess is the logarithm of its overrun, up to unboundedExcess. Faults weigh more.
const unboundedExcess, faultExcess = 6, 12

// A gauge finds the shortfalls of a network. The zero gauge asks all methods.
type gauge struct {
	// solver, if set, stands in for them. scale is how its bounds last compared with theirs.
	solver engine.SolverKey
	scale  map[goalName]float64
}

// gaugeFor picks a cheap solver that comes close to a network's best bounds, if there is one.
func gaugeFor(e *engine.Engine, shortfalls []shortfall) gauge {
	const closeEnough, worthScaling = 1.5, 0.8
	if e.Clocked() {
		return gauge{} // The cheap solvers know nothing of offsets.
	}
	keys := e.Screening()
	k := slices.IndexFunc(keys, func(key engine.SolverKey) bool {
		return !slices.ContainsFunc(shortfalls, func(short shortfall) bool {
			return short.Budget != nil && !short.Target.Failed() && e.BoundBy(key, short.Target) > closeEnough*short.bound
		})
	})
	g := gauge{scale: map[goalName]float64{}}
	if standIn, exists := e.StandIn(); exists {
		g.solver = standIn
	} else if k >= 0 {
		g.solver = keys[k]
	} else {
		return gauge{}
	}
	for _, goal := range engine.Budgets(e.Spec) {
		if rough := e.BoundBy(g.solver, goal.Target); rough > worthScaling*goal.Budget.Value && !math.IsInf(rough, 1) {
			g.scale[nameOf(e.Spec, goal)] = e.Bound(goal.Target).Value / rough
		}
	}
	return g
}

func nameOf(spec *schema.Network, goal engine.Goal) goalName {
	return goalName{engine.SubjectOf(spec, goal.Target), goal.Budget == nil}
}

// result is the bound whose causes remedies go by.
func (g gauge) result(e *engine.Engine, t engine.Target) engine.Result {
	if g.solver != "" && !math.IsInf(e.BoundBy(g.solver, t), 1) {
		return e.ResultBy(g.solver, t)
	}
	return e.Bound(t)
}

// bound may be 0 for a goal that is met.
func (g gauge) bound(e *engine.Engine, goal engine.Goal) float64 {
	if g.solver != "" {
		if rough := e.BoundBy(g.solver, goal.Target); tolerance.Within(rough, goal.Budget.Value) {
			return rough
		} else if !math.IsInf(rough, 1) {
			return rough * cmp.Or(g.scale[nameOf(e.Spec, goal)], 1)
		}
	}
	if e.Meets(goal) {
		return 0
	}
	return e.Bound(goal.Target).Value
}

// shortfalls starts with the faults.
func (g gauge) shortfalls(e *engine.Engine) []shortfall {
	all := stabilityShortfalls(e)
	add := func(goal engine.Goal, bound float64) {
		if !tolerance.Within(bound, goal.Budget.Value) {
			all = append(all, shortfall{goal, nameOf(e.Spec, goal), bound, min(math.Log(bound/goal.Budget.Value), unboundedExcess), math.IsInf(bound, 1)})
		}
	}
	for _, goal := range engine.Budgets(e.Spec) {
		add(goal, g.bound(e, goal))
	}
	failures := e.FailureOverruns()
	for k := range failures.Bounds {
		switch worst := &failures.Bounds[k]; {
		case worst != failures.Worst(worst.Goal.Target):
		case !math.IsInf(worst.Value, 1):
			add(worst.Goal, worst.Value)
		default:
			short := shortfall{worst.Goal, nameOf(e.Spec, worst.Goal), worst.Value, unboundedExcess, true}
			if failed, _ := worst.In(); failed != nil {
				count := len(faults(failed))
				short.excess, short.hopeless = short.excess+float64(count), count == 0
			}
			all = append(all, short)
		}
	}
	lost := func(subject engine.Subject) {
		all = append(all, shortfall{name: goalName{subject, true}, excess: unboundedExcess, hopeless: true})
	}
	for _, loss := range failures.Losses {
		lost(engine.Subject{Kind: schema.FlowEntry, Name: e.Spec.Flows[loss.Flow].Name, Destination: e.Spec.LinkName(loss.Link)})
	}
	for _, fault := range failures.Faults {
		lost(engine.Subject{Kind: schema.LinkEntry, Name: e.Spec.LinkName(fault.Link)})
	}
	return all
}

func stabilityShortfalls(e *engine.Engine) (all []shortfall) {
	for _, goal := range faults(e) {
		load := loadOf(e, goal)
		// A starved queue has no utilization to go by, but it can lose flows.
		excess := math.Log1p(min(load.Utilization, math.MaxFloat32))
		if load.Capacity == 0 {
			excess = unboundedExcess + math.Log1p(load.Rate)/100
		}
		all = append(all, shortfall{Goal: goal, name: nameOf(e.Spec, goal), excess: faultExcess + excess})
	}
	for _, cycle := range e.UnprovenCycles() {
		load := 0.0
		for _, j := range cycle {
			load += e.Load(j).Utilization
		}
		goal := engine.Goal{Target: engine.Target{Kind: engine.ServerBacklog, Index: cycle[0]}}
		all = append(all, shortfall{Goal: goal, name: anyCycle, excess: faultExcess/2 + math.Log1p(load)})
	}
	return all
}

// isFault says that it is one of stability in the intact network.
func (s shortfall) isFault() bool { return s.Budget == nil && !s.hopeless && !s.Target.Failed() }
