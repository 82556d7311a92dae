package schema

import (
	"fmt"
	"slices"

	"nclint/internal/wording"
	"nclint/schema/internal/document"
)

// checkReplicas requires one end, and that the paths together have no cycle.
func (b *builder) checkReplicas(flow *Flow, stated *document.Node) {
	if len(stated.ValidItems()) != len(flow.Paths) {
		return // The flow has another route too, which has been reported.
	}
	for p, path := range flow.Paths {
		if end := flow.Paths[0].Destination; b.topology != nil && path.Destination != end {
			b.report.Add(stated.Items[p].Span, fmt.Sprintf("this replica ends at %s, but the first at %s", wording.Quote(path.Destination), wording.Quote(end)),
				"replicas share their end; make a flow for each destination")
		}
	}
	before := b.network.Predecessors(flow)
	const open, closed = 1, 2
	state := map[int]int{fromSource: closed}
	var loops func(j int) bool
	loops = func(j int) bool {
		if state[j] == 0 {
			if state[j] = open; !slices.ContainsFunc(before[j], loops) {
				state[j] = closed
			}
		}
		return state[j] == open
	}
	if flow.crosses(loops) {
		b.report.Add(stated.Span, fmt.Sprintf("the replicas of %s together form a cycle", wording.Quote(flow.Name)),
			"paths must cross what they share in the same order")
	}
}
