package engine

import (
	"math"
	"slices"

	"nclint/checker/internal/compile"
	"nclint/checker/internal/contract"
	"nclint/checker/internal/fixpoint"
	"nclint/checker/internal/meter"
	"nclint/checker/internal/model"
	"nclint/internal/policing"
	"nclint/internal/quantity"
	"nclint/internal/tolerance"
	"nclint/schema"
)

// A policer counts a frame, padded but without overhead, when its last bit has
// come. It counts every copy, and those of each link get an equal part of its rate.

// PolicerTarget names the burst that a flow's policer at a node needs.
func PolicerTarget(spec *schema.Network, flow, node int) Target {
	return Target{PolicerBurst, flow*len(spec.Nodes) + node}
}

// NodeOf is the node of a PolicerTarget.
func NodeOf(spec *schema.Network, t Target) int { return t.Index % len(spec.Nodes) }

// PolicerOf is that of a PolicerTarget, or nil if the flow has none there.
func PolicerOf(spec *schema.Network, t Target) *schema.Policer {
	policers := spec.Flows[FlowOf(spec, t)].Policers
	k := slices.IndexFunc(policers, func(p schema.Policer) bool { return p.Node == NodeOf(spec, t) })
	if k < 0 {
		return nil
	}
	return &policers[k]
}

// A Meter is the least rate that passes all frames of a flow at a node, and the burst that this rate needs.
type Meter struct {
	Node        int
	Rate, Burst float64
}

// An inlet is the hops by which a flow comes to a node.
type inlet struct {
	node int
	hops []int32
}

// inlets lists them for each node that a flow comes to, in the order of its paths.
func (e *Engine) inlets(i int) (inlets []inlet) {
	if len(e.Spec.Nodes) == 0 {
		return nil
	}
	places := map[int]int{}
	for p, path := range e.Spec.Flows[i].Paths {
		nodes := e.Spec.NodesOf(path)[1:]
		for k, h := range e.hopsAlong(i, p) {
			at, known := places[nodes[k]]
			if !known {
				at = len(inlets)
				places[nodes[k]] = at
				inlets = append(inlets, inlet{node: nodes[k]})
			}
			if !slices.Contains(inlets[at].hops, h) {
				inlets[at].hops = append(inlets[at].hops, h)
			}
		}
	}
	return inlets
}

// hopsAlong lists those of one of a flow's paths.
func (e *Engine) hopsAlong(i, path int) []int32 {
	flow := &e.Net.Flows[i]
	hops := make([]int32, len(flow.Paths[path]))
	h := flow.Last[path]
	for k, j := range slices.Backward(flow.Paths[path]) {
		if flow.Replicated {
			isThere := func(hop model.Hop) bool { return int(hop.Server) == j }
			h = flow.FirstHop + int32(slices.IndexFunc(e.Net.Hops[flow.FirstHop:flow.EndHop], isThere))
		}
		hops[k] = h
		h = e.Net.Hops[h].Parent
	}
	return hops
}

// meteredHops are those that a PolicerTarget counts. There are none if only a detour comes to its node.
func (e *Engine) meteredHops(t Target) []int32 {
	for _, in := range e.inlets(FlowOf(e.Spec, t)) {
		if in.node == NodeOf(e.Spec, t) {
			return in.hops
		}
	}
	return nil
}

// MeteredRate is the long-term rate that the policer of a target counts.
func (e *Engine) MeteredRate(t Target) float64 {
	return e.meteredRate(FlowOf(e.Spec, t)) * float64(len(e.meteredHops(t)))
}

// Outruns says that the flow of a PolicerTarget is faster than its policer, so that no burst is enough.
func (e *Engine) Outruns(t Target) bool { return !policing.Covers(e.policedRate(t), e.MeteredRate(t)) }

// MeterFor is the Meter at the place of a PolicerTarget.
func (e *Engine) MeterFor(t Target) Meter {
	return e.meterAt(FlowOf(e.Spec, t), inlet{NodeOf(e.Spec, t), e.meteredHops(t)})
}

// Meters has one for each node that a flow comes to.
func (e *Engine) Meters(flow int) (meters []Meter) {
	for _, in := range e.inlets(flow) {
		meters = append(meters, e.meterAt(flow, in))
	}
	return meters
}

func (e *Engine) meterAt(i int, in inlet) Meter {
	rate := e.meteredRate(i) * float64(len(in.hops))
	return Meter{in.node, rate, e.burstOf(in.hops, rate, nil).Value}
}

// meteredRate is that of one copy of a flow.
func (e *Engine) meteredRate(i int) float64 { return e.Net.Flows[i].Rate() * e.declaredShare(i) }

// declaredShare is the part of a flow's arrival curve that is not overhead.
func (e *Engine) declaredShare(i int) float64 {
	if flow := &e.Net.Flows[i]; flow.Frames > 0 {
		return e.fullShare(flow)
	}
	return compile.ShareWithoutOverhead(e.Spec, &e.Spec.Flows[i])
}

// fullShare is the most of a flow's bits on a wire that is not overhead.
func (e *Engine) fullShare(flow *model.Flow) float64 {
	if flow.Packet == 0 {
		return 1
	}
	return 1 - quantity.Value(e.Spec.Overhead)/flow.Packet
}

func (e *Engine) policedRate(t Target) float64 {
	if policer := PolicerOf(e.Spec, t); policer != nil {
		return policer.Rate.Value
	}
	return e.MeteredRate(t)
}

// policerBound goes by the delays of one solver or, if that is nil, by all that any method knows.
func (e *Engine) policerBound(t Target, only *solver) Result {
	r := e.burstOf(e.meteredHops(t), e.policedRate(t), only)
	if r.query.hops == nil {
		r.Server = e.Spec.Flows[FlowOf(e.Spec, t)].Paths[0].Servers[0]
		return r
	}
	leadsThere := func(path schema.Path) bool { return slices.Contains(path.Servers, r.Server) }
	r.Path = slices.IndexFunc(e.Spec.Flows[FlowOf(e.Spec, t)].Paths, leadsThere)
	return r
}

func (e *Engine) policerWithin(t Target, limit float64) bool {
	return slices.ContainsFunc(e.Solvers.screening, func(s *solver) bool { return e.policerBound(t, s).Value <= limit }) ||
		tolerance.Within(e.policerBound(t, nil).Value, limit)
}

// burstOf is what a meter of some rate needs for some hops. The one that needs most lends its place and its method.
func (e *Engine) burstOf(hops []int32, rate float64, only *solver) Result {
	bound := e.Solvers.best
	if only != nil {
		bound = only.bound
	}
	rate /= float64(len(hops))
	sum := Result{Bound: Bound{Method: e.Method()}, burst: &burstParts{}}
	largest := math.Inf(-1)
	for k, h := range hops {
		delay := worstOf([]query{{hops: hops[k : k+1], delay: true, passing: true}}, bound)
		arrivals := e.arrivals(h, rate, delay.Value, only == nil)
		need := arrivals.Burst(rate)
		if need > largest {
			largest = need
			sum.Server = int(e.Net.Hops[h].Server)
			sum.Method = delay.Method
			sum.solver = delay.solver
			sum.query = delay.query
		}
		sum.Value += need
		sum.burst.add(e.Net.FlowOf(h), delay, need, e.declared(h, 0).Burst(rate))
	}
	return sum
}

// declared is a flow's own curve, for frames whose delays differ by some time.
func (e *Engine) declared(h int32, spread float64) *meter.Arrivals {
	flow := e.Net.FlowOf(h)
	a := &meter.Arrivals{Frame: flow.Packet * e.fullShare(flow), Alike: flow.Shortest == flow.Packet}
	if flow.Frames > 0 {
		a.Schedule = meter.Schedule{Frames: float64(flow.Frames), Period: flow.Period, Pace: flow.Pace, Jitter: flow.Jitter + spread}
		return a
	}
	share := e.declaredShare(int(e.Net.Hops[h].Flow))
	for _, bucket := range flow.Arrival {
		if bucket.Rate > 0 {
			bucket.Burst += bucket.Rate * spread
		}
		a.Buckets = append(a.Buckets, model.TokenBucket{Rate: share * bucket.Rate, Burst: share * bucket.Burst})
	}
	return a
}

// arrivals describes a hop's frames at the end of its link, to which they take up to some delay.
// If thorough, it also asks the clock, and the methods that bound bursts.
func (e *Engine) arrivals(h int32, rate, delay float64, thorough bool) *meter.Arrivals {
	net := e.Net
	flow := net.FlowOf(h)
	j := net.Hops[h].Server
	// A short frame is quicker than a full one. It leaves the meter less time to refill, but takes
	// less from it, so its lead counts only beyond the time that refills the difference.
	forgiven := 0.0
	if flow.Frames > 0 && rate > 0 {
		forgiven = (flow.Packet*e.fullShare(flow) - flow.MinPacket) / rate
	}
	// The delay counts the overhead on this link, and the least delay does not.
	trailer := quantity.Value(e.Spec.Overhead) * bitTime(net, h)
	spread := delay - net.Timings[h].Least - min(e.leadOfShortest(h), forgiven)
	if thorough && e.Solvers.ClockAt(h) != nil {
		run := e.Solvers.ClockAt(h)
		timed := min(delay-run.Least(h), run.Spread(h)-flow.Jitter)
		spread = min(spread, timed-min(e.leadAt(h), forgiven))
	}
	a := e.declared(h, max(spread-trailer, -flow.Jitter))

	share := e.fullShare(flow)
	onWire := func(burst, rate float64) {
		if burst < math.Inf(1) && rate < math.Inf(1) {
			a.Buckets = append(a.Buckets, model.TokenBucket{Rate: share * rate, Burst: share * burst})
		}
	}
	// The frames of one flow share a queue, and so never interrupt each other.
	if port := &net.Ports[j]; port.Has(contract.OneInterrupted) {
		onWire(flow.Packet, port.OutputRate)
		a.Schedule.SpaceOut(flow.Packet / port.OutputRate)
	}
	if !thorough {
		return a
	}
	for _, limit := range e.Solvers.capsAfter(h) {
		onWire(limit.Burst, limit.Rate)
	}
	for _, solved := range append(e.Solvers.wholeCurves(), e.Solvers.afterClockAt(j)...) {
		onWire(solved.Leaving(h).Value(), flow.Rate())
		if q := net.QueueOf(h); q != nil && q.Credit != nil && q.Credit.CapsOutput {
			credit := solved.Queue(j, int(net.Timings[h].Queue)).Credit
			onWire(solved.Value(credit.Node)+flow.Packet, credit.Slope)
		}
	}
	return a
}

// bitTime is what each further bit of a frame is sure to add to the least delay of a hop.
func bitTime(net *contract.Network, h int32) float64 {
	port := &net.Ports[net.Hops[h].Server]
	if !port.Has(contract.ArrivesWhole) || port.OutputRate <= 0 || isSlotted(net, h) || net.FlowOf(h).Packet == 0 {
		return 0
	}
	return 1 / port.OutputRate
}

// isSlotted says that a hop's least delay is that of slots, which a frame may wait for instead of being sent.
func isSlotted(net *contract.Network, h int32) bool {
	q := net.QueueOf(h)
	return net.Timings[h].Since != h || q != nil && q.Slot != nil
}

// leadAt is how much longer than the shortest a flow's largest frame is sure to take at one hop.
func (e *Engine) leadAt(h int32) float64 {
	flow := e.Net.FlowOf(h)
	return (flow.Packet*e.fullShare(flow) - flow.MinPacket) * bitTime(e.Net, h)
}

// leadOfShortest adds up leadAt, back to the source or to where replicas meet or slots begin.
func (e *Engine) leadOfShortest(h int32) (lead float64) {
	for ; h != model.None && !isSlotted(e.Net, h); h = e.Net.Hops[h].Parent {
		lead += e.leadAt(h)
	}
	return lead
}

// burstParts says what makes up the burst of a meter.
type burstParts struct {
	// declared is what the flow would need at its source.
	declared fixpoint.Terms
	// delays account for the rest, each for so many bits.
	delays []result
	bits   []float64
}

func (p *burstParts) add(flow *model.Flow, delay result, need, atSource float64) {
	if atSource < need && delay.Value > 0 && !math.IsInf(delay.Value, 1) {
		p.delays = append(p.delays, delay)
		p.bits = append(p.bits, need-atSource)
		need = atSource
	}
	if burst := flow.Arrival[flow.LongTerm].Burst; burst > 0 {
		p.declared = p.declared.Plus(flow.BurstParam(flow.LongTerm), need/burst)
	}
}

// trace shares out what the frames gain on each other as the shares of their delay.
func (p *burstParts) trace(effort fixpoint.Effort) []fixpoint.Term {
	terms := slices.Clone(p.declared)
	for k, delay := range p.delays {
		shares := varying(delay.solver.net, delay.query.hops[0], delay.solver.expr(delay.query).Trace(effort))
		total := fixpoint.Dot(shares, delay.solver.net.Values)
		for _, share := range shares {
			terms = terms.Plus(share.Node, share.Weight*p.bits[k]/total)
		}
	}
	return merged(terms)
}

// varying leaves out of a hop's delay what is the same for each frame, unless that is all of it.
func varying(net *contract.Network, h int32, terms []fixpoint.Term) []fixpoint.Term {
	terms = slices.DeleteFunc(terms, func(term fixpoint.Term) bool { return term.Node == model.One })
	rest := slices.DeleteFunc(slices.Clone(terms), func(term fixpoint.Term) bool {
		param := net.Params[term.Node]
		isOwn := (param.Kind == model.Burst || param.Kind == model.Packet) && param.Index == net.Hops[h].Flow
		return param.Kind == model.Propagation || isOwn && net.FlowOf(h).Frames == 1
	})
	if fixpoint.Dot(rest, net.Values) > 0 {
		return rest
	}
	return terms
}
