package mechanism

import (
	"cmp"
	"fmt"
	"slices"

	"nclint/checker/internal/contract"
	"nclint/checker/internal/curve"
	"nclint/checker/internal/model"
	"nclint/internal/tolerance"
	"nclint/schema"
)

// priority has a queue for each priority. The highest that may send goes first.
var priority = Mechanism{
	Name: "the scheduler priority",
	Fields: []string{
		"Server.Scheduler", "Server.PriorityMap", "Flow.Priority", "Flow.PriorityAt",
		"Network.Queues", "Queue.Server", "Queue.Priority",
	},
	Samples: []string{
		`ports: {$port: {scheduler: priority}}`,
		`ports: {$port: {priority_map: {$queue: $other}}}`,
		`flows: {$flow: {priority_at: {$port: $other}}}`,
	},
	keeps:     ordinary,
	needs:     contract.Served | contract.OneInterrupted,
	scheduler: schema.Priority,
	setPort: func(p *port) {
		p.Ranked = true
		p.useQueues(p.listQueues())
	},
	finish: func(p *port) {
		if !p.Has(contract.Plain) {
			// checkWire has made sure that such a port is a wire.
			p.LineRate = p.server().Service[0].Rate
			p.OutputRate = p.LineRate
		}
		p.setBlocking()
		p.shareRate()
		p.findSaturated()
	},
}

// checkRanked refuses the settings of queues at a server that would pass over them.
func checkRanked(spec *schema.Network) error {
	for k := range spec.Queues {
		if server := &spec.Servers[spec.Queues[k].Server]; server.Scheduler != schema.Priority {
			return unranked(server)
		}
	}
	return nil
}

func unranked(server *schema.Server) error {
	return fmt.Errorf("server %s has settings for queues, which need the scheduler priority", server.Name)
}

// checkWire refuses queues that are not all plain at a server that is more than
// a latency and one rate. Their rows take that rate for the link's.
func (p *port) checkWire() error {
	if len(p.queues) == 0 || p.Has(contract.Plain) {
		return nil
	}
	service := p.server().Service
	switch {
	case len(service) > 1:
		return p.notTogether(p.breaker(contract.Plain).Name, "a general service curve")
	case p.stated.LinkRate != nil && !tolerance.Within(p.stated.LinkRate.Value, service[0].Rate):
		return p.notTogether(p.breaker(contract.Plain).Name, "a link_rate above its rate")
	default:
		return nil
	}
}

// listQueues gives those with declared traffic, from the top.
func (p *port) listQueues() []contract.Queue {
	const usualQueues = 8
	type member struct {
		queue int
		hop   int32
	}
	members := make([]member, len(p.server().Hops))
	for k, h := range p.server().Hops {
		members[k] = member{p.net.spec.QueueOf(int(p.net.Hops[h].Flow), int(p.index)), h}
	}
	slices.SortStableFunc(members, func(a, b member) int { return cmp.Compare(b.queue, a.queue) })
	queues := make([]contract.Queue, 0, min(len(members), usualQueues))
	hops := make([]int32, 0, len(members))
	for run := range model.Runs(members, func(m member) int { return m.queue }) {
		start := len(hops)
		for _, m := range run {
			hops = append(hops, m.hop)
		}
		queues = append(queues, p.newQueue(run[0].queue, slices.Clip(hops[start:])))
	}
	return queues
}

// strict is a queue that sends whenever no higher one does. Its service is
// β(t) = (C·t − A(t) − B)₊, where A is what higher queues take and B a lower
// frame (Le Boudec and Thiran, Proposition 1.3.4). It needs ByPriority.
type strict struct{}

func (strict) share(_ *port, level []queue, left float64) float64 {
	level[0].Capacity = left
	return level[0].demand()
}

func (strict) write(w *writer, level []queue) {
	q := &level[0]
	own := w.Arrivals(q.Hops)
	w.bound(q, own, w.leftover(q, q.Blocking))
	if q.place < len(w.port.queues)-1 {
		w.putAhead(q, own)
	}
}

func (strict) service(p *port, q *queue) contract.Service {
	if !q.Has(contract.Plain) || q.place > 0 && p.queues[q.place-1].Service.Kind != contract.Leftover {
		return contract.Service{}
	}
	server := p.server()
	return contract.Service{Kind: contract.Leftover, Rate: server.Service[server.LongTerm].Rate, Blocking: q.Blocking}
}

func (strict) countFrames(w *writer, q *queue, counts []curve.Formula) []curve.Formula {
	return w.countArrivals(q, w.spreadOf(q), counts)
}
