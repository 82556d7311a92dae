package fluid_test

import (
	"math"
	"math/rand/v2"
	"testing"

	"nclint/checker"
	"nclint/checker/internal/testing/fluid"
)

// worstCase solves the linear program of a quantity in a fluid network with
// unknown schedulers, and plays its solution if it is finite. It returns false
// if no tree leads to the quantity.
func worstCase(t *testing.T, s *scenario, q quantity) (worst float64, trace *fluid.Trace, ok bool) {
	t.Helper()
	p, ok := newProgram(&s.Network, q.server)
	if !ok {
		return 0, nil, false
	}
	var solution []float64
	if q.delay {
		worst, solution = p.worstDelay(t, q.flows[0])
	} else {
		worst, solution = p.worstBacklog(t, q.flows)
	}
	if solution == nil {
		return worst, nil, true
	}
	return worst, fluid.Run(&s.Network, p.replay(solution, q.flows)), true
}

// isSilent says that a quantity is the delay of a flow that sends nothing.
func isSilent(s *scenario, q quantity) bool {
	for _, i := range q.flows {
		for _, bucket := range s.Flows[i].Arrival {
			if q.delay && bucket == (fluid.Bucket{}) {
				return true
			}
		}
	}
	return false
}

// isTarget says that an adversary has something to aim at.
func isTarget(s *scenario, q quantity) bool {
	return q.best() > 1e-6 && !math.IsInf(q.best(), 1) && !isSilent(s, q)
}

func equal(a, b float64) bool { return a == b || math.Abs(a-b) <= 10*rounding(min(a, b)) }

func TestTreeBoundsEqualTheLinearProgram(t *testing.T) {
	t.Parallel()
	forSeeds(t, 25, func(t *testing.T, random *rand.Rand) {
		s := family{shape: tree}.generate(random)
		for _, q := range analyze(t, s) {
			if isSilent(s, q) {
				continue
			}
			worst, _, ok := worstCase(t, s, q)
			if !ok {
				t.Fatal("the network is no tree")
			}
			for _, method := range []checker.Method{checker.TD, checker.Best} {
				if bound := q.bounds[method]; !equal(bound.Value, worst) || bound.Exact == math.IsInf(worst, 1) {
					t.Errorf("%s: %s gives %+v, want exactly %v", q.name, method, bound, worst)
				}
			}
		}
	})
}

// The simulator would catch a bound that is too low: it reaches the worst
// case of every quantity in a tree.
func TestAdversaryReachesTreeBounds(t *testing.T) {
	t.Parallel()
	forSeeds(t, 15, func(t *testing.T, random *rand.Rand) {
		s := family{shape: tree}.generate(random)
		quantities := analyze(t, s)
		for _, q := range quantities {
			if !isTarget(s, q) {
				continue
			}
			_, trace, _ := worstCase(t, s, q)
			holdAgainst(t, trace, quantities)
			reached := q.observe(trace)
			if reached < 0.999*q.best() {
				t.Errorf("%s reaches only %v of %v", q.name, reached, q.best())
			}
			if len(q.scaled(0.9).breaches(reached)) == 0 {
				t.Errorf("%s: bounds lowered by 10%% still pass", q.name)
			}
		}
	})
}

// Where a tree leads to a quantity its worst case is known, whatever the
// curves and the rest of the network.
func TestBoundsCoverTheLinearProgram(t *testing.T) {
	t.Parallel()
	for name, f := range map[string]family{
		"tree with curves":         {shape: tree, curves: true},
		"feed-forward":             {shape: feedForward},
		"feed-forward with curves": {shape: feedForward, curves: true},
	} {
		t.Run(name, func(t *testing.T) {
			forSeeds(t, 6, func(t *testing.T, random *rand.Rand) {
				s := f.generate(random)
				quantities := analyze(t, s)
				for _, q := range quantities {
					if isSilent(s, q) {
						continue
					}
					worst, trace, known := worstCase(t, s, q)
					for method, bound := range q.bounds {
						if bound.Exact && (!known || !equal(bound.Value, worst)) {
							t.Errorf("%s: %s calls %v exact; the worst case is %v (known: %t)", q.name, method, bound.Value, worst, known)
						}
					}
					if known {
						for _, breach := range q.breaches(worst) {
							t.Error("by the linear program, " + breach)
						}
					}
					if trace != nil {
						holdAgainst(t, trace, quantities)
					}
				}
			})
		})
	}
}
