package mechanism

import (
	"nclint/checker/internal/contract"
	"nclint/schema"
)

// fifo has one queue for all.
var fifo = Mechanism{
	Name:      "the scheduler fifo",
	Fields:    []string{"Server.Scheduler"},
	Samples:   []string{`ports: {$port: {scheduler: fifo}}`},
	keeps:     ordinary,
	needs:     contract.Served | contract.Uninterrupted,
	scheduler: schema.FIFO,
	setPort: func(p *port) {
		server := p.server()
		p.useQueues([]contract.Queue{p.newQueue(0, server.Hops)})
		p.queues[0].Capacity = server.Service[server.LongTerm].Rate
		p.queues[0].slack = server.Slack
	},
}
