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
	"nclint/checker/internal/testing/trial"
	"nclint/schema"
)

// ringsOf makes one-way rings in which most flows go all the way round.
func ringsOf(m mix) family {
	return func(random *rand.Rand) *spec {
		g := newGenerator(random, m)
		n := 6 + g.IntN(4)
		for k := range n {
			g.Nodes[nodeName(k)] = &nodeSpec{}
			g.link(k, (k+1)%n)
		}
		usual := 1 + g.IntN(2)
		for i := range n + g.IntN(3) {
			f := g.crowdingFlow(n, true)
			if i < n {
				f.Paths[0] = nil
				for k := range n {
					f.Paths[0] = append(f.Paths[0], nodeName((i+k)%n))
				}
				f.Priority = usual
				f.PriorityAt = nil
				if g.chance(0.05) {
					f.PriorityAt = map[string]int{oneOf(g, f.ports()...): g.IntN(priorities)}
				}
			}
			g.Flows[fmt.Sprint("f", i)] = f
		}
		g.addPorts()
		g.eachPort(func(p *portSpec) { p.Rate = 100e6 })
		g.loadTo(0.4)
		g.addQueues()
		g.eachPort(func(p *portSpec) { p.PriorityMap = nil })
		// Alike ports are all nearly full together.
		for _, name := range g.portNames() {
			if first := g.Ports["n0->n1"]; g.chance(0.9) {
				p := g.Ports[name]
				p.Queues = first.Queues
				p.Gates = first.Gates
				p.Background = first.Background
				p.MinFragment = first.MinFragment
			}
		}
		return g.spec
	}
}

// fill scales all traffic so that the fullest queue has a load. It is false if a queue gets nothing.
func fill(t *testing.T, s *spec, load float64) (*schema.Network, bool) {
	t.Helper()
	const rounds = 4
	for round := 0; ; round++ {
		network, err := schema.Parse(t.Context(), "random.nc.yaml", []byte(s.String()))
		if err != nil || round == rounds {
			return network, err == nil
		}
		analysis, err := checker.Analyze(t.Context(), network, checker.Options{Method: checker.SD})
		if err != nil {
			t.Fatal(err)
		}
		fullest := 0.0
		for _, q := range analysis.Queues {
			fullest = max(fullest, q.Load.Utilization)
		}
		if math.IsInf(fullest, 1) {
			return nil, false
		}
		s.eachFlow(func(f *flowSpec) {
			f.Period = nanos(float64(f.Period) * fullest / load)
			for k := range f.Arrival {
				f.Arrival[k].Rate = bps(float64(f.Arrival[k].Rate) * load / fullest)
			}
		})
	}
}

// leastByTrees lists the delays that a tree method bounds best.
func leastByTrees(t *testing.T, network *schema.Network) (delays []sim.Quantity) {
	t.Helper()
	analysis, err := checker.Analyze(t.Context(), network, checker.Options{})
	if err != nil {
		t.Fatal(err)
	}
	for i, flow := range analysis.Flows {
		if byTrees := flow.Delay.Method == checker.Coupled || flow.Delay.Method == checker.Path; byTrees && !math.IsInf(flow.Delay.Value, 1) {
			delays = append(delays, sim.Quantity{Kind: sim.Delay, Flow: i})
		}
	}
	return delays
}

func TestNoRunOfAFullRingPassesABoundByClass(t *testing.T) {
	t.Parallel()
	const seeds = 5
	for name, m := range map[string]mix{
		"credit": withCredit, "preemption": withPreemption, "credit and preemption": withCredit | withPreemption,
		"credit and quanta": withCredit | withQuanta, "preemption and weights": withPreemption | withWeights,
		"gates": withGates, "gates and credit": withGates | withCredit,
		"gates and preemption": withGates | withPreemption, "gates, credit and preemption": withGates | withCredit | withPreemption,
	} {
		t.Run(name, func(t *testing.T) {
			t.Parallel()
			var stalls []float64
			for seed := 0; len(stalls) < seeds**effort; seed++ {
				if seed > 20*seeds**effort {
					t.Fatalf("the tree methods give the least bound in only %d rings of %d", len(stalls), seed)
				}
				s, _, random := ringsOf(m).draw(t, name, seed)
				network, filled := fill(t, s, 0.85+0.14*random.Float64())
				if !filled {
					continue
				}
				goals := leastByTrees(t, network)
				if len(goals) == 0 {
					continue
				}
				// A ring whose ports all never idle does not count.
				if lost := attackRing(t, s, network, goals[random.IntN(len(goals))], random); lost > 0 {
					stalls = append(stalls, lost)
				}
			}
			slices.Sort(stalls)
			if most := stalls[len(stalls)-1]; most < 0.6 {
				t.Errorf("no queue lost more than %.2f of its stall, so the curves were hardly tried", most)
			}
			t.Logf("%d rings: a queue loses %.2f of its stall in the median ring, and at most %.3f", len(stalls), stalls[len(stalls)/2], stalls[len(stalls)-1])
		})
	}
}

// attackRing gives the largest part of its stall that a queue lost at a port that may idle.
func attackRing(t *testing.T, s *spec, network *schema.Network, goal sim.Quantity, random *rand.Rand) float64 {
	t.Helper()
	const runs = 40
	tr := trial.New(t, network, trial.ClaimsOf(t, network, checker.Best))
	result := tr.Search(goal, random.Uint64(), runs)
	lost, starved := tr.Starved(result, goal)
	if err := errors.Join(tr.Breach(result), starved); err != nil {
		t.Fatalf("%v\n%s", err, s)
	}
	return lost
}
