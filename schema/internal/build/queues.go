package build

import (
	"cmp"
	"maps"
	"slices"

	"nclint/schema/internal/refusals"
	"nclint/schema/internal/resolved"
	"nclint/schema/internal/source"
)

// A queueSet holds one server's queues by their numbers.
type queueSet map[int]*resolved.Queue

// addQueues lists the queues of every server that is more than strict priority.
func addQueues(network *resolved.Network, report *source.Report) {
	checker := refusals.NewChecker(network, report)
	var byServer []queueSet
	for j := range network.Servers {
		server := &network.Servers[j]
		queues := statedQueues(server, checker, report)
		if len(queues) == 0 && server.Gates == nil && server.Background == nil {
			continue
		}
		if byServer == nil {
			byServer = make([]queueSet, len(network.Servers))
		}
		if queues == nil {
			queues = queueSet{}
		}
		byServer[j] = queues
	}
	if byServer == nil {
		return
	}
	addTraffic(network, byServer)
	for j, queues := range byServer {
		if queues == nil {
			continue
		}
		server := &network.Servers[j]
		server.Queues = slices.AppendSeq(make([]*resolved.Queue, 0, len(queues)), maps.Values(queues))
		slices.SortFunc(server.Queues, func(x, y *resolved.Queue) int { return cmp.Compare(y.Number, x.Number) })
		formRounds(server.Queues, checker)
		checker.Port(server)
	}
}

// statedQueues gives the nearest settings of each of a server's queues that has any.
func statedQueues(server *resolved.Server, checker *refusals.Checker, report *source.Report) queueSet {
	if server.Levels.Get("queues") == nil {
		return nil
	}
	queues := queueSet{}
	for _, level := range slices.Backward(server.Levels[:]) {
		for number, field := range resolved.Numbered(level.Get("queues"), report) {
			queues[number] = &resolved.Queue{Number: number, Span: field.KeySpan, Settings: field.Value}
		}
	}
	for _, number := range slices.Sorted(maps.Keys(queues)) {
		q := queues[number]
		if len(q.Settings.Fields) > 0 && requirePriority(server, q.Settings.Span, "queues", report) {
			checker.Queue(q)
		} else {
			delete(queues, number)
		}
	}
	return queues
}

// addTraffic lets the flows and the background join the queues of the servers that have a set.
func addTraffic(network *resolved.Network, byServer []queueSet) {
	join := func(j, number int) *resolved.Queue {
		q := byServer[j][number]
		if q == nil {
			q = &resolved.Queue{Number: number, Span: network.Servers[j].Span}
			byServer[j][number] = q
		}
		q.Busy = true
		return q
	}
	for i := range network.Flows {
		for _, path := range network.Flows[i].Paths {
			for _, j := range path.Servers {
				if byServer[j] != nil {
					q := join(j, network.QueueOf(i, j))
					q.Flows = append(q.Flows, i)
				}
			}
		}
	}
	for j := range network.Servers {
		if server := &network.Servers[j]; server.Background != nil {
			join(j, server.QueueFor(server.BackgroundPriority()))
		}
	}
}

// formRounds joins adjacent queues that all take turns, with traffic or without.
func formRounds(fromTop []*resolved.Queue, checker *refusals.Checker) {
	for k, q := range fromTop {
		switch {
		case k > 0 && fromTop[k-1].SharesRoundWith(q):
			q.Round = fromTop[k-1].Round
			checker.Neighbours(fromTop[k-1], q)
		case q.TakesTurns():
			q.Round = q.Number
		}
	}
}
