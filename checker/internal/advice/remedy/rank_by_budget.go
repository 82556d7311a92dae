package remedy

import (
	"cmp"
	"math"
	"slices"

	"nclint/checker/internal/model"
	"nclint/schema"
)

// Rankings give priorities afresh, the highest to the flows with the least time
// for each hop, over few levels or many. They are for no one goal, and so not in the list of remedies.
func (p Planner) Rankings() (rankings []Proposal) {
	flows := tightestFirst(p.network)
	for _, levels := range []int{2, 4, highestPriority} {
		if ranking := spreadOverLevels(p.network.Spec, flows, levels); len(ranking.parts) > 0 {
			rankings = append(rankings, ranking)
		}
	}
	return rankings
}

// tightestFirst lists the flows that have a deadline, and whose priority matters somewhere.
func tightestFirst(n *network) (flows []int) {
	perHop := map[int]float64{}
	for i := range n.Spec.Flows {
		deadline := deadlineOf(n.Spec, i)
		hops := n.Net.Hops[n.Net.Flows[i].FirstHop:n.Net.Flows[i].EndHop]
		isRanked := func(hop model.Hop) bool { return obeysPriority(n, i, int(hop.Server)) }
		if !math.IsInf(deadline, 1) && slices.ContainsFunc(hops, isRanked) {
			flows = append(flows, i)
			perHop[i] = deadline / float64(len(n.Spec.Flows[i].Paths[0].Servers))
		}
	}
	slices.SortStableFunc(flows, func(a, b int) int { return cmp.Compare(perHop[a], perHop[b]) })
	return flows
}

// spreadOverLevels gives flows so many priorities, from the highest down.
func spreadOverLevels(spec *schema.Network, flows []int, levels int) (p Proposal) {
	for k, i := range flows {
		// The top levels hold fewer flows, as each of those delays all below.
		priority := highestPriority - int(float64(levels)*math.Sqrt(float64(k)/float64(len(flows))))
		if priority != spec.Flows[i].Priority {
			part := givePriority(spec, []int{i}, priority)
			p.Changes = append(p.Changes, part.Changes...)
			p.endPart(part.Message)
		}
	}
	return p
}
