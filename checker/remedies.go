package checker

import (
	"cmp"
	"fmt"
	"math"
	"slices"
	"strconv"

	"gonum.org/v1/gonum/floats"

	"nclint/checker/internal/fixpoint"
	"nclint/checker/internal/model"
	"nclint/schema"
)

// factors are the steps by which rates are raised or lowered.
var factors = []float64{1.02, 1.05, 1.1, 1.2, 1.3, 1.4, 1.5, 1.75, 2, 2.5, 3, 4, 5, 7, 10}

// plan lists what might clear a finding, and sets how that is judged.
func (s *search) plan(c *cure) []remedy {
	switch goal := *c.finding.Goal; {
	case goal.Budget != nil:
		return s.planBudget(c, goal)
	case s.saturated(goal.Target.Index):
		return s.planLoad(c, goal.Target.Index)
	default:
		return s.planCycle(c, s.componentOf(goal.Target.Index))
	}
}

func (s *search) planBudget(c *cure, goal Goal) []remedy {
	if math.IsInf(c.worst.Value, 1) {
		return nil
	}
	// cut is the fraction of the bound that must go.
	cut := 1 - goal.Budget.Value/s.chooseJudge(c, goal)
	var lowered, others []remedy
	for _, share := range c.shares {
		lowered = append(lowered, s.lowerShare(share, cut*c.worst.Value/share.Value)...)
	}
	if kind := goal.Target.Kind; kind == FlowDelay || kind == FlowBacklog {
		others = s.raisePriority(goal.Target.Index)
	}

	servers := s.serversOn(goal.Target, c.worst.query)
	parts := s.waits(servers, c.worst.solver)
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
		return slices.Concat(surest, lowered[:first], others, lowered[first:])
	case len(slow) == 1:
		return slices.Concat(lowered[:first], others, surest, lowered[first:])
	default:
		return slices.Concat(lowered[:first], others, lowered[first:], surest)
	}
}

// waits gives each server's part of the time that traffic waits at them all,
// going by the lengths of their queues. The parts are equal if those do not tell.
func (s *search) waits(servers []int, by *solver) []float64 {
	parts, total := make([]float64, len(servers)), 0.0
	var scratch []fixpoint.Term
	for k, j := range servers {
		parts[k] = by.bound(query{hops: s.net.Servers[j].Hops}, &scratch).Value / loadOf(s.net, j).Capacity
		total += parts[k]
	}
	if !(total > 0) || math.IsInf(total, 1) {
		return slices.Repeat([]float64{1 / float64(len(servers))}, len(servers))
	}
	floats.Scale(1/total, parts)
	return parts
}

// chooseJudge sets how trials are judged, and gives the judge's present bound.
// Where trials are dear, it is the cheapest solver that comes close to the best.
func (s *search) chooseJudge(c *cure, goal Goal) float64 {
	c.clearedIn = func(e *engine) bool { return e.meets(goal) }
	if s.thorough {
		return c.worst.Value
	}
	closest, least := Method(""), math.Inf(1)
	for _, solver := range slices.Concat(s.screening, s.leading()) {
		if bound := worstOf(s.queries(goal.Target), solver.bound).Value; bound < least {
			closest, least = solver.key, bound
		}
		if least < 1.1*c.worst.Value {
			c.judge, c.clearedIn = closest, func(e *engine) bool { return e.shows(closest, goal) }
			return least
		}
	}
	return c.worst.Value
}

// serversOn lists the servers that a query's traffic crosses, up to its own.
func (e *engine) serversOn(t Target, q query) []int {
	_, last := e.locate(t, q)
	servers := []int{last}
	if t.Kind == FlowDelay || t.Kind == FlowBacklog {
		for h := e.net.Hops[q.hops[0]].Parent; h != model.None; h = e.net.Hops[h].Parent {
			servers = append(servers, int(e.net.Hops[h].Server))
		}
	}
	slices.Reverse(servers)
	return servers
}

// planLoad aims at a load of 90% or less, which rule utilization accepts.
func (s *search) planLoad(c *cure, j int) (remedies []remedy) {
	c.clearedIn = func(e *engine) bool { return !e.saturated(j) }
	load := loadOf(s.net, j)
	const comfortable, bare = 0.9, 0.99
	if load.Capacity > 0 {
		remedies = append(remedies, s.raiseRates([]int{j}, []float64{load.Utilization / comfortable}, 0))
	}
	demands := s.demands(j)
	for _, demand := range demands[:min(len(demands), mostFixes)] {
		for _, aim := range []float64{comfortable, bare} {
			if left := demand.Rate - (load.Rate - aim*load.Capacity); left > 0 {
				remedies = append(remedies, s.slowFlow(demand.Flow, []float64{demand.Rate / left}))
				break
			}
		}
	}
	return remedies
}

func (s *search) planCycle(c *cure, cycle []int) []remedy {
	c.clearedIn = func(e *engine) bool { return e.provedStable(cycle) }
	busiest := slices.MaxFunc(cycle, func(a, b int) int {
		return cmp.Compare(loadOf(s.net, a).Utilization, loadOf(s.net, b).Utilization)
	})
	remedies := []remedy{s.raiseRates(cycle, factors, 1.5), s.raiseRates([]int{busiest}, factors, 2)}
	demands := s.demands(busiest)
	for _, demand := range demands[:min(len(demands), 2)] {
		remedies = append(remedies, s.slowFlow(demand.Flow, factors))
	}
	return remedies
}

// raiseRates multiplies the rates of servers; likely is about what is needed.
func (s *search) raiseRates(servers []int, factors []float64, likely float64) remedy {
	first, _ := slices.BinarySearch(factors, likely)
	r := remedy{steps: len(factors), first: first}
	// A faster link sends traffic on in steeper bursts.
	r.safe = !slices.ContainsFunc(s.spec.Servers, func(server schema.Server) bool { return server.LinkRate != nil }) && s.locallyStable()
	r.step = func(step int) (c change, ok bool) {
		var names, rates []string
		var rate *schema.Quantity
		for _, j := range servers {
			server := &s.spec.Servers[j]
			rate = server.Service[s.net.Servers[j].LongTerm].Rate
			if !s.set(&c, rate, rate.Value*factors[step], true) {
				return c, false
			}
			if link := server.LinkRate; link != nil && c.value(link) < c.value(rate) && !s.set(&c, link, c.value(rate), true) {
				return c, false
			}
			names, rates = append(names, server.Name), append(rates, c.stated(rate).String())
		}
		switch {
		case len(servers) == 1:
			c.message = s.describeSetting("raise", names[0]+"'s rate", rate, c)
		case len(slices.Compact(rates)) == 1:
			c.message = fmt.Sprintf("raise the rates of %s to %s", list(names, 10), rates[0])
		default:
			c.message = fmt.Sprintf("raise the rates of %s by %.0f%%", list(names, 10), 100*(factors[step]-1))
		}
		return c, true
	}
	return r
}

// slowFlow divides a flow's rate.
func (s *search) slowFlow(i int, factors []float64) remedy {
	flow := &s.spec.Flows[i]
	return remedy{
		steps: len(factors), first: len(factors) - 1,
		step: func(step int) (change, bool) {
			if flow.Period != nil {
				return s.setting(flow.Name+"'s period", flow.Period, flow.Period.Value*factors[step])
			}
			rate := flow.Arrival[s.net.Flows[i].LongTerm].Rate
			return s.setting(flow.Name+"'s rate", rate, rate.Value/factors[step])
		},
	}
}

// setting changes one quantity, rounding away from its present value.
func (s *search) setting(what string, q *schema.Quantity, value float64) (c change, ok bool) {
	up, verb := value > q.Value, "lower"
	if up {
		verb = "raise"
	}
	if ok = s.set(&c, q, value, up); ok {
		c.message = s.describeSetting(verb, what, q, c)
	}
	return c, ok
}

// lowerShare takes about a fraction off the value behind a share. A bound is
// concave in it, so the fraction that its tangent asks for is enough.
func (s *search) lowerShare(share Share, fraction float64) []remedy {
	const shortestFrame = 64 * 8
	// Where one value serves many entries, it has their shares too.
	if use := s.uses[share.Stated.Span]; share.Kind == PropagationShare || fraction >= float64(use.owners) {
		return nil
	}
	lower := func(field string, q *schema.Quantity, fraction, floor float64, safe bool) []remedy {
		var values []float64
		for _, times := range []float64{1, 1.1, 1.3, 2} {
			values = append(values, q.Value*(1-fraction*times))
		}
		if s.uses[q.Span].owners > 1 {
			for _, factor := range factors {
				values = append(values, q.Value/factor)
			}
		}
		values = slices.DeleteFunc(values, func(v float64) bool { return v < floor || v <= 0 })
		if len(values) == 0 {
			return nil
		}
		slices.SortFunc(values, func(a, b float64) int { return cmp.Compare(b, a) })
		return []remedy{{steps: len(values), safe: safe, step: func(step int) (change, bool) {
			return s.setting(share.Name+"'s "+field, q, values[step])
		}}}
	}
	if share.Kind == LatencyShare {
		return lower("latency", share.Stated, fraction, 0, true)
	}
	flow := &s.spec.Flows[share.index]
	if flow.Period == nil && share.Kind == BurstShare {
		return lower("burst", share.Stated, fraction, s.variant.value(flow.MaxPacket), true)
	}
	var remedies []remedy
	if jitter := s.variant.value(flow.Jitter); jitter > 0 && share.Kind == BurstShare {
		remedies = lower("jitter", flow.Jitter, fraction*(jitter+flow.Period.Value)/jitter, 0, true)
	}
	framed := s.net.Flows[share.index].Packet / flow.MaxPacket.Value
	return append(remedies, lower("max_packet", flow.MaxPacket, fraction*framed, shortestFrame, false)...)
}

// raisePriority moves a flow up through the classes that it meets.
func (s *search) raisePriority(i int) []remedy {
	const highest = 7 // of IEEE 802.1Q
	flow := &s.spec.Flows[i]
	var classes []int
	for _, hop := range s.net.Hops[s.net.Flows[i].FirstHop:s.net.Flows[i].EndHop] {
		if server := &s.net.Servers[hop.Server]; server.Scheduler == model.Priority {
			for _, h := range server.Hops {
				if other := int(s.net.Hops[h].Flow); other != i {
					classes = append(classes, s.net.Flows[other].Priority)
				}
			}
		}
	}
	if len(classes) == 0 || flow.PrioritySpan == (schema.Span{}) {
		return nil
	}
	if top := slices.Max(classes); top != highest {
		classes = append(classes, top+1)
	}
	slices.Sort(classes)
	classes = slices.DeleteFunc(slices.Compact(classes), func(class int) bool { return class <= flow.Priority })
	return []remedy{{steps: len(classes), step: func(step int) (change, bool) {
		text := strconv.Itoa(classes[step])
		return change{
			variant: variant{priorities: map[schema.Span]int{flow.PrioritySpan: classes[step]}},
			edits:   []Edit{{flow.PrioritySpan, text}},
			message: fmt.Sprintf("raise %s's priority to %s%s", flow.Name, text, s.sharedNote(flow.PrioritySpan)),
		}, true
	}}}
}
