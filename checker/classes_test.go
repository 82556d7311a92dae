package checker_test

import (
	"fmt"
	"math"
	"math/rand/v2"
	"slices"
	"strings"
	"testing"

	"nclint/checker"
)

// A circuit is flows of one priority that go round a ring of 100 Mbps, with frames of 2000 bits.
type circuit struct {
	priority int
	// mbps is their rate together, and extra more fields, each with a leading comma.
	mbps  float64
	extra string
}

// tsnRing has the fields that ports gives each port. Each circuit has so many flows, which start evenly apart and cross all ports.
func tsnRing(size, talkers int, ports func(j int) string, circuits ...circuit) part {
	var p part
	for j := range size {
		p.servers = append(p.servers, fmt.Sprintf("m%d: {rate: 100Mbps, link_rate: 100Mbps, latency: 3us, scheduler: priority, %s}", j, ports(j)))
	}
	for id, c := range circuits {
		for k := range talkers {
			var path []string
			for _, j := range around(size, k*size/talkers, size, 1) {
				path = append(path, fmt.Sprint("m", j))
			}
			p.flows = append(p.flows, fmt.Sprintf("f%d_%d: {path: [%s], priority: %d, period: %.0fns, max_packet: 250B%s}",
				id, k, strings.Join(path, ", "), c.priority, math.Ceil(2e6*float64(talkers)/c.mbps), c.extra))
		}
	}
	return p
}

func allPorts(fields string) func(int) string { return func(int) string { return fields } }

const (
	overBackground = "background: {max_packet: 1500B}, "
	fixedSize      = ", min_packet: 250B"
	twoSlopes      = overBackground + "queues: {6: {idle_slope: 20Mbps}, 5: {idle_slope: 30Mbps}}"
	halfOpen       = overBackground + "gates: {entries: [{open: [5, 6], for: 500us}, {open: [0], for: 500us}]}"
)

// fullRings give the last circuit the rate that its queue is sure of.
var fullRings = []struct {
	name     string
	ports    func(j int) string
	circuits []circuit
}{
	{"idle slope", allPorts(twoSlopes), []circuit{{5, 30, ""}}},
	{"below a slope", allPorts(twoSlopes), []circuit{{6, 10, ""}, {4, 90, ""}}},
	{"three classes", allPorts(twoSlopes), []circuit{{6, 19.8, ""}, {5, 29.7, ""}, {4, 50.5, ""}}},
	{"a slope that the port cannot give", allPorts(twoSlopes), []circuit{{7, 80, ""}, {5, 20, ""}}},
	{"below shaped background", allPorts("background: {max_packet: 1500B, priority: 6}, queues: {6: {idle_slope: 20Mbps}}"), []circuit{{5, 80, ""}}},
	{"express", allPorts(overBackground + "queues: {0: {preemptable: true}}"), []circuit{{5, 100, ""}}},
	// Each express frame costs 24 bytes more.
	{"preemptable", allPorts(overBackground + "queues: {0: {preemptable: true}, 1: {preemptable: true}}"), []circuit{{5, 25, ""}, {1, 72.6, ""}}},
	{"quanta", allPorts(overBackground + "queues: {0: {quantum: 500B}, 1: {quantum: 1500B}}"), []circuit{{1, 75, ""}}},
	{"quanta with a light queue", allPorts(overBackground + "queues: {0: {quantum: 500B}, 1: {quantum: 500B}, 2: {quantum: 500B}}"), []circuit{{2, 10, ""}, {1, 45, ""}}},
	{"weights", allPorts(overBackground + "queues: {0: {weight: 1}, 1: {weight: 6}}"), []circuit{{1, 50, fixedSize}}},
	// Frames this short leave neither queue enough by its turns.
	{"a round as a whole", allPorts("queues: {6: {idle_slope: 20Mbps}, 2: {weight: 1}, 1: {weight: 1}}"),
		[]circuit{{6, 10, ""}, {2, 45, ", min_packet: 64B"}, {1, 45, ", min_packet: 64B"}}},
	{"gates", allPorts(halfOpen), []circuit{{5, 50, ""}}},
	// The end of each window may be too short for a frame.
	{"gates that two share", allPorts(halfOpen), []circuit{{6, 20, ""}, {5, 28, ""}}},
	{"gates and a slope", allPorts(halfOpen + ", queues: {5: {idle_slope: 60Mbps}}"), []circuit{{6, 10, ""}, {5, 30, ""}}},
	{"below cqf", func(j int) string { return []string{"queues: {6: {cqf: 40ms}}", ""}[min(j, 1)] }, []circuit{{6, 1, ""}, {5, 99, ""}}},
	{"some ports", func(j int) string { return []string{twoSlopes, "", halfOpen, ""}[j%4] }, []circuit{{6, 5, ""}, {5, 30, ""}}},
	{"all change queue", func(j int) string { return twoSlopes + []string{"", ", priority_map: {6: 5}"}[j%2] }, []circuit{{6, 20, ""}}},
	{"plain queues swap flows", allPorts(twoSlopes), []circuit{{6, 10, ""}, {3, 40, ", priority_at: {m1: 4, m2: 2}"}, {4, 50, ", priority_at: {m2: 3}"}}},
	{"some leave the shaper for a port", allPorts(twoSlopes), []circuit{{5, 10, ", priority_at: {m1: 4}"}, {5, 20, ""}}},
	{"express queues meet in one", func(j int) string {
		return []string{"priority_map: {6: 5}", overBackground + "queues: {0: {preemptable: true}}"}[min(j, 1)]
	}, []circuit{{6, 30, ""}, {5, 70, ""}}},
}

func atLoad(circuits []circuit, load float64) []circuit {
	circuits = slices.Clone(circuits)
	circuits[len(circuits)-1].mbps *= load
	return circuits
}

func TestARingIsStableBelowWhatEachQueueIsSureOf(t *testing.T) {
	for _, ring := range fullRings {
		t.Run(ring.name, func(t *testing.T) {
			for _, load := range []float64{0.99, 0.9999} {
				spec := clock + tsnRing(16, 16, ring.ports, atLoad(ring.circuits, load)...).String()
				got := analyze(t, spec, checker.Best)
				requireConsistent(t, spec, got)
				if got.Stability != checker.Stable {
					t.Fatalf("at %v the verdict is %s: %v", load, got.Stability, got.Causes)
				}
				for name := range got.bounds {
					requireFinite(t, got, name)
				}
				for name := range got.details {
					if !strings.HasPrefix(name, "queue") && !strings.Contains(name, "credit") {
						requireFinite(t, got, name)
					}
				}
				ag := slices.IndexFunc(got.Methods, func(v checker.Verdict) bool { return v.Method == checker.AG })
				if ring.name != "below cqf" && !got.Methods[ag].Stable {
					t.Errorf("at %v, ag is not said to prove it", load)
				}
			}
			over := clock + tsnRing(16, 16, ring.ports, atLoad(ring.circuits, 1.001)...).String()
			if got := analyze(t, over, checker.AG); got.Stability == checker.Stable {
				t.Error("it is stable with more than the queue is sure of")
			}
		})
	}
}

func requireFinite(t *testing.T, got outcome, name string) {
	t.Helper()
	if value := got.value(name); !(value < math.Inf(1)) {
		t.Fatalf("%s is %v", name, value)
	}
}

func unprovenCycles(t *testing.T, spec string) (count int) {
	t.Helper()
	rule := checker.Rule{Severity: checker.Error, Run: func(pass *checker.Pass) { count = len(pass.UnprovenCycles()) }}
	if _, err := checker.Check(t.Context(), parse(t, spec), []checker.Rule{rule}, checker.Options{}); err != nil {
		t.Fatal(err)
	}
	return count
}

func TestLongRingsAreStableToo(t *testing.T) {
	for _, ring := range fullRings {
		t.Run(ring.name, func(t *testing.T) {
			if unprovenCycles(t, clock+tsnRing(200, 3, ring.ports, atLoad(ring.circuits, 0.999)...).String()) > 0 {
				t.Error("the ring is not proved stable")
			}
		})
	}
	t.Run("too long for one tree", func(t *testing.T) {
		if unprovenCycles(t, tsnRing(2500, 3, allPorts(twoSlopes), circuit{6, 10, ""}, circuit{4, 89.9, ""}).String()) > 0 {
			t.Error("the ring is not proved stable")
		}
	})
}

func TestAPlainClassOfARingIsBoundedAboveAnOverloadedOne(t *testing.T) {
	got := analyze(t, tsnRing(16, 16, allPorts(""), circuit{6, 30, ""}, circuit{5, 69.9, ""}, circuit{4, 10, ""}).String(), checker.Best)
	requireFinite(t, got, "delay f0_0")
	requireFinite(t, got, "delay f1_0")
	if got.Stability != checker.Unstable || !math.IsInf(got.value("delay f2_0"), 1) {
		t.Errorf("the verdict is %s, and the lowest class has the delay %v", got.Stability, got.value("delay f2_0"))
	}
}

// Tree methods cannot cross cqf, so these bounds need both kinds of method.
func TestPortsAfterAFullRingHaveBounds(t *testing.T) {
	ring := tsnRing(16, 16, allPorts(twoSlopes), circuit{5, 29.9, ""})
	ring.servers = append(ring.servers, "out: {rate: 100Mbps, link_rate: 100Mbps, scheduler: priority, queues: {5: {cqf: 1s}}}")
	ring.flows[0] = strings.Replace(ring.flows[0], "]", ", out]", 1)
	ring.flows = append(ring.flows, "low: {path: [out], "+oneFrame+"}")
	got := analyze(t, clock+ring.String(), checker.Best)
	requireFinite(t, got, "delay f0_0")
	requireFinite(t, got, "delay low")
	if got.Stability != checker.Stable {
		t.Errorf("the verdict is %s: %v", got.Stability, got.Causes)
	}
}

// Each delay is (burst + stall)/rate. The port has a latency of 10 us, and f one frame of 1000 bits.
func TestStrictCurvesByHand(t *testing.T) {
	const high = "h: {path: [a, b], priority: 6, period: 100us, " + small + "}"
	for _, test := range []struct {
		name, fields, other string
		want                float64
	}{
		// 12000 bits of background and its own frame at 20%, and c_min = −800.
		{"idle slope", overBackground + "queues: {5: {idle_slope: 20Mbps}}", "", 10 + (1000+2400+200+800)/20.0},
		// By h's slope: a frame that has started, c_min = −500, and its own frame at 50%.
		{"below a slope", "queues: {6: {idle_slope: 50Mbps}}", strings.Replace(high, "100us", "20.001us", 1), 10 + (1000+1000+500+500)/50.0},
		// A fragment of 143 bytes, and its own frame.
		{"express", overBackground + "queues: {0: {preemptable: true}}", "", 10 + (1000+1144+1000)/100.0},
		// h leaves with 1000 + 10% of (1000 + 1000 + 1000) bits. Each of its frames costs 192 more, and so do two at the edges.
		{"preemptable", "queues: {5: {preemptable: true}}", high, (1000 + 1000 + 1000 + 1000 + 1.192*1300 + 384) / 88.08},
		// The background may send 500 + 1500 bytes and a third of f's frame before f gets three quarters.
		{"quanta", "background: {max_packet: 1500B, priority: 4}, queues: {4: {quantum: 500B}, 5: {quantum: 1500B}}", "", 10 + (1000+750+0.75*(12000+16000+1000/3.0))/75},
		// It may just miss a window, 510 us before the next.
		{"gates", halfOpen, "", 10 + 510 + (1000+500)/50.0},
	} {
		spec := wired("ab") + "ports: {a->b: {latency: 10us, " + test.fields + "}}" + flows("f: {path: [a, b], priority: 5, "+oneFrame+"}", test.other)
		if got := analyze(t, spec, checker.TD).value("delay f"); !near(got, test.want*us, 1e-6) {
			t.Errorf("%s: the delay is %v us, want %v", test.name, got/us, test.want)
		}
	}
}

func TestABoundByClassIsExplained(t *testing.T) {
	network := parse(t, tsnRing(16, 16, allPorts(halfOpen), circuit{6, 20, ""}, circuit{5, 27.5, ""}).String())
	solved, err := checker.Solve(t.Context(), network, checker.Options{})
	if err != nil {
		t.Fatal(err)
	}
	low := len(network.Flows) - 1
	explained, err := solved.Explain([]checker.Target{{Kind: checker.FlowDelay, Index: low}, {Kind: checker.ServerBacklog}})
	if err != nil {
		t.Fatal(err)
	}
	for _, x := range explained {
		shares := map[string]float64{}
		total := 0.0
		for _, share := range x.Shares {
			shares[fmt.Sprint(share.Kind, " ", share.Name)] = share.Value
			total += share.Value
		}
		if !near(total, x.Bound.Value, 1e-6) || shares["gates m3"] <= 0 || shares["latency m3"] <= 0 || shares["burst f0_3"] <= 0 {
			t.Errorf("the shares of %v are %v", x.Bound, shares)
		}
	}
}

func TestABoundByClassDependsOnlyOnItsCone(t *testing.T) {
	forSeeds(t, 6, func(t *testing.T, random *rand.Rand) {
		kind := fullRings[random.IntN(len(fullRings))]
		ring := func(outside string) part {
			p := tsnRing(8, 8, kind.ports, atLoad(kind.circuits, 0.97)...)
			p.clock = clock
			p.servers = append(p.servers, "m8: {rate: 1Gbps, scheduler: fifo}", "z: {rate: 1Gbps, "+outside+"}")
			// Flows of each class go on from m7, some to a port that is no part of any cone.
			for k, exit := range []string{"m8", "z", "z"} {
				p.flows = append(p.flows, fmt.Sprintf("x%d: {path: [m7, %s], priority: 5, priority_at: {%[2]s: %[1]d}, period: %[3]dms, max_packet: 250B, min_packet: 250B}", k, exit, 20+10*min(k, 1)))
			}
			return p
		}
		before := ring("scheduler: fifo")
		after := ring("scheduler: priority").shuffled(random)
		after.clock = clock
		requireSameBounds(t, before, after)
	})
}
