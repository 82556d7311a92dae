package sim_test

import (
	"fmt"
	"math/rand/v2"
	"slices"
)

// generateLadder has replicas that use rungs both ways, and go to several nodes.
// Node 0 is at its foot, and each rung joins an odd node and the next.
func generateLadder(random *rand.Rand) *spec {
	g := newGenerator(random, mix(random.Uint())&(withUnranked|withCredit|withPreemption))
	rungs := 1 + g.IntN(2)
	head := 2*rungs + 1
	for k := range head + 1 {
		g.Nodes[nodeName(k)] = &nodeSpec{ReceiveLatency: oneOf[nanos](g, 0, 0, 7000)}
	}
	for k := 1; k < head; k += 2 {
		g.link(max(0, k-2), k)
		g.link(k-1, k+1)
		g.link(k, k+1)
	}
	g.link(head-2, head)
	g.link(head-1, head)
	for i := range 1 + g.IntN(4) {
		f := g.flow()
		if i == 0 || g.chance(0.5) {
			f.Paths = nil
			f.PriorityAt = nil
			f.Replicas = g.climbs(rungs)
		}
		g.Flows[fmt.Sprint("f", i)] = f
	}
	g.addPorts()
	g.setLoad()
	g.addQueues()
	return g.spec
}

// climbs are paths up a ladder. The first two cross every rung, each its own way.
func (g *generator) climbs(rungs int) (paths [][]string) {
	for p := range 2 + g.IntN(3) {
		path := []string{nodeName(0)}
		side := p % 2
		for rung := range rungs {
			path = append(path, nodeName(2*rung+1+side))
			if p < 2 || g.chance(0.5) {
				side = 1 - side
				path = append(path, nodeName(2*rung+1+side))
			}
		}
		path = append(path, nodeName(2*rungs+1))
		if p >= 2 {
			path = slices.Clip(path[:2+g.IntN(len(path)-1)])
		}
		paths = append(paths, path)
	}
	return paths
}
