package advice

import (
	"cmp"
	"math"
	"slices"

	"nclint/checker/internal/engine"
	"nclint/checker/internal/model"

	"gonum.org/v1/gonum/floats"
)

// plan lists what might clear a miss, and sets how a trial is tested.
func (s *search) plan(m *miss) []remedy {
	switch goal := m.goal; {
	case goal.Target.Failed():
		return s.planFailure(m)
	case goal.Budget != nil:
		return s.planBudget(m, goal)
	case goal.Target.Kind == engine.QueueBacklog:
		return s.planQueue(m, goal.Target.Index)
	case s.Saturated(goal.Target.Index):
		return s.planLoad(m, goal.Target.Index)
	default:
		return s.planCycle(m, s.ComponentOf(goal.Target.Index))
	}
}

func (s *search) planBudget(m *miss, goal engine.Goal) []remedy {
	if math.IsInf(m.worst.Value, 1) {
		return nil
	}
	// cut is the fraction of the bound that must go.
	cut := 1 - goal.Budget.Value/s.chooseTest(m, goal)
	var lowered, others []remedy
	for _, share := range m.shares {
		lowered = append(lowered, s.lowerShare(share, cut*m.worst.Value/share.Value)...)
	}
	servers, queues := s.placesOf(goal.Target, m.worst)
	if goal.Target.OfFlow() {
		others = s.raisePriority(engine.FlowOf(s.Spec, goal.Target))
	}
	// A shaper's setting costs nothing to change, so it comes first.
	shapers := append(s.catchWindow(m.window), s.raiseShares(queues, shareFactors, 1/(1-cut)))

	parts := s.waits(servers, m.worst.Solver())
	if slowest := slices.Max(parts); slowest > cut && len(servers) > 1 {
		others = append(others, s.raiseRates([]int{servers[slices.Index(parts, slowest)]}, factors, slowest/(slowest-cut)))
	}
	// Servers that hardly hold the traffic up keep their rates.
	var slow []int
	total := 0.0
	for k, j := range servers {
		if parts[k] >= (1-cut)/float64(4*len(servers)) {
			slow, total = append(slow, j), total+parts[k]
		}
	}
	// One of each kind comes before a second of any. Raising several rates is
	// the most intrusive, but the surest where trials are scarce.
	first := min(len(lowered), 1)
	surest := []remedy{s.raiseRates(slow, factors, total/(total-cut))}
	switch {
	case !s.thorough:
		return slices.Concat(shapers, surest, lowered[:first], others, lowered[first:])
	case len(slow) == 1:
		return slices.Concat(shapers, lowered[:first], others, surest, lowered[first:])
	default:
		return slices.Concat(shapers, lowered[:first], others, lowered[first:], surest)
	}
}

// placesOf lists the servers that a target's traffic crosses up to where its
// bound holds, and those of the spec's Queues that it joins there.
func (s *search) placesOf(t engine.Target, worst engine.Result) (servers, queues []int) {
	if !t.OfFlow() {
		if servers = []int{worst.Server}; t.Kind == engine.NodeBacklog {
			servers = s.PortsOf(t.Index)
		}
		for k, q := range s.Spec.Queues {
			if slices.Contains(servers, q.Server) && (t.Kind != engine.QueueBacklog || k == t.Index) {
				queues = append(queues, k)
			}
		}
		return servers, queues
	}
	for _, h := range s.Way(worst) {
		servers = append(servers, int(s.Net.Hops[h].Server))
		if q := s.Net.QueueOf(h); q != nil && q.Index != model.None {
			queues = append(queues, int(q.Index))
		}
	}
	return servers, queues
}

// waits gives each server's part of the time that traffic waits at them all,
// going by the lengths of their queues. The parts are equal if those do not tell.
func (s *search) waits(servers []int, by engine.SolverKey) []float64 {
	parts, total := make([]float64, len(servers)), 0.0
	for k, j := range servers {
		parts[k] = s.BoundBy(by, engine.Target{Kind: engine.ServerBacklog, Index: j}) / s.Load(j).Capacity
		total += parts[k]
	}
	if !(total > 0) || math.IsInf(total, 1) {
		return slices.Repeat([]float64{1 / float64(len(servers))}, len(servers))
	}
	floats.Scale(1/total, parts)
	return parts
}

// chooseTest sets how trials are tested, and gives the present bound by that test.
// Where trials are dear, it asks only the cheapest solver that comes close to the best.
func (s *search) chooseTest(m *miss, goal engine.Goal) float64 {
	m.clearedIn = func(e *engine.Engine) bool { return s.meets(e, goal) }
	if s.thorough {
		return m.worst.Value
	}
	for _, key := range slices.Concat(s.Screening(), s.Leading()) {
		if bound := s.BoundBy(key, goal.Target); bound < 1.1*m.worst.Value {
			m.onlySolver, m.clearedIn = key, func(e *engine.Engine) bool { return s.shows(e, key, goal) }
			return bound
		}
	}
	if key, _ := s.StandIn(); s.quick && !math.IsInf(s.BoundBy(key, goal.Target), 1) {
		return s.BoundBy(key, goal.Target)
	}
	return m.worst.Value
}

// planLoad aims at a load of 90% or less, which rule utilization accepts.
func (s *search) planLoad(m *miss, j int) (remedies []remedy) {
	m.clearedIn = func(e *engine.Engine) bool {
		load := e.Load(j)
		return !load.Critical && !load.Overloaded
	}
	load := s.Load(j)
	if load.Capacity > 0 {
		remedies = append(remedies, s.raiseRates([]int{j}, []float64{load.Utilization / comfortable}, 0))
	}
	return append(remedies, s.slowHeaviest(s.Demands(j), load)...)
}

// The loads that a fix aims at.
const comfortable, bare = 0.9, 0.99

// planQueue is for a queue that is saturated or unproven, or whose slot is overfull.
func (s *search) planQueue(m *miss, k int) []remedy {
	m.clearedIn = func(e *engine.Engine) bool {
		same, exists := s.counterpart(e, m.goal)
		return !exists || !e.QueueFails(same.Target.Index)
	}
	load, steps := s.QueueLoad(k), shareFactors
	if slope := s.Spec.Queues[k].IdleSlope; slope != nil && load.Rate > 0 {
		reserved := slope.Value
		if s.StatedQueue(k).Gate() != nil && load.Capacity > 0 {
			reserved = load.Capacity
		}
		steps = []float64{max(load.Rate/reserved/comfortable, 1)}
	}
	remedies := append(s.catchWindow(m.window), s.lowerReserve(k), s.raiseShares([]int{k}, steps, load.Utilization),
		s.widenLongest(k), s.lengthenSlot(k), s.raiseRates([]int{s.Spec.Queues[k].Server}, factors, 2))
	return append(remedies, s.slowHeaviest(s.QueueDemands(k), load)...)
}

func (s *search) slowHeaviest(demands []engine.Demand, load engine.Load) (remedies []remedy) {
	for _, demand := range demands[:min(len(demands), mostFixes)] {
		for _, aim := range []float64{comfortable, bare} {
			if left := demand.Rate - (load.Rate - aim*load.Capacity); left > 0 && left < demand.Rate {
				remedies = append(remedies, s.slowFlow(demand.Flow, []float64{demand.Rate / left}))
				break
			}
		}
	}
	return remedies
}

func (s *search) planCycle(m *miss, cycle []int) []remedy {
	m.clearedIn = func(e *engine.Engine) bool { return e.ProvedStable(cycle) }
	busiest := slices.MaxFunc(cycle, func(a, b int) int {
		return cmp.Compare(s.Load(a).Utilization, s.Load(b).Utilization)
	})
	remedies := []remedy{s.raiseRates(cycle, factors, 1.5), s.raiseRates([]int{busiest}, factors, 2)}
	demands := s.Demands(busiest)
	for _, demand := range demands[:min(len(demands), 2)] {
		remedies = append(remedies, s.slowFlow(demand.Flow, factors))
	}
	return remedies
}
