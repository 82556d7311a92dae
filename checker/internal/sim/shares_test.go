package sim_test

import (
	"math"
	"testing"

	"nclint/checker"
)

// The families reach mechanisms that the generators of package checker do not.
func TestSharesOfLPAddUpInEveryFamily(t *testing.T) {
	t.Parallel()
	for _, f := range families {
		for seed := range 2 * *effort {
			s, network, _ := f.generate.draw(t, f.name, seed)
			var targets []checker.Target
			for i := range network.Flows {
				targets = append(targets, checker.Target{Kind: checker.FlowDelay, Index: i}, checker.Target{Kind: checker.FlowBacklog, Index: i})
			}
			for j := range network.Servers {
				targets = append(targets, checker.Target{Kind: checker.ServerBacklog, Index: j})
			}
			explanations, err := checker.Explain(t.Context(), network, targets, checker.Options{Method: checker.LP})
			if err != nil {
				t.Fatal(err)
			}
			for k, x := range explanations {
				total, least := 0.0, 0.0
				for _, share := range x.Shares {
					total, least = total+share.Value, min(least, share.Value)
				}
				if x.Cause == nil && !(least == 0 && math.Abs(total-x.Bound.Value) <= 1e-9*total) {
					t.Fatalf("%s, seed %d: %v is %v, but its shares are %+v\n%s", f.name, seed, targets[k].Subject(network), x.Bound.Value, x.Shares, s)
				}
			}
		}
	}
}
