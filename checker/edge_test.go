package checker_test

import (
	"context"
	"errors"
	"math"
	"math/rand/v2"
	"strings"
	"testing"

	"nclint/checker"
)

var unbounded = math.Inf(1)

// Each expected value is worked out in the comment above its case.
func TestSmallNetworks(t *testing.T) {
	tests := []struct {
		name, spec string
		stability  checker.Stability
		want       map[string]float64
		exact      bool
	}{
		{
			// b + r·ΣT, and ΣT + b/R.
			name: "a tandem pays the burst once", stability: checker.Stable, exact: true,
			spec: `
servers: {a: {rate: 100Mbps, latency: 16us}, b: {rate: 100Mbps, latency: 16us}}
flows: {f: {path: [a, b], rate: 8Mbps, burst: 12kB}}
groups: {g: {at: b, flows: [f]}}`,
			want: map[string]float64{"delay f": 992e-6, "hop f a": 96128, "hop f b": 96256, "group g": 96256},
		},
		{
			// The paper's sink tree: 2T + b/R + (b + rT)/(2R − r).
			name: "the paper's sink tree", stability: checker.Stable, exact: true,
			spec: `
servers: {a: {rate: 4bps, latency: 3s}, b: {rate: 8bps, latency: 3s}}
flows: {f: {path: [a, b], rate: 2bps, burst: 12b}, g: {path: [b], rate: 2bps, burst: 12b}}`,
			want: map[string]float64{"delay f": 6 + 3 + 3},
		},
		{
			// The others leave 0.1 Mbps: 3 kb at that rate.
			name: "decimal rates fill a server exactly", stability: checker.Unstable, exact: true,
			spec: `
servers: {s: {rate: 0.3Mbps}}
flows:
  f: &f {path: [s], rate: 0.1Mbps, burst: 1kb}
  g: *f
  h: *f`,
			want: map[string]float64{"delay f": 0.03, "server s": 3000},
		},
		{
			name: "an overload spares what it cannot reach", stability: checker.Unstable,
			spec: `
servers: {a: {rate: 10bps}, full: {rate: 1bps}, b: {rate: 10bps}, apart: {rate: 10bps}}
flows:
  f: {path: [a, full, b], rate: 2bps, burst: 5b}
  after: {path: [b], rate: 1bps, burst: 5b}
  before: {path: [a], rate: 1bps, burst: 3b}
  other: {path: [apart], rate: 1bps, burst: 5b}`,
			want: map[string]float64{"delay f": unbounded, "delay after": unbounded, "server b": unbounded, "server a": 8, "delay before": 1, "delay other": 0.5},
		},
		{
			// It never has more than its burst in the network, but may wait for ever.
			name: "a flow without a rate starves at a critical server", stability: checker.Unstable,
			spec: `
servers: {s: {rate: 5bps, latency: 1s}}
flows: {f: {path: [s], rate: 5bps, burst: 10b}, once: {path: [s], rate: 0, burst: 5b}}`,
			want: map[string]float64{"delay once": unbounded, "hop once s": 5, "delay f": 4, "server s": 20},
		},
		{
			name: "a server without a rate", stability: checker.Unstable,
			spec: `
servers: {s: {rate: 0}, idle: {rate: 0}}
flows: {once: {path: [s], rate: 0, burst: 5b}}`,
			want: map[string]float64{"delay once": unbounded, "server s": 5, "server idle": 0},
		},
		{
			name: "a cycle without bursts or latencies", stability: checker.Stable,
			spec: `
servers: {a: {rate: 10bps}, b: {rate: 10bps}}
flows: {f: {path: [a, b], rate: 2bps, burst: 0}, g: {path: [b, a], rate: 2bps, burst: 0}}`,
			want: map[string]float64{"delay f": 0, "server a": 0, "hop g a": 0},
		},
		{
			// The big flow leaves 2 bps, and its burst must go first.
			name: "1 bps beside 1 Tbps", stability: checker.Stable, exact: true,
			spec: `
servers: {s: {rate: 1Tbps}}
flows: {big: {path: [s], rate: 999999999998bps, burst: 1Gb}, small: {path: [s], rate: 1bps, burst: 2b}}`,
			want: map[string]float64{"delay small": 500000001, "hop small s": 500000002},
		},
		{
			// Arrivals bend at t = 2 (9 b), service at t = 4 (3 b). At t = 4,
			// 11 b have come; the 9th bit is served at t = 6.
			name: "whole curves on one server", stability: checker.Stable,
			spec: `
servers: {s: {service: [{rate: 1bps, latency: 1s}, {rate: 3bps, latency: 3s}]}}
flows: {f: {path: [s], arrival: [{rate: 4bps, burst: 1b}, {rate: 1bps, burst: 7b}]}}`,
			want: map[string]float64{"delay f": 4, "server s": 8, "hop f s": 8},
		},
		{
			// Two transmissions of 10 us, the switch and both cables.
			name: "store and forward", stability: checker.Stable,
			spec: `
scheduler: fifo
nodes: {a: {}, sw: {latency: 5us}, b: {}}
links: [{between: [a, sw], rate: 100Mbps, propagation: 1us}, {between: [sw, b], rate: 100Mbps, propagation: 1us}]
overhead: 25B
flows: {f: {path: [a, sw, b], period: 1ms, max_packet: 100B}}`,
			want: map[string]float64{"delay f": 27e-6},
		},
		{
			name: "a burst is at least one packet", stability: checker.Stable,
			spec: `
servers: {s: {rate: 1Mbps, scheduler: fifo}}
flows: {f: {path: [s], rate: 0.1Mbps, burst: 0, max_packet: 1kb}}`,
			want: map[string]float64{"delay f": 1e-3},
		},
		{
			// Its own 10 b wait for one lower packet of 30 b.
			name: "an overloaded low class spares the high one", stability: checker.Unstable,
			spec: `
servers: {s: {rate: 10bps, scheduler: priority}}
flows:
  high: {path: [s], rate: 1bps, burst: 10b, max_packet: 10b, priority: 1}
  low: {path: [s], rate: 50bps, burst: 30b, max_packet: 30b}`,
			want: map[string]float64{"delay high": 4, "delay low": unbounded, "server s": unbounded},
		},
		{
			name: "multicast counts once, and twice where it meets again", stability: checker.Stable,
			spec: `
servers: {a: {rate: 10bps}, left: {rate: 10bps}, right: {rate: 10bps}, z: {rate: 10bps}}
flows: {f: {paths: [[a, left, z], [a, right, z]], rate: 1bps, burst: 6b}}`,
			want: map[string]float64{"server a": 6, "server z": 12, "hop f z": 12},
		},
	}
	for _, test := range tests {
		t.Run(test.name, func(t *testing.T) {
			got := analyze(t, test.spec, checker.Best)
			if got.Stability != test.stability {
				t.Errorf("stability is %s, want %s", got.Stability, test.stability)
			}
			for name, want := range test.want {
				if !near(got.value(name), want, 1e-12) || test.exact && !got.bounds[name].Exact {
					t.Errorf("%s is %+v, want %v", name, got.bounds[name], want)
				}
			}
			for _, method := range checker.Methods() {
				requireNoneAbove(t, got, analyze(t, test.spec, method), string(method))
			}
		})
	}
}

func TestOnlyTheLinearModelOfATreeIsExact(t *testing.T) {
	const tandem = `
servers: {a: {rate: 10bps, latency: 1s}, b: {rate: 10bps, latency: 1s}}
flows: {f: {path: [a, b], rate: 1bps, burst: 8b, max_packet: 0}, g: {path: [b], rate: 1bps, burst: 8b, max_packet: 0}}`
	if !analyze(t, tandem, checker.Best).bounds["delay g"].Exact {
		t.Fatal("the tandem is not exact")
	}
	for name, spec := range map[string]string{
		"scheduler": tandem + "\nscheduler: fifo",
		"packets":   strings.Replace(tandem, "max_packet: 0", "max_packet: 4b", 1),
		"link rate": strings.Replace(tandem, "latency: 1s", "link_rate: 10bps", 1),
		"cycle":     strings.Replace(tandem, "path: [b]", "path: [b, a]", 1),
		"curve":     strings.Replace(tandem, "rate: 1bps, burst: 8b", "arrival: [{rate: 1bps, burst: 8b}, {rate: 2bps, burst: 1b}]", 1),
	} {
		for _, method := range checker.Methods() {
			if analyze(t, spec, method).bounds["delay g"].Exact {
				t.Errorf("%s claims to be exact despite the %s", method, name)
			}
		}
	}
}

// With two servers of rate R and two flows of rate r that cross them in
// opposite orders, sd's matrix has the spectral radius r/(R − r).
func TestSpectralRadiusNextToOne(t *testing.T) {
	const spec = `
servers: {a: {rate: RATE}, b: {rate: RATE}}
flows: {f: {path: [a, b], rate: 1bps, burst: 1b}, g: {path: [b, a], rate: 1bps, burst: 1b}}`
	got := analyze(t, strings.ReplaceAll(spec, "RATE", "2.0000000005bps"), checker.SD)
	if radius := *got.Methods[0].SpectralRadius; got.Stability != checker.Stable || !near(radius, 1-5e-10, 1e-12) {
		t.Errorf("just below 1: %s, with radius %v", got.Stability, radius)
	}
	// The burst after the first hop is 1/(1 − radius).
	if burst := got.value("hop f a"); burst < 2e9 || burst > 2.01e9 {
		t.Errorf("the burst is %v, want just over 2e9", burst)
	}
	if got := analyze(t, strings.ReplaceAll(spec, "RATE", "2bps"), checker.SD); got.value("hop f a") != unbounded {
		t.Errorf("at 1, the burst is %v", got.value("hop f a"))
	}
}

func TestVerdictTurnsWhereTheRadiusIsOne(t *testing.T) {
	for _, method := range []checker.Method{checker.SD, checker.TD} {
		low, high := 0.1, 0.9
		var radius float64
		for high-low > 1e-11 {
			middle := (low + high) / 2
			if got := analyze(t, ring(6, 1).at(middle).String(), method); got.Stability == checker.Stable {
				low, radius = middle, *got.Methods[0].SpectralRadius
			} else {
				high = middle
			}
		}
		if radius >= 1 || radius < 1-1e-9 {
			t.Errorf("%s proves the ring up to the radius %v", method, radius)
		}
	}
}

// Long flows in both directions are the hardest case for the solver, and round
// rates give the choice of trees many ties.
func TestVerdictTurnsOnlyOnceAsRatesGrow(t *testing.T) {
	forSeeds(t, 2, func(t *testing.T, random *rand.Rand) {
		const servers = 24
		paths := make([][]int, 2*servers)
		for i := range paths {
			paths[i] = around(servers, random.IntN(servers), 2+random.IntN(servers-1), []int{1, 1, servers - 1}[random.IntN(3)])
		}
		network := parse(t, drafted(servers, paths).varied(random).at(0.5).String())
		stable := func(factor float64) bool {
			analysis, err := checker.AnalyzeAt(t.Context(), network, factor, checker.Options{Method: checker.Coupled})
			if err != nil {
				t.Fatal(err)
			}
			return analysis.Stability == checker.Stable
		}
		low, high := 0.1, 1.0
		for high-low > 1e-7 {
			if middle := (low + high) / 2; stable(middle) {
				low = middle
			} else {
				high = middle
			}
		}
		for _, gap := range []float64{1e-6, 3e-6, 1e-5, 1e-4} {
			if !stable(low*(1-gap)) || stable(low*(1+gap)) {
				t.Errorf("the verdict turns at %v, and again within %v of that", low, gap)
			}
		}
	})
}

func TestUnprovenCycleSpoilsOnlyWhatFollows(t *testing.T) {
	d := ring(6, 1, 5)
	d.servers = append(d.servers, draftServer{name: "before"}, draftServer{name: "after"})
	d.flows = append(d.flows,
		draftFlow{name: "through", path: []string{"before", "s0", "after"}, rate: 10, burst: 10},
		draftFlow{name: "early", path: []string{"before"}, rate: 10, burst: 10},
		draftFlow{name: "late", path: []string{"after"}, rate: 10, burst: 10})
	for _, method := range checker.Methods() {
		got := analyze(t, d.at(0.8).String(), method)
		if got.Stability != checker.Unproven || got.value("delay late") != unbounded || !near(got.value("delay early"), 20.0/15, 1e-12) {
			t.Errorf("%s: %s, late has %v, early has %v", method, got.Stability, got.value("delay late"), got.value("delay early"))
		}
	}
}

func TestExtremeValuesGiveConsistentBounds(t *testing.T) {
	forSeeds(t, 120, func(t *testing.T, random *rand.Rand) {
		pick := func(values ...float64) float64 { return values[random.IntN(len(values))] }
		d := tangle(random)
		for i := range d.flows {
			d.flows[i].rate, d.flows[i].burst = pick(0, 1, 1e3, 1e12), pick(0, 1, 1e9)
		}
		d = d.loaded(func() float64 { return pick(1e-6, 0.1, 0.1, 0.3, 0.5, 0.999999, 1, 2) })
		for j := range d.servers {
			d.servers[j].latency = pick(0, 1e-9, 1)
		}
		if random.IntN(2) == 0 {
			d = d.packetized(random).scheduled(random)
		}
		best := analyze(t, d.String(), checker.Best)
		for _, flow := range d.flows {
			if got := best.value("hop " + flow.name + " " + flow.path[0]); got < flow.burst*(1-1e-12) {
				t.Fatalf("%s's backlog is %v, below its burst:\n%s", flow.name, got, d)
			}
		}
		for _, method := range checker.Methods() {
			for name, bound := range analyze(t, d.String(), method).bounds {
				// Next to instability, the room for rounding shows.
				if best.value(name) > bound.Value*1.001 {
					t.Fatalf("%s is %v by best, and %v by %s:\n%s", name, best.value(name), bound.Value, method, d)
				}
			}
		}
	})
}

func TestAnalyzeFails(t *testing.T) {
	network := parse(t, ring(4, 1).at(0.5).String())
	if _, err := checker.Analyze(t.Context(), network, checker.Options{Method: "guess"}); err == nil {
		t.Error("an unknown method was accepted")
	}
	ctx, cancel := context.WithCancel(t.Context())
	if _, err := checker.Analyze(ctx, network, checker.Options{Progress: func(string) { cancel() }}); !errors.Is(err, context.Canceled) {
		t.Errorf("a cancelled run gave %v", err)
	}
}
