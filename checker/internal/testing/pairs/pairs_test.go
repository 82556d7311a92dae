package pairs

import (
	"errors"
	"flag"
	"hash/fnv"
	"math"
	"math/rand/v2"
	"slices"
	"testing"

	"nclint/checker"
	"nclint/checker/internal/sim"
	"nclint/checker/internal/testing/trial"
	"nclint/schema"
)

var effort = flag.Int("effort", 1, "multiplies the number of random networks")

const (
	// mostDraws allows for features that take only some traffic, as a weight needs min_packet.
	mostDraws = 200
	// mostUnbounded is how many networks without bounds are drawn before a placement is taken to have none.
	mostUnbounded = 6
	// runsPerSearch is low, since many networks find more than long searches do.
	runsPerSearch = 50
)

// randomFor gives each case its own numbers, so that a new mechanism changes no other's networks.
func randomFor(p pair, at placement, seed int) *rand.Rand {
	stream := fnv.New64a()
	stream.Write([]byte(p.String() + at.name))
	return rand.New(rand.NewPCG(uint64(seed), stream.Sum64()))
}

func TestEveryPairIsRefusedOrKeepsItsBounds(t *testing.T) {
	for _, p := range pairs() {
		t.Run(p.String(), func(t *testing.T) {
			t.Parallel()
			simulatedAny := false
			for _, at := range p.placements() {
				outcomes := map[outcome]bool{}
				for seed := range *effort * len(patterns) {
					outcomes[tryPlacement(t, p, at, seed)] = true
				}
				excused := isAlwaysUnbounded(p, at) || floodsFromAbove(p, at)
				if !outcomes[simulated] && !outcomes[refused] && !excused {
					t.Errorf("%s: no network has finite bounds, so nothing was tested", at.name)
				}
				if outcomes[simulated] && isAlwaysUnbounded(p, at) {
					t.Errorf("%s: it has bounds, and must leave alwaysUnbounded", at.name)
				}
				simulatedAny = simulatedAny || outcomes[simulated]
			}
			if !simulatedAny {
				t.Error("no placement was simulated")
			}
		})
	}
}

// An outcome is what became of one placement, with one seed.
type outcome int

const (
	withoutBounds outcome = iota
	refused
	simulated
)

// tryPlacement holds one network against its bounds.
func tryPlacement(t *testing.T, p pair, at placement, seed int) outcome {
	t.Helper()
	random := randomFor(p, at, seed)
	unbounded := 0
	for draws := 1; unbounded < mostUnbounded; draws++ {
		spec := p.spec(t, at, seed, random)
		network, problems := parse(t, spec)
		if network == nil {
			if isListed(p, at, problems) {
				return refused
			}
			if draws >= mostDraws {
				t.Fatalf("%s: always refused, and not listed as such: %s\n%s", at.name, problems[0].Message, spec)
			}
			continue
		}
		claims := trial.ClaimsOf(t, network, checker.Best)
		if !slices.ContainsFunc(claims, boundsAMainFlow) {
			unbounded++
			continue
		}
		if err := searchAgainst(t, network, claims, at, random); err != nil {
			t.Fatalf("%s, seed %d: %v\n%s", at.name, seed, err, spec)
		}
		return simulated
	}
	return withoutBounds
}

func boundsAMainFlow(c trial.Claim) bool {
	return c.Kind == sim.Delay && isMainFlow(c.Flow) && !math.IsInf(c.Bound, 0)
}

// searchAgainst holds each of some searches against all claims, and audits its worst run.
func searchAgainst(t *testing.T, network *schema.Network, claims []trial.Claim, at placement, random *rand.Rand) error {
	t.Helper()
	tr := trial.New(t, network, claims)
	for _, goal := range goalsAmong(tr.Goals(), network, at, random) {
		result := tr.Search(goal, random.Uint64(), runsPerSearch)
		_, starved := tr.Starved(result, goal)
		if err := errors.Join(tr.Breach(result), starved, tr.Audit(result, goal)); err != nil {
			return err
		}
	}
	return nil
}

// goalsAmong draws a whole delay, each main flow's delay at the last port with a feature, and any one quantity.
func goalsAmong(claims []trial.Claim, network *schema.Network, at placement, random *rand.Rand) (goals []sim.Quantity) {
	random.Shuffle(len(claims), func(a, b int) { claims[a], claims[b] = claims[b], claims[a] })
	port := max(at.ports[0], at.ports[1])
	goals = append(goals, claims[slices.IndexFunc(claims, boundsAMainFlow)].Quantity, claims[0].Quantity)
	for _, c := range claims {
		if c.Kind == sim.HopDelay && isMainFlow(c.Flow) && isPort(network.Servers[c.Server].Name, port) {
			goals = append(goals, c.Quantity)
		}
	}
	return goals
}
