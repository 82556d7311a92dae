package fluid_test

import (
	"math"
	"math/rand/v2"
	"slices"

	"nclint/checker/internal/testing/fluid"
)

// A shape is the kind of graph that a network's arcs form.
type shape int

const (
	tree shape = iota
	feedForward
	ring
	cyclic
	// ethernet is a ring of switches with stations, given as nodes and links.
	ethernet
)

// A family is a kind of random network. The zero value has fluid trees with
// one-piece curves and unknown schedulers.
type family struct {
	shape shape
	// curves allows several buckets and pieces.
	curves bool
	// packets is the share of flows that are not fluid.
	packets float64
	// schedulers are those that servers draw from.
	schedulers []fluid.Scheduler
	// wires allows link rates and propagation.
	wires     bool
	multicast bool
	// rough allows cuts and overloaded servers.
	rough bool
}

type generator struct {
	family
	*rand.Rand
	*scenario
	// next lists where a path may go from each server.
	next [][]int
}

func (f family) generate(random *rand.Rand) *scenario {
	g := generator{family: f, Rand: random, scenario: &scenario{}}
	if f.shape == ethernet {
		g.drawSwitches()
	} else {
		g.drawArcs()
	}
	g.Servers = make([]fluid.Server, len(g.next))
	if f.packets == 1 && g.chance(0.3) {
		g.Overhead = g.between(0.1, 1)
	}
	for range 2 + g.IntN(5) {
		g.Flows = append(g.Flows, g.flow())
	}
	for j := range g.Servers {
		g.Servers[j] = g.server(j)
	}
	if f.shape == ethernet {
		g.agreeOnNodesAndLinks()
	}
	for range 2 {
		path := pick(g.Rand, g.Flows).Paths[0]
		k := g.IntN(len(path))
		members := g.FlowsAt(path[k])
		g.Shuffle(len(members), func(a, b int) { members[a], members[b] = members[b], members[a] })
		g.groups = append(g.groups, group{path[k], members[:(len(members)+1)/2+g.IntN(len(members))/2]})
		if f.rough && k > 0 && g.cuts == nil && g.chance(0.2) {
			g.cuts = [][2]int{{path[k-1], path[k]}}
		}
	}
	return g.scenario
}

func pick[T any](random *rand.Rand, items []T) T { return items[random.IntN(len(items))] }

func (g generator) chance(p float64) bool { return g.Float64() < p }

// between rounds, so that a failing spec is easy to read.
func (g generator) between(low, high float64) float64 { return round(low + (high-low)*g.Float64()) }

func round(x float64) float64 { return math.Round(x*100) / 100 }

// upTo is often zero, an edge that every formula must survive.
func (g generator) upTo(high float64) float64 {
	if g.chance(0.15) {
		return 0
	}
	return g.between(high/20, high)
}

func (g *generator) drawArcs() {
	n := 2 + g.IntN(4)
	if g.shape != tree {
		n = 3 + g.IntN(3)
	}
	// Servers are shuffled, so that nothing can rely on the order of the spec.
	label := g.Perm(n)
	g.next = make([][]int, n)
	for k, j := range label {
		switch later := label[k+1:]; {
		case g.shape == tree && len(later) > 0:
			g.next[j] = []int{later[g.IntN(min(2, len(later)))]}
		case g.shape == feedForward:
			g.next[j] = later[:min(2, len(later))]
		case g.shape == ring:
			g.next[j] = []int{label[(k+1)%n]}
		case g.shape == cyclic:
			g.next[j] = []int{label[(k+1)%n], label[(k+1)%n], label[(k+2+g.IntN(n-2))%n]}
		}
	}
}

func (g *generator) drawSwitches() {
	switches := 3 + g.IntN(3)
	join := func(a, b int) { g.ports = append(g.ports, [2]int{a, b}, [2]int{b, a}) }
	for node := range switches {
		join(node, (node+1)%switches)
	}
	for station := range 2 {
		join(switches+station, g.IntN(switches))
	}
	g.next = make([][]int, len(g.ports))
	for j, port := range g.ports {
		for k, onward := range g.ports {
			if onward[0] == port[1] {
				g.next[j] = append(g.next[j], k)
			}
		}
	}
}

// extend walks on from a path, and never comes back to a server or a node.
func (g generator) extend(path []int) []int {
	path = slices.Clone(path)
	for !g.chance(0.15) {
		free := slices.DeleteFunc(slices.Clone(g.next[path[len(path)-1]]), func(k int) bool {
			return slices.ContainsFunc(path, func(j int) bool { return j == k || g.ports != nil && g.ports[j][0] == g.ports[k][1] })
		})
		if len(free) == 0 {
			break
		}
		path = append(path, pick(g.Rand, free))
	}
	return path
}

func (g generator) paths() [][]int {
	first := g.IntN(len(g.next))
	if g.shape == ethernet && g.chance(0.6) {
		// Ports with even numbers lead one way round, which makes cycles likely.
		first -= first % 2
	}
	paths := [][]int{g.extend([]int{first})}
	for g.multicast && len(paths) < 3 && g.chance(0.4) {
		trunk := pick(g.Rand, paths)
		branch := g.extend(trunk[:1+g.IntN(len(trunk))])
		if !slices.ContainsFunc(paths, func(path []int) bool { return slices.Equal(path, branch) }) {
			paths = append(paths, branch)
		}
	}
	return paths
}

func (g generator) flow() fluid.Flow {
	flow := fluid.Flow{Paths: g.paths()}
	if slices.Contains(g.schedulers, fluid.Priority) {
		flow.Priority = g.IntN(3)
	}
	bucket := fluid.Bucket{Rate: g.upTo(5), Burst: g.upTo(10)}
	if g.chance(g.packets) {
		flow.MaxPacket = g.between(1, 6)
		if g.Overhead > 0 || g.chance(0.3) {
			flow.MinPacket = g.between(flow.MaxPacket/2, flow.MaxPacket)
		}
		if g.chance(0.5) {
			flow.Period, flow.Jitter, flow.Packets = g.between(1.5, 6), g.upTo(4), 1+g.IntN(2)
			return flow
		}
		bucket.Burst = round(flow.MaxPacket * pick(g.Rand, []float64{1, 1.5, 2, 3}))
	}
	flow.Arrival = []fluid.Bucket{bucket}
	for g.curves && len(flow.Arrival) < 3 && g.chance(0.5) {
		bucket = fluid.Bucket{Rate: round(bucket.Rate + g.between(0.5, 8)), Burst: g.between(flow.MaxPacket, bucket.Burst)}
		flow.Arrival = slices.Insert(flow.Arrival, g.IntN(len(flow.Arrival)+1), bucket)
	}
	return flow
}

func (g generator) server(j int) fluid.Server {
	utilization := g.between(0.2, 0.95)
	if g.shape == cyclic {
		// Heavily loaded cycles mostly have no bound to test.
		utilization = g.between(0.1, 0.7)
	}
	if (g.shape == tree || g.shape == feedForward) && g.chance(0.1) {
		// A critical server still has finite bounds.
		utilization = 1
	}
	if g.rough && g.chance(0.04) {
		utilization = 1.3
	}
	piece := fluid.Piece{Rate: round(max(1, g.load(j)/utilization)), Latency: g.upTo(1)}
	server := fluid.Server{Service: []fluid.Piece{piece}}
	if g.shape != ethernet {
		for lower := piece; g.curves && len(server.Service) < 3 && g.chance(0.5); {
			lower = fluid.Piece{Rate: g.between(lower.Rate/4, lower.Rate), Latency: g.upTo(lower.Latency)}
			server.Service = slices.Insert(server.Service, g.IntN(len(server.Service)+1), lower)
		}
	}
	if len(g.schedulers) > 0 {
		server.Scheduler = pick(g.Rand, g.schedulers)
	}
	if g.wires && g.chance(0.7) {
		server.LinkRate = round(piece.Rate * pick(g.Rand, []float64{1, 1, 1.3, 3}))
	}
	if g.wires && g.chance(0.4) {
		server.Propagation = g.upTo(0.5)
	}
	return server
}

// load is the highest long-term rate that can reach a server.
func (g generator) load(j int) float64 {
	total := 0.0
	for _, flow := range g.Flows {
		var copies [][]int
		for _, path := range flow.Paths {
			prefix := path[:slices.Index(path, j)+1]
			if len(prefix) > 0 && !slices.ContainsFunc(copies, func(seen []int) bool { return slices.Equal(seen, prefix) }) {
				copies = append(copies, prefix)
			}
		}
		total += float64(len(copies)) * wireRate(flow, g.Overhead)
	}
	return total
}

func wireRate(flow fluid.Flow, overhead float64) float64 {
	if flow.Period > 0 {
		return float64(flow.Packets) * (flow.MaxPacket + overhead) / flow.Period
	}
	rate := math.Inf(1)
	for _, bucket := range flow.Arrival {
		rate = min(rate, bucket.Rate)
	}
	if overhead > 0 {
		rate *= 1 + overhead/flow.MinPacket
	}
	return rate
}

// agreeOnNodesAndLinks gives the ports of a node one latency and scheduler,
// and the two directions of a link one rate and propagation.
func (g generator) agreeOnNodesAndLinks() {
	for j, port := range g.ports {
		server, reverse := &g.Servers[j], g.Servers[j^1]
		node := g.Servers[slices.IndexFunc(g.ports, func(other [2]int) bool { return other[0] == port[0] })]
		server.Scheduler, server.Propagation = node.Scheduler, reverse.Propagation
		server.LinkRate = max(server.Service[0].Rate, reverse.Service[0].Rate)
		server.Service = []fluid.Piece{{Rate: server.LinkRate, Latency: node.Service[0].Latency}}
	}
}
