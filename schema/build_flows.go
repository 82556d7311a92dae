package schema

import (
	"context"
	"fmt"

	"nclint/internal/wording"
	"nclint/schema/internal/document"
	"nclint/schema/internal/units"
)

func (b *builder) addFlows(ctx context.Context, field *document.Field) {
	if field == nil {
		b.flows.incomplete = true
		return
	}
	flows := field.Value
	if flows.Valid() && len(flows.Fields) == 0 {
		b.report.Add(field.KeySpan, "the spec has no flows", "add one: without traffic there is nothing to check")
	}
	b.flows = b.declare(FlowEntry, flows)
	b.network.Flows = make([]Flow, len(b.flows.list))
	b.unrouted = make([]bool, len(b.flows.list))
	sameWays := b.sameWays()
	for i, field := range b.each(FlowEntry, flows) {
		if ctx.Err() != nil {
			return
		}
		flow := &b.network.Flows[i]
		earlier, body := b.earlier.flowAt(i, field.Key)
		if body == field.Value {
			*flow = *earlier
		} else {
			*flow = traffic(field)
		}
		routed := sameWays && earlier != nil && sameRoute(body, field.Value)
		if routed {
			b.takeRoute(flow, earlier)
		} else if flow.Paths, routed = b.flowPaths(flow, field.Value); routed && flow.Replicated {
			b.checkReplicas(flow, field.Value.Get("replicas"))
		}
		b.unrouted[i] = !routed
		b.addPriorities(flow, field.Value.Get("priority_at"), routed)
		if field.Value.Valid() {
			b.checkTraffic(flow, field)
			b.checkFailures(flow, field.Value.Get("budget"))
			b.addDeadlines(i, field.Value.Get("budget").Get("delay_to"))
		}
	}
}

// traffic is a flow without its paths.
func traffic(field document.Field) Flow {
	body := field.Value
	flow := Flow{
		Name:       field.Key,
		Span:       spanOf(field.KeySpan),
		Period:     quantity(body.Get("period"), units.Time),
		Jitter:     quantity(body.Get("jitter"), units.Time),
		MaxPacket:  quantity(body.Get("max_packet"), units.Size),
		MinPacket:  quantity(body.Get("min_packet"), units.Size),
		Offset:     quantity(body.Get("offset"), units.Time),
		Replicated: body.Get("replicas") != nil,
		Priority:   integer(body.Get("priority"), 0),
		Budget:     budget(body.Get("budget")),
	}
	if priority := body.Get("priority"); priority.Valid() && priority.Slot != document.Fixed {
		flow.PrioritySpan = spanOf(priority.Span)
	}
	if flow.Period != nil {
		flow.Packets = integer(body.Get("packets"), 1)
		return flow
	}
	for _, piece := range pieces(body, "arrival") {
		flow.Arrival = append(flow.Arrival,
			TokenBucket{quantity(piece.Get("rate"), units.Rate), quantity(piece.Get("burst"), units.Size)})
	}
	return flow
}

func budget(node *document.Node) Budget {
	budget := Budget{
		Backlog: quantity(node.Get("backlog"), units.Size), Delay: quantity(node.Get("delay"), units.Time),
		Jitter: quantity(node.Get("jitter"), units.Time), Failures: integer(node.Get("failures"), 0),
	}
	if budget.Failures > 0 {
		budget.FailuresSpan = spanOf(node.Get("failures").Span)
	}
	return budget
}

func (b *builder) addPriorities(flow *Flow, stated *document.Node, routed bool) {
	if stated == nil {
		return
	}
	flow.PriorityAt = map[int]int{}
	for _, field := range stated.ValidFields() {
		at, known := b.resolve(keyOf(field), &b.servers)
		if flow.PriorityAt[at] = integer(field.Value, 0); known && routed && !flow.crosses(func(j int) bool { return j == at }) {
			b.report.Add(field.KeySpan, fmt.Sprintf("flow %s does not cross %s", wording.Quote(flow.Name), wording.Quote(field.Key)),
				fmt.Sprintf("name a %s on its way", b.servers.noun))
		}
	}
}

func (b *builder) checkTraffic(flow *Flow, field document.Field) {
	body := field.Value
	if isZero(flow.Period) {
		b.report.Add(body.Get("period").Span, "period must be above zero", "give the time between two sendings, as in period: 1ms")
	}
	if isBelow(flow.MaxPacket, flow.MinPacket) {
		b.report.Add(body.Get("min_packet").Span,
			fmt.Sprintf("min_packet %s is above max_packet %s", flow.MinPacket, flow.MaxPacket),
			"lower min_packet or raise max_packet")
	}
	if isZero(flow.MinPacket) && isPositive(flow.MaxPacket) && isPositive(b.network.Overhead) && body.Get("period") == nil {
		b.report.Add(body.Get("min_packet").Span, "min_packet must be above zero in a network with overhead",
			"any number of empty frames would fit the flow's rate; give the smallest frame, as in min_packet: 64B")
	}
	if flow.MinPacket == nil && isPositive(flow.MaxPacket) && isPositive(b.network.Overhead) && body.Get("period") == nil {
		b.network.Unmodelled = append(b.network.Unmodelled, Problem{
			Span:    flow.MaxPacket.Span,
			Message: fmt.Sprintf("flow %s pays the overhead as if all its frames were full-size; smaller frames would pay more", wording.Quote(flow.Name)),
			Help:    "state the size of its smallest frame too (min_packet), even if all its frames have one size",
		})
	}
	if body.Get("max_packet") != nil {
		return
	}
	if reason := b.needForMaxPacket(flow, body); reason != "" {
		help := "add its largest frame, as in max_packet: 1500B"
		if body.Get("period") == nil {
			help += ", or 0 for a fluid"
		}
		b.report.Add(field.KeySpan, fmt.Sprintf("flow %s needs max_packet because %s", wording.Quote(flow.Name), reason), help)
	}
}

// needForMaxPacket says why a bound would be too low without the flow's
// largest frame, or is empty.
func (b *builder) needForMaxPacket(flow *Flow, body *document.Node) string {
	switch {
	case body.Get("period") != nil && body.Get("burst") == nil && body.Get("arrival") == nil:
		return "it is periodic"
	case isPositive(flow.MinPacket):
		return "it has a min_packet"
	case b.topology != nil:
		return "links carry whole frames"
	case isPositive(b.network.Overhead):
		return "the network adds overhead to each frame"
	}
	for _, path := range flow.Paths {
		for _, index := range path.Servers {
			switch server := &b.network.Servers[index]; {
			case server.LinkRate != nil:
				return fmt.Sprintf("server %s has a link_rate", wording.Quote(server.Name))
			case server.Scheduler == Priority:
				return fmt.Sprintf("server %s schedules by priority", wording.Quote(server.Name))
			}
		}
	}
	return ""
}

func isZero(q *Quantity) bool { return q != nil && q.Value == 0 }

func isPositive(q *Quantity) bool { return q != nil && q.Value > 0 }

// valueOf is 0 for a quantity that is not stated.
func valueOf(q *Quantity) float64 {
	if q == nil {
		return 0
	}
	return q.Value
}
