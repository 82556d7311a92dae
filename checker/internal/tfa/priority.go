package tfa

import (
	"cmp"
	"slices"

	"nclint/checker/internal/fixpoint"
	"nclint/checker/internal/model"
)

// addClasses gives each priority what the higher ones and one lower packet leave.
func (s *Solution) addClasses(server *model.Server, all *queue) {
	priority := func(h int32) int { return s.net.Flows[s.net.Hops[h].Flow].Priority }
	ranked := slices.Clone(server.Hops)
	slices.SortStableFunc(ranked, func(a, b int32) int { return cmp.Compare(priority(b), priority(a)) })
	classes := slices.Collect(model.Runs(ranked, priority))

	queues := make([]queue, len(classes))
	blocking, spare := fixpoint.Node(none), server.Slack
	for k, class := range slices.Backward(classes) {
		queues[k] = queue{own: s.trafficOf(class), service: all.service, blocking: blocking, held: s.packet(class), slack: spare}
		blocking, spare = s.larger(blocking, queues[k].held), spare+s.net.Rate(class)
	}
	load := 0.0
	for k, class := range classes {
		q := &queues[k]
		if k > 0 {
			q.ahead = s.join(queues[k-1].ahead, queues[k-1].own)
		}
		if load += s.net.Rate(class); server.Slack < 0 {
			q.slack = roughSlack(server.Service[server.LongTerm].Rate, load)
		}
		s.bound(class, s.measure(q, delay, 0), s.measure(q, backlog, 0))
	}
}

// roughSlack is for the higher classes of an overloaded server. It is not
// exact, so it errs on the safe side where digits cancel.
func roughSlack(capacity, load float64) float64 {
	if load > 0.9*capacity {
		load *= 1 + 1e-10
	}
	return capacity - load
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
		joined[k].sources = s.condense(slices.Concat(joined[k].sources, in.sources))
	}
	return joined
}
