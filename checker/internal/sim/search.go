package sim

import (
	"cmp"
	"context"
	"fmt"
	"math"
	"math/rand/v2"
	"slices"
)

// Options tune a search. The same options give the same result.
type Options struct {
	Seed uint64
	// Runs is the effort: about how often the network is played.
	Runs int
	// Progress, if set, is told after each run how many there have been.
	Progress func(runs int)
}

// A Result holds the extreme of every quantity over all runs of a search.
type Result struct {
	simulator *Simulator
	scores    []float64
	plans     []plan
}

// Reached gives a quantity's extreme, unless no run measured it.
func (r *Result) Reached(q Quantity) (value float64, measured bool) {
	g, known := r.simulator.index[q]
	if !known {
		return 0, false
	}
	return q.Kind.value(r.scores[g])
}

// Trace plays the run that reached a quantity's extreme again. It is empty if there was none.
func (r *Result) Trace(q Quantity) Trace {
	if _, measured := r.Reached(q); !measured {
		return Trace{}
	}
	return r.simulator.trace(r.plans[r.simulator.index[q]])
}

const (
	// runsPerStart is how many runs pay for one more starting plan.
	runsPerStart = 250
	mostStarts   = 32
	// heat is the share of its score that a climb at first readily gives up.
	heat = 0.01
)

// Search looks for the extreme of one of the Quantities. It anneals several
// plans, and drops the worse half of them after each stage. If ctx ends, it
// gives what it has reached, with the error.
func (s *Simulator) Search(ctx context.Context, goal Quantity, options Options) (*Result, error) {
	g, known := s.index[goal]
	if !known {
		return nil, fmt.Errorf("the network has no quantity %+v", goal)
	}
	x := &search{
		Simulator: s, Options: options, goal: g, random: rand.New(rand.NewPCG(options.Seed, uint64(g))),
		result: &Result{s, slices.Repeat([]float64{math.Inf(-1)}, len(s.quantities)), make([]plan, len(s.quantities))},
	}
	x.survey()
	var climbs []candidate
	for k := range min(mostStarts, 2+options.Runs/runsPerStart) {
		if ctx.Err() == nil {
			climbs = append(climbs, x.begin(k))
		}
	}
	for stages := 1 + int(math.Ceil(math.Log2(float64(len(climbs))))); stages > 0 && ctx.Err() == nil; stages-- {
		runs := (options.Runs - x.runs) / stages / len(climbs)
		for k := range climbs {
			climbs[k] = x.anneal(ctx, climbs[k], runs)
		}
		slices.SortStableFunc(climbs, func(a, b candidate) int { return cmp.Compare(b.score, a.score) })
		climbs = climbs[:(len(climbs)+1)/2]
	}
	return x.result, ctx.Err()
}

type search struct {
	*Simulator
	Options
	goal   gauge
	random *rand.Rand
	result *Result
	runs   int

	// scale is about how long frames stay in the network, and repeat the longest period or cycle on a clock.
	scale, repeat ticks

	// draft is the plan being changed, and seen the visits of the one that it
	// came from. way holds the visits of the frame that set its score, the last first.
	draft plan
	seen  []visit
	way   []int32
}

type candidate struct {
	plan  plan
	score float64
}

// try plays the draft, and gives its score.
func (x *search) try() float64 {
	x.play(x.draft)
	var kept plan
	for g := range x.readings {
		if score := x.readings[g].score; score > x.result.scores[g] {
			if kept == nil {
				kept = x.draft.clone()
			}
			x.result.scores[g], x.result.plans[g] = score, kept
		}
	}
	if x.runs++; x.Progress != nil {
		x.Progress(x.runs)
	}
	return x.readings[x.goal].score
}

// adopt makes the last run the one that moves look at.
func (x *search) adopt() {
	x.seen, x.visits, x.way = x.visits, x.seen, x.way[:0]
	for id := x.readings[x.goal].by; id != none; id = x.seen[id].before {
		x.way = append(x.way, id)
	}
}

func (x *search) anneal(ctx context.Context, best candidate, runs int) candidate {
	if runs <= 1 || ctx.Err() != nil {
		return best
	}
	x.draft = best.plan.clone()
	present := candidate{best.plan.clone(), x.try()}
	x.adopt()
	for left := runs - 1; left > 0 && ctx.Err() == nil && !math.IsInf(best.score, 1); left-- {
		copy(x.draft, present.plan)
		x.change()
		score, slack := x.try(), 0.0
		if !math.IsInf(present.score, 0) {
			slack = heat * math.Abs(present.score) * float64(left) / float64(runs) * x.random.ExpFloat64()
		}
		if score < present.score-slack {
			continue
		}
		x.adopt()
		present.plan, present.score, x.draft = x.draft, score, present.plan
		if score >= best.score {
			copy(best.plan, present.plan)
			best.score = score
		}
	}
	return best
}

func (x *search) chance(p float64) bool { return x.random.Float64() < p }

func pick[T any](x *search, items ...T) T { return items[x.random.IntN(len(items))] }
