package schema

import (
	"cmp"
	"fmt"
	"maps"
	"slices"

	"nclint/schema/internal/document"
	"nclint/schema/internal/source"
	"nclint/schema/internal/units"
)

// A statedQueue is a Queue, and the mapping of its settings if it has one.
type statedQueue struct {
	Queue
	settings *document.Node
	// flows are those that join it.
	flows []int
}

// at is the place of one of the queue's settings.
func (q *statedQueue) at(key string) source.Span { return q.settings.Field(key).KeySpan }

func (q *statedQueue) takesTurns() bool { return q.Quantum != nil || q.Weight > 0 }

// addQueues lists the queues of every server that is more than strict priority.
func (b *builder) addQueues() {
	network := b.network
	var byServer []map[int]*statedQueue
	for j := range network.Servers {
		server := &network.Servers[j]
		if queues := b.statedQueues(j); len(queues) > 0 || server.Gates != nil || server.Background != nil {
			if byServer == nil {
				byServer = make([]map[int]*statedQueue, len(network.Servers))
			}
			byServer[j] = queues
			if queues == nil {
				byServer[j] = map[int]*statedQueue{}
			}
		}
	}
	if byServer == nil {
		return
	}
	busy := map[*statedQueue]bool{}
	join := func(j, number int) *statedQueue {
		if byServer[j][number] == nil {
			byServer[j][number] = &statedQueue{Queue: Queue{Server: j, Priority: number, Span: network.Servers[j].Span}}
		}
		busy[byServer[j][number]] = true
		return byServer[j][number]
	}
	for i := range network.Flows {
		for _, path := range network.Flows[i].Paths {
			for _, j := range path.Servers {
				if byServer[j] != nil {
					q := join(j, network.QueueOf(i, j))
					q.flows = append(q.flows, i)
				}
			}
		}
	}
	for j, queues := range byServer {
		if queues == nil {
			continue
		}
		if server := &network.Servers[j]; server.Background != nil {
			join(j, server.QueueFor(server.Background.Priority))
		}
		ranked := slices.SortedFunc(maps.Values(queues), func(x, y *statedQueue) int { return cmp.Compare(y.Priority, x.Priority) })
		b.formRounds(ranked)
		b.useBridges(ranked, busy)
		b.keepQueues(j, slices.DeleteFunc(ranked, func(q *statedQueue) bool { return !busy[q] }))
	}
}

// statedQueues gives the nearest settings of each of a server's queues that has any.
func (b *builder) statedQueues(j int) map[int]*statedQueue {
	var queues map[int]*statedQueue
	from := b.levelsOf(j)
	for _, level := range slices.Backward(from) {
		if level.Get("queues") == nil {
			continue
		}
		for number, field := range b.numbered(level.Get("queues")) {
			if queues == nil {
				queues = map[int]*statedQueue{}
			}
			body := field.Value
			queues[number] = &statedQueue{settings: body, Queue: Queue{
				Server: j, Priority: number, Span: spanOf(field.KeySpan),
				IdleSlope: quantity(body.Get("idle_slope"), units.Rate), Quantum: quantity(body.Get("quantum"), units.Size),
				Weight: integer(body.Get("weight"), 0), Slot: quantity(body.Get("cqf"), units.Time),
				Regulated: isTrue(body.Get("ats")), Preemptable: isTrue(body.Get("preemptable")), Buffer: quantity(body.Get("buffer"), units.Size),
			}}
			if weight := body.Get("weight"); weight != nil {
				queues[number].WeightSpan = spanOf(weight.Span)
			}
		}
	}
	for _, number := range slices.Sorted(maps.Keys(queues)) {
		if q := queues[number]; len(q.settings.Fields) == 0 || !b.requirePriority(&b.network.Servers[j], from, q.settings.Span, "queues") {
			delete(queues, number)
		} else {
			b.checkQueue(q)
		}
	}
	return queues
}

// formRounds joins adjacent queues that all take turns, with traffic or without.
func (b *builder) formRounds(ranked []*statedQueue) {
	for k, q := range ranked {
		if !q.takesTurns() {
			continue
		}
		if q.Round = q.Priority; k == 0 || !ranked[k-1].takesTurns() || ranked[k-1].Priority != q.Priority+1 {
			continue
		}
		above := ranked[k-1]
		q.Round = above.Round
		b.checkNeighbours(above, q)
		for _, member := range []*statedQueue{above, q} {
			b.used[cmp.Or(member.settings.Get("quantum"), member.settings.Get("weight")).Span] = true
		}
	}
}

// useBridges counts an idle queue as used if it holds two busy ones in one round.
func (b *builder) useBridges(ranked []*statedQueue, busy map[*statedQueue]bool) {
	last := -1
	for k, q := range ranked {
		if !busy[q] || !q.takesTurns() {
			continue
		}
		if last >= 0 && ranked[last].Round == q.Round {
			for _, idle := range ranked[last+1 : k] {
				b.used[idle.settings.Span] = true
			}
		}
		last = k
	}
}

func (b *builder) keepQueues(j int, queues []*statedQueue) {
	server := &b.network.Servers[j]
	if slices.ContainsFunc(queues, func(q *statedQueue) bool { return q.Preemptable }) {
		server.MinFragment = b.minFragment(b.nearest(b.levelsOf(j), "min_fragment"))
	}
	b.checkPort(server, queues)
	for _, q := range queues {
		if q.settings != nil {
			b.used[q.settings.Span] = true
		}
		b.network.Queues = append(b.network.Queues, q.Queue)
	}
}

func (b *builder) minFragment(stated *document.Node) *Quantity {
	size := quantity(stated, units.Size)
	if size != nil && !slices.Contains([]float64{64, 128, 192, 256}, size.Value/8) {
		b.report.Add(stated.Span, fmt.Sprintf("min_fragment must be 64B, 128B, 192B or 256B, not %s", size), "it is 64B times one more than the receiver's addFragSize")
	}
	return size
}
