package sim_test

import (
	"fmt"
	"maps"
	"math"
	"math/rand/v2"
)

// lines makes networks as people build them: switches in a row with stations on
// them, the same queues and gates on every port, and periodic flows with bursts.
func lines(m mix) family {
	return func(random *rand.Rand) *spec {
		g := newGenerator(random, m)
		if g.has(withGates) && g.Clock == nil && g.chance(0.5) {
			g.Clock = &clockSpec{oneOf[nanos](g, 0, 100, 1000)}
		}
		switches := 2 + g.IntN(3)
		for k := range 3 * switches {
			g.Nodes[nodeName(k)] = &nodeSpec{}
			if k >= switches {
				g.link(k, k%switches)
			} else if k > 0 {
				g.link(k-1, k)
			}
		}
		for i := range 2 + g.IntN(4) {
			g.Flows[fmt.Sprint("f", i)] = g.flowAlong(switches)
		}
		g.addPorts()
		g.equipAlike()
		return g.spec
	}
}

// anyLines has each of some mechanisms in half of its specs.
func anyLines(some, always mix) family {
	return func(random *rand.Rand) *spec { return lines(mix(random.Uint())&some | always)(random) }
}

// flowAlong goes from a station on one of some switches to one on a later switch.
func (g *generator) flowAlong(switches int) *flowSpec {
	first := oneOf(g, 0, 0, g.IntN(switches))
	last := oneOf(g, switches-1, switches-1, first+g.IntN(switches-first))
	path := []string{nodeName(switches + first)}
	for k := first; k <= last; k++ {
		path = append(path, nodeName(k))
	}
	f := &flowSpec{
		Paths:     [][]string{append(path, nodeName(2*switches+last))},
		Priority:  g.IntN(priorities),
		Packets:   oneOf(g, 1, 1, 1, 2, 4, 12),
		MaxPacket: oneOf[octets](g, 64, 128, 300, 1000, 1500),
	}
	f.MinPacket = oneOf(g, f.MaxPacket, f.MaxPacket, 64)
	// Each takes at most 6% of 100 Mbps.
	f.Period = oneOf[nanos](g, 250_000, 500_000, 1_000_000)
	for f.Period < nanos(f.Packets)*nanos(f.MaxPacket+g.Overhead)*1400 {
		f.Period *= 2
	}
	return f
}

// equipAlike gives all ports one set of queues, one background and one schedule.
func (g *generator) equipAlike() {
	const cycle = 1_000_000
	roles := g.roles()
	like := portSpec{Rate: 100e6, Latency: 3000, MinLatency: oneOf[nanos](g, 0, 3000), Queues: map[int]*queueSpec{}}
	if g.chance(0.7) {
		like.Background = &backgroundSpec{1522, -1}
	}
	if g.has(withGates) {
		own := oneOf[nanos](g, 150_000, 250_000, 400_000)
		shared := oneOf(g, []int{-1, 0, 1, 2}, []int{-1, 0, 1, 2}, []int{-1, 0, 1, 2, 3})
		like.Gates = &gatesSpec{Entries: []entrySpec{{Open: []int{3}, For: own}, {Open: shared, For: cycle - own}}}
		like.Gates.Entries[0].Hold = g.has(withPreemption) && g.chance(0.5)
		for q := range roles {
			roles[q] &= withCredit | withPreemption
		}
		roles[3] = 0
	}
	for q, role := range roles {
		if role != 0 {
			like.Queues[q] = g.usualQueue(role)
		}
	}
	if roles[0]&withPreemption != 0 && like.Background != nil {
		like.Queues[-1] = &queueSpec{Preemptable: true}
	}
	exact := g.chance(0.25)
	for name, p := range g.Ports {
		*p = like
		if exact && like.Gates == nil {
			g.reserveExactly(name)
		}
	}
}

// reserveExactly gives each shaped queue of a port the rate of its flows, rounded up.
func (g *generator) reserveExactly(port string) {
	p := g.Ports[port]
	p.Queues = maps.Clone(p.Queues)
	for number, q := range p.Queues {
		if rate := g.demandOn(port, number).rate; q.IdleSlope > 0 && rate > 0 {
			own := *q
			own.IdleSlope = bps(math.Ceil(rate))
			p.Queues[number] = &own
		}
	}
}

func (g *generator) usualQueue(role mix) *queueSpec {
	q := &queueSpec{ATS: role&withRegulators != 0, Preemptable: role&withPreemption != 0}
	switch {
	case role&withCredit != 0:
		q.IdleSlope = oneOf[bps](g, 16e6, 20e6, 25e6)
	case role&withQuanta != 0:
		q.Quantum = oneOf[octets](g, 1500, 3000, 4500)
	case role&withWeights != 0:
		q.Weight = 1 + g.IntN(4)
	case role&withSlots != 0:
		q.CQF = 2_000_000
	}
	return q
}
