package checker_test

import (
	"errors"
	"math"
	"math/rand/v2"
	"slices"
	"sync"
	"testing"

	"nclint/checker"
	"nclint/rules"
)

func TestSharesAddUpForEveryMethod(t *testing.T) {
	forSeeds(t, 25, func(t *testing.T, random *rand.Rand) {
		d := anyKind(random)
		network := parse(t, d.String())
		targets := []checker.Target{{Kind: checker.FlowDelay}, {Kind: checker.FlowBacklog, Index: 1}, {Kind: checker.ServerBacklog}}
		for _, method := range checker.Methods() {
			explanations, err := checker.Explain(t.Context(), network, targets, checker.Options{Method: method})
			if err != nil {
				t.Fatal(err)
			}
			all := analyze(t, d.String(), method)
			for k, want := range []checker.Bound{all.Flows[0].Delay, all.Flows[1].Backlog, all.Servers[0].Backlog} {
				x := explanations[k]
				if x.Bound != want || (x.Cause != nil) != math.IsInf(want.Value, 1) {
					t.Fatalf("%s explains %+v with the cause %v, but analyses %+v:\n%s", method, x.Bound, x.Cause, want, d)
				}
				total := 0.0
				for _, share := range x.Shares {
					total += share.Value
				}
				if x.Cause == nil && !near(total, want.Value, 1e-12) {
					t.Fatalf("%s: the shares add up to %v, not %v:\n%s", method, total, want.Value, d)
				}
			}
		}
	})
}

// A bound is concave in each burst, so a share lies between what the bound
// gains and what it loses when that burst is nudged.
func TestSharesAreTheBoundsSlopes(t *testing.T) {
	const nudge = 1e-3
	forSeeds(t, 25, func(t *testing.T, random *rand.Rand) {
		d := anyKind(random)
		i := random.IntN(len(d.flows))
		nudged := func(method checker.Method, by float64) float64 {
			changed := d.clone()
			changed.flows[i].burst *= 1 + by
			return analyze(t, changed.String(), method).value("delay f0")
		}
		network := parse(t, d.String())
		for _, method := range checker.Methods() {
			explanations, err := checker.Explain(t.Context(), network, []checker.Target{{Kind: checker.FlowDelay}}, checker.Options{Method: method})
			if err != nil {
				t.Fatal(err)
			}
			x, share := explanations[0], 0.0
			if k := slices.IndexFunc(x.Shares, func(s checker.Share) bool { return s.Stated == network.Flows[i].Arrival[0].Burst }); k >= 0 {
				share = x.Shares[k].Value
			}
			bound := x.Bound.Value
			gain, loss := (nudged(method, nudge)-bound)/nudge, (bound-nudged(method, -nudge))/nudge
			if x.Cause == nil && (share < gain-1e-5*bound || share > loss+1e-5*bound) {
				t.Fatalf("%s: f%d's share is %v, outside %v to %v:\n%s", method, i, share, gain, loss, d)
			}
		}
	})
}

func TestHeadroom(t *testing.T) {
	headroom := func(spec string) *checker.Headroom {
		h, err := checker.FindHeadroom(t.Context(), parse(t, spec), checker.Options{})
		if err != nil {
			t.Fatal(err)
		}
		return h
	}
	// The delay of f is 20/(10 − 2·factor), and b fills first.
	h := headroom(`
servers: {a: {rate: 100bps}, b: {rate: 10bps}}
flows:
  g: {path: [a, b], rate: 2bps, burst: 10b, budget: {delay: 1000s}}
  f: {path: [b], rate: 0.5bps, burst: 10b, budget: {delay: 4s}}`)
	if got := h.Stability; got.Factor >= 4 || got.Factor < 3.999 || got.Target.Index != 1 || got.Cycle != nil {
		t.Errorf("stability gives way at %+v, want b just below 4", got)
	}
	if got := h.Budgets; got.Factor > 2.5000001 || got.Factor < 2.495 || got.Target != (checker.Target{Kind: checker.FlowDelay, Index: 1}) {
		t.Errorf("budgets give way at %+v, want f's delay at 2.5", got)
	}

	h = headroom(ring(5, 1, 4).at(0.1).String())
	if len(h.Stability.Cycle) != 5 || !math.IsInf(h.Budgets.Factor, 1) {
		t.Errorf("the ring's headroom is %+v", h)
	}
	for factor, want := range map[float64]checker.Stability{h.Stability.Factor: checker.Stable, 1.003 * h.Stability.Factor: checker.Unproven} {
		if got := analyze(t, ring(5, 1, 4).at(0.1*factor).String(), checker.Best).Stability; got != want {
			t.Errorf("at the factor %v the ring is %s, want %s", factor, got, want)
		}
	}

	h = headroom("servers: {s: {rate: 1bps}}\nflows: {f: {path: [s], rate: 2bps, burst: 9b, budget: {backlog: 8b}}}")
	if !near(h.Stability.Factor, 0.5, 1e-5) || h.Budgets.Factor != 0 {
		t.Errorf("an overloaded server's headroom is %+v", h)
	}
}

func TestASolvedNetworkSolvesEachMethodOnce(t *testing.T) {
	var mutex sync.Mutex
	steps := map[string]int{}
	solved, err := checker.Solve(t.Context(), parse(t, ring(5, 1).at(0.5).String()), checker.Options{Progress: func(step string) {
		mutex.Lock()
		defer mutex.Unlock()
		steps[step]++
	}})
	if err != nil {
		t.Fatal(err)
	}
	_, explainErr := solved.Explain([]checker.Target{{Kind: checker.FlowDelay}})
	_, analysisErr := solved.Analysis()
	_, checkErr := solved.Check(rules.All())
	if err := errors.Join(explainErr, analysisErr, checkErr); err != nil {
		t.Fatal(err)
	}
	if steps["solving path"] != 1 || steps["solving coupled"] != 1 {
		t.Errorf("the steps were %v", steps)
	}
}

func TestSharesNameFramesAndTheReceiver(t *testing.T) {
	network := parse(t, `
scheduler: fifo
nodes: {a: {}, b: {receive_latency: 2s}}
links: [{between: [a, b], rate: 100bps}]
flows: {f: {path: [a, b], period: 100s, packets: 4, max_packet: 100b}}`)
	explanations, err := checker.Explain(t.Context(), network, []checker.Target{{Kind: checker.FlowDelay}}, checker.Options{})
	if err != nil {
		t.Fatal(err)
	}
	want := []checker.Share{
		{Kind: checker.BurstShare, Name: "f", Value: 4, Stated: network.Flows[0].MaxPacket, Frames: 4},
		{Kind: "receive_latency", Name: "b", Value: 2, Stated: network.Nodes[1].ReceiveLatency},
	}
	if got := explanations[0].Shares; !slices.Equal(got, want) {
		t.Errorf("got %+v, want %+v", got, want)
	}
}

func TestAFlowCanStartAtSeveralServers(t *testing.T) {
	const spec = "servers: {a: {rate: 10bps}, b: {rate: 5bps}}\nflows: {f: {paths: [[a], [b]], rate: 1bps, burst: 10b}}"
	for _, method := range checker.Methods() {
		if paths := analyze(t, spec, method).Flows[0].Paths; paths[0].Value != 1 || paths[1].Value != 2 {
			t.Errorf("%s gives %+v", method, paths)
		}
	}
}
