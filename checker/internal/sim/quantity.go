package sim

import (
	"fmt"

	"nclint/schema"
)

// A Kind is a kind of Quantity.
type Kind int

// The kinds, each with the fields of a Quantity that it uses.
//
// A frame is at a server from reaching its node until its last bit has left.
// Meanwhile it counts whole in backlogs, with its overhead. The background
// counts in none. A frame that can never leave has an infinite delay. An
// Arrival counts from the start of a frame's period, on its destination's clock.
const (
	Delay         Kind = iota // Flow, Path
	LeastDelay                // Flow, Path
	Arrival                   // Flow, Path
	HopDelay                  // Flow, Server
	HopBacklog                // Flow, Server
	QueueDelay                // Server, Queue
	QueueBacklog              // Server, Queue
	ServerBacklog             // Server
	GroupBacklog              // Group
	MaxCredit                 // Server, Queue
	MinCredit                 // Server, Queue
	// MeteredBurst is how far from full a frame would leave its policer's bucket. It is dropped if that is above the burst.
	MeteredBurst // Flow, Node
)

// A Quantity is something that a run measures. Queue is a queue's number, and
// the others are indexes into the schema.Network. Unused fields are 0.
type Quantity struct {
	Kind                                   Kind
	Flow, Path, Server, Queue, Group, Node int
}

// Falls says that the extreme of this kind is its least value.
func (k Kind) Falls() bool { return k == LeastDelay || k == MinCredit }

// OfFlow says that this kind belongs to one flow.
func (k Kind) OfFlow() bool { return k <= HopBacklog || k == MeteredBurst }

// IsTime says that this kind is in seconds, and not in bits.
func (k Kind) IsTime() bool { return k.OfPath() || k == HopDelay || k == QueueDelay }

// OfPath says that this kind is measured at a destination.
func (k Kind) OfPath() bool { return k <= Arrival }

// Describe names a quantity of a network in words.
func Describe(spec *schema.Network, q Quantity) string {
	flow := &spec.Flows[q.Flow]
	server := spec.Servers[q.Server].Name
	what := "delay"
	switch q.Kind {
	case LeastDelay:
		what = "least delay"
	case Arrival:
		what = "time of arrival"
	case HopBacklog, QueueBacklog:
		what = "backlog"
	case MaxCredit:
		what = "greatest credit"
	case MinCredit:
		what = "least credit"
	}
	switch q.Kind {
	case Delay, LeastDelay, Arrival:
		return fmt.Sprintf("the %s of %s to %s", what, flow.Name, flow.Paths[q.Path].Destination)
	case HopDelay, HopBacklog:
		return fmt.Sprintf("the %s of %s at %s", what, flow.Name, server)
	case MeteredBurst:
		return fmt.Sprintf("the burst of %s at %s", flow.Name, spec.Nodes[q.Node].Name)
	case ServerBacklog:
		return "the backlog of " + server
	case GroupBacklog:
		return "the backlog of group " + spec.Groups[q.Group].Name
	}
	return fmt.Sprintf("the %s of queue %d at %s", what, q.Queue, server)
}
