// Package clock bounds a network whose nodes share a time. It follows each
// release of one hyperperiod H from port to port, as a parcel that joins a queue
// within [early, late], and has left it within [soonest, gone]. Times are those
// of the port's own node, so the clocks' precision δ never shrinks a window.
//
// The intervals start narrow and only ever widen. Once no visit to a queue
// changes any, they hold: no frame can be the first to leave its own.
//
// H is that of the port's cone, so it can only grow along a path. Ports whose cones
// slice the flows without an offset alike are followed together, in one Run.
package clock

import (
	"cmp"
	"context"
	"math"
	"slices"

	"nclint/checker/internal/fixpoint"
	"nclint/checker/internal/model"
)

const none = model.None

// A Solution has bounds for the servers that its Plan follows. It is safe for concurrent use.
type Solution struct {
	plan *Plan
	// runs is by area.
	runs   []*Run
	system *fixpoint.System
	// delays has the node of each hop that ends a path.
	delays map[int32]fixpoint.Node
}

// Solve fails only if ctx is done. anyPhase bounds the delay of each hop whatever the phases.
func (p *Plan) Solve(ctx context.Context, anyPhase []float64) (*Solution, error) {
	s := &Solution{
		plan: p, runs: make([]*Run, len(p.areas)), system: fixpoint.New(p.net.Values, len(p.net.Flows)),
		delays: map[int32]fixpoint.Node{},
	}
	if err := s.followAll(ctx, anyPhase); err != nil {
		return nil, err
	}
	for i := range p.net.Flows {
		for _, last := range p.net.Flows[i].Last {
			s.delays[last] = s.system.Unbounded()
			if run := s.runOf(last); run != nil {
				delay, _ := run.worst(last)
				s.delays[last] = s.system.Import(delay.Seconds(), func() fixpoint.Expr {
					return fixpoint.Expr{System: s.system, Terms: run.sharesOf(last)}
				})
			}
		}
	}
	return s, s.system.Solve(ctx)
}

// followAll makes the runs. A hop may have a bound on its own grid and none on
// that of a later server. That run is then made again, with the bound to fall back on.
func (s *Solution) followAll(ctx context.Context, anyPhase []float64) error {
	borrowed := make([]map[int32]float64, len(s.runs))
	stale := make([]bool, len(s.runs))
	for k := range s.runs {
		borrowed[k] = map[int32]float64{}
		stale[k] = true
	}
	for slices.Contains(stale, true) {
		for k, a := range s.plan.areas {
			if !stale[k] {
				continue
			}
			run, err := s.plan.follow(ctx, a, func(h int32) float64 { return cmp.Or(borrowed[k][h], anyPhase[h]) })
			if err != nil {
				return err
			}
			s.system.Spend(run.work())
			s.runs[k] = run
		}
		for k, run := range s.runs {
			stale[k] = s.lend(run, borrowed[k], anyPhase)
		}
	}
	return nil
}

// lend adds to borrowed the delays of hops that a run has lost and their own has not. It says whether there were any.
func (s *Solution) lend(run *Run, borrowed map[int32]float64, anyPhase []float64) (lent bool) {
	for _, c := range run.classes {
		for m, h := range c.hops {
			if _, has := borrowed[h]; has || !c.members[m].lost {
				continue
			}
			if own := s.HopDelay(h); own < anyPhase[h] {
				borrowed[h] = own
				lent = true
			}
		}
	}
	return lent
}

// RunAt is the Run that has a server's bounds, or nil.
func (s *Solution) RunAt(server int32) *Run {
	if !s.plan.Follows(server) {
		return nil
	}
	return s.runs[s.plan.areaOf[server]]
}

func (s *Solution) runOf(h int32) *Run { return s.RunAt(s.plan.net.Hops[h].Server) }

// fallenBack is the passage of a hop if some of its parcels have no more than their delay for any phases. s may be nil.
func (s *Solution) fallenBack(h int32) *passage {
	if s == nil || s.runOf(h) == nil {
		return nil
	}
	p := s.runOf(h).passages[h]
	if p.class.followed {
		return nil
	}
	for k, late := range p.late.times {
		if p.lost || p.gone.times[k] >= late-p.class.latency+p.anyPhase {
			return p
		}
	}
	return nil
}

// cutShort says that a hop's queue was too long to work out.
func (s *Solution) cutShort(h int32) bool {
	p := s.fallenBack(h)
	return p != nil && p.class.tooLong
}

// unsettled says that a hop has a bound, but that the search for its times gave none.
func (s *Solution) unsettled(h int32) bool {
	p := s.fallenBack(h)
	return p != nil && !p.class.tooLong && !p.lost
}

// System holds the model's Params, and the delay of each path.
func (s *Solution) System() *fixpoint.System { return s.system }

// Delay appends a bound on the delay from a flow's source to the end of the link after a hop.
func (s *Solution) Delay(last int32, terms []fixpoint.Term) ([]fixpoint.Term, bool) {
	if node, ends := s.delays[last]; ends {
		return fixpoint.Add(terms, node, 1), false
	}
	run := s.runOf(last)
	if run == nil || run.passages[last].lost {
		return fixpoint.Add(terms, s.system.Unbounded(), 1), false
	}
	delay, _ := run.worst(last)
	shares := run.sharesOf(last)
	return fixpoint.Add(append(terms, shares...), model.One, delay.Seconds()-fixpoint.Dot(shares, s.plan.net.Values)), false
}

// HopDelay bounds the seconds from reaching a hop's server until the last bit has left it.
func (s *Solution) HopDelay(h int32) float64 {
	run := s.runOf(h)
	if run == nil {
		return math.Inf(1)
	}
	return run.hopDelay(h)
}

// Backlog appends the most that the parcels of some hops at one server hold
// together, from reaching its node until they are gone.
func (s *Solution) Backlog(hops []int32, terms []fixpoint.Term) ([]fixpoint.Term, bool) {
	if len(hops) == 0 {
		return terms, false
	}
	run := s.runOf(hops[0])
	if run == nil || slices.ContainsFunc(hops, func(h int32) bool { return run.passages[h].lost }) {
		return fixpoint.Add(terms, s.system.Unbounded(), 1), false
	}
	return run.backlog(hops, terms), false
}
