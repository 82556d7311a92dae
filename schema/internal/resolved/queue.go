package resolved

import (
	"cmp"

	"nclint/schema/internal/document"
	"nclint/schema/internal/source"
)

// A Queue is one of a server's.
type Queue struct {
	Number int
	// Span is the number where its settings are stated or, without any, the server's Span.
	Span source.Span
	// Settings is nil for a queue that has only traffic.
	Settings *document.Node
	// Round is the number of the highest queue that it takes turns with.
	Round int
	// Busy says that a flow or the background joins it.
	Busy bool
	// Flows lists a flow once for each of its paths that joins it.
	Flows []int
}

// KeySpan is the place of one of the queue's settings.
func (q *Queue) KeySpan(key string) source.Span { return q.Settings.Field(key).KeySpan }

// Weight is 0 for a queue without one.
func (q *Queue) Weight() int { return q.Settings.Get("weight").IntOr(0) }

// TakesTurns says whether it has a quantum or a weight.
func (q *Queue) TakesTurns() bool { return q.Settings.Get("quantum") != nil || q.Weight() > 0 }

// Preemptable says whether express frames may interrupt its own.
func (q *Queue) Preemptable() bool { return q.Settings.Get("preemptable").IsTrue() }

// Regulated says whether an asynchronous traffic shaper stands before it.
func (q *Queue) Regulated() bool { return q.Settings.Get("ats").IsTrue() }

// SharesRoundWith says whether it takes turns with the next one down its server's list.
func (q *Queue) SharesRoundWith(below *Queue) bool {
	return q.Number == below.Number+1 && q.TakesTurns() && below.TakesTurns()
}

// Share gives the quantum or the weight among a queue's settings, or nil.
func Share(settings *document.Node) *document.Field {
	return cmp.Or(settings.Field("quantum"), settings.Field("weight"))
}

// Mechanisms lists the keys among a queue's settings that change how it is
// served. A key counts as a mechanism unless it is known to be harmless.
func Mechanisms(settings *document.Node) []string {
	var keys []string
	for _, field := range settings.ValidFields() {
		turnedOff := field.Value.Kind == document.Bool && !field.Value.IsTrue()
		if field.Key != "buffer" && !turnedOff {
			keys = append(keys, field.Key)
		}
	}
	return keys
}

// QueueOf gives the number of the queue that a flow joins at a server. It is 0
// for all flows where the server does not look at priorities.
func (n *Network) QueueOf(flow, server int) int {
	if n.Servers[server].Scheduler != Priority {
		return 0
	}
	return n.Servers[server].QueueFor(n.Flows[flow].PriorityOn(server))
}
