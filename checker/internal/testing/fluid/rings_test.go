package fluid_test

import (
	"fmt"
	"math/rand/v2"
	"slices"
	"testing"

	"nclint/checker"
	"nclint/checker/internal/engine"
	"nclint/checker/internal/fixpoint"
	trees "nclint/checker/internal/method/tree"
	"nclint/schema"
)

// The checker bounds only very long rings by stretches, so here they are asked for by name.
func TestNoTrajectoryPassesABoundByStretches(t *testing.T) {
	t.Parallel()
	for _, name := range []string{"fluid ring", "fluid fifo", "priority ring", "ethernet mixed"} {
		t.Run(name, func(t *testing.T) {
			t.Parallel()
			closest := 0.0
			forSeeds(t, 4, func(t *testing.T, random *rand.Rand) {
				var (
					s          *scenario
					quantities []quantity
				)
				for quantities == nil {
					s = families[name].generate(random)
					quantities = byStretches(t, s)
				}
				for range 3 {
					if target := pick(random, quantities); target.best() > 0 {
						closest = max(closest, attack(t, s, target, quantities, 12, random)/target.best())
					}
				}
			})
			if closest < 0.2 {
				t.Errorf("the adversaries reach only %.2f of any bound", closest)
			}
		})
	}
}

// byStretches is nil for a scenario without a ring.
func byStretches(t *testing.T, s *scenario) []quantity {
	t.Helper()
	network, err := schema.Parse(t.Context(), "x.nc.yaml", []byte(s.spec()))
	if err != nil {
		t.Fatal(err)
	}
	e, err := engine.New(t.Context(), network, engine.Options{})
	if err != nil {
		t.Fatal(err)
	}
	rings := trees.FindRings(e.Net)
	if !rings.Any() {
		return nil
	}
	solved, err := trees.Solve(t.Context(), e.Net, rings.ByStretches(func(_, _ int32) bool { return false }), trees.Bursts|trees.Sums)
	if err != nil {
		t.Fatal(err)
	}
	bounds := func(terms []fixpoint.Term, _ bool) map[checker.Method]checker.Bound {
		return map[checker.Method]checker.Bound{checker.Best: {Value: fixpoint.Expr{System: solved.System(), Terms: terms}.Value()}}
	}
	var quantities []quantity
	for j := range s.Servers {
		k := slices.IndexFunc(network.Servers, func(server schema.Server) bool { return server.Name == s.serverName(j) })
		if k < 0 || len(e.Net.Servers[k].Hops) == 0 {
			continue
		}
		hops := e.Net.Servers[k].Hops
		quantities = append(quantities, quantity{name: "the backlog of " + s.serverName(j), server: j, flows: s.FlowsAt(j), bounds: bounds(solved.Backlog(hops, nil))})
		for _, i := range s.FlowsAt(j) {
			own := slices.DeleteFunc(slices.Clone(hops), func(h int32) bool { return int(e.Net.Hops[h].Flow) != i })
			name := fmt.Sprintf("the backlog of f%d at %s", i, s.serverName(j))
			quantities = append(quantities, quantity{name: name, server: j, flows: []int{i}, bounds: bounds(solved.Backlog(own, nil))})
		}
	}
	for i, flow := range s.Flows {
		for p, path := range flow.Paths {
			quantities = append(quantities, quantity{
				name: fmt.Sprintf("the delay of f%d on path %d", i, p), delay: true, server: path[len(path)-1], path: p, flows: []int{i},
				bounds: bounds(solved.Delay(e.Net.Flows[i].Last[p], nil)),
			})
		}
	}
	return quantities
}
