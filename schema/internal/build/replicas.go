package build

import (
	"fmt"
	"slices"

	"nclint/internal/wording"
	"nclint/schema/internal/resolved"
	"nclint/schema/internal/source"
)

// checkReplicas requires that no copy can go round in a circle.
// The topology is nil in a spec of servers.
func checkReplicas(flow *resolved.Flow, t *topology, report *source.Report) {
	stated := flow.Value.Get("replicas")
	if len(stated.ValidItems()) != len(flow.Paths) {
		return // The flow has another route too, which has been reported.
	}
	before := resolved.Predecessors(flow.Paths, func(p int) *resolved.Port {
		if t == nil {
			return nil
		}
		return &t.ports[p]
	})
	if hasCycle(flow, before) {
		report.Add(stated.Span, fmt.Sprintf("the replicas of %s together form a cycle", wording.Quote(flow.Key)),
			"paths must cross what they share in the same order; only a single link may be used both ways")
	}
}

// addPassingCopies gives a destination a path for each link by which only a copy
// for another destination comes, since it takes that copy too.
func addPassingCopies(flow *resolved.Flow, t *topology) {
	names := map[int]string{}
	ends := map[int]bool{}
	for _, path := range flow.Paths {
		last := path.Servers[len(path.Servers)-1]
		names[t.ports[last].To] = path.Destination
		ends[last] = true
	}
	for _, path := range flow.Paths {
		for k, j := range path.Servers {
			name, isDestination := names[t.ports[j].To]
			if isDestination && !ends[j] && t.ports[j].To != resolved.AnyNode {
				ends[j] = true
				flow.Paths = append(flow.Paths, resolved.Path{Servers: slices.Clone(path.Servers[:k+1]), Destination: name, Span: path.Span})
			}
		}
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
