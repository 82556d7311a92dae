package checker_test

import (
	"fmt"
	"testing"

	"nclint/checker"
)

func TestStaircasesBehindAnIdleSlope(t *testing.T) {
	// Each frame takes the credit of 100 us. The bound lets the last take that long too, though it is sent in 10.
	for jitter, want := range map[string]struct{ reached, bound, backlog float64 }{
		// Two frames, which are gone before the next two come at 500.
		"500us": {110 * us, 200 * us, 2000},
		// Two more come at 150, when the first have gone, and are sent from 200 and 300.
		"850us": {160 * us, 250 * us, 2000},
		// Two more come at 5, when none has gone.
		"995us": {305 * us, 395 * us, 4000},
	} {
		spec := wired("ab") + "queues: {5: {idle_slope: 10Mbps}}" + flows("f: {path: [a, b], priority: 5, packets: 2, jitter: "+jitter+", "+oneFrame+"}")
		got := analyze(t, spec, checker.LP)
		requireBetween(t, got, "delay f", want.reached, want.bound)
		requireBetween(t, got, "queue a->b 5", want.backlog, 4000)
	}
}

func TestSharesOfAProgramAddUp(t *testing.T) {
	for _, name := range []string{"lp-sink6-u80", "lp-ring6-u50-shaped", "packets-10"} {
		spec := string(read(t, "testdata/reference/"+name+".nc.yaml"))
		network := parse(t, spec)
		var targets []checker.Target
		for i := range network.Flows {
			targets = append(targets, checker.Target{Kind: checker.FlowDelay, Index: i})
		}
		explanations, err := checker.Explain(t.Context(), network, targets, checker.Options{})
		if err != nil {
			t.Fatal(err)
		}
		ofLP := 0
		for i, x := range explanations {
			total := 0.0
			for _, share := range x.Shares {
				total += share.Value
			}
			if x.Bound.Method == checker.LP {
				ofLP++
			}
			if !near(total, x.Bound.Value, 1e-9) {
				t.Errorf("%s: the delay of %s is %v, but its shares are %+v", name, network.Flows[i].Name, x.Bound.Value, x.Shares)
			}
		}
		if ofLP == 0 {
			t.Errorf("%s has no delay of method lp", name)
		}
	}
}

// Unrolled, a ring is a line, whose bounds rest on no assumption about a cycle.
// Programs that held each other down would put the ring's far below them.
func TestARingHasTheBoundOfItsLaps(t *testing.T) {
	const servers, laps = 3, 5
	var paths [][]int
	for first := range servers*laps - servers + 1 {
		paths = append(paths, around(servers*laps, first, servers, 1))
	}
	fifo := func(d draft) string {
		for j := range d.servers {
			d.servers[j].rate = 1000 * servers / 0.8
		}
		return "scheduler: fifo\n" + d.String()
	}
	line := analyze(t, fifo(drafted(servers*laps, paths)), checker.LP).value(fmt.Sprint("delay f", len(paths)-servers))
	requireBetween(t, analyze(t, fifo(ring(servers, 1)), checker.LP), "delay f0", 0.98*line, 1.1*line)
}

// The simulator has reached these. Few networks come so near to the term that each is named for.
func TestDelaysThatCanHappenToPrograms(t *testing.T) {
	for name, test := range map[string]struct {
		spec, quantity string
		reached        float64
	}{
		"the frame in the burst of a set": {`
scheduler: priority
servers:
  a: {rate: 70Mbps, link_rate: 70Mbps, latency: 500ns, min_latency: 250ns}
  b: {rate: 30Mbps, link_rate: 30Mbps, latency: 500ns, min_latency: 500ns}
flows:
  f: {path: [a, b], rate: 12265027bps, burst: 1338B, max_packet: 446B, min_packet: 64B, priority: 1}
  h: {path: [b], period: 2289646ns, jitter: 3434469ns, packets: 5, max_packet: 500B, min_packet: 64B, priority: 3}`, "wait f b", 2294.366 * us},
		"the later busy periods of a hull": {`
scheduler: fifo
servers:
  a: {rate: 1Gbps, link_rate: 1Gbps}
  b: {rate: 100Mbps, link_rate: 100Mbps, latency: 25us, min_latency: 12.5us, reorders: true, propagation: 150us}
  c: {rate: 100Mbps, link_rate: 100Mbps, latency: 500ns}
  d: {rate: 1Gbps, link_rate: 1Gbps}
  e: {rate: 100Mbps, link_rate: 100Mbps, latency: 500ns}
  side: {rate: 100Mbps, link_rate: 100Mbps}
flows:
  f: {path: [c, d, e], period: 165962ns, jitter: 165962ns, max_packet: 500B, min_packet: 500B}
  g: {path: [b], period: 231759ns, jitter: 4635ns, packets: 2, max_packet: 125B, min_packet: 64B}
  h: {path: [side, c], rate: 9910551bps, burst: 2000B, max_packet: 500B, min_packet: 64B}
  i: {path: [a, b, c, d], period: 62548ns, max_packet: 125B, min_packet: 125B}`, "delay f", 189.038 * us},
	} {
		t.Run(name, func(t *testing.T) {
			requireBetween(t, analyze(t, test.spec, checker.LP), test.quantity, test.reached, 1.5*test.reached)
		})
	}
}
