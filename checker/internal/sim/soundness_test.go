package sim_test

import (
	"errors"
	"flag"
	"fmt"
	"hash/fnv"
	"math/rand/v2"
	"slices"
	"testing"

	"nclint/checker"
	"nclint/checker/internal/sim"
	"nclint/checker/internal/testing/trial"
	"nclint/schema"
)

var effort = flag.Int("effort", 1, "multiplies the number of random networks")

// A family makes random specs of one kind.
type family func(*rand.Rand) *spec

func only(m mix) family { return func(random *rand.Rand) *spec { return generate(random, m) } }

// anyOf has each of some mechanisms in half of its specs.
func anyOf(some, always mix) family {
	return func(random *rand.Rand) *spec { return generate(random, mix(random.Uint())&some|always) }
}

var families = []struct {
	name     string
	generate family
	seeds    int
}{
	{"priority", only(0), 16},
	{"fifo and arbitrary", only(withUnranked), 16},
	{"credit", only(withCredit), 20},
	{"regulators", only(withRegulators), 20},
	{"preemption", only(withPreemption), 20},
	{"quanta", only(withQuanta), 16},
	{"weights", only(withWeights), 16},
	{"slots", only(withSlots), 20},
	{"replicas", only(withReplicas), 16},
	{"ladders", generateLadder, 16},
	{"buses", buses(0.1, 0.3), 24},
	{"busy buses", buses(0.5, 0.7, 0.85), 16},
	{"mixed shapers", anyOf(withShapers, 0), 80},
	{"gates", only(withGates), 20},
	{"gates and credit", only(withGates | withCredit), 20},
	{"gates and offsets", anyOf(withCredit|withUnranked, withGates|withOffsets), 24},
	{"preemption and credit", anyOf(withRegulators|withQuanta, withPreemption|withCredit), 24},
	{"preemption and gates", anyOf(withCredit, withPreemption|withGates), 40},
	{"preemption and offsets", anyOf(withCredit|withGates, withPreemption|withOffsets), 32},
	{"held gates", generateHeldSchedule, 16},
	{"exact gates", generateSchedule, 16},
	{"moved gates", generateMovedSchedule, 16},
	{"waiting frames", generateWaitingSchedule, 24},
	{"shaken gates", generateShakenSchedule, 24},
	{"convoys", generateConvoy, 64},
	{"lingering convoys", generateLingeringConvoy, 32},
	{"gates mixed with all", anyOf(withShapers|withOffsets, withGates), 32},
	{"crowded fifo", crowded("fifo", 0), 8},
	{"crowded priority", crowded("priority", 0), 8},
	{"crowded credit", crowded("priority", withCredit), 6},
	{"crowded gates", crowded("priority", withGates), 6},
	{"trains", generateTrains, 16},
	{"cut-through", cutting(only(withUnranked)), 16},
	{"cut-through with shapers", cutting(anyOf(withShapers, 0)), 32},
	{"cut-through with gates", cutting(anyOf(withCredit|withOffsets|withPreemption, withGates)), 24},
	{"cut-through with holds", cutting(generateHeldSchedule), 12},
	{"cut-through convoys", cutting(generateConvoy), 16},
	{"cut-through crowds", cutting(crowded("priority", 0)), 6},
	{"cut-through lines", cutting(anyLines(withCredit|withPreemption|withGates|withRegulators, 0)), 16},
	{"cut-through trains", cutting(generateTrains), 8},
	{"cut-through ladders", cutting(generateLadder), 8},
	{"cut-through with slopes and preemption", due(cutting(anyOf(withGates|withOffsets|withReplicas, withPreemption|withCredit))), 12},
	{"deadlines in the period", due(anyOf(withGates|withCredit|withReplicas, withOffsets)), 16},
	{"cut-through drives", generateDrives, 32},
	{"lines with gates", anyLines(withCredit, withGates), 12},
	{"lines with holds", anyLines(withCredit, withGates|withPreemption), 12},
	{"lines with slopes", lines(withCredit), 12},
	{"lines with shapers", anyLines(withShapers, 0), 16},
	{"crowded preemption", crowded("priority", withPreemption), 6},
	{"crowded turns", crowded("priority", withQuanta|withWeights), 6},
}

// draw gives the first spec of a seed that the schema accepts.
func (generate family) draw(t *testing.T, name string, seed int) (*spec, *schema.Network, *rand.Rand) {
	t.Helper()
	stream := fnv.New64a()
	stream.Write([]byte(name))
	random := rand.New(rand.NewPCG(uint64(seed), stream.Sum64()))
	for tries := 1; ; tries++ {
		s := generate(random)
		network, err := schema.Parse(t.Context(), "random.nc.yaml", []byte(s.String()))
		if err == nil {
			return s, network, random
		}
		if tries == 100 {
			t.Fatalf("%v\n%s", err, s)
		}
	}
}

const (
	attacks       = 4
	runsPerAttack = 200
)

func TestNoRunPassesABound(t *testing.T) {
	t.Parallel()
	for _, f := range families {
		t.Run(f.name, func(t *testing.T) {
			t.Parallel()
			var closeness []float64
			ran := 0
			for seed := range f.seeds * *effort {
				t.Run(fmt.Sprint("seed", seed), func(t *testing.T) {
					ran++
					s, network, random := f.generate.draw(t, f.name, seed)
					defer func() {
						if t.Failed() {
							t.Log("the spec:\n" + s.String())
						}
					}()
					closeness = append(closeness, attackBounds(t, network, random)...)
				})
			}
			if ran < f.seeds {
				return
			}
			// Infinite bounds or an idle search would pass, and prove nothing.
			slices.Sort(closeness)
			n := len(closeness)
			if n < ran/2 || closeness[n*3/4] < 0.7 {
				t.Fatalf("in %d networks, the search reaches only these shares of the delay bounds: %.2f", ran, closeness)
			}
			near, _ := slices.BinarySearch(closeness, 0.99)
			t.Logf("%d networks, %d delays: the median is %.3f of the bound, and %d%% are within 1%%", ran, n, closeness[n/2], 100*(n-near)/n)
		})
	}
}

// attackBounds aims in turn at a delay and at any quantity, and audits the worst runs.
// It gives the shares of the delay bounds that it reached.
func attackBounds(t *testing.T, network *schema.Network, random *rand.Rand) (closeness []float64) {
	t.Helper()
	tr := trial.New(t, network, trial.ClaimsOf(t, network, checker.Methods()...))
	goals := tr.Goals()
	random.Shuffle(len(goals), func(a, b int) { goals[a], goals[b] = goals[b], goals[a] })
	for k := range min(attacks, len(goals)) {
		next := max(0, slices.IndexFunc(goals, func(c trial.Claim) bool { return (c.Kind == sim.Delay) == (k%2 == 0) }))
		goal := goals[next]
		goals = slices.Delete(goals, next, next+1)
		result := tr.Search(goal.Quantity, random.Uint64(), runsPerAttack)
		// The runs that were worst for other quantities are a varied lot for the audit.
		other := tr.Quantities()[(k*len(goals))%len(tr.Quantities())]
		_, starved := tr.Starved(result, goal.Quantity)
		if err := errors.Join(tr.Breach(result), starved, tr.Audit(result, goal.Quantity), tr.Audit(result, other)); err != nil {
			t.Fatal(err)
		}
		if goal.Kind == sim.Delay {
			reached, _ := result.Reached(goal.Quantity)
			closeness = append(closeness, reached/goal.Bound)
		}
	}
	return closeness
}
