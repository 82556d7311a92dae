package tfa

import (
	"cmp"
	"slices"

	"nclint/checker/internal/curve"
	"nclint/checker/internal/fixpoint"
	"nclint/checker/internal/model"
)

// addServer writes the rows of one server and of its hops.
func (s *Solution) addServer(j int32) {
	server := &s.net.Servers[j]
	all := &queue{own: s.trafficOf(server.Hops), blocking: none, held: s.packet(server.Hops), slack: server.Slack}
	for p, piece := range server.Service {
		stall := s.system.Sum(fixpoint.Add(nil, server.LatencyParam(p), piece.Rate))
		all.service = append(all.service, curve.Line{Node: stall, Slope: -piece.Rate})
	}
	s.servers[j], s.backlogs[j] = all, s.measure(all, backlog, 0)

	scheduler := model.Arbitrary
	if s.options.Ethernet {
		scheduler = server.Scheduler
	}
	switch scheduler {
	case model.FIFO:
		s.bound(server.Hops, s.measure(all, delay, 0), s.backlogs[j])
	case model.Priority:
		s.addClasses(server, all)
	}
	var alone map[int32]*queue
	if scheduler == model.Arbitrary || s.options.Known != nil {
		alone = s.addArbitrary(server, all)
	}
	for _, h := range server.Hops {
		s.addBursts(h, alone[h])
	}
}

func (s *Solution) measure(q *queue, kind measureKind, rate float64) fixpoint.Node {
	if q.slack < 0 {
		return s.system.Unbounded()
	}
	s.terms = q.inputs(s.terms[:0])
	return s.system.Concave(measure{q, kind, rate}, s.terms)
}

// bound offers hops a delay and a backlog, which may be none.
func (s *Solution) bound(hops []int32, delay, backlog fixpoint.Node) {
	for _, h := range hops {
		nodes := &s.hops[h]
		nodes.delay, nodes.backlog = s.system.Min(nodes.delay, delay), s.system.Min(nodes.backlog, backlog)
	}
}

// addClasses gives each priority what the higher ones and one lower packet leave.
func (s *Solution) addClasses(server *model.Server, all *queue) {
	priority := func(h int32) int { return s.net.Flows[s.net.Hops[h].Flow].Priority }
	ranked := slices.Clone(server.Hops)
	slices.SortStableFunc(ranked, func(a, b int32) int { return cmp.Compare(priority(b), priority(a)) })
	served := 0
	higher := make([]int32, 0, len(ranked))
	for class := range model.Runs(ranked, priority) {
		served += len(class)
		higher = slices.DeleteFunc(append(higher[:0], server.Hops...), func(h int32) bool { return priority(h) <= priority(class[0]) })
		lower := ranked[served:]
		q := &queue{
			own: s.trafficOf(class), ahead: s.trafficOf(higher), service: all.service,
			blocking: s.packet(lower), held: s.packet(class), slack: server.Slack + s.net.Rate(lower),
		}
		if server.Slack < 0 {
			q.slack = roughSlack(server.Service[server.LongTerm].Rate, s.net.Rate(ranked[:served]))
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

// crowded is the number of curves at a server past which its hops share one
// bound, since a queue for each would cost the square of that number.
const crowded = 256

// addArbitrary bounds each hop as if all others went first, and gives the
// queues in which they then stand.
func (s *Solution) addArbitrary(server *model.Server, all *queue) map[int32]*queue {
	curves := 0
	for _, in := range all.own {
		curves += len(in.sources)
	}
	if curves > crowded {
		// No bit outlasts the busy period.
		busy := *all
		busy.own, busy.ahead = nil, all.own
		s.bound(server.Hops, s.measure(&busy, delay, 0), none)
		return nil
	}
	queues := make(map[int32]*queue, len(server.Hops))
	for k, run := range slices.Collect(s.byLink(server.Hops)) {
		for i, others := range s.allButOne(run) {
			hop := run[i : i+1]
			q := *all
			q.own, q.held = traffic{{s.sources[hop[0] : hop[0]+1], s.link(hop)}}, s.packet(hop)
			q.ahead = slices.Clone(all.own)
			if q.ahead[k].sources = others; len(others) == 0 {
				q.ahead = slices.Delete(q.ahead, k, k+1)
			}
			s.bound(hop, s.measure(&q, delay, 0), s.measure(&q, backlog, 0))
			queues[hop[0]] = &q
		}
	}
	return queues
}

// addBursts defines the bursts after a hop. Each also bounds its backlog.
func (s *Solution) addBursts(h int32, alone *queue) {
	nodes, flow := &s.hops[h], &s.net.Flows[s.net.Hops[h].Flow]
	for p, piece := range s.sources[h].pieces {
		before := fixpoint.Term{Node: piece.Node, Weight: 1}
		burst := fixpoint.Add(append(make([]fixpoint.Term, 0, 2), before), nodes.delay, piece.Slope)
		atMost := func(other fixpoint.Node) {
			burst = append(burst[:0], fixpoint.Term{Node: s.system.Min(s.system.Sum(burst), other), Weight: 1})
		}
		if alone != nil && piece.Slope > 0 && s.net.Hops[h].Child != none {
			atMost(s.system.Sum([]fixpoint.Term{before, {Node: s.measure(alone, growth, piece.Slope), Weight: 1}}))
		}
		if p == flow.LongTerm && s.options.Known != nil {
			atMost(s.system.Borrow(s.options.Known(h)))
		}
		after := nodes.after + fixpoint.Node(p)
		s.system.Define(after, burst)
		nodes.backlog = s.system.Min(nodes.backlog, after)
	}
}
