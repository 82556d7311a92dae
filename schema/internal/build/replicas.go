package build

import (
	"fmt"
	"slices"

	"nclint/internal/wording"
	"nclint/schema/internal/resolved"
	"nclint/schema/internal/source"
)

// checkReplicas requires one end, and that the paths together have no cycle.
// The topology is nil in a spec of servers.
func checkReplicas(flow *resolved.Flow, t *topology, report *source.Report) {
	stated := flow.Value.Get("replicas")
	if len(stated.ValidItems()) != len(flow.Paths) {
		return // The flow has another route too, which has been reported.
	}
	end := flow.Paths[0].Destination
	for p, path := range flow.Paths {
		if t != nil && path.Destination != end {
			report.Add(stated.Items[p].Span, fmt.Sprintf("this replica ends at %s, but the first at %s", wording.Quote(path.Destination), wording.Quote(end)),
				"replicas share their end; make a flow for each destination")
		}
	}
	before := resolved.Predecessors(flow.Paths, func(p int) *resolved.Port {
		if t == nil {
			return nil
		}
		return &t.ports[p]
	})
	if hasCycle(flow, before) {
		report.Add(stated.Span, fmt.Sprintf("the replicas of %s together form a cycle", wording.Quote(flow.Key)),
			"paths must cross what they share in the same order")
	}
}

// hasCycle searches upstream, depth first, for a server that it has not left yet.
func hasCycle(flow *resolved.Flow, before map[int][]int) bool {
	const (
		unseen = iota
		entered
		cleared
	)
	state := map[int]int{resolved.FromSource: cleared}
	var loops func(j int) bool
	loops = func(j int) bool {
		if state[j] == unseen {
			state[j] = entered
			if !slices.ContainsFunc(before[j], loops) {
				state[j] = cleared
			}
		}
		return state[j] == entered
	}
	return flow.CrossesAny(loops)
}
