package unused

import (
	"slices"

	"nclint/schema/internal/resolved"
)

func flowOwner(network *resolved.Network, i int) owner {
	return owner{resolved.FlowEntry.At(i), network.Flows[i].Key}
}

func findInFlow(network *resolved.Network, i int, r *remarks) {
	flow := &network.Flows[i]
	body := flow.Value
	of := flowOwner(network, i)
	if flow.Priority != 0 {
		ranked := flow.CrossesAny(func(j int) bool {
			_, changed := flow.PriorityAt[j]
			return network.Servers[j].Scheduler == resolved.Priority && !changed
		})
		r.unless(ranked, of, body.Field("priority"), "no server on its way looks at it", "write scheduler: priority where that is how the ports send, or remove it")
	}
	if flow.PriorityAt != nil {
		ranked := true
		for j := range flow.PriorityAt {
			ranked = ranked && network.Servers[j].Scheduler == resolved.Priority
		}
		r.unless(ranked, of, body.Field("priority_at"), "it names a server that does not look at priorities", "write scheduler: priority there, or remove the name")
	}
	if offset := body.Field("offset"); offset != nil {
		r.unless(network.Precision().Stated(), of, offset, "the spec has no clock", needsClock)
	}
	if prefer := flow.RouteDemands().Prefer; len(prefer) > 0 {
		crosses := slices.ContainsFunc(flow.Paths, func(path resolved.Path) bool {
			return slices.ContainsFunc(network.NodesOf(path)[1:], func(node int) bool { return slices.Contains(prefer, node) })
		})
		r.unless(crosses, of, body.Field("prefer"), "no shortest route crosses what it names", "prefer only settles a tie; for a longer route write via, or else remove it")
	}
	if pace := body.Field("paced"); pace != nil {
		r.unless(body.Get("packets").IntOr(1) > 1, of, pace, "it sends one frame in each period", "give the number of frames as packets, or remove it")
	}
	findInArrivalCurve(of.entry, body.Field("arrival"), r)
	findInPolicers(network, flow, of, r)
}

func findInPolicers(network *resolved.Network, flow *resolved.Flow, of owner, r *remarks) {
	for _, field := range flow.Value.Get("policers").ValidFields() {
		isHere := func(p resolved.Policer) bool { return network.Topology.Nodes[p.Node].Key == field.Key }
		policer := flow.Policers[slices.IndexFunc(flow.Policers, isHere)]
		stated := called("policer at "+field.Key, field)
		if policer.Deployed {
			r.noEffect(of, stated, "the node's config has a meter for it, which counts instead", "remove it")
			continue
		}
		r.unless(network.ComesTo(flow, policer.Node), of, stated, "its frames never come to that node", "name a node on its way, after the source")
	}
}

// findInDeadlines remarks on each that the flow's delay budget always beats.
func findInDeadlines(network *resolved.Network, r *remarks) {
	for _, deadline := range network.Deadlines {
		overall := resolved.Time(network.Flows[deadline.Flow].Value.Get("budget").Get("delay"))
		beaten := overall.Stated() && overall.IsBelow(resolved.Time(deadline.Value))
		r.unless(!beaten, flowOwner(network, deadline.Flow), called("delay budget to "+deadline.Key, *deadline.Field),
			"its budget.delay is lower and holds there too", "remove budget.delay, and give each destination its own under delay_to")
	}
}
