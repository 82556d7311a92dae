package port

import (
	"cmp"

	"nclint/checker/internal/fixpoint"
	"nclint/checker/internal/gate"
	"nclint/checker/internal/model"
	"nclint/schema"
)

// A Gate is the mechanism of each queue of a port with a schedule (802.1Qbv).
// Its bounds hold for any phases; package clock has those for known ones.
type Gate struct {
	Windows *gate.Windows
	Frames  gate.Frames
	// Unfit says that the longest frame fits no window.
	Unfit bool
	// Sure is the long-term rate that the queue gets whatever the phases.
	// Unproven says that this is too little, though its Capacity is enough.
	Sure     float64
	Unproven bool

	// cycle is the Param that the wait for a window is put down to.
	cycle int32
	// speed is the idle slope, or else the line rate.
	speed    float64
	readings []reading
	// shaped is the queue's whole windows, if it has an idle slope.
	shaped *gate.Service
}

// A reading deals with the higher queues that are at times open too: it either
// cuts their windows out, or counts their traffic.
type reading struct {
	service *gate.Service
	counted []*Queue
}

// Gate is nil for a queue that has none.
func (q *Queue) Gate() *Gate {
	g, _ := q.mechanism.(*Gate)
	return g
}

// Cycle is the Param of the schedule's cycle.
func (g *Gate) Cycle() int32 { return g.cycle }

// Charge is the least that one of a flow's frames is taken to be, in bits. A
// periodic flow sends so many frames, and each is charged as a full one.
func Charge(flow *model.Flow) float64 {
	if flow.Frames > 0 {
		return flow.Packet
	}
	return flow.Shortest
}

func (n *Network) newGate(j int32, q *Queue) *Gate {
	server, rate := &n.spec.Servers[j], n.Servers[j].Service[0].Rate
	g := &Gate{Windows: n.windowsOf(server.Gates, q.Priority), cycle: n.setting("gates", server.Name, server.Gates.Cycle, 0)}
	g.speed = cmp.Or(valueOf(q.stated.IdleSlope), rate)
	if q.largest != none {
		g.Frames.Longest = gate.Up(n.Values[q.largest] / rate)
	}
	g.Frames.Least, g.Frames.Guard = g.Frames.Longest, gate.Up(valueOf(server.Gates.GuardBand))
	for _, h := range q.Hops {
		g.Frames.Least = min(g.Frames.Least, gate.Down(Charge(n.flowOf(h))/rate))
	}
	longest := g.Windows.Longest()
	g.Unfit = len(q.Hops) > 0 && !q.Background && !g.Windows.Endless() && longest.Close-longest.Open < max(g.Frames.Need(), 1)
	return g
}

// A gateKey names one gate of a schedule, which many ports may share.
type gateKey struct {
	gates *schema.Gates
	queue int
}

func (n *Network) windowsOf(gates *schema.Gates, queue int) *gate.Windows {
	key := gateKey{gates, queue}
	if n.windows[key] == nil {
		n.windows[key] = gate.Of(gates, queue)
	}
	return n.windows[key]
}

// share gives a queue the time that its gate is open, whoever else has it too.
// Credit is frozen while the gate is closed, so an idle slope reserves only that part.
func (g *Gate) share(_ *Network, level []Queue, _ float64) float64 {
	level[0].Capacity = 0
	if !g.Unfit {
		level[0].Capacity = g.speed * (float64(g.Windows.Open()) / float64(g.Windows.Cycle))
	}
	return 0
}

// readGates settles how each queue of a gated port is bounded.
func (p *Port) readGates() {
	for k := range p.Queues {
		q := &p.Queues[k]
		g := q.Gate()
		// A clock can prove a schedule that uses all of its open time.
		q.Saturated = len(q.Hops) > 0 && (q.Background || g.Unfit || q.Rate > q.Capacity*(1+margin))
		if len(q.Hops) > 0 && !q.Saturated {
			g.read(p, k)
		}
	}
}

// read finds the readings under which the port's queue k keeps up.
func (g *Gate) read(port *Port, k int) {
	q, frames := &port.Queues[k], g.Frames
	blocks := func(y, z gate.Time) (most gate.Time) {
		for m := range port.Queues[k+1:] {
			lower := port.Queues[k+1+m].Gate()
			most = max(most, lower.Windows.Blocks(y, z, lower.Frames.Longest))
		}
		return most
	}
	need := q.Rate
	if q.stated.IdleSlope != nil {
		// Credit grows while the first frame does not fit, so the slots must be able to spend it.
		frames.Least, need = 0, q.Capacity*(1-2*margin)
		g.shaped = gate.NewService(g.Windows, gate.Frames{}, func(_, _ gate.Time) gate.Time { return 0 }, 0)
	}
	try := func(windows *gate.Windows, counted []*Queue) {
		higher := 0.0
		for _, above := range counted {
			frames.Least, higher = 0, higher+above.Rate/port.lineRate
		}
		service := gate.NewService(windows, frames, blocks, higher)
		left := service.Left() * port.lineRate
		if g.Sure = max(g.Sure, left); need < left*(1-margin) && q.Rate < q.Capacity*(1-margin) {
			g.readings = append(g.readings, reading{service, counted})
		}
	}
	allCut, someCut := g.Windows, g.Windows
	var counted []*Queue
	for m := range port.Queues[:k] {
		above := &port.Queues[m]
		switch other := above.Gate(); {
		case !g.Windows.Overlaps(other.Windows):
		case len(other.readings) == 0:
			allCut, someCut = allCut.Without(other.Windows), someCut.Without(other.Windows)
		default:
			allCut, counted = allCut.Without(other.Windows), append(counted, above)
		}
	}
	if try(allCut, nil); len(counted) > 0 {
		try(someCut, counted)
	}
	g.Unproven = len(g.readings) == 0
}

func (g *Gate) write(w *writer, level []Queue) {
	q, system := &level[0], w.System
	rows := w.rowsOf(q)
	if len(g.readings) == 0 {
		rows.Backlog = system.Unbounded()
		return
	}
	burst := w.burstOf(q)
	if w.port.reorders && w.net.hasSeveralLinks(q) {
		burst = addParam(burst, w.spread, q.Rate)
	}
	wait := fixpoint.Node(none)
	if g.shaped != nil {
		wait = g.waitForCredit(w, q, burst)
	} else {
		for _, r := range g.readings {
			wait = system.Min(wait, gateWait{r.service, q.Rate, w.port.lineRate, system.Sum(burst), w.sum(w.aheadIn(r)), g.cycle, false}.row(system))
		}
	}
	w.waits[q] = fixpoint.Add(nil, wait, 1)
	span := system.Sum(addParam(fixpoint.Add(nil, wait, 1), w.latency, 1))
	// No more waits than arrives during the delay.
	rows.Backlog = system.Sum(fixpoint.Add(w.burstOf(q), span, q.Rate))
	for _, h := range q.Hops {
		w.Offer(h, span, rows.Backlog)
	}
}

// waitForCredit is the wait of the burst and the greatest credit together, sent
// at the idle slope whenever the gate is open.
func (g *Gate) waitForCredit(w *writer, q *Queue, burst []fixpoint.Term) fixpoint.Node {
	slope, rate, least := q.stated.IdleSlope.Value, w.port.lineRate, fixpoint.Node(none)
	for _, r := range g.readings {
		credit, lambda := r.service.Credit(g.Windows, slope/rate)
		least = w.System.Min(least, w.System.Sum(addParam(fixpoint.Add(nil, g.cycle, credit*rate/w.net.Values[g.cycle]), w.sum(w.aheadIn(r)), lambda)))
	}
	credit := w.rowsOf(q).Credit.Node
	w.System.Define(credit, fixpoint.Add(nil, least, 1))
	return gateWait{g.shaped, q.Rate, slope, w.System.Sum(fixpoint.Add(burst, credit, 1)), none, g.cycle, false}.row(w.System)
}

// burstOf is a queue's b, as its frames are charged. No link's cap applies, as
// short frames outrun their charge.
func (w *writer) burstOf(q *Queue) []fixpoint.Term {
	terms := make([]fixpoint.Term, 0, len(q.Hops)+1)
	for _, h := range q.Hops {
		flow := w.net.flowOf(h)
		if Charge(flow) == flow.Shortest {
			terms = fixpoint.Add(terms, w.Sources[h].LongTerm, 1)
		} else {
			terms = addParam(fixpoint.Add(terms, flow.BurstParam(0), 1), w.sum(w.jitterBefore(h, nil)), flow.Rate())
		}
	}
	return terms
}

// aheadIn is b_H = Σ (b_h + r_h·(J + D_h)): higher queues pile up behind their own gates.
func (w *writer) aheadIn(r reading) (terms []fixpoint.Term) {
	for _, above := range r.counted {
		terms = fixpoint.Add(append(terms, w.burstOf(above)...), w.spreadAndWait(above), above.Rate)
	}
	return terms
}
