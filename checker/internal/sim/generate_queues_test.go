package sim_test

import (
	"fmt"
	"maps"
	"math/rand/v2"
	"slices"
)

// roles says, for each queue, which mechanisms it has.
type roles [priorities]mix

func (g *generator) roles() (r roles) {
	var turns []mix
	for _, m := range []mix{withQuanta, withWeights} {
		if g.has(m) {
			turns = append(turns, m)
		}
	}
	if len(turns) > 0 {
		kind, lowest := oneOf(g, turns...), g.IntN(2)
		for q := range min(priorities-lowest, 2+g.IntN(3)) {
			r[lowest+q] = kind
		}
	}
	express := 1 + g.IntN(priorities-1)
	for q := range r {
		switch {
		case g.has(withPreemption) && q < express:
			r[q] |= withPreemption
			if r[q] == withPreemption && g.has(withCredit) && g.chance(0.6) {
				r[q] |= withCredit
			}
		case r[q] != 0:
		case g.has(withSlots) && q > 0 && g.chance(0.5):
			r[q] = withSlots
		case g.has(withCredit) && g.chance(0.6):
			r[q] = withCredit
		}
		if g.has(withRegulators) && r[q] != withSlots && g.chance(0.7) {
			r[q] |= withRegulators
		}
	}
	return r
}

// addQueues gives most ports the same roles, as networks have them, and some their own or none.
func (g *generator) addQueues() {
	usual, background, slot := g.roles(), oneOf(g, 0, 0.5, 1), 0.0
	for _, name := range g.portNames() {
		slot = max(slot, (g.demandOn(name, wholePort).burst+6000)*1e9/float64(g.Ports[name].Rate))
	}
	slot *= g.around(0.8, 3)
	for _, name := range g.portNames() {
		p := g.Ports[name]
		if p.Scheduler != "" {
			continue
		}
		r := usual
		if g.chance(0.2) {
			r = oneOf(g, roles{}, g.roles())
		}
		if g.chance(background) {
			g.addBackground(name, r)
		}
		if g.has(withGates) && g.chance(0.7) {
			g.addGates(name)
			for q := range r {
				r[q] &= withCredit | withPreemption
			}
			if r[0]&withPreemption != 0 {
				g.addHolds(p.Gates, r)
			}
		}
		p.Queues = map[int]*queueSpec{}
		for q, role := range r {
			if role != 0 {
				p.Queues[q] = g.queue(name, q, role, nanos(slot*oneOf(g, 1.0, 1, 1, 1, 1, 2)))
			}
		}
		if r[0]&withPreemption != 0 {
			p.MinFragment = oneOf[octets](g, 0, 0, 128, 192, 256)
			if p.Background != nil && p.Background.Priority < 0 {
				p.Queues[-1] = &queueSpec{Preemptable: true}
			}
		}
	}
}

// addBackground puts it below all flows, or in a queue that holds it in check.
func (g *generator) addBackground(name string, r roles) {
	background := &backgroundSpec{oneOf[octets](g, 100, 500, 1522), -1}
	for q, role := range r {
		if role&(withCredit|withQuanta|withWeights) != 0 && g.demandOn(name, q).rate == 0 && g.chance(0.4) {
			background.Priority = q
		}
	}
	g.Ports[name].Background = background
}

func (g *generator) queue(port string, number int, role mix, slot nanos) *queueSpec {
	q := &queueSpec{ATS: role&withRegulators != 0, Preemptable: role&withPreemption != 0}
	switch p := g.Ports[port]; {
	case role&withCredit != 0:
		need := g.demandOn(port, number).rate
		if need == 0 {
			need = float64(p.Rate) / 20
		}
		if p.Gates != nil {
			need /= max(0.05, p.Gates.shareOf(number))
		}
		q.IdleSlope = min(p.Rate, oneOf(g, bps(need*1.02), bps(need*g.around(1, 2)), bps(need*g.around(1, 5)), p.Rate/2, p.Rate))
	case role&withQuanta != 0:
		q.Quantum = oneOf(g, 1500, octets(g.around(30, 4000)))
	case role&withWeights != 0:
		q.Weight = 1 + g.IntN(4)
	case role&withSlots != 0:
		q.CQF = slot
	}
	return q
}

func (gates *gatesSpec) shareOf(queue int) float64 {
	var open, cycle nanos
	for _, entry := range gates.Entries {
		if cycle += entry.For; slices.Contains(entry.Open, queue) {
			open += entry.For
		}
	}
	return float64(open) / float64(cycle)
}

// addGates makes windows that overlap, wrap round the cycle, and now and then fit a frame exactly.
func (g *generator) addGates(name string) {
	p, cycle := g.Ports[name], oneOf(g, g.cycle, g.cycle, g.cycle, 2*g.cycle)
	frame := g.demandOn(name, wholePort).frame
	timeOf := func(bits float64) nanos { return (nanos(bits)*1e9 + nanos(p.Rate) - 1) / nanos(p.Rate) }
	gates := &gatesSpec{Offset: oneOf(g, 0, nanos(g.IntN(int(cycle))))}
	overlap := oneOf(g, 0, 0.3, 0.6)
	for entries, left := 2+g.IntN(4), cycle; entries > 0 && left > 0; entries-- {
		entry := entrySpec{Open: []int{}, For: left}
		if entries > 1 {
			entry.For = min(left, oneOf(g, timeOf(frame)*nanos(1+g.IntN(2)), nanos(float64(left)*g.around(0.5, 1.5))/nanos(entries)))
		}
		for q := -1; q < priorities; q++ {
			if g.chance(overlap) {
				entry.Open = append(entry.Open, q)
			}
		}
		gates.Entries, left = append(gates.Entries, entry), left-entry.For
	}
	for q := -1; q < priorities; q++ {
		for range 3 {
			if entry := &gates.Entries[g.IntN(len(gates.Entries))]; entry.For >= timeOf(frame) {
				if !slices.Contains(entry.Open, q) {
					entry.Open = append(entry.Open, q)
				}
				break
			}
		}
	}
	if g.chance(0.25) {
		if p.Background != nil {
			p.Background.MaxPacket = min(p.Background.MaxPacket, octets(frame/8)-g.Overhead)
		}
		gates.GuardBand = timeOf(frame * oneOf(g, 1, 1.2))
	}
	p.Gates = gates
}

// addHolds mostly holds the entries that open no preemptable queue, with an advance that may be too short.
func (g *generator) addHolds(gates *gatesSpec, r roles) {
	if g.chance(0.35) {
		return
	}
	preemptable := func(q int) bool { return q < 0 || r[q]&withPreemption != 0 }
	for k := range gates.Entries {
		entry := &gates.Entries[k]
		entry.Hold = g.chance(0.15) || !slices.ContainsFunc(entry.Open, preemptable) && g.chance(0.8)
	}
	if g.chance(0.4) {
		gates.HoldAdvance = new(oneOf(g, 0, nanos(g.around(100, 30_000))))
	}
}

// generateSchedule makes what a synthesis tool would: each frame has a window of its
// own at each port, which opens when the frame is sure to be there and fits it exactly.
func generateSchedule(random *rand.Rand) *spec {
	g := newGenerator(random, withOffsets)
	g.Clock.Precision = oneOf[nanos](g, 0, 0, 100, 1000)
	g.addTopology()
	for i := range 1 + g.IntN(5) {
		size := oneOf(g, 64, 500, octets(g.around(64, 1500)))
		g.Flows[fmt.Sprint("f", i)] = &flowSpec{
			Paths:     [][]string{g.walk(nodeName(g.IntN(len(g.Nodes))), 1+g.IntN(4))},
			MaxPacket: size, MinPacket: oneOf(g, size, size, 64), Priority: oneOf(g, 2, 3, 3),
		}
	}
	g.addPorts()
	g.eachPort(func(p *portSpec) {
		p.Rate, p.PriorityMap, p.Gates = oneOf[bps](g, 100e6, 1000e6), nil, &gatesSpec{}
		if g.chance(0.5) {
			p.Background = &backgroundSpec{MaxPacket: 1522}
		}
	})
	// busy is where each port's schedule ends so far.
	busy := map[string]nanos{}
	g.eachFlow(func(f *flowSpec) { g.place(f, busy) })
	cycle := slices.Max(slices.Collect(maps.Values(busy))) + oneOf[nanos](g, 0, 200_000)
	for name, p := range g.Ports {
		p.Gates.Entries = append(p.Gates.Entries, entrySpec{Open: []int{0}, For: cycle - busy[name]})
	}
	g.eachFlow(func(f *flowSpec) { f.Period = cycle })
	return g.spec
}

// place gives a flow the first offset at which it comes to each port after all windows so far.
func (g *generator) place(f *flowSpec, busy map[string]nanos) {
	ports := portsOf(f.Paths[0])
	timeOf := func(p *portSpec, size octets) nanos { return nanos(size) * 8e9 / nanos(p.Rate) }
	var offset, soonest, latest nanos
	var opens []nanos
	for _, name := range ports {
		p := g.Ports[name]
		offset = max(offset, busy[name]-soonest-p.MinLatency)
		opens = append(opens, latest+p.Latency)
		soonest = latest + p.Latency + timeOf(p, f.MinPacket) + p.Propagation - g.Clock.Precision
		latest += p.Latency + timeOf(p, f.MaxPacket+g.Overhead) + p.Propagation + g.Clock.Precision
	}
	offset += oneOf[nanos](g, 0, 0, 5000)
	f.Offset = &offset
	for k, name := range ports {
		p := g.Ports[name]
		length := timeOf(p, f.MaxPacket+g.Overhead)
		p.Gates.Entries = append(p.Gates.Entries, entrySpec{Open: []int{0}, For: offset + opens[k] - busy[name]}, entrySpec{Open: []int{f.Priority}, For: length})
		busy[name] = offset + opens[k] + length
	}
}

// generateHeldSchedule is an exact schedule whose background is preemptable, and mostly held for the windows.
func generateHeldSchedule(random *rand.Rand) *spec {
	s := generateSchedule(random)
	for _, p := range inOrder(s.Ports) {
		p.Background = &backgroundSpec{MaxPacket: 1522}
		p.Queues = map[int]*queueSpec{0: {Preemptable: true}}
		holds := random.IntN(8) > 0
		for k := range p.Gates.Entries {
			entry := &p.Gates.Entries[k]
			entry.Hold = holds && entry.Open[0] != 0
		}
	}
	return s
}

// generateMovedSchedule moves one port's gates of an exact schedule by 100 ns.
func generateMovedSchedule(random *rand.Rand) *spec {
	s := generateSchedule(random)
	ports := inOrder(s.Ports)
	ports[random.IntN(len(ports))].Gates.Offset = []nanos{100, inOrder(s.Flows)[0].Period - 100}[random.IntN(2)]
	return s
}
