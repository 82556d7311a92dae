package fluid

import (
	"cmp"
	"math/rand/v2"
	"slices"
)

// An Adversary looks for the plan that is worst for some flows.
type Adversary struct {
	Network *Network
	// Victims are served last, and Server is where it matters.
	Victims []int
	Server  int
	// Span is about the time that a worst case takes to build up.
	Span float64
	Rand *rand.Rand
}

// Search plays about so many plans and returns the most harm that one did. It
// opens with set pieces and random plans, and then varies the best so far.
func (a Adversary) Search(runs int, harm func(*Trace) float64) float64 {
	var (
		best      Plan
		bestTrace *Trace
		most      float64
		played    int
	)
	play := func(plan Plan) *Trace {
		trace := Run(a.Network, plan)
		// Taking ties lets the search cross level ground.
		if done := harm(trace); played == 0 || done >= most {
			best, bestTrace, most = plan, trace, done
		}
		played++
		return trace
	}
	for _, pace := range []Pace{Lazy, Hoard, HoldAndFlush} {
		play(a.allAtOnce(pace))
	}
	for range runs / 8 {
		play(a.random())
	}
	for turn := 0; played < runs; turn++ {
		switch {
		case turn%20 == 0:
			// Starting afresh leads away from a local optimum.
			plan := a.allAtOnce(Pace(a.Rand.IntN(int(paces))))
			a.stalk(plan, play(plan), play)
		case turn%5 == 0:
			a.stalk(best, bestTrace, play)
		default:
			play(a.vary(best, bestTrace))
		}
	}
	return most
}

// nearestFirst is the order at a server that starves the victims, and serves
// the others by how soon they leave the way to a.Server.
func (a Adversary) nearestFirst(server int) []int {
	remaining := make([]int, len(a.Network.Flows))
	order := make([]int, len(remaining))
	for i, flow := range a.Network.Flows {
		order[i] = i
		for _, path := range flow.Paths {
			if here := slices.Index(path, server); here >= 0 {
				rest := path[here:]
				remaining[i] = max(remaining[i], cmp.Or(slices.Index(rest, a.Server)+1, len(rest)))
			}
		}
		if slices.Contains(a.Victims, i) {
			remaining[i] += len(a.Network.Servers)
		}
	}
	slices.SortStableFunc(order, func(i, k int) int { return cmp.Compare(remaining[i], remaining[k]) })
	return order
}

// allAtOnce has every source send all it can from one date, which leaves room
// for variations to start something sooner.
func (a Adversary) allAtOnce(upstream Pace) Plan {
	plan := Plan{Horizon: 3 * a.Span}
	for range a.Network.Flows {
		plan.Sources = append(plan.Sources, Timing{Switches: []float64{a.Span}, Late: []float64{1}})
	}
	for j := range a.Network.Servers {
		pace := upstream
		if j == a.Server {
			pace = Lazy
		}
		plan.Servers = append(plan.Servers, Conduct{{Pace: pace, Order: a.nearestFirst(j)}})
	}
	return plan
}

func (a Adversary) random() Plan {
	plan := Plan{Horizon: 3 * a.Span}
	for range a.Network.Flows {
		timing := Timing{Switches: a.fractions(1 + 2*a.Rand.IntN(3)), Shrink: a.fractions(a.Rand.IntN(3)), Late: a.fractions(8)}
		for k := range timing.Switches {
			timing.Switches[k] *= 2 * a.Span
		}
		slices.Sort(timing.Switches)
		plan.Sources = append(plan.Sources, timing)
	}
	for j := range a.Network.Servers {
		conduct := Conduct{a.randomPhase(j, 0)}
		for range a.Rand.IntN(4) {
			conduct = conduct.with(a.randomPhase(j, a.Rand.Float64()*plan.Horizon))
		}
		plan.Servers = append(plan.Servers, conduct)
	}
	return plan
}

// fractions favours 0 and 1, as worst cases lie at the extremes.
func (a Adversary) fractions(n int) []float64 {
	values := make([]float64, n)
	for k := range values {
		values[k] = min(1, max(0, 1.5*a.Rand.Float64()-0.25))
	}
	return values
}

func (a Adversary) randomPhase(server int, start float64) Phase {
	phase := Phase{Start: start, Pace: Pace(a.Rand.IntN(int(paces))), Order: a.nearestFirst(server)}
	if a.Rand.IntN(3) == 0 {
		phase.Order = a.Rand.Perm(len(a.Network.Flows))
	}
	return phase
}

func (c Conduct) with(phase Phase) Conduct {
	c = append(slices.Clone(c), phase)
	slices.SortStableFunc(c, func(p, q Phase) int { return cmp.Compare(p.Start, q.Start) })
	return c
}

// vary changes a few choices of a plan, all around one date.
func (a Adversary) vary(plan Plan, trace *Trace) Plan {
	plan.Sources, plan.Servers = slices.Clone(plan.Sources), slices.Clone(plan.Servers)
	date := a.eventDate(trace)
	// Just before an event is when a packet gets in another's way.
	justBefore := func() float64 { return max(0, date-float64(a.Rand.IntN(3))*a.moment()) }
	for range 1 + a.Rand.IntN(3) {
		timing := &plan.Sources[a.Rand.IntN(len(plan.Sources))]
		j := a.Rand.IntN(len(plan.Servers))
		switch a.Rand.IntN(9) {
		case 0, 1, 2:
			timing.Switches = []float64{justBefore()}
		case 3:
			shift := a.Rand.NormFloat64() * a.Span / float64(int(2)<<a.Rand.IntN(6))
			timing.Switches = []float64{max(0, timing.Switches[0]+shift)}
		case 4:
			timing.Shrink, timing.Late = a.fractions(a.Rand.IntN(4)), append([]float64{1}, a.fractions(a.Rand.IntN(3))...)
		case 5:
			plan.Servers[j] = Conduct{a.randomPhase(j, 0)}
		case 6:
			plan.Servers[j] = plan.Servers[j].with(a.randomPhase(j, date))
		case 7:
			order := a.nearestFirst(j)
			plan.Servers[j] = Conduct{{0, Steady, order}, {date, Lazy, order}}
		case 8:
			order := a.nearestFirst(j)
			plan.Servers[j] = Conduct{{0, Lazy, order}, {date, Eager, order}}
		}
	}
	return plan
}

// stalk follows a victim's first data, and lines the other flows up with it at each server in turn.
func (a Adversary) stalk(plan Plan, trace *Trace, play func(Plan) *Trace) {
	victim := a.Victims[a.Rand.IntN(len(a.Victims))]
	for h, hop := range trace.hops {
		if hop.flow == victim {
			plan = a.lineUp(plan, trace, hop, trace.firstBurst(h))
			trace = play(plan)
		}
	}
}

// firstBurst is when data first reaches a hop in a jump or, failing that, at all.
func (t *Trace) firstBurst(h int) float64 {
	for k := 1; k < len(t.Samples); k++ {
		if t.jumps(h, k) {
			return t.Samples[k].Date
		}
	}
	return t.arrivals(h).reaches(roundingBits)
}

func (t *Trace) jumps(h, k int) bool {
	before, s := &t.Samples[k-1], &t.Samples[k]
	return s.Date == before.Date && s.Arrived[h] > before.Arrived[h]
}

// lineUp times the flows that join a hop at its server to get there just before a date.
func (a Adversary) lineUp(plan Plan, trace *Trace, target hop, date float64) Plan {
	plan.Sources, plan.Servers = slices.Clone(plan.Sources), slices.Clone(plan.Servers)
	from := func(h hop) int {
		if h.previous == fromSource {
			return fromSource
		}
		return trace.hops[h.previous].server
	}
	for _, h := range trace.atServer[target.server] {
		other := trace.hops[h]
		if other.flow == target.flow || from(other) == from(target) && from(other) != fromSource {
			continue
		}
		early := float64(1+a.Rand.IntN(2)) * a.moment()
		timing := &plan.Sources[other.flow]
		timing.Switches = []float64{max(0, timing.Switches[0]+date-early-trace.firstBurst(h))}
	}
	if a.Rand.IntN(2) == 0 {
		// The server is fresh for the burst, with all its latency to spend.
		order := a.nearestFirst(target.server)
		pace := Hoard
		if target.server == a.Server || a.Rand.IntN(3) == 0 {
			pace = Lazy
		}
		plan.Servers[target.server] = Conduct{{0, Eager, order}, {max(0, date-3*a.moment()), pace, order}}
	}
	return plan
}

// moment is long enough to put two events in order, and too short to matter.
func (a Adversary) moment() float64 { return 1e-5 * a.Span }

// eventDate picks a date at which something happened, most often one of the
// first at which a burst of the victims reached a server.
func (a Adversary) eventDate(trace *Trace) float64 {
	var dates []float64
	for k := 1; k < len(trace.Samples); k++ {
		for h, hop := range trace.hops {
			if trace.jumps(h, k) && slices.Contains(a.Victims, hop.flow) {
				dates = append(dates, trace.Samples[k].Date)
			}
		}
	}
	if len(dates) == 0 || a.Rand.IntN(3) == 0 {
		return trace.Samples[a.Rand.IntN(len(trace.Samples))].Date
	}
	return dates[a.Rand.IntN(1+a.Rand.IntN(len(dates)))]
}
