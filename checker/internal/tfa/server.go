package tfa

import (
	"math"
	"slices"

	"nclint/checker/internal/curve"
	"nclint/checker/internal/fixpoint"
	"nclint/checker/internal/model"
)

// addServer writes the rows of one server and of its hops.
func (s *Solution) addServer(j int32) {
	server := &s.net.Servers[j]
	all := &queue{own: s.trafficOf(server.Hops), blocking: none, held: s.packet(server.Hops), slack: server.Slack}
	if !s.net.Ports[j].WorkConserving {
		all.slack = math.Inf(-1) // Nothing holds for all its traffic together.
	}
	for p, piece := range server.Service {
		stall := s.system.Sum(fixpoint.Add(nil, server.LatencyParam(p), piece.Rate))
		all.service = append(all.service, curve.Line{Node: stall, Slope: -piece.Rate})
	}
	s.servers[j], s.backlogs[j] = all, s.measure(all, backlog, 0)

	ordered := s.options.UsePorts && len(s.net.Ports[j].Queues) > 0
	if ordered {
		s.addQueues(j, all)
	}
	var alone map[int32]*queue
	if !ordered || s.options.Known != nil {
		alone = s.addAnyOrder(server, all)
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

// crowded says that a queue for each hop, with all the other curves ahead of
// it, would cost more than time linear in the size of the network.
func (s *Solution) crowded(server *model.Server, all *queue) bool {
	const termsPerRow, termsToShare = 48, 2_000_000
	terms, rows := len(all.inputs(nil)), 0
	for _, h := range server.Hops {
		rows += 2 + len(s.sources[h].pieces)
	}
	return terms > termsPerRow && rows*terms > termsToShare/len(s.net.Servers)+50_000
}

// addAnyOrder bounds each hop as if all others went first, and gives the queues
// in which they then stand. That is the paper's section "Performance
// guarantees", and needs a strict service curve.
func (s *Solution) addAnyOrder(server *model.Server, all *queue) map[int32]*queue {
	if s.crowded(server, all) {
		// No bit outlasts the busy period.
		busy := *all
		busy.own, busy.ahead = nil, all.own
		s.bound(server.Hops, s.measure(&busy, delay, 0), none)
		return nil
	}
	queues := make(map[int32]*queue, len(server.Hops))
	for k, run := range slices.Collect(model.Runs(server.Hops, s.linkOf)) {
		for i, others := range s.allButOne(run) {
			hop := run[i : i+1]
			q := *all
			q.own, q.held = traffic{s.inflowOf(hop)}, s.packet(hop)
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

// addBursts defines the bursts after a hop: b + r·d for a delay d, or the
// deconvolution by its service (Le Boudec and Thiran, Theorem 1.4.3) if that is
// less. Each also bounds its backlog.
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
			atMost(s.system.Import(s.options.Known(h)))
		}
		after := nodes.after + fixpoint.Node(p)
		s.system.Define(after, burst)
		nodes.backlog = s.system.Min(nodes.backlog, after)
	}
}
