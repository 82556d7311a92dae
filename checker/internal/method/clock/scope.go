package clock

import (
	"nclint/checker/internal/contract"
	"nclint/checker/internal/gate"
	"nclint/checker/internal/model"
)

const (
	longestHyperperiod = gate.LongestMultiple
	// mostParcels is for one cone, and counts each parcel once for each of its hops.
	mostParcels = 1_000_000
	// A flow without an offset may send at any time. Its parcels are slices of the
	// shortest cycle, or coarser ones if they would be more than mostSlices.
	slicesPerCycle, mostSlices = 32, 100_000
	// The effort is shared out by a count, so that the result is the same on every run.
	stepsToShare, stepsPerParcel = 20_000_000, 100
	// turnShares is how many shares a queue may spend on the order of its parcels.
	turnShares = 2
)

// A scope is what a server takes from its cone. Nothing else decides how it is followed.
type scope struct {
	// hyperperiod is 0 if nothing is timed, and shortest, the shortest cycle, if there are no gates.
	hyperperiod, shortest gate.Time
	// grid is zero if all flows have an offset.
	grid grid
	// parcels counts those of the whole cone on that grid, up to just over mostParcels.
	parcels int
	// steps is the share of stepsToShare for each of its queues.
	steps int
}

// A grid cuts each cycle into slices.
type grid struct{ cycle, slices gate.Time }

func findScopes(net *contract.Network) []scope {
	scopes := findHyperperiods(net)
	slicedHops := net.ConeSums(mostParcels, func(j int32) (hops int) {
		for _, h := range net.Servers[j].Hops {
			if !net.FlowOf(h).Timed {
				hops++
			}
		}
		return hops
	})
	// Beyond so many queues, a share is next to nothing.
	const mostQueues = 10_000
	queues := net.ConeSums(mostQueues, func(j int32) int { return max(len(net.Ports[j].Queues), 1) })
	for j := range scopes {
		s := &scopes[j]
		s.steps = stepsToShare / queues[j]
		if slicedHops[j] > 0 && s.hyperperiod > 0 {
			s.slice(float64(slicedHops[j]))
		}
	}
	countParcels(net, scopes)
	return scopes
}

// countParcels goes grid by grid, as each stretches the hyperperiods of the servers before it in its own way.
func countParcels(net *contract.Network, scopes []scope) {
	byGrid := map[grid][]int{}
	for j, s := range scopes {
		if s.hyperperiod > 0 && s.hyperperiod <= longestHyperperiod {
			byGrid[s.grid] = append(byGrid[s.grid], j)
		}
	}
	for g, servers := range byGrid {
		within := net.Upstream(func(j int32) bool { return scopes[j].grid == g })
		sums := net.ConeSums(mostParcels, func(j int32) int {
			if !within[j] {
				return 0
			}
			return int(min(parcelsAt(net, j, scopes[j].hyperperiodOn(g), g), mostParcels+1))
		})
		for _, j := range servers {
			scopes[j].parcels = sums[j]
		}
	}
}

// slice chooses the grid for some hops of flows without an offset.
func (s *scope) slice(hops float64) {
	cycle := s.hyperperiod
	if s.shortest > 0 {
		cycle = s.shortest
	}
	coarsest := float64(s.hyperperiod/cycle) * hops
	// Halving keeps the grids few, and so the runs.
	slices := float64(slicesPerCycle)
	for slices > 1 && coarsest*slices > mostSlices {
		slices /= 2
	}
	s.grid = grid{cycle, gate.Time(slices)}
}

func findHyperperiods(net *contract.Network) []scope {
	scopes := make([]scope, len(net.Servers))
	for _, servers := range net.Components {
		var s scope
		for _, j := range servers {
			for _, a := range net.Servers[j].In {
				before := &scopes[net.Arcs[a].From]
				s.include(before.hyperperiod, before.shortest)
			}
			for _, h := range net.Servers[j].Hops {
				s.include(periodOf(net.FlowOf(h)), 0)
			}
			for k := range net.Ports[j].Queues {
				if g := net.Ports[j].Queues[k].Gate; g != nil && len(net.Servers[j].Hops) > 0 {
					s.include(g.Windows.Cycle, g.Windows.Cycle)
				}
			}
		}
		for _, j := range servers {
			scopes[j] = s
		}
	}
	return scopes
}

// include takes one more period, and one more cycle. Either may be 0.
func (s *scope) include(period, cycle gate.Time) {
	s.hyperperiod = gate.CommonMultiple(s.hyperperiod, period)
	if s.shortest == 0 || cycle > 0 && cycle < s.shortest {
		s.shortest = cycle
	}
}

// hyperperiodOn is the hyperperiod when the flows without an offset are cut by a grid, which may be a later server's.
func (s *scope) hyperperiodOn(g grid) gate.Time {
	if s.grid == (grid{}) && s.hyperperiod > 0 {
		return s.hyperperiod
	}
	return gate.CommonMultiple(s.hyperperiod, g.cycle)
}

// periodOf is 0 unless a flow keeps to its offset.
func periodOf(flow *model.Flow) gate.Time {
	if !flow.Timed {
		return 0
	}
	return gate.Up(flow.Period)
}

// parcelsAt counts those at one server in a hyperperiod.
func parcelsAt(net *contract.Network, j int32, hyperperiod gate.Time, g grid) (parcels float64) {
	for _, h := range net.Servers[j].Hops {
		flow := net.FlowOf(h)
		if period := periodOf(flow); period > 0 {
			parcels += float64(hyperperiod/period) * float64(parcelsPerPeriod(flow))
		} else if g.cycle > 0 {
			parcels += float64(hyperperiod/g.cycle) * float64(g.slices)
		}
	}
	return parcels
}
