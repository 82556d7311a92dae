package sim_test

import (
	"fmt"
	"maps"
	"math"
	"math/rand/v2"
	"slices"
)

// A mix is the mechanisms that a spec may have.
type mix uint

const (
	withUnranked mix = 1 << iota // fifo and arbitrary ports
	withCredit
	withRegulators
	withPreemption
	withQuanta
	withWeights
	withSlots
	withReplicas
	withGates
	withOffsets

	withShapers = withUnranked | withCredit | withRegulators | withPreemption | withQuanta | withWeights | withSlots | withReplicas
)

// priorities is how many there are. Few make flows meet.
const priorities = 4

// A generator makes one small spec. The schema may refuse it.
type generator struct {
	*rand.Rand
	*spec
	mix        mix
	neighbours map[string][]string
	// cycle is that of most gates, and divides the periods of flows with offsets.
	cycle nanos
}

func newGenerator(random *rand.Rand, m mix) *generator {
	g := &generator{Rand: random, mix: m, neighbours: map[string][]string{}, spec: &spec{
		Scheduler: "priority", Nodes: map[string]*nodeSpec{}, Ports: map[string]*portSpec{}, Flows: map[string]*flowSpec{},
	}}
	g.Overhead = oneOf[octets](g, 0, 20)
	if g.has(withSlots | withOffsets) {
		g.Clock = &clockSpec{oneOf[nanos](g, 0, 100, 1000, 20_000)}
	}
	return g
}

func generate(random *rand.Rand, m mix) *spec {
	g := newGenerator(random, m)
	g.addTopology()
	for i := range 1 + g.IntN(6) {
		g.Flows[fmt.Sprint("f", i)] = g.flow()
	}
	g.addPorts()
	g.setLoad()
	g.addQueues()
	g.addGroup()
	if g.chance(0.1) {
		g.toServers()
		g.eachPort(func(p *portSpec) { p.LinkRate = oneOf(g, 0, p.Rate) })
	}
	return g.spec
}

func (g *generator) has(m mix) bool { return g.mix&m != 0 }

func (g *generator) chance(p float64) bool { return g.Float64() < p }

// around draws from a range, evenly on a logarithmic scale.
func (g *generator) around(least, most float64) float64 {
	return least * math.Pow(most/least, g.Float64())
}

func oneOf[T any](g *generator, items ...T) T { return items[g.IntN(len(items))] }

// addTopology makes a line, a tree or a ring with branches, and for replicas more rings.
func (g *generator) addTopology() {
	n, ring, line := 2+g.IntN(5), 0, g.chance(0.3)
	if g.has(withReplicas) || g.chance(0.3) {
		ring = 3 + g.IntN(2)
		n = ring + g.IntN(3)
	}
	for k := range n {
		g.Nodes[nodeName(k)] = &nodeSpec{ReceiveLatency: oneOf[nanos](g, 0, 0, 0, 7000)}
		if k > 0 && (line || k < ring) {
			g.link(k-1, k)
		} else if k > 0 {
			g.link(g.IntN(k), k)
		}
	}
	if ring > 0 {
		g.link(ring-1, 0)
	}
	if g.has(withReplicas) && g.chance(0.4) {
		g.link(g.IntN(n), g.IntN(n))
	}
}

func nodeName(k int) string { return fmt.Sprint("n", k) }

func (g *generator) link(from, to int) {
	if a, b := nodeName(from), nodeName(to); a != b && !slices.Contains(g.neighbours[a], b) {
		g.neighbours[a], g.neighbours[b] = append(g.neighbours[a], b), append(g.neighbours[b], a)
		g.Links = append(g.Links, linkSpec{[2]string{a, b}, 100e6})
	}
}

// walk mostly takes each node's last link, so that flows go the same way.
func (g *generator) walk(from string, hops int) []string {
	path := []string{from}
	for range hops {
		open := slices.DeleteFunc(slices.Clone(g.neighbours[path[len(path)-1]]), func(n string) bool { return slices.Contains(path, n) })
		if len(open) == 0 {
			break
		}
		path = append(path, oneOf(g, open[len(open)-1], oneOf(g, open...)))
	}
	return path
}

func (g *generator) flow() *flowSpec {
	path := g.walk(nodeName(g.IntN(1+g.IntN(len(g.Nodes)))), 1+g.IntN(5))
	f := &flowSpec{Paths: [][]string{path}, Priority: oneOf(g, 0, 1, 1, 2, 2, 2, 3, 3)}
	if g.has(withReplicas) && g.chance(0.7) {
		g.replicate(f)
	} else if other := g.walk(path[0], 1+g.IntN(4)); g.chance(0.15) && !slices.Equal(other, path) {
		f.Paths = append(f.Paths, other)
	}
	if g.chance(0.15) {
		f.PriorityAt = map[string]int{oneOf(g, f.ports()...): g.IntN(priorities)}
	}
	f.MaxPacket = oneOf(g, 64, 125, 250, 1500, octets(g.around(64, 1500)), octets(g.around(200, 1500)))
	f.MinPacket = oneOf(g, f.MaxPacket, f.MaxPacket, 64, max(64, f.MaxPacket/2+1), 0)
	// setLoad scales these rates.
	rate := g.around(1e6, 10e6)
	if g.chance(0.5) || g.has(withOffsets) && g.chance(0.7) {
		f.Packets = oneOf(g, 1, 1, 1, 2, 3)
		f.Period = nanos(float64(f.Packets) * float64(f.MaxPacket) * 8e9 / rate)
	} else {
		f.Arrival = []bucketSpec{{bps(rate), oneOf(g, f.MaxPacket, 2*f.MaxPacket, octets(float64(f.MaxPacket)*g.around(1, 5)))}}
		if g.chance(0.15) {
			f.Arrival = append(f.Arrival, bucketSpec{bps(rate * g.around(1.2, 8)), f.MaxPacket})
		}
	}
	if f.MinPacket == 0 && (g.has(withWeights) || f.Period == 0 && g.Overhead > 0) {
		f.MinPacket = 64
	}
	return f
}

func (g *generator) replicate(f *flowSpec) {
	paths, end := f.Paths, f.Paths[0][len(f.Paths[0])-1]
	for range 20 {
		other := g.walk(paths[0][0], len(g.Nodes))
		other = other[:slices.Index(other, end)+1]
		if len(other) > 0 && len(paths) < 3 && !slices.ContainsFunc(paths, func(p []string) bool { return slices.Equal(p, other) }) {
			paths = append(paths, other)
		}
	}
	if len(paths) > 1 {
		f.Paths, f.Replicas = nil, paths
	}
}

// addPorts gives each port with traffic its node's timing, and a rate.
func (g *generator) addPorts() {
	timing := map[string]portSpec{}
	for k := range len(g.Nodes) {
		latency := oneOf[nanos](g, 0, 2000, 10_000, 100_000)
		timing[nodeName(k)] = portSpec{Latency: latency, MinLatency: oneOf(g, 0, latency/2, latency), Reorders: g.chance(0.3)}
	}
	rates := oneOf(g, []bps{100e6}, []bps{100e6, 100e6, 1000e6}, []bps{30e6, 70e6, 100e6, 110e6})
	g.eachFlow(func(f *flowSpec) {
		for _, path := range slices.Concat(f.Paths, f.Replicas) {
			for k, name := range portsOf(path) {
				p := timing[path[k]]
				p.Rate, p.Propagation = oneOf(g, rates...), oneOf[nanos](g, 0, 0, 0, 500, 500, 150_000)
				if g.has(withUnranked) && g.chance(0.4) {
					p.Scheduler = oneOf(g, "fifo", "fifo", "arbitrary")
				} else if g.chance(0.1) {
					p.PriorityMap = map[int]int{g.IntN(priorities): g.IntN(priorities)}
				}
				g.Ports[name] = &p
			}
		}
	})
}

// A demand is what the flows of a queue, or of a port, ask on the wire.
type demand struct{ rate, burst, frame float64 }

const wholePort = -1

func (g *generator) demandOn(port string, queue int) (d demand) {
	g.eachFlow(func(f *flowSpec) {
		priority, changed := f.PriorityAt[port]
		if !changed {
			priority = f.Priority
		}
		if mapped, ok := g.Ports[port].PriorityMap[priority]; ok {
			priority = mapped
		}
		if !slices.Contains(f.ports(), port) || queue != wholePort && queue != priority {
			return
		}
		frame := 8 * float64(f.MaxPacket+g.Overhead)
		d.frame = max(d.frame, frame)
		if f.Period > 0 {
			d.rate += float64(f.Packets) * frame * 1e9 / float64(f.Period)
			d.burst += float64(f.Packets) * frame * float64(1+f.Jitter/f.Period)
		} else {
			scale := 1 + float64(g.Overhead)/float64(max(1, f.MinPacket))
			d.rate += float64(f.Arrival[0].Rate) * scale
			d.burst += 8 * float64(f.Arrival[0].Burst) * scale
		}
	})
	return d
}

func (g *generator) portNames() []string { return slices.Sorted(maps.Keys(g.Ports)) }

func (g *generator) setLoad() {
	load := oneOf(g, 0.05, 0.2, 0.4, 0.6, 0.8, 0.97)
	if g.has(withGates | withSlots) {
		load *= oneOf(g, 0.2, 0.4, 0.7)
	}
	g.loadTo(load)
}

// loadTo scales all traffic to a load at the busiest port, and then times the periodic flows.
func (g *generator) loadTo(load float64) {
	busiest, longest := 0.0, 0.0
	for _, name := range g.portNames() {
		d, rate := g.demandOn(name, wholePort), float64(g.Ports[name].Rate)
		busiest, longest = max(busiest, d.rate/rate), max(longest, d.frame/rate)
	}
	g.cycle = 1000 * nanos(1+longest*1e6*g.around(4, 16))
	g.eachFlow(func(f *flowSpec) {
		for k := range f.Arrival {
			f.Arrival[k].Rate = bps(float64(f.Arrival[k].Rate) * load / busiest)
		}
		f.Period = nanos(float64(f.Period) * busiest / load)
		if f.Period > 0 && g.has(withOffsets) && g.chance(0.85) {
			f.Period = g.cycle * min(8, nanos(math.Exp2(math.Ceil(math.Log2(max(1, float64(f.Period)/float64(g.cycle)))))))
			f.Offset = new(nanos(g.IntN(int(f.Period))) / 1000 * 1000)
		}
		f.Jitter = oneOf(g, 0, 0, 0, f.Period/50, f.Period/3, f.Period, f.Period*3/2)
	})
}

func (g *generator) addGroup() {
	group := groupSpec{At: oneOf(g, g.portNames()...)}
	for _, name := range slices.Sorted(maps.Keys(g.Flows)) {
		if slices.Contains(g.Flows[name].ports(), group.At) && g.chance(0.6) {
			group.Flows = append(group.Flows, name)
		}
	}
	if len(group.Flows) > 1 {
		g.Groups = map[string]groupSpec{"g": group}
	}
}
