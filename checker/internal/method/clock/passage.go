package clock

import (
	"sync"

	"nclint/checker/internal/gate"
	"nclint/checker/internal/model"
)

// A passage is a flow's parcels at one hop.
type passage struct {
	*release
	class                      *class
	early, late, soonest, gone series
	// before is the hop that it comes from by arc, or nil.
	before *passage
	arc    int32
	// unhindered is what late would be if the flow met no others on its way here.
	unhindered series
	// lost says that gone has no bound, and stranded that late has none either.
	lost, stranded bool
	// anyPhase is the hop's delay whatever the phases.
	anyPhase gate.Time
	// frame is the longest frame on the port's wire, and charge the least that one counts for.
	frame, charge gate.Time
	// sending is the least time from the start of a frame until it has arrived whole, but for propagation.
	sending gate.Time
	// link numbers the way in among those of the class, if frames come by it in single file.
	link int
	// sooner is how much its early is lowered by cut-through. cut is nil unless it may be sure to cut through.
	sooner gate.Time
	cut    *shortcut

	missOnce sync.Once
	miss     *Miss
}

// start gives a hop the intervals of parcels that meet no others.
func (s *Run) start(h int32, anyPhase float64) {
	p := s.passages[h]
	hop := &s.net.Hops[h]
	c := p.class
	p.anyPhase = gate.Up(anyPhase)
	if hop.Parent == none {
		skew := s.skewAtSource(p.flow)
		p.early = p.first.over(c.hyperperiod, c.minLatency-skew)
		p.late = p.last.over(c.hyperperiod, c.latency+skew)
	} else {
		before := s.passages[hop.Parent]
		p.before = before
		s.allowForCuts(h)
		p.early = before.soonest.over(c.hyperperiod, gate.Down(s.net.Servers[before.class.server].Propagation)-s.precision+p.leastLatency())
		p.late = before.gone.over(c.hyperperiod, s.lag(before, p))
	}
	p.unhindered = p.late
	// A parcel is never held back by others, since they may be absent, and another
	// then takes their window (Craciunas et al., RTNS 2016).
	p.soonest = p.early.plus(0)
	p.sending = gate.Down(s.net.LeastSending(h))
	for k, early := range p.early.times {
		p.soonest.times[k] = min(c.firstChance(early, p.flow.Shortest)+p.sending, horizon)
	}
	p.soonest.ascend()
	p.gone = p.late.plus(p.leastStay())
	for k, soonest := range p.soonest.times {
		p.gone.times[k] = max(p.gone.times[k], soonest)
	}
}

// skewAtSource is the most by which a talker's time differs from that of its first servers.
func (s *Run) skewAtSource(flow *model.Flow) gate.Time {
	if flow.OneClock {
		return 0
	}
	return s.precision
}

// lag is the most that it takes from leaving one port to joining the queue of the next.
func (s *Run) lag(from, to *passage) gate.Time {
	return gate.Up(s.net.Servers[from.class.server].Propagation) + s.precision + to.class.latency
}

// firstChance is never after the first instant from t on at which a frame may start.
func (c *class) firstChance(t gate.Time, bits float64) gate.Time {
	const mostWindows = 64
	if !c.windows.Alternates() || c.queue.Gate.Unfit {
		return t
	}
	need := max(gate.Down(bits/c.rate), c.guard-1)
	if c.piece > 0 {
		need = 0 // Some devices start a preemptable frame that does not fit.
	}
	for k, tried := c.windows.After(t), 0; tried < mostWindows; k, tried = k+1, tried+1 {
		w := c.windows.At(k)
		t = max(t, w.Open)
		if t+need <= w.Close {
			break
		}
	}
	return t
}

// waitAlone is how long a parcel that comes unhindered waits for its gate.
func (p *passage) waitAlone(parcel int) gate.Time {
	late := p.unhindered.at(parcel)
	return p.class.firstChance(late, p.flow.Packet) - late
}

// work is the longest that some parcels in a row take on the wire.
func (p *passage) work(parcels int) gate.Time {
	if parcels > 0 && p.flow.Frames > 0 {
		if frames := p.frames(parcels); frames*float64(p.frame) < float64(gate.Forever) {
			return gate.Time(frames) * p.frame
		}
	}
	return gate.Up(p.bits(parcels) / p.class.rate)
}

func (p *passage) setSizes() {
	if rate := p.class.rate; rate > 0 {
		p.frame = gate.Up(p.flow.Packet / rate)
		p.charge = gate.Down(p.flow.Charge() / rate)
	}
}
