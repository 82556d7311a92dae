// Package train tightens the bounds at shaped, gated and preempting ports. It
// follows one frame along its path, with the train of frames that are ahead of it.
//
// At each port, a frame leaves at most some time after its queue became busy,
// which depends on the work that has come since. If that work came by the same
// link, the port before has bounded how late it can have come. So each frame of a
// train is paid for at one port, and only the first of a busy period at two.
//
// It starts from proved bounds, and each step proves a lower one from those that
// it has. So it needs no certificate of its own. docs/methods.md has the argument.
package train

import (
	"context"
	"math"
	"slices"

	"nclint/checker/internal/contract"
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
	// backlogs is by server.
	backlogs []backlogs
}

// A hop holds the best that is known of one of the model's. A frame enters it
// on reaching its server or, if it is held, on joining its queue.
type hop struct {
	// before is the delay from the source to entering, and total that to the end of the link after it.
	before, total fixpoint.Node
	// span is the delay from reaching the server to leaving it, and stay that from entering.
	span, stay fixpoint.Node
	// burst is that of its long-term bucket as it enters.
	burst fixpoint.Node
	// held is the most by which the times from reaching the server to entering differ.
	held float64
	// narrowest is the lowest rate to which a link or a shaper before it has kept its flow.
	narrowest float64
	caps      []model.TokenBucket
}

// A solver is a Solution in the making.
type solver struct {
	*Solution
	start   *tfa.Solution
	clocked func(server int32) bool
	// ports and efforts are by server.
	ports   []port
	efforts []effort
	// visits has, by measure and hop, that of a frame at any phase. It may be nil.
	visits [lanes][]*visit
	// gain is the greatest fraction that this pass has taken off a delay.
	gain float64
}

// Known is what other methods have found.
type Known struct {
	Start *tfa.Solution
	// Delays bounds that of each hop, and is nowhere above the Start's.
	Delays []float64
	// Clocked says that the offsets of all flows have been used as far as a server.
	Clocked func(server int32) bool
}

// Solve fails only if ctx is done. It goes over the servers that are needed, which must be all of their cones.
func Solve(ctx context.Context, net *contract.Network, known Known, needed []bool) (*Solution, error) {
	s := &solver{
		Solution: &Solution{
			net:      net,
			system:   fixpoint.New(net.Values, 6*len(net.Hops)),
			hops:     make([]hop, len(net.Hops)),
			backlogs: make([]backlogs, len(net.Servers)),
		},
		start:   known.Start,
		clocked: known.Clocked,
		ports:   make([]port, len(net.Servers)),
		efforts: planEfforts(net),
	}
	for m := range s.visits {
		s.visits[m] = make([]*visit, len(net.Hops))
	}
	for h := range int32(len(net.Hops)) {
		if needed[net.Hops[h].Server] {
			s.takeHop(h, known.Delays[h])
		}
	}
	for _, servers := range net.Components {
		if needed[servers[0]] {
			s.tighten(ctx, servers)
		}
	}
	s.system.Close()
	return s.Solution, ctx.Err()
}

// takeHop starts a hop with what is known. Those before it have been taken.
func (s *solver) takeHop(h int32, delay float64) {
	at := &s.hops[h]
	at.burst = s.take(s.start.Value(s.start.Burst(h)), fixpoint.Of(s.start.Burst(h)))
	at.span = s.take(delay, fixpoint.Of(s.start.Span(h)))
	if finite(delay) && !finite(s.start.Value(s.start.Span(h))) {
		solution := s.Solution
		at.span = s.system.Unbounded()
		s.lowerTo(&at.span, delay, func() fixpoint.Terms { return solution.plainCauses(h, delay) })
	}
	at.stay = at.span
	total, _ := s.start.Delay(h, nil)
	at.total = s.take(fixpoint.Expr{System: s.start.System(), Terms: total}.Value(), total)
	at.before = s.system.Unbounded()
	at.held = delay
	at.narrowest = s.narrowestBefore(h)
	s.lower(&at.before, s.reach(h).PlusIfAny(s.heldSpan(h), 1))
	s.addUp(h)
}

// take gives a node for a value, with the causes of a sum over the start's nodes.
func (s *solver) take(value float64, causes fixpoint.Terms) fixpoint.Node {
	system := s.start.System()
	return s.system.Import(value, func() fixpoint.Expr {
		return fixpoint.Expr{System: system, Terms: scaled(slices.Clone(causes), system, value)}
	})
}

// heldSpan is the span of a hop that is held, and otherwise none.
func (s *Solution) heldSpan(h int32) fixpoint.Node {
	if s.net.Timings[h].Held {
		return s.hops[h].span
	}
	return none
}

// value is 0 for none.
func (s *Solution) value(node fixpoint.Node) float64 {
	if node == none {
		return 0
	}
	return s.system.Values()[node]
}

func (s *Solution) sum(terms fixpoint.Terms) float64 { return fixpoint.Dot(terms, s.system.Values()) }

// gains says that a value is below a bound by more than rounding.
func (s *solver) gains(bound fixpoint.Node, value float64) bool {
	if !(value < s.value(bound)*(1-leastGain)) {
		return false
	}
	s.gain = max(s.gain, 1-value/s.value(bound))
	return true
}

// lower replaces a bound by a sum, if that gains.
func (s *solver) lower(bound *fixpoint.Node, terms fixpoint.Terms) {
	if value := s.sum(terms); s.gains(*bound, value) {
		*bound = s.system.Record(value, terms)
	}
}

// lowerTo replaces a bound by a value, if that gains. Its causes are asked for only if it is traced.
func (s *solver) lowerTo(bound *fixpoint.Node, value float64, causes func() fixpoint.Terms) {
	if !s.gains(*bound, value) {
		return
	}
	system := s.system
	*bound = system.Import(value, func() fixpoint.Expr {
		return fixpoint.Expr{System: system, Terms: scaled(causes(), system, value)}
	})
}

// parentsOf lists the hops before one. None stands for the source.
func (s *Solution) parentsOf(h int32) []int32 {
	if parents := s.net.Meetings[h]; parents != nil {
		return parents
	}
	return []int32{s.net.Hops[h].Parent}
}

// reach is the delay from a flow's source to a hop's server. Of replicas it is the slowest's, as the others may be lost.
func (s *Solution) reach(h int32) fixpoint.Terms {
	slowest := fixpoint.Node(none)
	for _, parent := range s.parentsOf(h) {
		if parent != none && s.value(s.hops[parent].total) >= s.value(slowest) {
			slowest = s.hops[parent].total
		}
	}
	return fixpoint.Terms{}.PlusIfAny(slowest, 1)
}

// addUp bounds the delay to the end of a hop by that before it and its own.
func (s *solver) addUp(h int32) {
	at := &s.hops[h]
	propagation := s.net.Servers[s.net.Hops[h].Server].PropagationParam()
	s.lower(&at.total, s.reach(h).Plus(at.span, 1).Plus(propagation, 1))
	s.lower(&at.total, fixpoint.Of(at.before).Plus(at.stay, 1).Plus(propagation, 1))
}

// jitter is how late a hop's frames may enter it, beyond their flow's own jitter too.
func (s *Solution) jitter(h int32) float64 {
	return max(s.value(s.hops[h].before)-s.net.LeastBefore(h), 0) + s.net.FlowOf(h).Jitter
}

// System holds every step, so that a bound can be traced.
func (s *Solution) System() *fixpoint.System { return s.system }

// Delay appends a bound on the delay from a flow's source to the end of the link after a hop.
func (s *Solution) Delay(last int32, terms []fixpoint.Term) ([]fixpoint.Term, bool) {
	return fixpoint.Add(terms, s.hops[last].total, 1), false
}

// HopDelay bounds the time from reaching a hop's server until the last bit has left it.
func (s *Solution) HopDelay(h int32) float64 { return s.value(s.hops[h].span) }

func finite(x float64) bool { return x < math.Inf(1) }
