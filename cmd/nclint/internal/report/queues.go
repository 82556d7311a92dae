package report

import (
	"fmt"

	"nclint/cmd/nclint/internal/bounds"
	"nclint/cmd/nclint/internal/printable"
	"nclint/schema"
)

type queue struct {
	Name     string `json:"name"`
	Server   int    `json:"server"`
	ServedBy string `json:"servedBy"`
	load
	Delay   amount  `json:"delay"`
	Backlog measure `json:"backlog"`
	Credit  *amount `json:"credit,omitempty"`
}

// addQueues also marks each server that has a failing queue, however low its own load.
func (b *builder) addQueues() {
	queues := bounds.Queues(b.network, b.analysis)
	columns := bounds.NewQueueColumns(queues)
	for _, q := range queues {
		server := &b.doc.Servers[q.Server]
		row := queue{
			Name: printable.Text(q.Target.Subject(b.network).Name), Server: q.Server,
			ServedBy: printable.Text(bounds.Mechanisms(&b.network.Servers[q.Server], q.Stated)), load: loadOf(q.Load),
			Delay: amount{number(q.Delay), columns.Delay(q)}, Backlog: b.measure(q.Target, q.Backlog, q.Stated.Buffer),
		}
		if q.Credit != nil {
			row.Credit = &amount{number(q.Credit.Max), columns.Credit(q)}
		}
		if q.Fails {
			row.Fault = faultOf(&b.network.Servers[q.Server], q)
		}
		if row.Fault != "" && server.Fault == "" {
			server.Fault = fmt.Sprintf("queue %d: %s", q.Priority, row.Fault)
		}
		server.Queues = append(server.Queues, len(b.doc.Queues))
		b.doc.Queues = append(b.doc.Queues, row)
	}
}

// faultOf says how a queue fails.
func faultOf(server *schema.Server, q bounds.Queue) string {
	full := q.Load.Critical || q.Load.Overloaded
	background := server.Background != nil && server.QueueFor(server.Background.Priority) == q.Priority
	switch {
	case server.Gates != nil && q.Load.Capacity == 0 && !background:
		return "a frame fits no window"
	case full:
		return "cannot keep up"
	case q.Stated.Slot != nil:
		return "overfull slot"
	default:
		return "not proved to keep up"
	}
}

// busiestQueue is nil unless some queue is nearer to full than every server, as a shaped one may be.
func (b *builder) busiestQueue() *queue {
	var busiest *queue
	highest := b.doc.Servers[b.busiest()].Load
	for k := range b.doc.Queues {
		if q := &b.doc.Queues[k]; q.Load > highest {
			busiest, highest = q, q.Load
		}
	}
	return busiest
}
