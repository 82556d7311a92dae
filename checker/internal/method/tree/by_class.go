package tree

import (
	"context"
	"math"
	"slices"
	"sync"

	"nclint/checker/internal/contract"
	"nclint/checker/internal/fixpoint"
	"nclint/checker/internal/model"
)

// ByClass holds one method's Solution for each Split of a network, and gives
// the least of their bounds. It is safe for concurrent use.
type ByClass struct {
	system    *fixpoint.System
	solutions []*Solution
	// backlogs is, for each of solutions and each of its servers, that of all its traffic.
	backlogs [][]func() float64
}

// A Leaving is another method's bound on the burst after a hop, counted as a contract.Class does.
type Leaving func(hop int32) fixpoint.Expr

// SolveByClass is Solve for each Split that has a Plan. Traffic that leaves a class
// without a curve has the burst that leaving gives, and no bound if that is nil.
func SolveByClass(ctx context.Context, net *contract.Network, splits []*Split, planOf func(*Split) Plan, known Knowledge, leaving Leaving) (*ByClass, error) {
	b := &ByClass{system: fixpoint.New(net.Values, 0)}
	for _, split := range splits {
		plan := planOf(split)
		if plan == nil {
			continue
		}
		s := solutionIn(b.system, split.net, plan)
		s.split = split
		s.leaving = leaving
		outputs := s.addClassStalls()
		if err := s.write(ctx, known); err != nil {
			return nil, err
		}
		s.defineOutputs(outputs)
		b.solutions = append(b.solutions, s)
	}
	for _, s := range b.solutions {
		s.solved = true
		backlogs := make([]func() float64, len(s.net.Servers))
		for j := range backlogs {
			backlogs[j] = sync.OnceValue(func() float64 {
				terms, _ := s.Backlog(s.net.Servers[j].Hops, nil)
				return b.value(terms)
			})
		}
		b.backlogs = append(b.backlogs, backlogs)
	}
	return b, b.system.Solve(ctx)
}

// addClassStalls gives, for each server, an unknown for the burst that leaves it, or none if no stall has that.
func (s *Solution) addClassStalls() (outputs []fixpoint.Node) {
	outputs = slices.Repeat([]fixpoint.Node{none}, len(s.net.Servers))
	var terms fixpoint.Terms
	for j, c := range s.split.curves {
		terms = append(terms[:0], c.Stall...)
		for _, ahead := range c.Ahead {
			if outputs[ahead.Class] == none {
				s.system.Stage = s.net.Servers[ahead.Class].Stage
				outputs[ahead.Class] = s.system.Unknown()
			}
			terms = terms.Plus(outputs[ahead.Class], ahead.Weight)
		}
		if len(terms) > 0 {
			s.system.Stage = s.net.Servers[j].Stage
			s.stall[j] = s.system.Sum(terms)
		}
	}
	return outputs
}

func (s *Solution) defineOutputs(outputs []fixpoint.Node) {
	w := s.writer()
	defer w.release()
	for j, output := range outputs {
		s.system.Stage = s.net.Servers[j].Stage
		w.define(output, s.net.Servers[j].Hops)
	}
}

// restarts says that another method gives the bursts after hops at one server.
func (s *Solution) restarts(hops []int32) bool {
	return s.leaving != nil && !s.net.Ports[s.net.Hops[hops[0]].Server].Linear()
}

// addLeaving appends those bursts.
func (s *Solution) addLeaving(terms fixpoint.Terms, hops []int32) fixpoint.Terms {
	for _, h := range hops {
		burst := s.leaving(h)
		terms = terms.Plus(s.system.Import(burst.Value(), func() fixpoint.Expr { return burst }), 1)
	}
	return terms
}

// System is the solved system of the unknowns.
func (b *ByClass) System() *fixpoint.System { return b.system }

func (b *ByClass) value(terms []fixpoint.Term) float64 {
	return fixpoint.Expr{System: b.system, Terms: terms}.Value()
}

// least appends the least of the sums that add appends for each Solution.
func (b *ByClass) least(terms []fixpoint.Term, add func(s *Solution, terms []fixpoint.Term) []fixpoint.Term) []fixpoint.Term {
	start := len(terms)
	terms = fixpoint.Add(terms, b.system.Unbounded(), 1)
	for _, s := range b.solutions {
		end := len(terms)
		terms = add(s, terms)
		if b.value(terms[end:]) < b.value(terms[start:end]) {
			terms = append(terms[:start], terms[end:]...)
		} else {
			terms = terms[:end]
		}
	}
	return terms
}

// Backlog is that of a Solution, class by class. It never claims to be the worst case itself.
func (b *ByClass) Backlog(hops []int32, terms []fixpoint.Term) ([]fixpoint.Term, bool) {
	if len(b.solutions) == 0 {
		return fixpoint.Add(terms, b.system.Unbounded(), 1), false
	}
	// The first has the smallest classes.
	classOf := func(h int32) int32 { return b.solutions[0].net.Hops[h].Server }
	if len(hops) > 1 {
		hops = slices.Clone(hops)
		slices.SortStableFunc(hops, func(x, y int32) int { return int(classOf(x) - classOf(y)) })
	}
	for run := range model.Runs(hops, classOf) {
		terms = b.least(terms, func(s *Solution, terms []fixpoint.Term) []fixpoint.Term {
			// The burst that another method gives says nothing of what waits.
			if s.restarts(run) {
				return fixpoint.Add(terms, b.system.Unbounded(), 1)
			}
			terms, _ = s.Backlog(run, terms)
			return terms
		})
	}
	return terms, false
}

// Delay is that of a Solution. It never claims to be the worst case itself.
func (b *ByClass) Delay(last int32, terms []fixpoint.Term) ([]fixpoint.Term, bool) {
	return b.least(terms, func(s *Solution, terms []fixpoint.Term) []fixpoint.Term {
		terms, _ = s.Delay(last, terms)
		return terms
	}), false
}

// HopDelay bounds the time from reaching a hop's server until the last bit has left it.
func (b *ByClass) HopDelay(h int32) float64 {
	least := math.Inf(1)
	for k, s := range b.solutions {
		if j, rate := s.draining(h); rate > 0 {
			ahead := b.backlogs[k][j]() + b.value(fixpoint.AddIfAny(nil, s.stall[j], 1))
			least = min(least, ahead/rate)
		}
	}
	return least
}

// Span is HopDelay as a sum.
func (b *ByClass) Span(h int32) fixpoint.Expr {
	terms := b.least(nil, func(s *Solution, terms []fixpoint.Term) []fixpoint.Term {
		j, rate := s.draining(h)
		if rate <= 0 {
			return fixpoint.Add(terms, b.system.Unbounded(), 1)
		}
		ahead, _ := s.Backlog(s.net.Servers[j].Hops, nil)
		for _, term := range fixpoint.AddIfAny(ahead, s.stall[j], 1) {
			terms = fixpoint.Add(terms, term.Node, term.Weight/rate)
		}
		return terms
	})
	return fixpoint.Expr{System: b.system, Terms: terms}
}

// draining gives a hop's server, and the rate at which a frame there is rid of the
// backlog and the stall. Unless order is kept, the other flows go on taking theirs.
func (s *Solution) draining(h int32) (server int32, rate float64) {
	j := s.net.Hops[h].Server
	switch {
	case !s.net.KeepsUp(j):
		return j, 0
	case s.split.inOrder[j]:
		return j, s.net.Servers[j].Slack + s.net.Servers[j].Load
	default:
		return j, s.net.Servers[j].Slack + s.net.Hops[h].Rate
	}
}
