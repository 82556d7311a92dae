package schema

import (
	"fmt"
	"slices"

	"nclint/internal/tolerance"
	"nclint/internal/wording"
	"nclint/schema/internal/document"
	"nclint/schema/internal/source"
)

// This file refuses the settings of queues that no bound is known for.

// mechanisms lists the fields of a queue that change how it is served.
func (q *statedQueue) mechanisms() []string {
	var stated []string
	for _, field := range q.settings.ValidFields() {
		if field.Key != "buffer" && (field.Value.Kind != document.Bool || isTrue(field.Value)) {
			stated = append(stated, field.Key)
		}
	}
	return stated
}

// A clash is two mechanisms that one queue cannot have.
type clash struct{ first, second, help string }

const oneWayToServe = "a queue is served in one way; keep one of them"

var clashes = []clash{
	{"idle_slope", "quantum", oneWayToServe}, {"idle_slope", "weight", oneWayToServe}, {"idle_slope", "cqf", oneWayToServe},
	{"quantum", "weight", oneWayToServe}, {"quantum", "cqf", oneWayToServe}, {"weight", "cqf", oneWayToServe},
	{"ats", "cqf", "a regulator could hold a frame past its slot; keep one of them"},
	{"cqf", "preemptable", "a preempted frame could outlast its slot; make this queue express"},
	{"idle_slope", "preemptable", "credit during a preemption is not modelled; make this queue express, and only the unshaped queues below it preemptable"},
}

// checkQueue looks at the settings of one queue alone.
func (b *builder) checkQueue(q *statedQueue) {
	stated := q.mechanisms()
	for _, c := range clashes {
		if slices.Contains(stated, c.first) && slices.Contains(stated, c.second) {
			b.report.Add(q.at(c.second), fmt.Sprintf("%s cannot be given with %s", c.second, c.first), c.help)
		}
	}
	for key, value := range map[string]*Quantity{"idle_slope": q.IdleSlope, "quantum": q.Quantum, "cqf": q.Slot} {
		if isZero(value) {
			b.report.Add(q.settings.Get(key).Span, key+" must be above zero", "the queue would never send; give its real value, or remove the field")
		}
	}
	if q.Slot != nil && b.root.Get("clock") == nil {
		b.report.Add(q.at("cqf"), "cqf needs a clock", "say at the top how well the nodes agree on the time, as in clock: {precision: 1us}")
	}
}

// checkNeighbours looks at two queues of one round.
func (b *builder) checkNeighbours(above, below *statedQueue) {
	pair := fmt.Sprintf("queues %d and %d take turns", above.Priority, below.Priority)
	if (above.Weight > 0) != (below.Weight > 0) {
		b.report.Add(below.settings.Span, pair+", but one has a quantum and the other a weight", "give both a quantum, or both a weight")
	}
	if above.Preemptable != below.Preemptable {
		b.report.Add(below.settings.Span, pair+", but only one is preemptable", "make both preemptable, or neither")
	}
}

// checkPort looks at the queues of one server that have traffic, from the top.
func (b *builder) checkPort(server *Server, queues []*statedQueue) {
	name := wording.Quote(server.Name)
	if server.Gates != nil && len(queues) > 0 {
		b.checkGates(server, queues)
	}
	for k, q := range queues {
		if stated := q.mechanisms(); len(stated) > 0 && !b.requireWire(server, q.at(stated[0]), stated[0]) {
			continue
		}
		if rate := server.Service[0].Rate; isBelow(rate, q.IdleSlope) {
			b.report.Add(q.settings.Get("idle_slope").Span, fmt.Sprintf("idle_slope %s is above the rate %s of a port that it holds for", q.IdleSlope, rate),
				fmt.Sprintf("lower it, or give %s its own", name))
		}
		if k+1 < len(queues) && q.Preemptable && !queues[k+1].Preemptable {
			b.report.Add(q.at("preemptable"), fmt.Sprintf("preemptable queue %d is above express queue %d", q.Priority, queues[k+1].Priority),
				fmt.Sprintf("both have traffic at %s; make all queues below a preemptable one preemptable too", name))
		}
		for _, i := range q.flows {
			if flow := &b.network.Flows[i]; q.Weight > 0 && !isPositive(flow.MinPacket) {
				b.report.Add(b.root.Get("flows").Fields[i].KeySpan, fmt.Sprintf("flow %s needs min_packet because its queue has a weight", wording.Quote(flow.Name)),
					"a weight counts frames, however short; add its smallest frame, as in min_packet: 64B")
			}
		}
	}
}

// requireWire says whether a server sends at one rate, as every mechanism presumes.
func (b *builder) requireWire(server *Server, at source.Span, key string) bool {
	var lack string
	switch {
	case len(server.Service) > 1:
		lack = "has a general service curve"
	case isBelow(server.Service[0].Rate, server.LinkRate):
		lack = "has a link_rate above its rate"
	case isZero(server.Service[0].Rate):
		lack = "has a rate of 0"
	default:
		return true
	}
	b.report.Add(at, fmt.Sprintf("%s is not modelled on %s, which %s", key, wording.Quote(server.Name), lack),
		"state the server as the port that it is: its line rate as rate, and a latency")
	return false
}

func (b *builder) checkGates(server *Server, queues []*statedQueue) {
	stated := b.nearest(b.levelsOf(queues[0].Server), "gates")
	if !b.requireWire(server, stated.Fields[0].KeySpan, "gates") {
		return
	}
	longest := 0.0
	if server.Background != nil {
		longest = server.Background.MaxPacket.Value
	}
	for _, q := range queues {
		for _, key := range q.mechanisms() {
			if key != "idle_slope" {
				b.report.Add(q.at(key), key+" is not modelled on a port with gates", fmt.Sprintf("%s has both; %s", wording.Quote(server.Name), insteadOfGates(key)))
			}
		}
		for _, i := range q.flows {
			longest = max(longest, valueOf(b.network.Flows[i].MaxPacket))
		}
	}
	band, frame := server.Gates.GuardBand, (longest+valueOf(b.network.Overhead))/server.Service[0].Rate.Value
	if isPositive(band) && !tolerance.Within(frame, band.Value) {
		b.report.Add(stated.Get("guard_band").Span,
			fmt.Sprintf("guard_band %s is shorter than the longest frame of %s, which takes %s", band, wording.Quote(server.Name), band.Format(frame)),
			"that frame could run into the next window; raise guard_band, or remove it if the device looks at each frame's length")
	}
}

func insteadOfGates(key string) string {
	if key == "preemptable" {
		return "a preempted frame can outlast its gate, so turn preemption off on that port, and give it an entry of its own for that queue, such as queues: {0: {}}"
	}
	return "behind gates, a queue can have an idle_slope and nothing else"
}
