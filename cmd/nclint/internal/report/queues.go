package report

import (
	"fmt"

	"nclint/checker"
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
func (b *builder) addQueues() error {
	overfull, err := b.overfullSlots()
	if err != nil {
		return err
	}
	for _, q := range bounds.Queues(b.network, b.analysis) {
		server := &b.doc.Servers[q.Server]
		row := queue{
			Name: printable.Text(q.Target.Subject(b.network).Name), Server: q.Server,
			ServedBy: printable.Text(bounds.Mechanisms(&b.network.Servers[q.Server], q.Stated)), load: loadOf(q.Load),
			Delay: amount{number(q.Delay), schema.FormatSeconds(q.Delay)}, Backlog: b.measure(q.Target, q.Backlog, q.Stated.Buffer),
		}
		if q.Credit != nil {
			row.Credit = &amount{number(q.Credit.Max), bounds.CreditRange(q.Credit)}
		}
		switch {
		case row.Full:
			row.Fault = "cannot keep up"
		case overfull[q.Target.Index]:
			row.Fault = "overfull slot"
		}
		if row.Fault != "" && server.Fault == "" {
			server.Fault = fmt.Sprintf("queue %d: %s", q.Priority, row.Fault)
		}
		server.Queues = append(server.Queues, len(b.doc.Queues))
		b.doc.Queues = append(b.doc.Queues, row)
	}
	return nil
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

// overfullSlots is a set of the network's Queues. It asks with a rule of its
// own, since the findings of cqf-slot may be ignored or turned off.
func (b *builder) overfullSlots() (map[int]bool, error) {
	overfull := map[int]bool{}
	_, err := b.solved.Check([]checker.Rule{{Severity: checker.Info, Run: func(pass *checker.Pass) {
		for _, slot := range pass.OverfullSlots() {
			overfull[slot.Queue] = true
		}
	}}})
	return overfull, err
}
