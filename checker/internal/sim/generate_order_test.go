package sim_test

import (
	"cmp"
	"fmt"
	"maps"
	"math/rand/v2"
	"slices"
	"testing"

	"nclint/checker"
	"nclint/checker/internal/sim"
	"nclint/checker/internal/testing/trial"
)

// A booking is a flow's frame on its way through a schedule that is being made.
type booking struct {
	flow  *flowSpec
	ports []string
	// arrives is when it reaches the first of the ports, at the latest.
	arrives nanos
}

// generateWaitingSchedule has frames wait together in a queue, each for a window
// of its own, in the order in which they come. Where one is absent, the next may take its window.
func generateWaitingSchedule(random *rand.Rand) *spec {
	g := newGenerator(random, withOffsets)
	g.Clock.Precision = oneOf[nanos](g, 0, 0, 100, 1000)
	g.addTopology()
	start := oneOf(g, 1, 2, len(g.Nodes))
	for i := range 2 + g.IntN(5) {
		size := oneOf(g, 250, 500, 1000, octets(g.around(64, 1500)))
		offset := nanos(g.IntN(30)) * 5000
		g.Flows[fmt.Sprint("f", i)] = &flowSpec{
			Paths:     [][]string{g.walk(nodeName(g.IntN(start)), 2+g.IntN(3))},
			MaxPacket: size, MinPacket: oneOf(g, size, size, 64), Priority: oneOf(g, 2, 3, 3, 3, 3), Offset: &offset,
		}
	}
	g.addPorts()
	g.eachPort(func(p *portSpec) {
		p.Rate = oneOf[bps](g, 100e6, 100e6, 1000e6)
		p.PriorityMap = nil
		p.Gates = &gatesSpec{}
		p.Latency = min(p.Latency, 10_000)
		p.MinLatency = min(p.MinLatency, p.Latency)
	})
	var frames []*booking
	g.eachFlow(func(f *flowSpec) { frames = append(frames, &booking{f, portsOf(f.Paths[0]), *f.Offset}) })
	busy := map[string]nanos{}
	var end nanos
	for len(frames) > 0 {
		next := slices.MinFunc(frames, func(a, b *booking) int { return cmp.Compare(a.arrives, b.arrives) })
		end = max(end, g.book(next, busy))
		frames = slices.DeleteFunc(frames, func(b *booking) bool { return len(b.ports) == 0 })
	}
	cycle := end + oneOf[nanos](g, 1000, 200_000)
	for name, p := range g.Ports {
		p.Gates.Entries = append(p.Gates.Entries, entrySpec{Open: []int{0}, For: cycle - busy[name]})
	}
	g.eachFlow(func(f *flowSpec) { f.Period = cycle })
	return g.spec
}

// book gives a frame a window at its next port, and says when that closes.
func (g *generator) book(frame *booking, busy map[string]nanos) nanos {
	name := frame.ports[0]
	p := g.Ports[name]
	opens := max(frame.arrives+p.Latency, busy[name]) + oneOf[nanos](g, 0, 1000, 20_000, 100_000)
	length := nanos(frame.flow.MaxPacket+g.Overhead) * 8e9 / nanos(p.Rate)
	p.Gates.Entries = append(p.Gates.Entries, entrySpec{Open: []int{0}, For: opens - busy[name]}, entrySpec{Open: []int{frame.flow.Priority}, For: length})
	busy[name] = opens + length
	frame.ports = frame.ports[1:]
	frame.arrives = busy[name] + p.Propagation + g.Clock.Precision
	return busy[name]
}

// generateShakenSchedule spoils a waiting schedule a little, and gives its windows room to recover.
func generateShakenSchedule(random *rand.Rand) *spec {
	s := generateWaitingSchedule(random)
	g := &generator{Rand: random, spec: s}
	g.eachFlow(func(f *flowSpec) {
		f.Period *= oneOf[nanos](g, 1, 2, 3)
		f.Jitter = oneOf[nanos](g, 0, 0, 0, 3000, 40_000)
		f.Packets = oneOf(g, 1, 1, 1, 1, 2)
		if g.chance(0.1) {
			f.Offset = nil
			f.Period *= 4
		}
	})
	g.eachPort(func(p *portSpec) {
		entries := p.Gates.Entries
		entries[len(entries)-1].Open = oneOf(g, []int{0}, []int{0, 2, 3})
		for k := range entries {
			if g.chance(0.15) {
				entries[k].Open = oneOf(g, []int{2, 3}, []int{0, 2, 3})
			}
		}
		if g.chance(0.2) {
			p.Gates = nil
			p.Scheduler = oneOf(g, "", "fifo", "arbitrary")
		}
	})
	return s
}

// generateConvoy sends many frames along one line at nearly the same time, in two queues and through any windows.
func generateConvoy(random *rand.Rand) *spec {
	const cycle, step = 1_000_000, 5000
	g := newGenerator(random, withOffsets)
	g.Clock.Precision = oneOf[nanos](g, 0, 0, 100, 3000)
	// The last two nodes are talkers beside the line.
	line := []string{"n0", "n1", "n2", "n3"}
	for k, before := range []int{0, 0, 1, 2, 0, 1} {
		g.Nodes[nodeName(k)] = &nodeSpec{}
		g.link(before, k)
	}
	for i := range 3 + g.IntN(5) {
		size := 125 * octets(1+g.IntN(4))
		offset := step * nanos(g.IntN(30))
		f := &flowSpec{
			Paths:     [][]string{oneOf(g, line, line, line[1:], append([]string{"n4"}, line...), append([]string{"n5"}, line[1:]...))},
			MaxPacket: size, MinPacket: oneOf(g, size, size, 64), Priority: oneOf(g, 2, 3, 3), Packets: oneOf(g, 1, 1, 1, 2),
			Offset: &offset, Period: cycle, Jitter: step * oneOf[nanos](g, 0, 0, 0, 1, 6),
		}
		if g.chance(0.3) {
			f.PriorityAt = map[string]int{oneOf(g, f.ports()...): 5 - f.Priority}
		}
		g.Flows[fmt.Sprint("f", i)] = f
	}
	g.addPorts()
	g.eachPort(func(p *portSpec) {
		*p = portSpec{Rate: oneOf[bps](g, 100e6, 100e6, 1000e6), Latency: oneOf[nanos](g, 0, 2000, 10_000), Reorders: p.Reorders}
		p.MinLatency = oneOf(g, 0, p.Latency)
		if g.chance(0.3) {
			p.Scheduler = oneOf(g, "", "", "fifo", "arbitrary")
			return
		}
		p.Gates = &gatesSpec{GuardBand: oneOf[nanos](g, 0, 0, 0, 0, 45_000)}
		rest := nanos(cycle)
		for rest > cycle/2 {
			entry := entrySpec{Open: oneOf(g, []int{}, []int{}, []int{2}, []int{3}, []int{2, 3}), For: step * nanos(2+g.IntN(16))}
			p.Gates.Entries = append(p.Gates.Entries, entry)
			rest -= entry.For
		}
		p.Gates.Entries = append(p.Gates.Entries, entrySpec{Open: []int{2, 3}, For: rest})
	})
	return g.spec
}

// generateLingeringConvoy adds preemptable traffic to a convoy, which may outlast its windows or be held.
func generateLingeringConvoy(random *rand.Rand) *spec {
	s := generateConvoy(random)
	size := []octets{200, 500, 1522}[random.IntN(3)]
	s.Flows["slow"] = &flowSpec{Paths: [][]string{slices.Clone(s.Flows["f0"].Paths[0])}, MaxPacket: size, Priority: 1, Period: 4_000_000}
	for _, name := range slices.Sorted(maps.Keys(s.Ports)) {
		p := s.Ports[name]
		if p.Scheduler != "" {
			continue
		}
		p.Queues = map[int]*queueSpec{0: {Preemptable: true}, 1: {Preemptable: true}}
		p.MinFragment = []octets{0, 0, 256}[random.IntN(3)]
		if random.IntN(4) > 0 {
			p.Background = &backgroundSpec{MaxPacket: size}
		}
		if p.Gates == nil {
			continue
		}
		last := len(p.Gates.Entries) - 1
		for k := range p.Gates.Entries {
			entry := &p.Gates.Entries[k]
			if k == last || random.IntN(6) == 0 {
				entry.Open = append(entry.Open, 0, 1)
			}
			entry.Hold = k != last && random.IntN(6) == 0
		}
		if random.IntN(3) == 0 {
			p.Gates.HoldAdvance = new(nanos(random.IntN(3) * 4000))
		}
	}
	return s
}

// Where all frames keep to one path, their order is certain however many are absent.
func TestAWaitingScheduleOnOnePathIsExact(t *testing.T) {
	t.Parallel()
	onOnePath := family(func(random *rand.Rand) *spec {
		for {
			s := generateWaitingSchedule(random)
			flows := inOrder(s.Flows)
			if !slices.ContainsFunc(flows[1:], func(f *flowSpec) bool { return !follows(f, flows) }) && len(flows[0].Paths[0]) > 2 {
				return s
			}
		}
	})
	for seed := range 20 * *effort {
		s, network, random := onOnePath.draw(t, "one path", seed)
		tr := trial.New(t, network, trial.ClaimsOf(t, network, checker.Best))
		delays := slices.DeleteFunc(tr.Goals(), func(c trial.Claim) bool { return c.Kind != sim.Delay })
		if len(delays) != len(s.Flows) {
			t.Fatalf("seed %d: only %d delays have a bound in\n%s", seed, len(delays), s)
		}
		for _, goal := range delays {
			result := tr.Search(goal.Quantity, random.Uint64(), runsPerAttack)
			reached, _ := result.Reached(goal.Quantity)
			if err := tr.Breach(result); err != nil || reached < 0.95*goal.Bound {
				t.Fatalf("seed %d: a run reaches %g of %g (%v) in\n%s", seed, reached, goal.Bound, err, s)
			}
		}
	}
}

// follows says that a flow has the path and the queue of the first, and is released well apart from all others.
func follows(f *flowSpec, all []*flowSpec) bool {
	const apart = 10_000
	near := func(other *flowSpec) bool {
		return other != f && max(*other.Offset-*f.Offset, *f.Offset-*other.Offset) <= apart
	}
	return slices.Equal(f.Paths[0], all[0].Paths[0]) && f.Priority == all[0].Priority && !slices.ContainsFunc(all, near)
}
