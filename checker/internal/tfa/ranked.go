package tfa

import (
	"slices"

	"nclint/checker/internal/fixpoint"
)

// addQueues gives each of a port's queues what those before it and one packet
// leave: the service of non-preemptive priority (Le Boudec and Thiran,
// Proposition 1.3.4). A queue is FIFO, so all of it has one delay.
func (s *Solution) addQueues(j int32, all *queue) {
	stated := s.net.Ports[j].Queues
	if len(stated) == 1 && stated[0].Blocking == none && s.net.Ports[j].WorkConserving {
		s.bound(stated[0].Hops, s.measure(all, delay, 0), s.backlogs[j])
		return
	}
	queues := make([]queue, len(stated))
	for k, q := range slices.Backward(stated) {
		queues[k] = queue{own: s.trafficOf(q.Hops), service: all.service, blocking: s.packetOf(q.Blocking), held: s.packet(q.Hops), slack: q.Slack}
	}
	for k := range queues {
		q := &queues[k]
		if k > 0 {
			q.ahead = s.join(queues[k-1].ahead, queues[k-1].own)
		}
		s.bound(stated[k].Hops, s.measure(q, delay, 0), s.measure(q, backlog, 0))
	}
}

// larger is the larger of two packets, either of which may be none.
func (s *Solution) larger(a, b fixpoint.Node) fixpoint.Node {
	if a == none || b != none && s.net.Values[b] > s.net.Values[a] {
		return b
	}
	return a
}

// join is the sum of two traffics at one server, in which what shares a link shares its cap.
func (s *Solution) join(a, b traffic) traffic {
	joined := append(make(traffic, 0, len(a)+len(b)), a...)
	for _, in := range b {
		k := slices.IndexFunc(joined, func(other inflow) bool { return other.arc == in.arc })
		if k < 0 {
			joined = append(joined, in)
			continue
		}
		joined[k].link.Node = s.larger(joined[k].link.Node, in.link.Node)
		joined[k].sources = s.condense(append(append(make([]source, 0, 4), joined[k].sources...), in.sources...))
	}
	return joined
}
