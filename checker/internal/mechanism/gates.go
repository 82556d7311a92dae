package mechanism

import (
	"nclint/checker/internal/contract"
	"nclint/checker/internal/gate"
	"nclint/internal/quantity"
	"nclint/schema"
)

// gates are a port's schedule (802.1Qbv). The bounds here hold for any phases;
// package clock has those for known ones.
var gates = Mechanism{
	Name: "gates",
	Fields: []string{
		"Server.Gates", "Gates.Offset", "Gates.GuardBand", "Gates.Entries", "Gates.Cycle", "GateEntry.Open", "GateEntry.For",
	},
	Samples: []string{
		`ports: {$port: {gates: {entries: [{open: [$queue, 3], for: 450us}, {open: [$other, 0], for: 450us}, {open: [], for: 100us}]}}}`,
		`ports: {$port: {gates: {entries: [{open: [0, 1, 2, 3], for: 900us}, {open: [], for: 100us}]}}}`,
		`{clock: {precision: 1us}, ports: {$port: {gates: {offset: 70us, guard_band: 130us, entries: [{open: [$queue, $other, 0], for: 700us}, {open: [$other, 3], for: 300us}]}}}}`,
	},
	keeps: contract.Served | contract.Itemised | contract.OrdinaryNode | contract.OrdinaryLink |
		contract.Eager | contract.HopByHop,
	needs:      contract.JoinsAtOnce | contract.OneInterrupted,
	needsRanks: true,
	atPort:     func(p *port) bool { return p.stated.Gates != nil },
	setPort: func(p *port) {
		for k := range p.queues {
			p.addGate(&p.queues[k])
		}
	},
	finish: (*port).readGates,
}

// gated is the discipline of each queue of a port with a schedule.
type gated struct {
	contract.Gate
	// readings are those under which the queue keeps up.
	readings []reading
	// whole is the queue's windows without any loss, if it has a credit.
	whole *gate.Service
}

// A reading deals with the higher queues that are at times open too: it either
// cuts their windows out, or counts their traffic.
type reading struct {
	service *gate.Service
	counted []countedQueue
	// cuts is the bits that interruptions take besides those of the counted frames, beyond their long-term rate.
	cuts float64
}

// A countedQueue takes some multiple of its own bits.
type countedQueue struct {
	*queue
	weight float64
}

// A gateKey names one gate of a schedule.
type gateKey struct {
	gates *schema.Gates
	queue int
}

func (n *network) windowsOf(gates *schema.Gates, queue int) *gate.Windows {
	key := gateKey{gates, queue}
	if n.windows[key] == nil {
		n.windows[key] = gate.Of(gates, queue)
	}
	return n.windows[key]
}

func (p *port) addGate(q *queue) {
	stated := p.stated.Gates
	g := &gated{Gate: contract.Gate{
		Windows: p.net.windowsOf(stated, q.Priority),
		Frames:  p.framesOf(q),
		Cycle:   p.net.setting("gates", p.stated.Name, stated.Cycle, 0),
	}}
	longest := g.Windows.Longest()
	fits := g.Windows.Endless() || longest.Close-longest.Open >= max(g.Frames.Need(), 1)
	g.Unfit = len(q.Hops) > 0 && !q.Background && !fits
	p.net.Remembers = true
	q.Gate = &g.Gate
	q.serve("gates", g)
}

// framesOf gives the times that a queue's frames take on the wire.
func (p *port) framesOf(q *queue) gate.Frames {
	rate := p.server().Service[0].Rate
	frames := gate.Frames{Guard: gate.Up(quantity.Value(p.stated.Gates.GuardBand))}
	if q.Largest != none {
		frames.Longest = gate.Up(p.net.Values[q.Largest] / rate)
	}
	if frames.Guard > 0 {
		// Padding can make a frame outlast the guard band. Network.Unmodelled then says so.
		frames.Guard = max(frames.Guard, frames.Longest)
	}
	frames.Least = frames.Longest
	for _, h := range q.Hops {
		frames.Least = min(frames.Least, gate.Down(p.net.FlowOf(h).Charge()/rate))
	}
	return frames
}

// gatedOf is for a queue of a port with gates, which no other discipline can serve.
func gatedOf(q *queue) *gated { return q.discipline.(*gated) }

// share gives a queue the time that its gate is open, whoever else has it too.
// Credit is frozen while the gate is closed, so an idle slope reserves only that part.
func (g *gated) share(p *port, level []queue, _ float64) float64 {
	q := &level[0]
	speed := p.LineRate
	if q.Credit != nil {
		speed = q.Credit.Slope
	}
	if !g.Unfit {
		q.Capacity = speed * (float64(g.Windows.Open()) / float64(g.Windows.Cycle))
	}
	return 0
}

// readGates settles how each queue is bounded, from the top.
func (p *port) readGates() {
	p.addMAC()
	for k := range p.queues {
		q := &p.queues[k]
		g := gatedOf(q)
		// A clock can prove a schedule that uses all of its open time.
		q.Saturated = len(q.Hops) > 0 && (q.Background || g.Unfit || q.Rate > q.Capacity*(1+margin))
		if len(q.Hops) > 0 && !q.Saturated {
			g.read(p, q)
		}
	}
}

// read tries the queue with the windows of all higher queues cut out, and then
// with the traffic counted of those that have a bound.
func (g *gated) read(p *port, q *queue) {
	if q.Credit != nil {
		unblocked := func(_, _ gate.Time) gate.Time { return 0 }
		g.whole = gate.NewService(g.Windows, gate.Frames{}, unblocked, 0)
	}
	own := g.Windows
	if g.Preemptable != nil {
		own = g.Preemptable.Sure
	}
	allCut := own
	someCut := own
	var counted []*queue
	for k := range p.queues[:q.place] {
		above := &p.queues[k]
		windows := above.Gate.Windows
		if !own.Overlaps(windows) {
			continue
		}
		allCut = allCut.Without(windows)
		if len(gatedOf(above).readings) == 0 {
			someCut = someCut.Without(windows)
		} else {
			counted = append(counted, above)
		}
	}
	g.try(p, q, allCut, nil)
	if len(counted) > 0 {
		g.try(p, q, someCut, counted)
	}
	g.Unproven = len(g.readings) == 0
}

// try adds a reading, if the queue keeps up under it.
func (g *gated) try(p *port, q *queue, windows *gate.Windows, counted []*queue) {
	frames := g.Frames
	need := q.Rate
	if q.Credit != nil {
		// Credit grows while the first frame does not fit, so the slots must be able to spend it.
		need = q.Capacity * (1 - 2*margin)
	}
	if q.Credit != nil || len(counted) > 0 {
		frames.Least = 0 // A slot is no longer sure to hold whole frames of this queue.
	}
	if g.Preemptable != nil {
		frames = gate.Frames{} // The windows are those in which any frame fits, and its bits may leave in several.
	}
	var r reading
	var places []int
	higher := 0.0
	for _, above := range counted {
		weight := p.weightOf(above, q)
		vain := p.vainCuts(above, q)
		r.counted = append(r.counted, countedQueue{above, weight})
		r.cuts += vain
		places = append(places, above.place)
		higher += (weight*above.Rate + vain/windows.Cycle.Seconds()) / p.LineRate
	}
	if g.Preemptable != nil && len(counted) > 0 && p.mayInterrupt(counted[0]) {
		r.cuts += edgeCuts * cutCost
	}
	blocks := func(y, z gate.Time) gate.Time { return p.Blocks(q.place, places, y, z) }
	r.service = gate.NewService(windows, frames, blocks, higher)
	left := r.service.Left() * p.LineRate
	g.Sure = max(g.Sure, left)
	q.hasRoom = q.Capacity < left*(1-margin)
	if need < left*(1-margin) && (q.Rate < q.Capacity*(1-margin) || p.reservesEnough(q)) {
		g.readings = append(g.readings, r)
	}
}

// service is stated only where the queue has its windows to itself.
func (g *gated) service(p *port, q *queue) contract.Service {
	if q.Credit != nil || len(g.readings) == 0 || g.readings[0].counted != nil {
		return contract.Service{}
	}
	g.Wait = func(burst, rate float64) float64 {
		return g.readings[0].service.Delay(burst/p.LineRate, rate/p.LineRate, 0)
	}
	return contract.Service{Kind: contract.Windowed, Rate: p.LineRate, Blocking: none}
}
