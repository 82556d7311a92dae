package checker_test

import (
	"math/rand/v2"
	"runtime"
	"testing"

	"github.com/google/go-cmp/cmp"

	"nclint/checker"
)

func TestBoundsDoNotFallWhenABurstOrLatencyGrows(t *testing.T) {
	forSeeds(t, 40, func(t *testing.T, random *rand.Rand) {
		before := anyKind(random)
		after := before.clone()
		if random.IntN(2) == 0 {
			after.flows[random.IntN(len(after.flows))].burst *= 1 + 2*random.Float64()
		} else {
			after.servers[random.IntN(len(after.servers))].latency += random.Float64()
		}
		for _, method := range checker.Methods() {
			requireNoneAbove(t, analyze(t, before.String(), method), analyze(t, after.String(), method), after.String())
		}
	})
}

func TestUnidirectionalRingsAreStableBelowFullLoad(t *testing.T) {
	forSeeds(t, 60, func(t *testing.T, random *rand.Rand) {
		servers := 2 + random.IntN(14)
		paths := make([][]int, servers+random.IntN(10))
		for i := range paths {
			paths[i] = around(servers, i%servers, 2+random.IntN(servers-1), 1)
		}
		gap := []float64{0.5, 1e-2, 1e-6}[random.IntN(3)]
		d := drafted(servers, paths).varied(random).loaded(func() float64 { return 1 - gap*(1-random.Float64()/2) })
		random.Shuffle(servers, func(a, b int) { d.servers[a], d.servers[b] = d.servers[b], d.servers[a] })
		for _, method := range []checker.Method{checker.AG, checker.TwoStage, checker.Coupled, checker.Best} {
			if got := analyze(t, d.String(), method).Stability; got != checker.Stable {
				t.Errorf("%s finds this %s:\n%s", method, got, d)
			}
		}
	})
}

func TestALargeRingIsKeptWhole(t *testing.T) {
	network := parse(t, ring(260, 1).at(0.99).String())
	var unproven [][]int
	rule := checker.Rule{Severity: checker.Error, Run: func(pass *checker.Pass) { unproven = pass.UnprovenCycles() }}
	if _, err := checker.Check(t.Context(), network, []checker.Rule{rule}, checker.Options{Method: checker.AG}); err != nil || len(unproven) > 0 {
		t.Errorf("%d cycles are unproven, with the error %v", len(unproven), err)
	}
}

func TestOrderOfEntriesDoesNotMatter(t *testing.T) {
	forSeeds(t, 40, func(t *testing.T, random *rand.Rand) {
		listed := anyKind(random)
		shuffled := listed.clone()
		s, f := shuffled.servers, shuffled.flows
		random.Shuffle(len(s), func(a, b int) { s[a], s[b] = s[b], s[a] })
		random.Shuffle(len(f), func(a, b int) { f[a], f[b] = f[b], f[a] })
		for _, method := range checker.Methods() {
			one, other := analyze(t, listed.String(), method), analyze(t, shuffled.String(), method)
			requireNoneAbove(t, one, other, listed.String())
			requireNoneAbove(t, other, one, listed.String())
		}
	})
}

func TestBestIsTheLeastOfAllMethods(t *testing.T) {
	forSeeds(t, 60, func(t *testing.T, random *rand.Rand) {
		spec := anyKind(random).String()
		best := analyze(t, spec, checker.Best)
		for _, method := range checker.Methods() {
			requireNoneAbove(t, best, analyze(t, spec, method), spec)
		}
	})
}

func TestNamingASchedulerNeverHurts(t *testing.T) {
	forSeeds(t, 60, func(t *testing.T, random *rand.Rand) {
		blind := tangle(random).packetized(random)
		if random.IntN(2) == 0 {
			blind = blind.curved(random)
		}
		named := blind.scheduled(random).String()
		requireNoneAbove(t, analyze(t, named, checker.Best), analyze(t, blind.String(), checker.Best), named)
	})
}

func TestWholeCurvesNeverDoWorseThanTheirLongTermPieces(t *testing.T) {
	forSeeds(t, 30, func(t *testing.T, random *rand.Rand) {
		linear := tangle(random)
		curved := linear.curved(random).String()
		for _, method := range checker.Methods() {
			requireNoneAbove(t, analyze(t, curved, method), analyze(t, linear.String(), method), curved)
		}
	})
}

func TestRadiusAgreesWithVerdict(t *testing.T) {
	forSeeds(t, 80, func(t *testing.T, random *rand.Rand) {
		spec := tangle(random).String()
		for _, verdict := range analyze(t, spec, checker.Best).Methods {
			if radius := verdict.SpectralRadius; radius != nil && verdict.Stable != (*radius < 1) {
				t.Errorf("%s has radius %v, and stable is %v:\n%s", verdict.Method, *radius, verdict.Stable, spec)
			}
		}
	})
}

func TestNumberOfCoresDoesNotMatter(t *testing.T) {
	defer runtime.GOMAXPROCS(runtime.GOMAXPROCS(0))
	forSeeds(t, 10, func(t *testing.T, random *rand.Rand) {
		spec := anyKind(random).String()
		runtime.GOMAXPROCS(1)
		alone := analyze(t, spec, checker.Best)
		runtime.GOMAXPROCS(8)
		if diff := cmp.Diff(alone.Analysis, analyze(t, spec, checker.Best).Analysis); diff != "" {
			t.Error(diff)
		}
	})
}
