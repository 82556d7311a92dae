package sim_test

import (
	"slices"
	"testing"

	"nclint/checker"
	"nclint/checker/internal/sim"
	"nclint/checker/internal/testing/trial"
	"nclint/schema"
)

// A mistake gives bounds that are wrong in a way that the analysis could be.
type mistake struct {
	generate family
	// forget changes the spec that is analysed, but not the one that is played.
	forget func(*spec)
	// Without forget, the bounds that lowers picks are 3% too tight.
	lowers func(trial.Claim) bool
	// onlyLP leaves out the bounds that method lp does not have a tenth below method tfa.
	onlyLP bool
}

func forgetInPorts(generate family, forget func(*portSpec)) mistake {
	return mistake{generate: generate, forget: func(s *spec) { s.eachPort(forget) }}
}

func forgetInQueues(generate family, forget func(*queueSpec)) mistake {
	return mistake{generate: generate, forget: func(s *spec) { s.eachQueue(forget) }}
}

func forgetInFlows(generate family, forget func(*flowSpec)) mistake {
	return mistake{generate: generate, forget: func(s *spec) { s.eachFlow(forget) }}
}

func forgetInGates(generate family, forget func(*gatesSpec)) mistake {
	return forgetInPorts(generate, func(p *portSpec) {
		if p.Gates != nil {
			forget(p.Gates)
		}
	})
}

func forgetPrecision(generate family) mistake {
	return mistake{generate: generate, forget: func(s *spec) { s.Clock.Precision = 0 }}
}

func lower(generate family, kind sim.Kind) mistake {
	return mistake{generate: generate, lowers: func(c trial.Claim) bool { return c.Kind == kind && !c.Jitter }}
}

func lowerLP(generate family, kind sim.Kind) mistake {
	m := lower(generate, kind)
	m.onlyLP = true
	return m
}

func mistakes() map[string]mistake {
	shapers := anyOf(withShapers, 0)
	all := map[string]mistake{
		"low hop delay":       lower(shapers, sim.HopDelay),
		"low queue delay":     lower(shapers, sim.QueueDelay),
		"low hop backlog":     lower(shapers, sim.HopBacklog),
		"low queue backlog":   lower(shapers, sim.QueueBacklog),
		"low server backlog":  lower(shapers, sim.ServerBacklog),
		"high least delay":    lower(shapers, sim.LeastDelay),
		"early arrival":       lower(due(generateShakenSchedule), sim.Arrival),
		"low greatest credit": lower(only(withCredit), sim.MaxCredit),
		"high least credit":   lower(only(withCredit), sim.MinCredit),
		"low jitter":          {generate: shapers, lowers: func(c trial.Claim) bool { return c.Jitter }},

		"low delay on a bus":   lower(buses(0.1, 0.3), sim.Delay),
		"low backlog on a bus": lower(buses(0.1, 0.3), sim.HopBacklog),

		"low lp delay, fifo":         lowerLP(crowded("fifo", 0), sim.Delay),
		"low lp delay, priority":     lowerLP(crowded("priority", 0), sim.Delay),
		"low lp delay, credit":       lowerLP(crowded("priority", withCredit), sim.Delay),
		"low lp delay, gates":        lowerLP(crowded("priority", withGates), sim.Delay),
		"low lp hop backlog":         lowerLP(crowded("fifo", 0), sim.HopBacklog),
		"low lp queue backlog":       lowerLP(crowded("priority", 0), sim.QueueBacklog),
		"one frame a period, fifo":   forgetInFlows(crowded("fifo", 0), func(f *flowSpec) { f.Packets = min(f.Packets, 1) }),
		"one frame a period, trains": forgetInFlows(generateTrains, func(f *flowSpec) { f.Packets = 1 }),
		"no jitter, fifo":            forgetInFlows(crowded("fifo", 0), func(f *flowSpec) { f.Jitter = 0 }),

		"no overhead":          {generate: shapers, forget: func(s *spec) { s.Overhead = 0 }},
		"no precision, slots":  forgetPrecision(only(withSlots)),
		"no background":        forgetInPorts(shapers, func(p *portSpec) { p.Background = nil }),
		"no min_fragment":      forgetInPorts(only(withPreemption), func(p *portSpec) { p.MinFragment = 0 }),
		"no reorders":          forgetInPorts(only(withUnranked), func(p *portSpec) { p.Reorders = false }),
		"no cut_through":       forgetInPorts(cutting(generateConvoy), func(p *portSpec) { p.CutThrough = 0 }),
		"a shorter header":     forgetInPorts(generateDrives, func(p *portSpec) { p.CutThrough /= 2 }),
		"no priority_map":      forgetInPorts(only(0), func(p *portSpec) { p.PriorityMap = nil }),
		"no propagation":       forgetInPorts(shapers, func(p *portSpec) { p.Propagation = 0 }),
		"constant latency":     forgetInPorts(shapers, func(p *portSpec) { p.MinLatency = p.Latency }),
		"no idle_slope":        forgetInQueues(only(withCredit), func(q *queueSpec) { q.IdleSlope = 0 }),
		"no ats":               forgetInQueues(only(withRegulators), func(q *queueSpec) { q.ATS = false }),
		"no preemption":        forgetInQueues(only(withPreemption), func(q *queueSpec) { q.Preemptable = false }),
		"no quantum":           forgetInQueues(only(withQuanta), func(q *queueSpec) { q.Quantum = 0 }),
		"no weight":            forgetInQueues(only(withWeights), func(q *queueSpec) { q.Weight = 0 }),
		"no cqf":               forgetInQueues(only(withSlots), func(q *queueSpec) { q.CQF = 0 }),
		"no jitter":            forgetInFlows(shapers, func(f *flowSpec) { f.Jitter = 0 }),
		"no priority_at":       forgetInFlows(only(0), func(f *flowSpec) { f.PriorityAt = nil }),
		"only full frames":     forgetInFlows(only(withWeights), func(f *flowSpec) { f.MinPacket = f.MaxPacket }),
		"fifo for arbitrary":   forgetInPorts(only(withUnranked), takeArbitraryForFIFO),
		"no gates":             forgetInPorts(only(withGates), func(p *portSpec) { p.Gates = nil }),
		"no guard_band, gates": forgetInGates(only(withGates), func(g *gatesSpec) { g.GuardBand = 0 }),
		"no hold_advance":      forgetInGates(generateLingeringConvoy, func(g *gatesSpec) { g.HoldAdvance = nil }),
		"no preemption, gates": forgetInQueues(generateHeldSchedule, func(q *queueSpec) { q.Preemptable = false }),
		"unmoved gates":        forgetInGates(generateMovedSchedule, func(g *gatesSpec) { g.Offset = 0 }),
		"no precision, gates":  forgetPrecision(only(withGates | withOffsets)),
	}
	for _, f := range families {
		all["low delay, "+f.name] = lower(f.generate, sim.Delay)
	}
	return all
}

func takeArbitraryForFIFO(p *portSpec) {
	if p.Scheduler == "arbitrary" {
		p.Scheduler = "fifo"
	}
}

// The searches are those of TestNoRunPassesABound, but aim at the bounds that the mistake changes.
func TestWrongBoundsAreCaught(t *testing.T) {
	t.Parallel()
	const seeds = 150
	for name, m := range mistakes() {
		t.Run(name, func(t *testing.T) {
			t.Parallel()
			for seed := range seeds {
				s, network, random := m.generate.draw(t, name, seed)
				goals := m.claims(t, s, network)
				tr := trial.New(t, network, goals)
				random.Shuffle(len(goals), func(a, b int) { goals[a], goals[b] = goals[b], goals[a] })
				for _, goal := range goals[:min(attacks, len(goals))] {
					if !slices.Contains(tr.Quantities(), goal.Quantity) {
						continue
					}
					if tr.Breach(tr.Search(goal.Quantity, random.Uint64(), runsPerAttack)) != nil {
						t.Logf("caught in network %d", seed+1)
						return
					}
				}
			}
			t.Errorf("not caught in %d networks", seeds)
		})
	}
}

// claims gives the bounds that the mistake makes tighter.
func (m mistake) claims(t *testing.T, s *spec, network *schema.Network) []trial.Claim {
	t.Helper()
	right := trial.ClaimsOf(t, network, checker.Best)
	if m.onlyLP {
		plain := trial.ClaimsOf(t, network, checker.TFA)
		right = slices.DeleteFunc(trial.ClaimsOf(t, network, checker.LP), func(c trial.Claim) bool {
			k := slices.IndexFunc(plain, func(p trial.Claim) bool { return p.Quantity == c.Quantity && p.Jitter == c.Jitter })
			return !(c.Bound < 0.9*plain[k].Bound)
		})
	}
	if m.forget == nil {
		wrong := slices.DeleteFunc(right, func(c trial.Claim) bool { return !m.lowers(c) })
		for k := range wrong {
			if wrong[k].Kind == sim.LeastDelay {
				wrong[k].Bound *= 1.03
			} else {
				wrong[k].Bound *= 0.97
			}
		}
		return wrong
	}
	m.forget(s)
	changed, err := schema.Parse(t.Context(), "changed.nc.yaml", []byte(s.String()))
	if err != nil {
		return nil
	}
	// Only whole delays count. A changed queue or least delay would be caught without any search.
	return slices.DeleteFunc(trial.ClaimsOf(t, changed, checker.Best), func(c trial.Claim) bool {
		k := slices.IndexFunc(right, func(r trial.Claim) bool { return r.Quantity == c.Quantity && !r.Jitter })
		return c.Kind != sim.Delay || c.Jitter || c.Holds(right[k].Bound)
	})
}
