package mechanism

import (
	"math"
	"slices"

	"nclint/checker/internal/contract"
	"nclint/checker/internal/curve"
	"nclint/checker/internal/fixpoint"
	"nclint/checker/internal/model"
)

// A contention is frames of one port that keep their order, and all that they may wait for on its bus.
type contention struct {
	*bus
	net *network
	// own may be empty. The wait is then that of any frame of those ahead, in any order.
	own, ahead []stream
	// overtaking is the time by which a frame of own may come later than another, and still go first.
	overtaking float64
	// blocking is the Param of a lower frame, or none.
	blocking int32
	rivals   []rival
}

// A rival is another port of the bus. Its streams are as its hops.
type rival struct {
	*sender
	streams []stream
}

func (inTurns) write(w *writer, level []queue) {
	q := &level[0]
	rows := w.rowsOf(q)
	if q.Background || q.Saturated {
		rows.Backlog = w.System.Unbounded()
		return
	}
	c := w.newContention(q.Hops, w.port.hopsAbove(q), !w.net.KeepsOrder(q.Queue))
	c.blocking = q.Blocking
	rows.Backlog = w.System.Sum(w.offerTurns(c, q.Hops))
	if !q.Has(contract.JoinsAtOnce) {
		w.addHeld(q)
	}
}

// anyOrderInTurns is the Writer of a port on a bus that has no queues.
type anyOrderInTurns struct{ port *port }

// Write lets all other flows go first.
func (a anyOrderInTurns) Write(rows *contract.Rows, _ curve.Formula) {
	// mostApart is how many hops are worth a bound each.
	const mostApart = 16
	p := a.port
	w := writer{Rows: rows, net: p.net, port: p}
	hops := p.server().Hops
	switch {
	case p.Share.Saturated:
	case len(hops) > mostApart:
		w.offerTurns(w.newContention(nil, hops, false), hops)
	default:
		for k, h := range hops {
			others := slices.Concat(hops[:k], hops[k+1:])
			w.offerTurns(w.newContention(hops[k:k+1], others, len(p.net.Disorder(h)) > 0), hops[k:k+1])
		}
	}
}

// Classes states none.
func (anyOrderInTurns) Classes() []contract.Class { return nil }

// Together states no curve.
func (anyOrderInTurns) Together([]int) contract.Class { return contract.Class{} }

func (w *writer) newContention(own, ahead []int32, reorders bool) *contention {
	c := &contention{bus: w.net.busOf(w.port), net: w.net, own: w.joining(own), ahead: w.joining(ahead), blocking: none}
	if reorders {
		c.overtaking = c.own[0].spread
	}
	for _, s := range c.senders {
		if s.port == w.port {
			continue
		}
		// A frame that takes the bus within some time came up to its delay before that or, if it is cut through, a little after.
		streams := w.joining(s.hops)
		for k, h := range s.hops {
			streams[k].delay = w.SpanOf(h)
			streams[k].spread = (c.hold+c.propagation)/c.rate + max(-s.MinLatency, 0)
		}
		c.rivals = append(c.rivals, rival{s, streams})
	}
	return c
}

// joining gives the frames of some hops as they join their queues.
func (w *writer) joining(hops []int32) []stream {
	streams := make([]stream, len(hops))
	for k, h := range hops {
		s := stream{Flow: w.net.FlowOf(h), Source: w.Sources[h], jitter: none, delay: none}
		if s.Frames > 0 {
			s.jitter = w.sumIfAny(w.JitterBefore(h, nil))
		}
		if j := w.net.Hops[h].Server; !w.net.Timings[h].Held {
			s.spread = max(w.net.Servers[j].Service[0].Latency-w.net.Ports[j].MinLatency, 0)
		}
		streams[k] = s
	}
	return streams
}

// offerTurns gives some hops the wait of a contention, and gives the sum of their backlogs.
func (w *writer) offerTurns(c *contention, hops []int32) (backlogs fixpoint.Terms) {
	smooth := w.System.Min(c.byLines(w.System, true), c.byLines(w.System, false))
	smooth = w.System.Min(smooth, w.busyBus(c.bus))
	if smooth == none {
		smooth = w.System.Unbounded()
	}
	wait := wholeTurns{c, smooth}
	terms := fixpoint.Of(w.System.Function(wait, wait.inputs()))
	if !w.net.Timings[hops[0]].Held {
		terms = w.net.addLatency(terms, w.port.index)
	}
	span := w.System.Sum(terms)
	for k, s := range w.joining(hops) {
		backlog := w.System.Sum(fixpoint.Of(s.Source.LongTerm).Plus(span, s.Rate()))
		if s.Frames > 0 {
			backlog = w.System.Min(backlog, w.System.Function(framesWithin{s, span}, s.inputs(fixpoint.Of(span))))
		}
		w.Offer(hops[k], span, backlog)
		backlogs = backlogs.Plus(backlog, 1)
	}
	return backlogs
}

// A busLine is so many bits, and a slope for each second of some time.
type busLine struct {
	bits  fixpoint.Terms
	slope float64
}

// add charges for each bit and each frame of a stream, by its long-term bucket.
func (l *busLine) add(s *stream, perBit, perFrame float64) {
	rate := s.Rate()
	perFullBit := perFrame / s.Charge()
	if s.Frames > 0 {
		// Its present curve counts bits, which short frames leave unused.
		l.bits = l.bits.Plus(s.BurstParam(s.Flow.LongTerm), perFullBit).PlusIfAny(s.jitter, rate*perFullBit)
		l.bits = l.bits.Plus(s.Source.LongTerm, perBit)
	} else {
		l.bits = l.bits.Plus(s.Source.LongTerm, perBit+perFullBit)
	}
	slope := rate * (perBit + perFullBit)
	l.bits = l.bits.PlusIfAny(s.delay, slope).Plus(model.One, slope*s.spread)
	l.slope += slope
}

// over gives a node for the bits at the rate that the slope leaves.
func (l *busLine) over(system *fixpoint.System, rate float64) fixpoint.Node {
	for k := range l.bits {
		l.bits[k].Weight /= rate - l.slope
	}
	return system.Sum(l.bits)
}

// byLines bounds the wait with k ≤ (n + m − 1)/m, or gives none. Each rival is
// charged in the way that costs least in the long run or, unless byTraffic, for all its turns.
func (c *contention) byLines(system *fixpoint.System, byTraffic bool) fixpoint.Node {
	turns := 0.0
	for _, s := range slices.Concat(c.own, c.ahead) {
		turns += s.Rate() / s.Charge() / c.frames
	}
	var line busLine
	round := c.emptyRound()
	for k := range c.rivals {
		round += c.chargeRival(&line, &c.rivals[k], turns, byTraffic)
	}
	for k := range c.ahead {
		line.add(&c.ahead[k], 1, round/c.frames)
	}
	var own busLine
	for _, s := range c.own {
		s.spread = c.overtaking
		own.add(&s, 1, round/c.frames)
	}
	if line.slope+own.slope >= c.rate*(1-margin/2) {
		return none
	}
	param, bits := c.first()
	line.bits = append(line.bits, own.bits...).Plus(param, bits/c.net.Values[param])
	line.bits = line.bits.Plus(c.param, round*(1-1/c.frames)/c.opportunity)
	return line.over(system, c.rate)
}

// first is the most that is left of the port's own turn when a wait begins, and its Param.
// A node that keeps the bus for a further frame sends that at once.
func (c *contention) first() (param int32, bits float64) {
	if c.blocking != none && c.net.Values[c.blocking] > c.opportunity {
		return c.blocking, c.net.Values[c.blocking]
	}
	return c.param, c.opportunity
}

// chargeRival gives what a rival adds to each round, which pays for frames up to
// some size. It adds to a line what longer ones take beyond that.
func (c *contention) chargeRival(line *busLine, r *rival, turns float64, byTraffic bool) (perRound float64) {
	amountOf := func(k int) amount { return c.net.amountPerSecond(r.hops[k]) }
	if !byTraffic {
		amountOf = func(int) amount { return amount{math.Inf(1), math.Inf(1)} }
	}
	size := c.addTurns(&tally{}, r.sender, turns, amountOf)
	perRound = c.frames * (size - c.saved())
	perFrame, perTurn := c.pauses()
	if !byTraffic || r.background > 0 || c.net.frameRate(r.hops)*perFrame >= turns*perTurn {
		perRound += perTurn
		perFrame = 0
	}
	for k := range r.streams {
		line.add(&r.streams[k], max(1-size/r.streams[k].Packet, 0), perFrame)
	}
	return perRound
}

// busyBus bounds the time in which the ports without background always have a
// frame: at most one round comes before each. That rests on no port's delay, and
// so holds where their waits would chase each other. It may be none.
func (w *writer) busyBus(b *bus) fixpoint.Node {
	if w.port.stated.Background != nil {
		return none
	}
	_, perTurn := b.pauses()
	round := b.emptyRound() + b.opportunity + b.hold
	var streams []stream
	for _, s := range b.senders {
		if s.background == 0 {
			streams = append(streams, w.joining(s.hops)...)
			continue
		}
		largest := w.net.Values[w.net.Larger(s.Blocking, w.net.LargestPacket(s.hops))]
		round += b.frames*max(largest-b.saved(), 0) + perTurn
	}
	var line busLine
	for k := range streams {
		line.add(&streams[k], 1, round)
	}
	if line.slope >= b.rate*(1-margin) {
		return none
	}
	return line.over(w.System, b.rate)
}
