package advice

import (
	"cmp"
	"math"
	"slices"

	"nclint/checker/internal/model"
)

// rankByBudget gives priorities afresh, the highest to the flows with the least
// time for each hop. It spreads them over so many levels above those without a budget.
func (s *planner) rankByBudget(levels int) (p proposal) {
	var flows []int
	perHop := map[int]float64{}
	for i := range s.Spec.Flows {
		hops := s.Net.Hops[s.Net.Flows[i].FirstHop:s.Net.Flows[i].EndHop]
		if !math.IsInf(s.patience(i), 1) && slices.ContainsFunc(hops, func(hop model.Hop) bool { return s.obeysPriority(i, int(hop.Server)) }) {
			flows, perHop[i] = append(flows, i), s.patience(i)/float64(len(s.Spec.Flows[i].Paths[0].Servers))
		}
	}
	slices.SortStableFunc(flows, func(a, b int) int { return cmp.Compare(perHop[a], perHop[b]) })
	for k, i := range flows {
		// The top levels hold fewer flows, as each of those delays all below.
		priority := highestPriority - int(float64(levels)*math.Sqrt(float64(k)/float64(len(flows))))
		if priority != s.Spec.Flows[i].Priority {
			p.parts = append(p.parts, s.givePriority([]int{i}, priority))
		}
	}
	return p
}
