package tree_test

import (
	"fmt"
	"math"
	"math/rand/v2"
	"slices"
	"strings"
	"testing"

	"nclint/checker/internal/contract"
	"nclint/checker/internal/fixpoint"
	"nclint/checker/internal/method/tfa"
	"nclint/checker/internal/method/tree"
	"nclint/checker/internal/testing/testnet"
)

var withSums = []tree.Knowledge{tree.Sums, tree.Bursts | tree.Sums}

func byStretches(net *contract.Network) tree.Plan {
	return tree.FindRings(net).ByStretches(func(_, _ int32) bool { return false })
}

const largestBurst = 8

// A sketch is a network of rings, each of which may feed the next.
type sketch struct {
	servers []string
	flows   []sketchedFlow
	// more has further fields of every flow.
	more string
}

type sketchedFlow struct {
	path        []string
	rate, burst float64
}

// A design says how to draw a sketch.
type design struct {
	rings, size int
	// load is the highest of any server.
	load float64
	// rate draws that of a flow.
	rate func() float64
	// branches adds servers that feed the rings or follow them. ports adds link rates and schedulers.
	branches, ports bool
}

func (d design) draw(random *rand.Rand) sketch {
	var s sketch
	if d.ports {
		s.more = ", max_packet: 1b"
	}
	around := func(ring, start int) (path []string) {
		for k := range 2 + random.IntN(d.size-1) {
			path = append(path, fmt.Sprintf("r%d_%d", ring, (start+k)%d.size))
		}
		return path
	}
	loads := map[string]float64{}
	var names []string
	for i := range 2 * d.rings * d.size {
		ring := i / (2 * d.size)
		path := around(ring, i)
		if ring+1 < d.rings && random.IntN(3) == 0 {
			path = append(path, around(ring+1, random.IntN(d.size))...)
		}
		if d.branches && random.IntN(3) == 0 {
			path = slices.Concat([]string{"top", fmt.Sprint("in", i%2)}[random.IntN(2):], path, []string{fmt.Sprint("out", i%3), "end"}[:random.IntN(3)])
		}
		flow := sketchedFlow{path, d.rate(), float64(1 + random.IntN(largestBurst))}
		for _, name := range path {
			if _, seen := loads[name]; !seen {
				names = append(names, name)
			}
			loads[name] += flow.rate
		}
		s.flows = append(s.flows, flow)
	}
	for _, k := range random.Perm(len(names)) {
		rate, more := max(loads[names[k]], 1e-3)/d.load*[]float64{1, 1, 1.1, 1.5}[random.IntN(4)], ""
		if d.ports {
			more = fmt.Sprintf(", link_rate: %gbps, scheduler: %s", rate*float64(1+random.IntN(2)), []string{"arbitrary", "arbitrary", "fifo"}[random.IntN(3)])
		}
		s.servers = append(s.servers, fmt.Sprintf("  %s: {rate: %gbps, latency: %ds%s}\n", names[k], rate, random.IntN(3), more))
	}
	return s
}

func (s sketch) String() string {
	spec := "servers:\n" + strings.Join(s.servers, "") + "flows:\n"
	for i, f := range s.flows {
		spec += fmt.Sprintf("  f%d: {path: [%s], rate: %gbps, burst: %gb%s}\n", i, strings.Join(f.path, ", "), f.rate, f.burst, s.more)
	}
	return spec
}

func forSeeds(seeds int, test func(random *rand.Rand)) {
	for seed := range uint64(seeds) {
		test(rand.New(rand.NewPCG(seed, 1)))
	}
}

// smallRates are sometimes zero.
func smallRates(random *rand.Rand) func() float64 {
	return func() float64 { return float64(random.IntN(9)) }
}

func backlog(s testnet.Solution, hops ...int32) float64 {
	terms, _ := s.Backlog(hops, nil)
	return fixpoint.Expr{System: s.System(), Terms: terms}.Value()
}

func delay(s testnet.Solution, last int32) float64 {
	terms, _ := s.Delay(last, nil)
	return fixpoint.Expr{System: s.System(), Terms: terms}.Value()
}

// allBounds lists the backlog of each server, and the backlog and delay of each hop.
func allBounds(s testnet.Solution, net *contract.Network) (bounds []float64) {
	for _, server := range net.Servers {
		bounds = append(bounds, backlog(s, server.Hops...))
	}
	for h := range int32(len(net.Hops)) {
		bounds = append(bounds, backlog(s, h), delay(s, h))
	}
	return bounds
}

// Each server has a rate of 12 and a slack of 6, and adds 12 + 1 to C. The five
// flows of an arc have joined at the five servers before it.
func TestStretchesByHand(t *testing.T) {
	net := ring(t, 0.5)
	s := solve(t, net, byStretches(net), tree.Sums)
	theta := 5.0 / (5 + 6)
	sum := 5 * 13 / (1 - theta)
	near := func(what string, got, want float64) {
		if !(got >= want && got < want*(1+1e-7)) {
			t.Errorf("%s is %v, want %v", what, got, want)
		}
	}
	near("the radius", s.System().SpectralRadius(), theta)
	near("the delay", testnet.Delay(s, net, 0), (6*13+sum+1)/7)
	near("the backlog", testnet.Backlog(s, net, 0), (6*13+sum)/7+6.0/7)
}

// A ring can do whatever the tandem can that is left when flows end at one of its
// arcs, since a server may send the rest at once. That tandem's bounds are exact.
func TestStretchesAreNeverBelowAnExactWorstCase(t *testing.T) {
	closest := math.Inf(1)
	forSeeds(30, func(random *rand.Rand) {
		size := 2 + random.IntN(6)
		whole := design{rings: 1, size: size, load: 0.05 + 0.9*random.Float64(), rate: smallRates(random)}.draw(random)
		open := sketch{servers: whole.servers, flows: slices.Clone(whole.flows)}
		for i, f := range open.flows {
			if k := slices.Index(f.path, "r0_0"); k > 0 {
				open.flows[i].path = f.path[:k]
			}
		}
		net, tandem := testnet.Compile(t, whole.String()), testnet.Compile(t, open.String())
		exact, s := solve(t, tandem, forest(tandem), tree.Bursts), solve(t, net, byStretches(net), tree.Sums)
		above := func(got, worst float64) {
			if !(got >= worst*(1-1e-12)) {
				t.Fatalf("the bound %v is below the worst case %v:\n%s", got, worst, whole)
			}
			if worst > 0 {
				closest = min(closest, got/worst)
			}
		}
		for j := range net.Servers {
			above(backlog(s, net.Servers[j].Hops...), backlog(exact, tandem.Servers[j].Hops...))
		}
		for h, hop := range tandem.Hops {
			same := net.Flows[hop.Flow].FirstHop + int32(h) - tandem.Flows[hop.Flow].FirstHop
			above(backlog(s, same), backlog(exact, int32(h)))
			above(delay(s, same), delay(exact, int32(h)))
		}
	})
	if closest > 1.1 {
		t.Errorf("no bound comes closer than %v times the worst case", closest)
	}
}

// A stretch is a trunk with coarser weights, so it cannot beat the finer methods.
func TestStretchesAreNeverBelowWholeTrees(t *testing.T) {
	forSeeds(30, func(random *rand.Rand) {
		s := design{rings: 1 + random.IntN(2), size: 2 + random.IntN(6), load: 0.05 + 0.94*random.Float64(), rate: smallRates(random), branches: true}.draw(random)
		net := testnet.Compile(t, s.String())
		branched, _ := tree.NewTrunks(net).Branched()
		coupled, path := allBounds(solve(t, net, forest(net), tree.Bursts|tree.Sums), net), allBounds(solve(t, net, branched, tree.Bursts|tree.Sums), net)
		for _, known := range withSums {
			for k, got := range allBounds(solve(t, net, byStretches(net), known), net) {
				if finer := min(coupled[k], path[k]); !(got >= finer*(1-1e-7)) || math.IsInf(got, 1) {
					t.Fatalf("bound %d is %v, and %v in whole trees:\n%s", k, got, finer, s)
				}
			}
		}
	})
}

func TestStretchesProveUnevenRingsNextToFullLoad(t *testing.T) {
	forSeeds(12, func(random *rand.Rand) {
		s := design{
			rings: 1 + random.IntN(3), size: 2 + random.IntN(30), load: 1 - []float64{1e-2, 1e-4, 1e-8, 1e-12}[random.IntN(4)], branches: true,
			rate: func() float64 { return math.Pow(10, 12*random.Float64()-3) },
		}.draw(random)
		net := testnet.Compile(t, s.String())
		for _, known := range withSums {
			if slices.Contains(allBounds(solve(t, net, byStretches(net), known), net), math.Inf(1)) {
				t.Fatalf("some bound is infinite:\n%s", s)
			}
		}
	})
}

func TestStretchesGiveNoBoundAtFullLoadOrAbove(t *testing.T) {
	for _, load := range []float64{1, 1.5} {
		net := ring(t, load)
		if bounds := allBounds(solve(t, net, byStretches(net), tree.Sums), net); !math.IsInf(slices.Min(bounds), 1) {
			t.Errorf("at %v there is the bound %v", load, slices.Min(bounds))
		}
	}
}

func TestGivingUpLosesNoBound(t *testing.T) {
	abandoned, kept := 0, 0
	forSeeds(7, func(random *rand.Rand) {
		s := design{rings: 1 + random.IntN(2), size: 20 + random.IntN(12), load: 0.3 + 0.8*random.Float64(), rate: smallRates(random), branches: true}.draw(random)
		net := testnet.Compile(t, s.String())
		for _, plan := range []tree.Plan{tree.SingleServers(net), tree.SmallForest(net, 2), tree.ShortTrunks(net, 1)} {
			known := []tree.Knowledge{tree.Bursts, tree.Bursts | tree.Sums}[random.IntN(2)]
			spared := solve(t, net, tree.FindRings(net).SparingAny(plan), known)
			if !spared.Abandoned() {
				kept++
				continue
			}
			abandoned++
			full := allBounds(solve(t, net, plan, known), net)
			for k, got := range allBounds(spared, net) {
				// A flow without a rate gains one: its own burst.
				if !math.IsInf(full[k], 1) || got > largestBurst {
					testnet.Require(t, fmt.Sprint("bound ", k), got, full[k])
				}
			}
		}
	})
	if abandoned < 4 || kept < 4 {
		t.Errorf("%d plans were abandoned, and %d kept", abandoned, kept)
	}
}

func TestASwampedServerHasNoBoundByItsCurves(t *testing.T) {
	found := 0
	forSeeds(4, func(random *rand.Rand) {
		s := design{rings: 1, size: 30 + random.IntN(12), load: 0.4 + 0.59*random.Float64(), rate: smallRates(random), ports: true}.draw(random)
		net := testnet.Compile(t, s.String())
		solved, err := tfa.Solve(t.Context(), net, tfa.Options{UsePorts: true})
		if err != nil {
			t.Fatal(err)
		}
		for j, swamped := range tree.FindRings(net).SwampedAny() {
			if swamped {
				found++
				testnet.Require(t, "the backlog", backlog(solved, net.Servers[j].Hops...), math.Inf(1))
			}
		}
	})
	if found == 0 {
		t.Error("no server is swamped")
	}
}

// Server c is on no ring, and yet depends on one that it feeds. Its flows once counted for nothing there.
func TestReplicasCloseNoRing(t *testing.T) {
	servers := []string{"s", "c", "a", "b"}
	for first := range servers {
		spec := "servers:\n"
		for k := range servers {
			spec += "  " + servers[(first+k)%len(servers)] + ": {rate: 100bps}\n"
		}
		net := testnet.Compile(t, spec+`flows:
  ab: {path: [a, b], rate: 1bps, burst: 1b}
  ba: {path: [b, a], rate: 1bps, burst: 1b}
  twice: {replicas: [[s, b, c], [s, c]], rate: 1bps, burst: 1b, max_packet: 1b}
  big: {path: [c, a], rate: 1bps, burst: 1000b}
`)
		if tree.FindRings(net).Any() {
			t.Errorf("found a ring in\n%s", spec)
		}
	}
}
