package remedy

import "nclint/schema"

// A valueUse says what one piece of text in a spec stands for. An alias or a
// comprehension makes it serve many entries.
type valueUse struct {
	// field is the first that it serves, and mixed says that it serves one of another kind too.
	field string
	mixed bool
	// written is the value of a quantity.
	written float64
	// owners counts the entries, and last is the one counted last.
	owners int
	last   schema.Entry
}

// valueUses holds the use of each value that a remedy may change, or must not change by accident.
type valueUses map[schema.Span]*valueUse

// servesOneField says that a value is known, and can change without altering a field of another kind.
func (u valueUses) servesOneField(span schema.Span) bool { return u[span] != nil && !u[span].mixed }

func usesOf(spec *schema.Network) valueUses {
	u := valueUses{}
	u.add(schema.Entry{}, "overhead", spec.Overhead)
	u.add(schema.Entry{}, "frame limit", spec.MinFrame, spec.MaxFrame)
	for j := range spec.Servers {
		u.addServer(j, &spec.Servers[j])
	}
	for i := range spec.Flows {
		u.addFlow(i, &spec.Flows[i])
	}
	u.add(schema.Entry{}, "precision", spec.Precision)
	for k := range spec.Queues {
		u.addQueue(k, &spec.Queues[k])
	}
	for n, node := range spec.Nodes {
		owner := schema.Entry{Kind: schema.NodeEntry, Index: n}
		u.add(owner, "latency", node.ReceiveLatency)
		u.add(owner, "limit", node.Memory)
	}
	for l, link := range spec.Links {
		if link.Bus != nil {
			u.add(schema.Entry{Kind: schema.LinkEntry, Index: l}, "turn", link.Bus.Opportunity, link.Bus.BurstTimer)
		}
	}
	for _, deadline := range spec.Deadlines {
		u.add(schema.Entry{Kind: schema.FlowEntry, Index: deadline.Flow}, "limit", deadline.Delay)
	}
	for g, group := range spec.Groups {
		u.add(schema.Entry{Kind: schema.GroupEntry, Index: g}, "limit", group.Budget.Backlog)
	}
	return u
}

func (u valueUses) addServer(j int, server *schema.Server) {
	owner := schema.Entry{Kind: schema.ServerEntry, Index: j}
	link := owner
	if server.Port != nil {
		link = schema.Entry{Kind: schema.LinkEntry, Index: server.Port.Link}
	}
	for _, piece := range server.Service {
		u.add(link, "capacity", piece.Rate, server.LinkRate)
		u.add(owner, "latency", piece.Latency)
	}
	u.add(link, "propagation", server.Propagation)
	u.add(owner, "limit", server.Buffer)
	u.add(owner, "min_latency", server.MinLatency)
	u.add(owner, "cut_through", server.CutThrough)
	u.add(owner, "min_fragment", server.MinFragment)
	if gates := server.Gates; gates != nil {
		u.addSpan(owner, "gates", gates.Span)
		u.add(owner, "gate offset", gates.Offset)
		u.add(owner, "guard_band", gates.GuardBand)
		u.add(owner, "hold_advance", gates.HoldAdvance)
		for _, entry := range gates.Entries {
			u.add(owner, "gate entry", entry.For)
		}
	}
	if server.Background != nil {
		u.add(owner, "background", server.Background.MaxPacket)
	}
}

func (u valueUses) addFlow(i int, flow *schema.Flow) {
	owner := schema.Entry{Kind: schema.FlowEntry, Index: i}
	for _, piece := range flow.Arrival {
		u.add(owner, "rate", piece.Rate)
		u.add(owner, "burst", piece.Burst)
	}
	u.add(owner, "period", flow.Period)
	u.add(owner, "jitter", flow.Jitter)
	u.add(owner, "paced", flow.Paced)
	u.add(owner, "packet", flow.MaxPacket, flow.MinPacket)
	u.add(owner, "limit", flow.Budget.Backlog, flow.Budget.Delay, flow.Budget.Jitter, flow.Budget.ArriveBy)
	u.add(owner, "offset", flow.Offset)
	for _, policer := range flow.Policers {
		u.add(owner, "policed rate", policer.Rate)
		u.add(owner, "policed burst", policer.Burst)
	}
	u.addSpan(owner, "priority", flow.PrioritySpan)
}

func (u valueUses) addQueue(k int, q *schema.Queue) {
	owner := schema.Entry{Kind: schema.QueueEntry, Index: k}
	u.add(owner, "idle_slope", q.IdleSlope)
	u.add(owner, "quantum", q.Quantum)
	u.add(owner, "cqf", q.Slot)
	u.add(owner, "limit", q.Buffer)
	if q.Weight > 0 {
		u.addSpan(owner, "weight", q.WeightSpan)
	}
}

func (u valueUses) add(owner schema.Entry, field string, quantities ...*schema.Quantity) {
	for _, q := range quantities {
		if q != nil {
			use := u.addSpan(owner, field, q.Span)
			use.written = q.Value
		}
	}
}

func (u valueUses) addSpan(owner schema.Entry, field string, span schema.Span) *valueUse {
	use := u[span]
	if use == nil {
		use = &valueUse{field: field}
		u[span] = use
	}
	if use.field != field {
		use.mixed = true
	}
	if use.last != owner {
		use.owners++
		use.last = owner
	}
	return use
}
