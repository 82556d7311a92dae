package remedy

import (
	"cmp"
	"math"
	"slices"

	"nclint/checker/internal/diagnosis"
	"nclint/schema"
)

// A rival is a flow that is in the way, and its weight says about how much.
type rival struct {
	flow   int
	weight float64
}

func heavierFirst(a, b rival) int { return cmp.Compare(b.weight, a.weight) }

// rivalsAt lists the flows at some servers for which counts is true there, by their bursts.
func rivalsAt(n *network, servers []int, counts func(flow, server int) bool) []rival {
	var rivals []rival
	place := map[int]int{}
	for _, j := range servers {
		server := &n.Net.Servers[j]
		for _, h := range server.Hops {
			i := int(n.Net.Hops[h].Flow)
			if !counts(i, j) {
				continue
			}
			if _, known := place[i]; !known {
				place[i] = len(rivals)
				rivals = append(rivals, rival{flow: i})
			}
			flow := &n.Net.Flows[i]
			rivals[place[i]].weight += flow.Arrival[flow.LongTerm].Burst / server.Service[server.LongTerm].Rate
		}
	}
	slices.SortStableFunc(rivals, heavierFirst)
	return rivals
}

func flowsOfRivals(rivals []rival) []int {
	flows := make([]int, len(rivals))
	for k, r := range rivals {
		flows[k] = r.flow
	}
	return flows
}

func flowsOfDemands(demands []diagnosis.Demand) []int {
	flows := make([]int, len(demands))
	for k, demand := range demands {
		flows[k] = demand.Flow
	}
	return flows
}

// breadth is how many flows get an option of their own, where many are in the way.
// A change that must be enough alone is seldom found past the first two.
func (n *network) breadth() int {
	const alone, combined = 2, 12
	if n.combines {
		return combined
	}
	return alone
}

// deadlineOf is the least that a flow's budgets let it wait, or +Inf.
func deadlineOf(spec *schema.Network, i int) float64 {
	least := math.Inf(1)
	budget := spec.Flows[i].Budget
	if budget.Delay != nil {
		least = budget.Delay.Value
	} else if budget.Jitter != nil {
		least = budget.Jitter.Value
	}
	if budget.ArriveBy != nil {
		least = min(least, max(budget.ArriveBy.Value-spec.Flows[i].Offset.Value, 0))
	}
	for _, deadline := range spec.Deadlines {
		if deadline.Flow == i {
			least = min(least, deadline.Delay.Value)
		}
	}
	return least
}
