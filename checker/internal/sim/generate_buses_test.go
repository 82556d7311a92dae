package sim_test

import (
	"fmt"
	"math/rand/v2"
	"slices"
)

// buses makes one or two, each behind a zone of its own, whose flows take about one of some shares of their rate.
func buses(loads ...float64) family {
	return func(random *rand.Rand) *spec {
		g := busGenerator{Rand: random, spec: &spec{
			Scheduler: draw(random, "priority", "priority", "priority", "fifo", "arbitrary"), Overhead: draw[octets](random, 0, 20, 20),
			Nodes: map[string]*nodeSpec{"ecu": {}}, Buses: map[string]*busSpec{}, Ports: map[string]*portSpec{}, Flows: map[string]*flowSpec{},
		}}
		if random.IntN(6) == 0 {
			g.Clock = &clockSpec{Precision: 100}
		}
		for k := range draw(random, 1, 1, 2) {
			g.addBus(k)
		}
		count := 2 + random.IntN(7)
		rate := draw(random, loads...) * busRate / float64(count)
		for i := range count {
			g.addFlow(fmt.Sprint("f", i), rate*draw(random, 0.2, 1, 1, 1.3))
		}
		return g.spec
	}
}

const busRate = 10e6

func draw[T any](random *rand.Rand, items ...T) T { return items[random.IntN(len(items))] }

type busGenerator struct {
	*rand.Rand
	*spec
	// ways holds that of each node to the ecu.
	ways [][]string
}

func (g *busGenerator) addBus(k int) {
	name := fmt.Sprint("bus", k)
	zone := fmt.Sprint("zone", k)
	bus := &busSpec{
		Nodes: []string{zone}, Rate: busRate, Opportunity: draw[octets](g.Rand, 0, 0, 0, 1, 31, 100),
		Burst: draw(g.Rand, 0, 0, 0, 1, 3), Propagation: draw[nanos](g.Rand, 0, 0, 100, 9000),
	}
	g.ways = append(g.ways, []string{zone, "ecu"}, []string{"ecu"})
	for n := range 1 + g.IntN(5) {
		bus.Nodes = append(bus.Nodes, fmt.Sprint("u", k, "_", n))
		g.ways = append(g.ways, []string{bus.Nodes[n+1], zone, "ecu"})
	}
	g.Shuffle(len(bus.Nodes), func(a, b int) { bus.Nodes[a], bus.Nodes[b] = bus.Nodes[b], bus.Nodes[a] })
	bus.NodeCount = draw(g.Rand, 0, 0, 8)
	if bus.Burst > 0 {
		bus.BurstTimer = draw(g.Rand, nil, nil, new(octets(0)), new(octets(100)))
	}
	g.Buses[name] = bus
	g.Links = append(g.Links, linkSpec{[2]string{zone, "ecu"}, draw[bps](g.Rand, 10e6, 100e6, 100e6)})
	g.Ports[zone+"->ecu"] = &portSpec{CutThrough: draw[octets](g.Rand, 0, 0, 32)}
	for _, node := range bus.Nodes {
		g.Nodes[node] = &nodeSpec{ReceiveLatency: draw[nanos](g.Rand, 0, 0, 3000, 50_000)}
		g.Ports[node+"->"+name] = g.somePort()
	}
}

func (g *busGenerator) somePort() *portSpec {
	port := &portSpec{Latency: draw[nanos](g.Rand, 0, 0, 0, 5000, 400_000)}
	if port.Latency > 0 {
		port.MinLatency = draw(g.Rand, 0, port.Latency/2, port.Latency)
		port.Reorders = g.IntN(3) == 0
	}
	port.CutThrough = draw[octets](g.Rand, 0, 0, 0, 0, 32)
	if g.Scheduler != "priority" {
		return port
	}
	if g.IntN(6) == 0 {
		port.Background = &backgroundSpec{MaxPacket: draw[octets](g.Rand, 64, 200, 600)}
	}
	if g.IntN(10) == 0 {
		port.Queues = map[int]*queueSpec{1 + g.IntN(2): {ATS: true}}
	}
	return port
}

// route goes up from one node and down to another, and is empty if they are the same.
func route(from, to []string) []string {
	if from[0] == to[0] {
		return nil
	}
	if len(from) == 3 && len(to) == 3 && from[1] == to[1] {
		return []string{from[0], to[0]}
	}
	top := slices.IndexFunc(from, func(node string) bool { return slices.Contains(to, node) })
	down := slices.Clone(to[:slices.Index(to, from[top])])
	slices.Reverse(down)
	return slices.Concat(from[:top+1], down)
}

func (g *busGenerator) addFlow(name string, rate float64) {
	size := draw(g.Rand, 64, 64, 100, 300, 1500, octets(64+g.IntN(600)))
	f := &flowSpec{MaxPacket: size, MinPacket: draw(g.Rand, size, size, size, max(64, size/2), 64), Priority: 1 + g.IntN(2)}
	from := draw(g.Rand, g.ways...)
	for wanted := draw(g.Rand, 1, 1, 1, 2); wanted > 0; {
		if path := route(from, draw(g.Rand, g.ways...)); path != nil {
			f.Paths = append(f.Paths, path)
			wanted--
		}
	}
	f.Paths = slices.CompactFunc(f.Paths, slices.Equal)
	g.Flows[name] = f
	frames := draw(g.Rand, 1, 1, 1, 2, 5)
	if g.IntN(4) == 0 {
		f.Arrival = []bucketSpec{{bps(rate * float64(f.MinPacket) / float64(f.MinPacket+20)), size * octets(frames)}}
		return
	}
	f.Packets = frames
	f.Period = 1000 * nanos(float64(frames)*float64(size+20)*8/rate*1e6)
	f.Jitter = draw(g.Rand, 0, 0, 0, f.Period/4, f.Period)
	f.MinPacket = draw(g.Rand, f.MinPacket, 0)
	if frames > 1 && g.IntN(3) == 0 {
		f.Paced = f.Period / nanos(frames*draw(g.Rand, 1, 4))
	}
	if g.Clock != nil {
		f.Offset = new(nanos(g.IntN(int(f.Period))))
	}
}
