package sim_test

import "math/rand/v2"

// cutting lets most nodes of a family's specs cut through.
func cutting(generate family) family {
	return func(random *rand.Rand) *spec {
		g := &generator{Rand: random, spec: generate(random)}
		header := oneOf[octets](g, 14, 32, 64, 200)
		g.eachPort(func(p *portSpec) {
			if g.chance(0.8) {
				p.CutThrough = header
			}
		})
		return g.spec
	}
}

// generateDrives has frames cross a line so far apart that they just can, or just cannot, all cut through.
func generateDrives(random *rand.Rand) *spec {
	const cycle, frame = 500_000, 20_000
	g := newGenerator(random, withOffsets)
	g.Clock.Precision = oneOf[nanos](g, 0, 0, 100, 1000)
	// The last two nodes are talkers beside the line.
	line := []string{"n0", "n1", "n2", "n3", "n4"}
	for k, before := range []int{0, 0, 1, 2, 3, 1, 2} {
		g.Nodes[nodeName(k)] = &nodeSpec{}
		g.link(before, k)
	}
	var offset nanos
	for i := range 2 + g.IntN(4) {
		size := oneOf[octets](g, 250, 250, 125, 500) - g.Overhead
		g.Flows[nodeName(i)+"f"] = &flowSpec{
			Paths:     [][]string{oneOf(g, line, line, line[:3], line[1:], append([]string{"n5"}, line[1:]...), append([]string{"n6"}, line[2:]...))},
			MaxPacket: size, MinPacket: oneOf(g, size, size, 64), Priority: oneOf(g, 1, 2, 3, 3, 3),
			Period: cycle * oneOf[nanos](g, 1, 1, 2), Offset: new(offset), Jitter: oneOf[nanos](g, 0, 0, 0, 2000),
		}
		offset += oneOf[nanos](g, 0, frame/2, frame, frame+1000, 2*frame, 3*frame)
	}
	g.addPorts()
	timing := portSpec{Latency: oneOf[nanos](g, 0, 500, 3000), CutThrough: oneOf[octets](g, 14, 32, 64)}
	timing.MinLatency = oneOf(g, 0, timing.Latency, timing.Latency)
	window := oneOf[nanos](g, 0, 3*frame, 6*frame, 15*frame)
	g.eachPort(func(p *portSpec) {
		*p = timing
		p.Rate = oneOf[bps](g, 100e6, 100e6, 100e6, 100e6, 100e6, 80e6, 1000e6)
		if window > 0 {
			p.Gates = &gatesSpec{Entries: []entrySpec{{Open: []int{1, 2, 3}, For: window}, {Open: oneOf(g, []int{0}, []int{0, 1}), For: cycle - window}}}
		}
		if g.chance(0.6) && window > 0 || g.chance(0.1) {
			p.Background = &backgroundSpec{MaxPacket: 1500}
		}
	})
	return g.spec
}
