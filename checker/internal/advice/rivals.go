package advice

import (
	"cmp"
	"math"
	"slices"

	"nclint/checker/internal/engine"
)

// A rival is a flow that is in the way, and its weight says about how much.
type rival struct {
	flow   int
	weight float64
}

// rivalsAt lists the flows at some servers for which counts is true there, by their bursts.
func (s *planner) rivalsAt(servers []int, counts func(flow, server int) bool) []rival {
	var rivals []rival
	place := map[int]int{}
	for _, j := range servers {
		for _, h := range s.Net.Servers[j].Hops {
			i := int(s.Net.Hops[h].Flow)
			if !counts(i, j) {
				continue
			}
			if _, known := place[i]; !known {
				place[i], rivals = len(rivals), append(rivals, rival{flow: i})
			}
			flow := &s.Net.Flows[i]
			rivals[place[i]].weight += flow.Arrival[flow.LongTerm].Burst / s.Net.Servers[j].Service[s.Net.Servers[j].LongTerm].Rate
		}
	}
	slices.SortStableFunc(rivals, func(a, b rival) int { return cmp.Compare(b.weight, a.weight) })
	return rivals
}

// aheadOf lists the flows that a flow may have to wait for at some servers.
func (s *planner) aheadOf(i int, servers []int) []rival {
	return s.rivalsAt(servers, func(other, j int) bool { return other != i && s.Spec.QueueOf(other, j) >= s.Spec.QueueOf(i, j) })
}

func flowsOf(rivals []rival) []int {
	flows := make([]int, len(rivals))
	for k, r := range rivals {
		flows[k] = r.flow
	}
	return flows
}

func demanding(demands []engine.Demand) []int {
	flows := make([]int, len(demands))
	for k, demand := range demands {
		flows[k] = demand.Flow
	}
	return flows
}

// breadth is how many flows get a remedy of their own, where many are in the way.
func (s *planner) breadth() int {
	if s.combines {
		return 12
	}
	return 2
}

func (s *planner) few(flows []int) []int { return flows[:min(len(flows), s.breadth())] }

// patience is the least that a flow's budgets let it wait.
func (s *planner) patience(i int) float64 {
	least := math.Inf(1)
	if budget := s.Spec.Flows[i].Budget; budget.Delay != nil {
		least = budget.Delay.Value
	} else if budget.Jitter != nil {
		least = budget.Jitter.Value
	}
	for _, deadline := range s.Spec.Deadlines {
		if deadline.Flow == i {
			least = min(least, deadline.Delay.Value)
		}
	}
	return least
}

func (s *planner) names(flows []int) []string {
	names := make([]string, len(flows))
	for k, i := range flows {
		names[k] = s.Spec.Flows[i].Name
	}
	return names
}
