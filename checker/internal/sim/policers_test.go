package sim_test

import (
	"errors"
	"fmt"
	"math"
	"math/rand/v2"
	"slices"
	"testing"

	"nclint/checker"
	"nclint/checker/internal/sim"
	"nclint/checker/internal/sim/audit"
	"nclint/checker/internal/sim/play"
	"nclint/checker/internal/testing/trial"
	"nclint/schema"
)

// addPolicers meters each flow at each node, mostly at its own rate. In a
// third of the networks some buckets are too small, so that frames are dropped.
func addPolicers(t *testing.T, network *schema.Network, random *rand.Rand) {
	t.Helper()
	solved, err := checker.Solve(t.Context(), network, checker.Options{Method: checker.TFA})
	if err != nil {
		t.Fatal(err)
	}
	meters, err := solved.Meters()
	if err != nil {
		t.Fatal(err)
	}
	drops := random.IntN(3) == 0
	for i := range network.Flows {
		flow := &network.Flows[i]
		for _, meter := range meters[i] {
			rate := meter.Rate * []float64{1, 1, 1, 1.1, 2, 8}[random.IntN(6)]
			burst := 1e8
			if drops && random.IntN(3) == 0 {
				burst = flow.MaxPacket.Value * (1 + random.Float64())
			}
			flow.Policers = append(flow.Policers, schema.Policer{Node: meter.Node, Rate: &schema.Quantity{Value: rate}, Burst: &schema.Quantity{Value: burst}})
		}
	}
}

func TestNoRunNeedsMoreOfAPolicer(t *testing.T) {
	t.Parallel()
	const seeds = 2
	var closeness []float64
	for _, f := range families {
		for seed := range seeds * *effort {
			t.Run(fmt.Sprint(f.name, " ", seed), func(t *testing.T) {
				s, network, random := f.generate.draw(t, f.name, seed)
				addPolicers(t, network, random)
				tr := trial.New(t, network, trial.ClaimsOf(t, network, checker.Best, checker.TFA, checker.TD))
				goals := slices.DeleteFunc(tr.Goals(), func(c trial.Claim) bool { return c.Kind != sim.MeteredBurst })
				random.Shuffle(len(goals), func(a, b int) { goals[a], goals[b] = goals[b], goals[a] })
				for _, goal := range goals[:min(len(goals), attacks)] {
					result := tr.Search(goal.Quantity, random.Uint64(), runsPerAttack)
					delay := sim.Quantity{Kind: sim.Delay, Flow: goal.Flow}
					if err := errors.Join(tr.Breach(result), tr.Audit(result, goal.Quantity), tr.Audit(result, delay)); err != nil {
						t.Fatalf("%v\nthe spec, without its policers:\n%s", err, s)
					}
					reached, _ := result.Reached(goal.Quantity)
					closeness = append(closeness, math.Min(reached/goal.Bound, 1))
				}
			})
		}
	}
	if len(closeness) < len(families) {
		return // Only some were asked for.
	}
	slices.Sort(closeness)
	n := len(closeness)
	if closeness[n/2] < 0.85 {
		t.Fatalf("the search reaches only these shares of the bursts: %.2f", closeness)
	}
	t.Logf("%d bursts: the median is %.3f of the bound, and the lowest tenth below %.3f", n, closeness[n/2], closeness[n/10])
}

func TestTheAuditHoldsAMeterToItsBucket(t *testing.T) {
	t.Parallel()
	metered := func(burst string) *schema.Network {
		network, err := schema.Parse(t.Context(), "a.nc.yaml", []byte(`nodes: {a: {}, sw: {}, b: {}}
links: [{between: [a, sw], rate: 100Mbps}, {between: [sw, b], rate: 100Mbps}]
flows: {f: {path: [a, sw, b], period: 1ms, packets: 2, max_packet: 1000B, policers: {sw: {rate: 50Mbps, burst: `+burst+`}}}}`))
		if err != nil {
			t.Fatal(err)
		}
		return network
	}
	// The second frame comes 80 us after the first, when half of that has been refilled.
	for played, other := range map[string]string{"1499B": "1501B", "1501B": "1499B"} {
		simulator, err := play.New(metered(played))
		if err != nil {
			t.Fatal(err)
		}
		trace := simulator.Trace(simulator.PlainPlan())
		if dropped := len(trace.Passages) == 3; dropped != (played == "1499B") {
			t.Errorf("with a burst of %s, the run has %d passages", played, len(trace.Passages))
		}
		if err := audit.Check(metered(played), trace); err != nil {
			t.Error(err)
		}
		if audit.Check(metered(other), trace) == nil {
			t.Errorf("a run with a burst of %s passes for one with %s", played, other)
		}
	}
}
