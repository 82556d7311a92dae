package sim

import (
	"cmp"
	"context"
	"fmt"
	"math"
	"math/bits"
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
	// heat is the most of its score that a climb at first readily gives up.
	heat = 0.01
)

// Search looks for the extreme of one of the Quantities, and keeps those of
// all others on its way. If ctx ends, it gives what it has reached, with the error.
func (s *Simulator) Search(ctx context.Context, goal Quantity, options Options) (*Result, error) {
	g, known := s.index[goal]
	if !known {
		return nil, fmt.Errorf("the network has no quantity %+v", goal)
	}
	result := &Result{s, slices.Repeat([]float64{math.Inf(-1)}, len(s.quantities)), make([]plan, len(s.quantities))}
	x := s.newSearch(g, options.Seed)
	x.over = func() bool { return ctx.Err() != nil }
	x.played = func() {
		if result.note(x.draft); options.Progress != nil {
			options.Progress(x.runs)
		}
	}
	x.survey()
	x.contest(options.Runs)
	return result, ctx.Err()
}

// note keeps the plan of the last run for each quantity that it took further.
func (r *Result) note(played plan) {
	var kept plan
	for g, reading := range r.simulator.readings {
		if reading.score > r.scores[g] {
			if kept == nil {
				kept = played.clone()
			}
			r.scores[g], r.plans[g] = reading.score, kept
		}
	}
}

type search struct {
	*Simulator
	goal   gauge
	random *rand.Rand
	// over says when to stop, and played is called after each try.
	over   func() bool
	played func()
	runs   int
	work   int64
	best   candidate

	// scale is about how long frames stay in the network, and repeat the longest period or cycle on a clock.
	scale, repeat ticks

	// draft is the plan being changed, and score and seen are those of the one that it
	// came from. way holds the visits of the frame that set its score, the last first.
	draft plan
	score float64
	seen  []visit
	way   []int32
}

type candidate struct {
	plan  plan
	score float64
}

func (s *Simulator) newSearch(goal gauge, seed uint64) *search {
	return &search{Simulator: s, goal: goal, random: rand.New(rand.NewPCG(seed, uint64(goal))), best: candidate{score: math.Inf(-1)}}
}

// contest anneals several new plans beside the best so far, and drops the worse half of them after each stage.
func (x *search) contest(runs int) {
	end := x.runs + runs
	var climbs []candidate
	if x.runs > 1 && x.best.plan != nil {
		climbs = append(climbs, candidate{x.best.plan.clone(), x.best.score})
	}
	for k := range min(mostStarts, 2+runs/runsPerStart) {
		if x.quantities[x.goal].Kind == Delay && !x.over() {
			climbs = append(climbs, x.ambush())
		}
		if !x.over() {
			climbs = append(climbs, x.begin(k))
		}
	}
	for stages := bits.Len(uint(len(climbs) - 1)); stages > 0 && !x.over(); stages-- {
		slices.SortStableFunc(climbs, func(a, b candidate) int { return cmp.Compare(b.score, a.score) })
		climbs = climbs[:(len(climbs)+1)/2]
		each := (end - x.runs) / stages / len(climbs)
		for k := range climbs {
			climbs[k] = x.anneal(climbs[k], each)
		}
	}
}

// replay plays the draft, and gives its score.
func (x *search) replay() float64 {
	x.play(x.draft)
	x.work += int64(len(x.visits) + len(x.draft)/16 + 8)
	return x.readings[x.goal].score
}

// try is a replay that counts as a run, and may find the best.
func (x *search) try() float64 {
	score := x.replay()
	if score > x.best.score {
		x.best = candidate{append(x.best.plan[:0], x.draft...), score}
	}
	x.runs++
	x.played()
	return score
}

// adopt makes the last run the one that moves look at.
func (x *search) adopt() {
	x.seen, x.visits, x.way, x.score = x.visits, x.seen, x.way[:0], x.readings[x.goal].score
	for id := x.readings[x.goal].by; id != none; id = x.seen[id].before {
		x.way = append(x.way, id)
	}
}

func (x *search) anneal(best candidate, runs int) candidate {
	if runs <= 1 || x.over() {
		return best
	}
	x.draft = best.plan.clone()
	present := candidate{best.plan.clone(), x.look()}
	warmth := heat * pick(x, 0.05, 0.3, 1)
	for left := runs - 1; left > 0 && !x.over() && !math.IsInf(best.score, 1); left-- {
		copy(x.draft, present.plan)
		x.change()
		score, slack := x.try(), 0.0
		if !math.IsInf(present.score, 0) {
			slack = warmth * math.Abs(present.score) * float64(left) / float64(runs) * x.random.ExpFloat64()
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
