// Package clock bounds a network whose nodes share a time. It follows each
// release of one hyperperiod H from port to port, as a parcel that joins a queue
// within [early, late], and has left it within [soonest, gone]. Times are those
// of the port's own node, so the clocks' precision δ never shrinks a window.
//
// The intervals start narrow and only ever widen. Once no visit to a queue
// changes any, they hold: no frame can be the first to leave its own.
package clock

import (
	"context"
	"fmt"
	"math"
	"slices"

	"nclint/checker/internal/contract"
	"nclint/checker/internal/fixpoint"
	"nclint/checker/internal/gate"
	"nclint/checker/internal/model"
	"nclint/internal/wording"
)

const none = model.None

// A Solution is safe for concurrent use.
type Solution struct {
	*Plan
	passages []passage
	// classes are upstream first, and within a port from the top.
	classes []*class
	system  *fixpoint.System
	// delays has the node of each hop that ends a path.
	delays map[int32]fixpoint.Node
}

// Solve fails only if ctx is done. anyPhase bounds the delay of each hop whatever the phases.
func (p *Plan) Solve(ctx context.Context, anyPhase []float64) (*Solution, error) {
	s := &Solution{Plan: p, passages: make([]passage, len(p.net.Hops)), system: fixpoint.New(p.net.Values, len(p.net.Flows)), delays: map[int32]fixpoint.Node{}}
	s.listClasses()
	for h := range int32(len(s.passages)) {
		s.start(h, anyPhase[h])
	}
	// Going back to the first queue that is affected keeps the others' changes few.
	for next := 0; next < len(s.classes); {
		if err := ctx.Err(); err != nil {
			return nil, err
		}
		c := s.classes[next]
		next++
		if c.pending {
			next = min(next, s.visit(c))
		}
	}
	for i := range p.net.Flows {
		for _, last := range p.net.Flows[i].Last {
			delay, _ := s.worst(last)
			s.delays[last] = s.system.Import(delay.Seconds(), func() fixpoint.Expr { return s.sharesOf(last) })
		}
	}
	for _, c := range s.classes {
		s.system.Spend(stepCost * int64(c.steps))
	}
	return s, s.system.Solve(ctx)
}

// stepCost is a step of a visit, in the units of fixpoint.System.Work.
const stepCost = 12

// System holds the model's Params, and the delay of each path.
func (s *Solution) System() *fixpoint.System { return s.system }

// Delay appends a bound on the delay from a flow's source to the end of the link after its last hop.
func (s *Solution) Delay(last int32, terms []fixpoint.Term) ([]fixpoint.Term, bool) {
	return fixpoint.Add(terms, s.delays[last], 1), false
}

// worst is max (gone − r0) + propagation + δ, and the parcel that has it.
func (s *Solution) worst(last int32) (delay gate.Time, parcel int) {
	p := &s.passages[last]
	if p.lost {
		return gate.Forever, 0
	}
	for k, gone := range p.gone.times {
		if took := gone - p.first.times[k]; took > delay {
			delay = took
			parcel = k
		}
	}
	return delay + gate.Up(s.net.Servers[p.class.server].Propagation) + s.precision, parcel
}

// Least is min (soonest − r1) + propagation − δ, in seconds.
func (s *Solution) Least(last int32) float64 {
	p := &s.passages[last]
	least := horizon
	for k, soonest := range p.soonest.times {
		least = min(least, soonest-p.last.times[k])
	}
	return min(least+gate.Down(s.net.Servers[p.class.server].Propagation)-s.precision, horizon).Seconds()
}

// HopDelay bounds the seconds from reaching a hop's server until the last bit has left it.
func (s *Solution) HopDelay(h int32) float64 {
	p := &s.passages[h]
	if p.lost {
		return math.Inf(1)
	}
	var most gate.Time
	for k, gone := range p.gone.times {
		most = max(most, gone-p.early.times[k])
	}
	return (most + p.class.minLatency).Seconds()
}

// LostAt says that a hop's queue has no bound, though all that it depends on has.
func (s *Solution) LostAt(h int32) bool { return s.passages[h].class.lostHere }

// LostAny says that LostAt is true of some hop.
func (s *Solution) LostAny() bool {
	return slices.ContainsFunc(s.classes, func(c *class) bool { return c.lostHere })
}

// Limits says where the analysis was cut short, or is empty.
func (s *Solution) Limits() string {
	var names []string
	for _, c := range s.classes {
		if c.tooLong {
			names = append(names, s.net.Servers[c.server].Name)
		}
	}
	names = slices.Compact(names)
	if len(names) == 0 {
		return ""
	}
	return fmt.Sprintf("too many frames may come in any order at %s; elsewhere they are", wording.List(names, 3))
}

func (s *Solution) portOf(c *class) *contract.Port { return &s.net.Ports[c.server] }
