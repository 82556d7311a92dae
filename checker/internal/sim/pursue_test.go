package sim_test

import (
	"testing"

	"nclint/checker"
)

// Simulate plays only some of the flows, shrinks its runs, and holds each against the audit and its bound.
func TestWitnessesHaveNoFault(t *testing.T) {
	t.Parallel()
	for _, f := range families {
		t.Run(f.name, func(t *testing.T) {
			t.Parallel()
			for seed := range f.seeds * *effort / 4 {
				s, network, random := f.generate.draw(t, f.name, seed)
				flow := random.IntN(len(network.Flows))
				targets := []checker.Target{
					{Kind: checker.FlowDelay, Index: flow}, {Kind: checker.FlowJitter, Index: flow}, {Kind: checker.FlowBacklog, Index: flow},
					{Kind: checker.ServerBacklog, Index: network.Flows[flow].Paths[0].Servers[0]},
				}
				solved, err := checker.Solve(t.Context(), network, checker.Options{})
				if err != nil {
					t.Fatal(err)
				}
				witnesses, err := solved.Simulate(targets, checker.Search{Seed: random.Uint64(), Effort: 0.02})
				if err != nil {
					t.Fatal(err)
				}
				for k, w := range witnesses {
					if w.Fault != "" || w.Run == nil && targets[k].Kind != checker.FlowJitter {
						t.Fatalf("seed %d, %+v: run %v, fault %q\n%s", seed, targets[k], w.Run != nil, w.Fault, s)
					}
				}
			}
		})
	}
}
