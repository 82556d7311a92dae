package sim_test

import (
	"fmt"
	"testing"

	"nclint/checker/internal/sim"
	"nclint/checker/internal/sim/audit"
)

// Each search keeps the runs that were worst for any quantity, which are a varied lot.
func TestRunsPassTheAudit(t *testing.T) {
	t.Parallel()
	for _, f := range families {
		t.Run(f.name, func(t *testing.T) {
			t.Parallel()
			for seed := range f.seeds * *effort {
				s, network, random := f.generate.draw(t, f.name, seed)
				simulator, err := sim.New(network)
				if err != nil {
					t.Fatal(err)
				}
				quantities := simulator.Quantities()
				result, err := simulator.Search(t.Context(), quantities[random.IntN(len(quantities))], sim.Options{Seed: random.Uint64(), Runs: runsPerAttack})
				if err != nil {
					t.Fatal(err)
				}
				for _, q := range quantities {
					reached, measured := result.Reached(q)
					if !measured || q.Kind != sim.Delay && random.IntN(4) > 0 {
						continue
					}
					trace := result.Trace(q)
					err := audit.Check(network, trace)
					if err == nil && q.Kind == sim.Delay {
						var worst []audit.Delay
						if worst, err = audit.WorstDelays(network, trace, q.Flow); err == nil && worst[q.Path].Seconds != reached {
							err = fmt.Errorf("the search has %v, and the audit %v", reached, worst[q.Path])
						}
					}
					if err != nil {
						t.Errorf("seed %d, %s: %v\n%s", seed, simulator.Describe(q), err, s)
						break
					}
				}
			}
		})
	}
}
