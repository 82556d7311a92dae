// Package lp tightens the bounds of FIFO and priority ports. Package tfa pays
// every burst again at every hop, and takes a periodic flow for a token bucket.
// This one counts frames by staircases, bounds the bursts of sets of flows, and
// then solves a linear program for each run of ports, after Anne Bouillard,
// "Trade-off between accuracy and tractability of network calculus in FIFO
// networks", 2022.
//
// It starts from proved bounds, and each step proves a lower one from those
// that it has. So it needs no certificate of its own, and may stop at any time.
// It must never iterate from below: the programs of a cycle hold each other down.
package lp

import (
	"context"
	"math"

	"nclint/checker/internal/contract"
	"nclint/checker/internal/curve"
	"nclint/checker/internal/fixpoint"
	"nclint/checker/internal/method/tfa"
	"nclint/checker/internal/model"
)

const none = model.None

// A Solution is safe for concurrent use.
type Solution struct {
	net    *contract.Network
	system *fixpoint.System
	hops   []hop
	// queues is by server, from the top.
	queues [][]*queue
}

// A hop holds the best that is known of one of the model's.
type hop struct {
	// queue is nil where the port gives its own bound.
	queue *queue
	// burst is that of its long-term bucket as it comes. span is its delay here,
	// and total that from the source to the end of the link after it.
	burst, span, total fixpoint.Node
	// routes has those that end with it, the shortest first.
	routes []*route
	// position is that in its server's Hops.
	position int32
	// age is the number of hops before it, up to longestRoute.
	age uint8
}

// A solver is a Solution in the making.
type solver struct {
	*Solution
	ctx   context.Context
	start *tfa.Solution
	// pass counts the times that bounds have been gone over, and gain is the
	// greatest fraction that this one has taken off a delay.
	pass int32
	gain float64
	// component is the one that is being gone over. The bounds of those before it are final.
	component int32

	// depth is how many hops the bursts of sets are followed upstream.
	depth int
	sets  map[uint64][]*set
	// routes has those that end at each server. The shortest come first, so that
	// it is the dearest programs that a spent allowance leaves out.
	routes [][]*route
	// copies holds what refresh has made of the sets of earlier components.
	copies  map[setCopy]*set
	space   curve.Workspace
	stairs  staircases
	program program
	terms   []fixpoint.Term
}

// Solve fails only if ctx is done. Without programs, it stops after staircases and sets.
// It goes over the servers that are needed, which must be all of their cones.
func Solve(ctx context.Context, net *contract.Network, start *tfa.Solution, needed []bool, programs bool) (*Solution, error) {
	s := &solver{
		Solution: &Solution{net: net, system: fixpoint.New(net.Values, 6*len(net.Hops)), hops: make([]hop, len(net.Hops))},
		ctx:      ctx, start: start, sets: map[uint64][]*set{}, copies: map[setCopy]*set{},
	}
	s.program.solver = s
	s.listHops()
	s.listQueues(needed)
	s.tighten(needed, programs)
	s.system.Spend(s.program.Work)
	s.system.Close()
	return s.Solution, ctx.Err()
}

func (s *solver) listHops() {
	for j := range s.net.Servers {
		for k, h := range s.net.Servers[j].Hops {
			s.hops[h] = hop{burst: s.take(s.start.Burst(h)), span: s.take(s.start.Span(h)), total: s.system.Unbounded(), position: int32(k)}
		}
	}
	// After an entrance, or a span of several hops, the delay is less than the
	// sum of those of the hops.
	for h := range int32(len(s.hops)) {
		if parent := s.net.Hops[h].Parent; parent != none {
			s.hops[h].age = min(s.hops[parent].age+1, longestRoute)
		}
		if timing := &s.net.Timings[h]; timing.Renewed() || timing.Since != h {
			total := fixpoint.Expr{System: s.start.System()}
			total.Terms, _ = s.start.Delay(h, nil)
			s.hops[h].total = s.system.Import(total.Value(), func() fixpoint.Expr { return total })
		}
		s.addUp(h)
	}
}

// take gives a node for one of the start's.
func (s *solver) take(node fixpoint.Node) fixpoint.Node {
	if node != none && int(node) < len(s.net.Values) {
		return node
	}
	start := s.start
	return s.system.Import(start.Value(node), func() fixpoint.Expr {
		return fixpoint.Expr{System: start.System(), Terms: fixpoint.Add(nil, node, 1)}
	})
}

// value is 0 for none.
func (s *Solution) value(node fixpoint.Node) float64 {
	if node == none {
		return 0
	}
	return s.system.Values()[node]
}

// lower replaces a bound by a sum, if that is less by more than rounding. It gives the fraction gained.
func (s *solver) lower(bound *fixpoint.Node, terms []fixpoint.Term) float64 {
	s.terms = terms[:0]
	old := s.value(*bound)
	value := max(fixpoint.Dot(terms, s.system.Values()), 0)
	switch {
	case !(value < old*(1-leastGain)):
		return 0
	case len(terms) == 1 && terms[0].Weight == 1:
		*bound = terms[0].Node
	default:
		*bound = s.system.Record(value, terms)
	}
	return 1 - value/old
}

// before is the delay from a flow's source to a hop's server. It may be none for 0.
// Where replicas meet it is that of the slowest, since the others may be lost.
func (s *Solution) before(h int32) fixpoint.Node {
	if parent := s.net.Hops[h].Parent; parent != none {
		return s.hops[parent].total
	}
	slowest := fixpoint.Node(none)
	for _, parent := range s.net.Meetings[h] {
		if parent != none && s.value(s.hops[parent].total) > s.value(slowest) {
			slowest = s.hops[parent].total
		}
	}
	return slowest
}

// jitter is how late a hop's frames may come, beyond their flow's own jitter too.
func (s *Solution) jitter(h int32) float64 {
	late := max(s.value(s.before(h))-s.net.LeastToReach(h), 0)
	return late + s.net.FlowOf(h).Jitter
}

// growBurst bounds a hop's burst by the delays before it.
func (s *solver) growBurst(h int32) {
	parent := s.net.Hops[h].Parent
	flow := s.net.FlowOf(h)
	if parent == none {
		return
	}
	rate := flow.Rate()
	timing := &s.net.Timings[parent]
	terms := fixpoint.Add(fixpoint.Add(s.terms[:0], flow.BurstParam(flow.LongTerm), 1), s.hops[parent].total, rate)
	s.lower(&s.hops[h].burst, fixpoint.Add(terms, model.One, -rate*timing.Least))
	if s.hops[parent].queue != nil {
		terms = fixpoint.Add(fixpoint.Add(s.terms[:0], s.hops[parent].burst, 1), s.hops[parent].span, rate)
		s.lower(&s.hops[h].burst, fixpoint.Add(terms, model.One, -rate*timing.LeastSpan))
	}
}

// addUp bounds the delay to the end of a hop by that to an earlier one, and the route between them.
func (s *solver) addUp(h int32) {
	at := &s.hops[h]
	first := h
	if at.queue != nil {
		s.lower(&at.span, fixpoint.Add(s.terms[:0], at.queue.route.delay, 1))
	}
	var links [longestRoute]fixpoint.Term
	propagation := links[:0]
	best := []fixpoint.Term(nil)
	least := math.Inf(1)
	for k := range max(len(at.routes), 1) {
		delay := at.span
		if k > 0 {
			delay = at.routes[k].delay
			first = s.net.Hops[first].Parent
		}
		if server := &s.net.Servers[s.net.Hops[first].Server]; server.Propagation > 0 {
			propagation = fixpoint.Add(propagation, server.PropagationParam(), 1)
		}
		if value := s.value(s.before(first)) + s.value(delay) + fixpoint.Dot(propagation, s.system.Values()); value < least {
			best = append(fixpoint.AddIfAny(fixpoint.Add(s.terms[:0], delay, 1), s.before(first), 1), propagation...)
			least = value
		}
	}
	if best != nil {
		s.gain = max(s.gain, s.lower(&at.total, best))
	}
}

// System holds every step, so that a bound can be traced.
func (s *Solution) System() *fixpoint.System { return s.system }

// Delay appends a bound on the delay from a flow's source to the end of the link after a hop.
func (s *Solution) Delay(last int32, terms []fixpoint.Term) ([]fixpoint.Term, bool) {
	return fixpoint.Add(terms, s.hops[last].total, 1), false
}

// HopDelay bounds the time from reaching a hop's server until the last bit has left it.
func (s *Solution) HopDelay(h int32) float64 { return s.value(s.hops[h].span) }
