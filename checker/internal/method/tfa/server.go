package tfa

import (
	"math"

	"nclint/checker/internal/curve"
	"nclint/checker/internal/fixpoint"
	"nclint/checker/internal/model"
	"nclint/checker/internal/traffic"
)

// addServer writes the rows of one server and of its hops.
func (s *Solution) addServer(j int32) {
	server := &s.net.Servers[j]
	port := &s.net.Ports[j]
	service := curve.Formula(s.rows.Service(j))
	ordered := s.options.UsePorts && port.Writer != nil
	if ordered {
		port.Writer.Write(s.rows, service)
	}
	var alone map[int32]*curve.Queue
	s.backlogs[j] = none
	s.leads[j] = none
	if lead := port.Lead(); lead > 0 {
		s.leads[j] = s.system.Sum(fixpoint.Add(nil, model.One, lead))
	}
	if port.WorkConserving() {
		arrivals := s.rows.Arrivals(server.Hops)
		all := &curve.Queue{
			Arrivals: arrivals.Formula(), Service: curve.Raised(service, port.Blocking, 1), Held: s.net.LargestPacket(server.Hops), Slack: server.Slack,
		}
		s.backlogs[j] = all.Backlog(s.system)
		s.servers[j] = all
		if !ordered || s.options.Known != nil {
			alone = s.addAnyOrder(j, arrivals, all)
		}
	}
	for _, h := range server.Hops {
		if s.options.Delays != nil {
			s.rows.Offer(h, s.system.Sum(fixpoint.Add(nil, model.One, s.options.Delays[h])), none)
		}
		s.offerKnownSpan(h)
		s.rows.Settle(h)
		s.addBursts(h, alone[h])
	}
}

func (s *Solution) offerKnownSpan(h int32) {
	if s.options.KnownSpan == nil {
		return
	}
	if span, origin := s.options.KnownSpan(h); !math.IsInf(span, 1) {
		s.rows.Offer(h, s.system.Import(span, origin), none)
	}
}

// crowded says that a queue for each hop, with all the other curves ahead of
// it, would cost more than time linear in the size of the network.
func (s *Solution) crowded(j int32, all *curve.Queue) bool {
	const termsPerRow, termsPerServer, termsToShare, manyHops = 48, 50_000, 2_000_000, 32
	server := &s.net.Servers[j]
	if len(server.Hops) > manyHops && s.options.Coarse != nil && s.options.Coarse(j) {
		return true
	}
	terms := len(all.Inputs(nil))
	rows := 0
	for _, h := range server.Hops {
		rows += 2 + len(s.rows.Sources[h].Pieces)
	}
	return terms > termsPerRow && rows*terms > termsPerServer+termsToShare/s.coneServers()[j]
}

// addAnyOrder bounds each hop as if all others went first, and gives the queues
// in which they then stand. That is the paper's section "Performance
// guarantees", and needs a strict service curve.
func (s *Solution) addAnyOrder(j int32, arrivals traffic.Arrivals, all *curve.Queue) map[int32]*curve.Queue {
	server := &s.net.Servers[j]
	lead := s.leads[j]
	if s.crowded(j, all) {
		// No bit outlasts the busy period.
		busy := *all
		busy.Ahead = curve.Shifted(all.Arrivals, lead)
		busy.Arrivals = nil
		length := busy.Delay(s.system)
		for _, h := range server.Hops {
			s.rows.Offer(h, length, none)
		}
		return nil
	}
	queues := make(map[int32]*curve.Queue, len(server.Hops))
	s.rows.EachAgainstTheRest(server.Hops, arrivals, func(h int32, own, others traffic.Arrivals) {
		q := *all
		q.Arrivals = own
		q.Ahead = curve.Shifted(others.Formula(), lead)
		q.Held = s.net.LargestPacket([]int32{h})
		inOrder := &q
		if disorder := s.net.Disorder(h); disorder != nil {
			inOrder = new(q)
			inOrder.Arrivals = curve.Shifted(own, s.system.Sum(disorder))
		}
		s.rows.Offer(h, inOrder.Delay(s.system), q.Backlog(s.system))
		queues[h] = &q
	})
	return queues
}

// addBursts defines the bursts after a hop. Each grows by its rate times the
// most by which two delays differ, or is the deconvolution by its service if
// that is less (Le Boudec and Thiran, Theorem 1.4.3).
func (s *Solution) addBursts(h int32, alone *curve.Queue) {
	rows := &s.rows.Hops[h]
	timing := &s.net.Timings[h]
	source := s.rows.Sources[timing.Since]
	for p, piece := range source.Pieces {
		before := fixpoint.Term{Node: piece.Node, Weight: 1}
		burst := fixpoint.Add(append(make([]fixpoint.Term, 0, 3), before), rows.Span, piece.Slope)
		burst = fixpoint.Add(burst, model.One, -piece.Slope*timing.LeastSpan)
		atMost := func(other fixpoint.Node) {
			burst = append(burst[:0], fixpoint.Term{Node: s.system.Min(s.system.Sum(burst), other), Weight: 1})
		}
		if alone != nil && piece.Slope > 0 && (s.net.Hops[h].Child != none || s.net.Meetings != nil) {
			atMost(s.system.Sum([]fixpoint.Term{before, {Node: alone.Growth(s.system, piece.Slope), Weight: 1}}))
		}
		if piece.Node == source.LongTerm && s.options.Known != nil {
			atMost(s.system.Import(s.options.Known(h)))
		}
		s.system.Define(rows.After+fixpoint.Node(p), burst)
	}
}
