package advice

import (
	"cmp"
	"math"
	"slices"

	"nclint/checker/internal/engine"
	"nclint/checker/internal/gate"
	"nclint/checker/internal/model"

	"gonum.org/v1/gonum/floats"
)

// plan lists what might clear a miss, the cheapest first.
func (s *planner) plan(m *miss) (remedies []remedy) {
	switch target := m.goal.Target; {
	case target.Failed():
		remedies = s.planFailure(m)
	case m.goal.Budget != nil && target.OfFlow():
		remedies = append(s.planBudget(m, target), s.alignGates(engine.FlowOf(s.Spec, target), m.worst.Path))
	case m.goal.Budget != nil:
		remedies = s.planBudget(m, target)
	case target.Kind == engine.QueueBacklog:
		if remedies = s.planQueue(m, target.Index); m.window != nil {
			remedies = append(remedies, s.alignGates(int(s.Net.Hops[m.window.Hop].Flow), 0))
		}
	case s.Saturated(target.Index):
		remedies = s.planLoad(target.Index)
	default:
		remedies = s.planCycle(s.ComponentOf(target.Index))
	}
	remedies = slices.DeleteFunc(remedies, func(r remedy) bool { return r.steps <= 0 })
	slices.SortStableFunc(remedies, func(a, b remedy) int { return a.rank() - b.rank() })
	return remedies
}

func (s *planner) planBudget(m *miss, target engine.Target) []remedy {
	if math.IsInf(m.worst.Value, 1) {
		return nil
	}
	servers, queues := s.placesOf(target, m.worst)
	parts := s.waits(servers, m.worst.Solver())
	partAt := map[int]float64{}
	for k, j := range servers {
		partAt[j] = parts[k]
	}
	slower := func(a, b int) int { return cmp.Compare(partAt[b], partAt[a]) }
	slowestFirst := slices.SortedStableFunc(slices.Values(servers), slower)
	slices.SortStableFunc(queues, func(a, b int) int { return slower(s.Spec.Queues[a].Server, s.Spec.Queues[b].Server) })

	remedies := append(s.catchWindow(m.window), s.raiseShares(queues, shareFactors, 1/(1-m.cut)), s.lowerSlopes(queues))
	if target.OfFlow() {
		i := engine.FlowOf(s.Spec, target)
		remedies = append(append(remedies, s.changePriorities(i, servers)...), s.startPriorities(i, servers))
	}
	remedies = append(remedies, s.clearWay(target, slowestFirst)...)
	if target.Kind == engine.QueueBacklog {
		remedies = append(remedies, s.leaveQueue(target.Index)...)
	}
	for _, share := range m.shares {
		for _, r := range s.lowerShare(share, m.cut*m.worst.Value/share.Value) {
			// Pacing a flow for its own sake only moves its wait to the source.
			r.lastResort = r.kind == Pace && target.OfFlow() && target.Kind != engine.FlowBacklog && share.Index == engine.FlowOf(s.Spec, target)
			remedies = append(remedies, r)
		}
		if share.Kind == "gates" && target.OfFlow() && m.window == nil {
			if k := slices.IndexFunc(queues, func(k int) bool { return s.Spec.Servers[s.Spec.Queues[k].Server].Name == share.Name }); k >= 0 {
				remedies = append(remedies, s.widenForDelay(queues[k], min(m.cut*m.worst.Value, share.Value/2)))
			}
		}
	}
	if target.OfFlow() && m.window == nil {
		remedies = append(remedies, s.widenAlong(engine.FlowOf(s.Spec, target), twoDigitsUp(gate.Up(m.cut*m.worst.Value/float64(len(servers))))))
	}
	return append(remedies, s.speedUp(servers, parts, m.cut)...)
}

// speedUp raises the rate of the slowest of some servers, or of all that hold
// traffic up. parts are their shares of the wait, and cut is the share that must go.
func (s *planner) speedUp(servers []int, parts []float64, cut float64) (remedies []remedy) {
	var slow []int
	total := 0.0
	for k, j := range servers {
		if parts[k] >= (1-cut)/float64(4*len(servers)) {
			slow, total = append(slow, j), total+parts[k]
		}
	}
	if slowest := slices.Max(parts); (slowest > cut || s.combines) && len(slow) > 1 {
		remedies = append(remedies, s.raiseRates([]int{servers[slices.Index(parts, slowest)]}, factors, slowest/max(slowest-cut, 0)))
	}
	all := s.raiseRates(slow, factors, total/(total-cut))
	all.likely = true
	return append(remedies, all)
}

// placesOf lists the servers that a target's traffic crosses up to where its
// bound holds, and those of the spec's Queues that it joins there.
func (s *planner) placesOf(t engine.Target, worst engine.Result) (servers, queues []int) {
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
func (s *planner) waits(servers []int, by engine.SolverKey) []float64 {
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

// planLoad aims at a load of 90% or less, which rule utilization accepts.
func (s *planner) planLoad(j int) []remedy {
	load := s.Load(j)
	remedies := s.changeRoutes(demanding(s.Demands(j)), []int{j})
	if load.Capacity > 0 {
		remedies = append(remedies, s.raiseRates([]int{j}, []float64{load.Utilization / comfortable}, 0))
	}
	return append(remedies, s.slowHeaviest(s.Demands(j), load)...)
}

// The loads that a fix aims at.
const comfortable, bare = 0.9, 0.99

// planQueue is for a queue that is saturated or unproven, or whose slot is overfull.
func (s *planner) planQueue(m *miss, k int) []remedy {
	load, steps := s.QueueLoad(k), shareFactors
	if slope := s.Spec.Queues[k].IdleSlope; slope != nil && load.Rate > 0 {
		reserved := slope.Value
		if s.StatedQueue(k).Gate != nil && load.Capacity > 0 {
			reserved = load.Capacity
		}
		steps = []float64{max(load.Rate/reserved/comfortable, 1)}
	}
	demands, port := s.QueueDemands(k), []int{s.Spec.Queues[k].Server}
	// The queue's own setting is what falls short, so it comes before taking flows away.
	own := []remedy{s.lowerReserve(k), s.raiseShares([]int{k}, steps, load.Utilization), s.widenLongest(k), s.lengthenSlot(k)}
	for r := range own {
		own[r].urgent = true
	}
	remedies := slices.Concat(s.catchWindow(m.window), own, s.leaveQueue(k), s.changeRoutes(demanding(demands), port),
		[]remedy{s.lowerSlopes([]int{k}), s.raiseRates(port, factors, 2)}, s.slowHeaviest(demands, load))
	if !isFull(load) {
		remedies = append(remedies, s.paceAll(demanding(demands))...)
	}
	return remedies
}

func (s *planner) slowHeaviest(demands []engine.Demand, load engine.Load) (remedies []remedy) {
	for _, demand := range demands[:min(len(demands), mostFixes)] {
		for _, aim := range []float64{comfortable, bare} {
			if left := demand.Rate - (load.Rate - aim*load.Capacity); left > 0 && left < demand.Rate {
				remedies = append(remedies, s.slowFlow(demand.Flow, []float64{demand.Rate / left}))
				break
			}
		}
		if s.combines {
			remedies = append(remedies, s.slowFlow(demand.Flow, []float64{load.Utilization / comfortable}))
		}
	}
	return remedies
}

func (s *planner) planCycle(cycle []int) []remedy {
	busiest := slices.MaxFunc(cycle, func(a, b int) int {
		return cmp.Compare(s.Load(a).Utilization, s.Load(b).Utilization)
	})
	all := s.raiseRates(cycle, factors, 1.5)
	all.likely = true
	var queues []int
	for k, q := range s.Spec.Queues {
		if _, inCycle := slices.BinarySearch(cycle, q.Server); inCycle {
			queues = append(queues, k)
		}
	}
	// Behind a shaper, it is the slope that the flows fill, and not the link.
	slopes := s.raiseShares(queues, factors, 1.5)
	slopes.urgent = true
	remedies := append(s.breakCycle(cycle, busiest), slopes, all, s.raiseRates([]int{busiest}, factors, 2))
	for _, i := range s.few(demanding(s.Demands(busiest))) {
		remedies = append(remedies, s.slowFlow(i, factors))
	}
	return remedies
}
