package sim_test

import (
	"fmt"
	"math/rand/v2"
)

// crowded makes what method lp gains on: mostly periodic flows that go one way
// along a line or round a ring, so that several periods fall into a busy period.
func crowded(scheduler string, m mix) family {
	return func(random *rand.Rand) *spec {
		g := newGenerator(random, m)
		n, ring := 3+g.IntN(3), g.chance(0.5)
		for k := range n {
			g.Nodes[nodeName(k)] = &nodeSpec{}
			if ring || k > 0 {
				g.link((k+n-1)%n, k)
			}
		}
		for i := range 3 + g.IntN(4) {
			g.Flows[fmt.Sprint("f", i)] = g.crowdingFlow(n, ring)
		}
		g.addPorts()
		g.eachPort(func(p *portSpec) {
			p.Latency, p.MinLatency = p.Latency/4, p.MinLatency/4
			if p.Reorders = p.Reorders && g.chance(0.3); scheduler == "fifo" {
				p.Scheduler, p.PriorityMap = scheduler, nil
			}
		})
		if m == 0 {
			g.loadTo(oneOf(g, 0.5, 0.7, 0.8, 0.9))
		} else {
			g.setLoad()
		}
		g.addQueues()
		g.addGroup()
		return g.spec
	}
}

// crowdingFlow joins the line or the ring of n nodes at one of them, or by a link of its own.
func (g *generator) crowdingFlow(n int, ring bool) *flowSpec {
	first, hops := g.IntN(n), 1+g.IntN(n-1)
	if !ring {
		first = g.IntN(n - hops)
	}
	var path []string
	if g.chance(0.4) {
		station := len(g.Nodes)
		g.Nodes[nodeName(station)], path = &nodeSpec{}, []string{nodeName(station)}
		g.link(station, first)
	}
	for k := range hops + 1 {
		path = append(path, nodeName((first+k)%n))
	}
	f := &flowSpec{Paths: [][]string{path}, Priority: oneOf(g, 1, 1, 2, 2, 3), MaxPacket: oneOf(g, 125, 500, 1500, octets(g.around(64, 1500)))}
	f.MinPacket = oneOf(g, f.MaxPacket, f.MaxPacket, 64)
	if g.chance(0.15) {
		f.PriorityAt = map[string]int{oneOf(g, f.ports()...): g.IntN(priorities)}
	}
	if rate := g.around(2e6, 10e6); g.chance(0.8) {
		f.Packets = oneOf(g, 1, 1, 2, 3, 5)
		f.Period = nanos(float64(f.Packets) * float64(f.MaxPacket) * 8e9 / rate)
	} else {
		f.Arrival = []bucketSpec{{bps(rate), f.MaxPacket * octets(1+g.IntN(4))}}
	}
	return f
}

// generateTrains has, under a clock, several frames of one flow on one link, and
// frames from other links that come to the same queue while those do.
func generateTrains(random *rand.Rand) *spec {
	const period = 10_000_000
	g := newGenerator(random, withOffsets)
	g.Clock.Precision = oneOf[nanos](g, 0, 0, 100, 1000)
	sources, last := 2+g.IntN(2), 1+g.IntN(2)
	for k := range last + 1 + sources {
		g.Nodes[nodeName(k)] = &nodeSpec{}
	}
	var trunk []string
	for k := range last + 1 {
		if trunk = append(trunk, nodeName(k)); k > 0 {
			g.link(k-1, k)
		}
	}
	// train is how long the first flow's frames take at 100 Mbps, and all how long everybody's do.
	var train, all nanos
	for i := range sources {
		g.link(last+1+i, 0)
		f := &flowSpec{
			Paths: [][]string{append([]string{nodeName(last + 1 + i)}, trunk...)}, Priority: oneOf(g, 2, 2, 2, 3),
			Period: period, Offset: new(nanos(g.IntN(1 + int(train)))), Packets: oneOf(g, 1, 1, 3), MaxPacket: oneOf[octets](g, 125, 500, 1250),
		}
		f.MinPacket = oneOf(g, f.MaxPacket, f.MaxPacket, 64)
		each := 80 * nanos(f.MaxPacket+g.Overhead)
		if i == 0 {
			f.Packets = 3 + g.IntN(8)
			train = nanos(f.Packets) * each
		}
		g.Flows[fmt.Sprint("f", i)], all = f, all+nanos(f.Packets)*each
	}
	g.addPorts()
	g.eachPort(func(p *portSpec) {
		p.Rate, p.PriorityMap, p.Latency, p.MinLatency, p.Propagation = 100e6, nil, p.Latency/10, p.MinLatency/10, min(p.Propagation, 500)
	})
	if g.chance(0.6) {
		// The window closes about when the last frame is due.
		open := nanos(float64(all) * g.around(0.9, 1.5))
		g.Ports["n0->n1"].Gates = &gatesSpec{Entries: []entrySpec{{Open: []int{2, 3}, For: open}, {Open: []int{}, For: period/2 - open}}}
	}
	return g.spec
}
