package bounds

import (
	"cmp"
	"slices"
	"strings"

	"nclint/checker"
	"nclint/cmd/nclint/internal/terminal"
	"nclint/internal/serving"
	"nclint/schema"
)

// A Queue is one of a network's Queues in which some flow waits, and its results.
type Queue struct {
	Target checker.Target
	Stated *schema.Queue
	*checker.QueueBounds
}

// Queues lists the queues that are worth showing: those of the ports that are
// more than strict priority, unless nothing but unshaped background is in them.
func Queues(network *schema.Network, analysis *checker.Analysis) []Queue {
	var queues []Queue
	for n := range analysis.Queues {
		bounds := &analysis.Queues[n]
		k, stated := network.FindQueue(bounds.Server, bounds.Priority)
		if !stated {
			continue
		}
		server, q := &network.Servers[bounds.Server], &network.Queues[k]
		undeclared := server.Background != nil && server.QueueFor(server.Background.Priority) == q.Priority && !bounds.Load.Overloaded
		if !undeclared || q.Buffer != nil || q.IdleSlope != nil {
			queues = append(queues, Queue{checker.Target{Kind: checker.QueueBacklog, Index: k}, q, bounds})
		}
	}
	return queues
}

// Mechanisms says how one of a server's queues is served, in the spec's words. The queue may be nil.
func Mechanisms(server *schema.Server, q *schema.Queue) string {
	if q == nil {
		return string(server.Scheduler)
	}
	var words []string
	if server.Gates != nil {
		words = append(words, "gates")
	}
	for _, setting := range serving.Of(q) {
		words = append(words, setting.Words(q))
	}
	return cmp.Or(strings.Join(words, ", "), string(server.Scheduler))
}

// QueueColumns write the delays and the credits of some queues, each in one unit.
type QueueColumns struct{ delays, credits Column }

// NewQueueColumns takes all the queues of a table.
func NewQueueColumns(queues []Queue) *QueueColumns {
	c := new(QueueColumns)
	for _, q := range queues {
		c.delays.Add(Time(q.Delay, nil))
		if q.Credit != nil {
			c.credits.Add(Size(q.Credit.Max, nil))
			c.credits.Add(Size(-q.Credit.Min, nil))
		}
	}
	return c
}

// Delay is rounded up.
func (c *QueueColumns) Delay(q Queue) string { return c.delays.Text(Time(q.Delay, nil)) }

// Credit is a range, and empty for a queue without an idle slope.
func (c *QueueColumns) Credit(q Queue) string {
	if q.Credit == nil {
		return ""
	}
	least := "0"
	if q.Credit.Min != 0 {
		least = "-" + c.credits.Text(Size(-q.Credit.Min, nil))
	}
	return least + " to " + c.credits.Text(Size(q.Credit.Max, nil))
}

// fault tells a queue that is to blame from those that only wait behind one.
func (q Queue) fault() string {
	switch {
	case !q.Fails:
		return ""
	case q.Load.Overloaded || q.Load.Critical:
		return "cannot keep up"
	case q.Stated.Slot != nil:
		return "overfull slot"
	default:
		return "not proved to keep up"
	}
}

func queueTable(network *schema.Network, analysis *checker.Analysis) *terminal.Table {
	table := &terminal.Table{Columns: []terminal.Column{left("QUEUE"), left("SERVED BY"), right("LOAD"), right("DELAY"), right("BACKLOG"), right("BUFFER")}}
	queues := Queues(network, analysis)
	shaped := slices.ContainsFunc(queues, func(q Queue) bool { return q.Stated.IdleSlope != nil })
	if shaped {
		table.Columns = append(table.Columns, left("CREDIT"))
	}
	failing := slices.ContainsFunc(queues, func(q Queue) bool { return q.Fails })
	if failing {
		table.Columns = append(table.Columns, left("FAULT"))
	}
	backlog := func(q Queue) Amount { return Size(q.Backlog.Value, q.Stated.Buffer) }
	columns, backlogs := NewQueueColumns(queues), ColumnOf(queues, backlog)
	for _, q := range queues {
		cells := []string{
			q.Target.Subject(network).Name, Mechanisms(&network.Servers[q.Server], q.Stated), Load(q.Load), columns.Delay(q),
			backlogs.Text(backlog(q)), backlogs.Limit(backlog(q)),
		}
		if shaped {
			cells = append(cells, columns.Credit(q))
		}
		if failing {
			cells = append(cells, q.fault())
		}
		table.Add(cells...)
	}
	return table
}
