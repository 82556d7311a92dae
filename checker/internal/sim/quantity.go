package sim

import (
	"fmt"
	"math"
	"slices"

	"nclint/schema"
)

// A Kind is a kind of Quantity.
type Kind int

// The kinds, each with the fields of a Quantity that it uses.
//
// A frame is at a server from reaching its node until its last bit has left.
// Meanwhile it counts whole in backlogs, with its overhead. The background
// counts in none. A frame that can never leave has an infinite delay.
const (
	Delay         Kind = iota // Flow, Path
	LeastDelay                // Flow, Path
	HopDelay                  // Flow, Server
	HopBacklog                // Flow, Server
	QueueDelay                // Server, Queue
	QueueBacklog              // Server, Queue
	ServerBacklog             // Server
	GroupBacklog              // Group
	MaxCredit                 // Server, Queue
	MinCredit                 // Server, Queue
)

// A Quantity is something that a run measures. Queue is a queue's number, and
// the others are indexes into the schema.Network. Unused fields are 0.
type Quantity struct {
	Kind                             Kind
	Flow, Path, Server, Queue, Group int
}

// Falls says that the extreme of this kind is its least value.
func (k Kind) Falls() bool { return k == LeastDelay || k == MinCredit }

func (k Kind) ofFlow() bool { return k <= HopBacklog }

// IsTime says that this kind is in seconds, and not in bits.
func (k Kind) IsTime() bool { return k == Delay || k == LeastDelay || k == HopDelay || k == QueueDelay }

// Quantities lists all that is measured.
func (s *Simulator) Quantities() []Quantity { return slices.Clone(s.quantities) }

// Describe names one of the Quantities in words.
func (s *Simulator) Describe(q Quantity) string { return Describe(s.spec, q) }

// Describe names a quantity of a network in words.
func Describe(spec *schema.Network, q Quantity) string {
	flow, server := &spec.Flows[q.Flow], spec.Servers[q.Server].Name
	what := "delay"
	switch q.Kind {
	case LeastDelay:
		what = "least delay"
	case HopBacklog, QueueBacklog:
		what = "backlog"
	case MaxCredit:
		what = "greatest credit"
	case MinCredit:
		what = "least credit"
	}
	switch q.Kind {
	case Delay, LeastDelay:
		return fmt.Sprintf("the %s of %s to %s", what, flow.Name, flow.Paths[q.Path].Destination)
	case HopDelay, HopBacklog:
		return fmt.Sprintf("the %s of %s at %s", what, flow.Name, server)
	case ServerBacklog:
		return "the backlog of " + server
	case GroupBacklog:
		return "the backlog of group " + spec.Groups[q.Group].Name
	}
	return fmt.Sprintf("the %s of queue %d at %s", what, q.Queue, server)
}

// A gauge indexes the quantities.
type gauge int32

// A reading is a gauge's extreme in one run.
type reading struct {
	// score is in ticks or bits, and negated if the kind falls. It is −Inf until measured.
	score float64
	// by is the visit that brought it about.
	by int32
	// level is the present value of a backlog.
	level int64
}

type gauges struct {
	quantities []Quantity
	index      map[Quantity]gauge
	readings   []reading
}

func (g *gauges) gaugeOf(q Quantity) gauge {
	if _, known := g.index[q]; !known {
		g.index[q] = gauge(len(g.quantities))
		g.quantities, g.readings = append(g.quantities, q), append(g.readings, reading{})
	}
	return g.index[q]
}

func (g *gauges) note(at gauge, score float64, by int32) {
	if r := &g.readings[at]; score > r.score {
		r.score, r.by = score, by
	}
}

// value turns a score into seconds or bits.
func (k Kind) value(score float64) (value float64, measured bool) {
	if math.IsInf(score, -1) {
		return 0, false
	}
	if k.IsTime() {
		score /= ticksPerSecond
	}
	if k.Falls() {
		return 0 - score, true
	}
	return score, true
}
