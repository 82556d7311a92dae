package checker_test

import (
	"fmt"
	"math/rand/v2"
	"strings"
	"testing"

	"nclint/checker"
)

// A ring of an odd size has no ties, so a spec without one link states the network after its failure.
func TestFailuresGiveTheBoundsOfTheSpecWithoutThatLink(t *testing.T) {
	const size = 7
	forSeeds(t, 12, func(t *testing.T, random *rand.Rand) {
		var nodes, links, flows []string
		for n := range size {
			nodes = append(nodes, fmt.Sprintf("n%d: {latency: %dus}", n, random.IntN(20)))
			links = append(links, fmt.Sprintf("{between: [n%d, n%d], rate: %d00Mbps}", n, (n+1)%size, 1+random.IntN(3)))
		}
		for i := range 6 {
			ends := random.Perm(size)
			flows = append(flows, fmt.Sprintf("f%d: {from: n%d, to: [n%d, n%d], period: 2ms, max_packet: %dB, priority: %d, budget: {failures: 1}}",
				i, ends[0], ends[1], ends[2], 64+random.IntN(1400), random.IntN(3)))
		}
		analysis := func(links []string, failures string) *checker.Analysis {
			spec := fmt.Sprintf("scheduler: priority\nnodes: {%s}\nlinks: [%s]\nflows: {%s}", strings.Join(nodes, ", "), strings.Join(links, ", "), strings.Join(flows, ", "))
			a, err := checker.Analyze(t.Context(), parse(t, strings.ReplaceAll(spec, "failures: 1", failures)), checker.Options{Method: checker.TFA})
			if err != nil {
				t.Fatal(err)
			}
			return a
		}
		whole, want := analysis(links, "failures: 1"), make([]float64, len(flows))
		for l := range links {
			for i, flow := range analysis(append(links[:l:l], links[l+1:]...), "failures: 0").Flows {
				want[i] = max(want[i], flow.Delay.Value, whole.Flows[i].Delay.Value)
			}
		}
		if len(whole.Failures.Bounds) != len(flows) || len(whole.Failures.Survivors) != len(flows) {
			t.Fatalf("got %+v", whole.Failures)
		}
		for i, got := range whole.Failures.Bounds {
			if !near(got.Bound.Value, want[i], 1e-8) {
				t.Errorf("f%d: got %g, want %g", i, got.Bound.Value, want[i])
			}
		}
	})
}
