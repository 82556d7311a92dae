package diff

import (
	"fmt"

	"nclint/checker"
	"nclint/cmd/nclint/internal/bounds"
	"nclint/schema"
)

// A subject is one bounded quantity, by names that hold across two specs.
// destination is set for one path of a multicast flow.
type subject struct {
	kind        schema.EntryKind
	name        string
	quantity    quantity
	destination string
}

// A quantity is what is bounded. limit is the spec's word for the most that it may be.
type quantity struct {
	name, limit string
	isTime      bool
}

var (
	delay    = quantity{"delay", "budget", true}
	backlog  = quantity{"backlog", "budget", false}
	buffered = quantity{"backlog", "buffer", false}
)

// subjectOf is the one place that knows the kinds of target. It is false for any other kind.
func subjectOf(network *schema.Network, target checker.Target) (subject, bool) {
	switch k := target.Index; target.Kind {
	case checker.FlowDelay:
		return subject{kind: schema.FlowEntry, name: network.Flows[k].Name, quantity: delay}, true
	case checker.FlowBacklog:
		return subject{kind: schema.FlowEntry, name: network.Flows[k].Name, quantity: backlog}, true
	case checker.ServerBacklog:
		return subject{kind: schema.ServerEntry, name: network.Servers[k].Name, quantity: buffered}, true
	case checker.GroupBacklog:
		return subject{kind: schema.GroupEntry, name: network.Groups[k].Name, quantity: backlog}, true
	default:
		return subject{}, false
	}
}

// describe names a subject, with its names put through quote.
func (s subject) describe(quote func(string) string) []string {
	what := s.quantity.name
	if s.destination != "" {
		what += " to " + quote(s.destination)
	}
	return []string{fmt.Sprint(s.kind, " ", quote(s.name)), what}
}

// format writes a value, in the unit of its budget if it has one.
func (q quantity) format(value float64, budget *schema.Quantity) string {
	if q.isTime {
		return bounds.Seconds(value, budget)
	}
	return bounds.Bits(value, budget)
}
