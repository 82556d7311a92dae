package clock

import (
	"context"
	"math"
	"slices"

	"nclint/checker/internal/contract"
	"nclint/checker/internal/gate"
)

// A Run is the parcels of one area, followed until they hold. It is safe for concurrent use.
type Run struct {
	net       *contract.Network
	precision gate.Time
	// passages is by hop, and nil outside the area.
	passages []*passage
	// classes are upstream first, and within a port from the top.
	classes []*class
}

// follow fails only if ctx is done.
func (p *Plan) follow(ctx context.Context, a area, anyPhase func(hop int32) float64) (*Run, error) {
	s := &Run{net: p.net, precision: gate.Up(p.net.Clock.Precision), passages: make([]*passage, len(p.net.Hops))}
	releases := make([]*release, len(p.net.Flows))
	for _, j := range a.servers {
		for _, h := range p.net.Servers[j].Hops {
			i := p.net.Hops[h].Flow
			if releases[i] == nil {
				releases[i] = newRelease(&p.net.Flows[i], a.grid)
			}
			s.passages[h] = &passage{release: releases[i]}
		}
		s.addPort(j, p.scopes[j].hyperperiodOn(a.grid), p.scopes[j].steps)
	}
	for h, passage := range s.passages {
		if passage != nil {
			s.start(int32(h), anyPhase(int32(h)))
		}
	}
	for rest := s.classes; len(rest) > 0; {
		component := s.net.Servers[rest[0].server].Component
		end := slices.IndexFunc(rest, func(c *class) bool { return s.net.Servers[c.server].Component != component })
		if end < 0 {
			end = len(rest)
		}
		if err := s.settle(ctx, rest[:end]); err != nil {
			return nil, err
		}
		rest = rest[end:]
	}
	return s, nil
}

// settle visits the classes of one port, or of one cycle of ports, round by round until none is pending.
//
// A class that runs out of steps widens the intervals of all that it feeds, which
// then run out too. So a busy one may draw on a reserve that they have in common.
func (s *Run) settle(ctx context.Context, classes []*class) error {
	const mostShares = 16
	reserve := 0
	for _, c := range classes {
		reserve += c.share
	}
	for slices.ContainsFunc(classes, func(c *class) bool { return c.pending }) {
		for _, c := range classes {
			if !c.pending {
				continue
			}
			if err := ctx.Err(); err != nil {
				return err
			}
			paid := max(c.steps, c.share)
			c.allowance = min(paid+max(reserve, 0), mostShares*c.share)
			s.visit(c)
			reserve -= max(c.steps-paid, 0)
		}
	}
	return nil
}

// work is in the units of fixpoint.System.Work.
func (s *Run) work() (work int64) {
	const stepCost = 12
	for _, c := range s.classes {
		work += stepCost * int64(c.steps+c.turnSteps+c.cutSteps)
	}
	return work
}

// worst is max (gone − r0) + propagation + δ, and the parcel that has it.
func (s *Run) worst(last int32) (delay gate.Time, parcel int) {
	p := s.passages[last]
	if p.lost {
		return gate.Forever, 0
	}
	for k, gone := range p.gone.times {
		if took := gone - p.first.at(k); took > delay {
			delay = took
			parcel = k
		}
	}
	return delay + gate.Up(s.net.Servers[p.class.server].Propagation) + s.precision, parcel
}

// Least is min (soonest − r1) + propagation − δ, in seconds.
func (s *Run) Least(last int32) float64 {
	p := s.passages[last]
	least := horizon
	for k, soonest := range p.soonest.times {
		least = min(least, soonest-p.last.at(k))
	}
	return min(least+gate.Down(s.net.Servers[p.class.server].Propagation)-s.precision, horizon).Seconds()
}

// Spread is the most by which two frames differ in how long after their scheduled
// instants they have left a hop, in seconds. It is +Inf for a flow without an offset.
func (s *Run) Spread(h int32) float64 {
	p := s.passages[h]
	if p.lost || p.slice > 0 {
		return math.Inf(1)
	}
	latest := -horizon
	soonest := horizon
	for k, gone := range p.gone.times {
		latest = max(latest, gone-p.first.at(k))
		soonest = min(soonest, p.soonest.times[k]-p.first.at(k))
	}
	return (latest - soonest + 2*s.precision).Seconds()
}

func (s *Run) hopDelay(h int32) float64 {
	p := s.passages[h]
	if p.lost {
		return math.Inf(1)
	}
	var most gate.Time
	for k, gone := range p.gone.times {
		most = max(most, gone-p.early.times[k])
	}
	return (most + p.leastLatency()).Seconds()
}

// LostAt says that a hop's queue has no bound, though all that it depends on has.
func (s *Run) LostAt(h int32) bool { return s.passages[h].class.lostHere }

func (s *Run) portOf(c *class) *contract.Port { return &s.net.Ports[c.server] }
