package schema

import (
	"slices"

	"nclint/schema/internal/document"
	"nclint/schema/internal/resolved"
)

func (e *exporter) flows(from []resolved.Flow) []Flow {
	flows := make([]Flow, len(from))
	for i := range from {
		now := &from[i]
		flow := &flows[i]
		exported, before := e.base.flowAt(i, now.Key)
		if before != nil && before.Value == now.Value {
			*flow = *exported
		} else {
			*flow = exportTraffic(now)
		}
		if before != nil && slices.EqualFunc(before.Paths, now.Paths, resolved.Path.Equal) {
			flow.Paths = exported.Paths
		} else {
			flow.Paths = exportAll(now.Paths, exportPath)
		}
		demands := now.RouteDemands()
		flow.Via = demands.Via
		flow.Avoid = demands.Avoid
		flow.Prefer = demands.Prefer
		flow.PriorityAt = now.PriorityAt
		flow.Policers = exportAll(now.Policers, exportPolicer)
	}
	return flows
}

// exportTraffic gives a flow without what depends on the servers and nodes.
func exportTraffic(from *resolved.Flow) Flow {
	body := from.Value
	flow := Flow{
		Name:       from.Key,
		Span:       spanOf(from.KeySpan),
		Replicated: from.Replicated,
		Period:     timeOf(body.Get("period")),
		Jitter:     timeOf(body.Get("jitter")),
		Paced:      timeOf(body.Get("paced")),
		Offset:     timeOf(body.Get("offset")),
		MaxPacket:  quantityOf(from.MaxPacket()),
		MinPacket:  quantityOf(from.MinPacket()),
		Priority:   from.Priority,
		Budget:     exportBudget(body.Get("budget")),
	}
	if priority := body.Get("priority"); priority != nil && priority.Slot != document.Fixed {
		flow.PrioritySpan = spanOf(priority.Span)
	}
	if handle := body.Get("stream_handle"); handle != nil {
		flow.StreamHandle = new(handle.IntOr(0))
	}
	if flow.Period != nil {
		flow.Packets = body.Get("packets").IntOr(1)
		return flow
	}
	for _, piece := range resolved.Pieces(body, "arrival") {
		flow.Arrival = append(flow.Arrival, TokenBucket{Rate: rateOf(piece.Get("rate")), Burst: sizeOf(piece.Get("burst"))})
	}
	return flow
}

func exportPath(from resolved.Path) Path {
	return Path{Servers: from.Servers, Destination: from.Destination, Span: spanOf(from.Span), Computed: from.Computed}
}

func exportPolicer(from resolved.Policer) Policer {
	return Policer{Node: from.Node, Rate: quantityOf(from.Rate), Burst: quantityOf(from.Burst), Span: spanOf(from.Span), Deployed: from.Deployed}
}

func exportBudget(stated *document.Node) Budget {
	budget := Budget{
		Backlog:  sizeOf(stated.Get("backlog")),
		Delay:    timeOf(stated.Get("delay")),
		Jitter:   timeOf(stated.Get("jitter")),
		ArriveBy: timeOf(stated.Get("arrive_by")),
		Failures: stated.Get("failures").IntOr(0),
	}
	if budget.Failures > 0 {
		budget.FailuresSpan = spanOf(stated.Get("failures").Span)
	}
	return budget
}

func exportDeadline(from resolved.Deadline) Deadline {
	return Deadline{Flow: from.Flow, Destination: from.Key, Delay: timeOf(from.Value)}
}

func exportGroup(from resolved.Group) Group {
	return Group{Name: from.Key, Span: spanOf(from.KeySpan), At: from.At, Flows: from.Flows, Budget: exportBudget(from.Value.Get("budget"))}
}
