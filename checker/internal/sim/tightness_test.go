package sim_test

import (
	"flag"
	"math"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"nclint/checker"
	"nclint/schema"
)

var (
	tightness = flag.Int("tightness", 0, "compares the delay bounds of so many networks of each kind with simulate")
	loosest   = flag.String("loosest", "", "a folder for the spec with the loosest bound of each kind")
)

// TestTightness gives the figures of docs/methods.md.
func TestTightness(t *testing.T) {
	if *tightness == 0 {
		t.Skip("it takes minutes: ask for it with -tightness")
	}
	for _, kind := range []struct {
		name     string
		generate family
	}{
		{"priorities", lines(0)},
		{"idle slopes", lines(withCredit)},
		{"gates", lines(withGates)},
		{"gates and idle slopes", lines(withGates | withCredit)},
		{"preemption", lines(withPreemption)},
		{"preemption and idle slopes", lines(withPreemption | withCredit)},
		{"preemption and gates", anyLines(withCredit, withPreemption|withGates)},
		{"ats", lines(withRegulators)},
		{"quanta", lines(withQuanta)},
		{"weights", lines(withWeights)},
		{"cqf", lines(withSlots)},
		{"replicas", only(withReplicas)},
		{"cut-through", cutting(lines(0))},
		{"buses", buses(0.1, 0.3)},
		{"all mixed", anyLines(withShapers|withGates, 0)},
	} {
		t.Run(kind.name, func(t *testing.T) {
			t.Parallel()
			var ratios []float64
			for seed := range *tightness {
				s, network, _ := kind.generate.draw(t, kind.name, seed)
				more := ratiosToSimulation(t, network)
				if len(more) > 0 && *loosest != "" && slices.Max(more) > slices.Max(append(ratios, 0)) {
					path := filepath.Join(*loosest, strings.ReplaceAll(kind.name, " ", "-")+".nc.yaml")
					if err := os.WriteFile(path, []byte(s.String()), 0o600); err != nil {
						t.Fatal(err)
					}
				}
				ratios = append(ratios, more...)
			}
			slices.Sort(ratios)
			n := len(ratios)
			within, _ := slices.BinarySearch(ratios, 1.25)
			t.Logf("%d flows: median %.2f, worst %.2f, %d%% within 1.25", n, ratios[n/2], ratios[n-1], 100*within/n)
		})
	}
}

// ratiosToSimulation has the bound over the delay reached, for each flow that has a bound.
func ratiosToSimulation(t *testing.T, network *schema.Network) (ratios []float64) {
	t.Helper()
	solved, err := checker.Solve(t.Context(), network, checker.Options{})
	if err != nil {
		t.Fatal(err)
	}
	var targets []checker.Target
	for i := range network.Flows {
		targets = append(targets, checker.Target{Kind: checker.FlowDelay, Index: i})
	}
	witnesses, err := solved.Simulate(targets, checker.Search{Effort: 0.2})
	if err != nil {
		t.Fatal(err)
	}
	for _, w := range witnesses {
		if w.Fault != "" {
			t.Fatal(w.Fault)
		}
		if w.Run != nil && !math.IsInf(w.Bound.Value, 1) {
			ratios = append(ratios, w.Bound.Value/w.Reached)
		}
	}
	return ratios
}
