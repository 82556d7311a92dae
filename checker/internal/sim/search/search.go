// Package search looks for the plan that takes a quantity furthest. Any plan
// gives a run that the spec allows. So whatever a search reaches can really
// happen, while what it does not reach may happen all the same.
//
// It builds starting plans (start.go, lineup.go), anneals them in contests with
// moves that aim at coincidences (moves.go, align.go), and last takes out
// whatever does not matter (shrink.go).
//
// The odds with which it draws are tuned by trial. They decide how soon it
// finds a run, and never whether the run is true. A change to them, or to the
// order of the draws, changes what each seed gives.
package search

import (
	"cmp"
	"math"
	"math/bits"
	"math/rand/v2"
	"slices"

	"nclint/checker/internal/sim"
	"nclint/checker/internal/sim/play"
)

const (
	// A contest has leastStarts rounds of starting plans, and one more for each runsPerStart, up to mostStarts.
	leastStarts  = 2
	runsPerStart = 250
	mostStarts   = 32
	// heat is the most of its score that a climb at first readily gives up.
	heat = 0.01
	// Beside its visits, a run costs workPerRun, and one more for each choicesPerWork of its plan.
	workPerRun     = 8
	choicesPerWork = 16
)

// A Search plays one network again and again, to raise the score of one quantity.
type Search struct {
	*play.Simulator
	// Over says when to stop. Played is called after each run with its plan, which it must not keep.
	Over   func() bool
	Played func(play.Plan)

	goal   sim.Quantity
	goalID play.QuantityID
	random *rand.Rand
	runs   int
	work   int64
	best   candidate

	// scale is about how long frames stay in the network, and repeat the longest period or cycle on a clock.
	scale, repeat play.Ticks

	// draft is the plan being changed, and score and seen are those of the one that it
	// came from. way holds the visits of the frame that set its score, the last first.
	draft play.Plan
	score float64
	seen  []play.Visit
	way   []int32
}

type candidate struct {
	plan  play.Plan
	score float64
}

// New gives a search that has the simulator to itself. Set Over and Played, and then call Survey and Contest.
func New(s *play.Simulator, goal play.QuantityID, seed uint64) *Search {
	return &Search{
		Simulator: s, goal: s.Quantities[goal], goalID: goal,
		random: rand.New(rand.NewPCG(seed, uint64(goal))),
		best:   candidate{score: math.Inf(-1)},
	}
}

// Contest plays about so many runs. It anneals several new plans beside the
// best so far, and drops the worse half of them after each stage.
func (x *Search) Contest(runs int) {
	end := x.runs + runs
	var climbs []candidate
	if x.hasContested() && x.best.plan != nil {
		climbs = append(climbs, candidate{x.best.plan.Clone(), x.best.score})
	}
	for k := range min(mostStarts, leastStarts+runs/runsPerStart) {
		if x.goal.Kind.OfPath() && !x.goal.Kind.Falls() && !x.Over() {
			climbs = append(climbs, x.lineUp())
		}
		if x.goal.Kind == sim.MeteredBurst && !x.Over() {
			climbs = append(climbs, x.bunchUp())
		}
		if !x.Over() {
			climbs = append(climbs, x.sendAll(k == 0))
		}
	}
	for stages := bits.Len(uint(len(climbs) - 1)); stages > 0 && !x.Over(); stages-- {
		slices.SortStableFunc(climbs, func(a, b candidate) int { return cmp.Compare(b.score, a.score) })
		climbs = climbs[:(len(climbs)+1)/2]
		each := (end - x.runs) / stages / len(climbs)
		for k := range climbs {
			climbs[k] = x.anneal(climbs[k], each)
		}
	}
}

// hasContested says that there have been more runs than that of the Survey.
func (x *Search) hasContested() bool { return x.runs > 1 }

// replay plays the draft, and gives its score.
func (x *Search) replay() float64 {
	x.Play(x.draft)
	x.work += int64(len(x.Visits) + len(x.draft)/choicesPerWork + workPerRun)
	return x.Readings[x.goalID].Score
}

// try is a replay that counts as a run, and may find the best.
func (x *Search) try() float64 {
	score := x.replay()
	if score > x.best.score {
		x.best = candidate{append(x.best.plan[:0], x.draft...), score}
	}
	x.runs++
	x.Played(x.draft)
	return score
}

// adopt makes the last run the one that moves look at.
func (x *Search) adopt() {
	x.seen, x.Visits = x.Visits, x.seen
	reading := x.Readings[x.goalID]
	x.score = reading.Score
	x.way = x.way[:0]
	for id := reading.By; id != play.None; id = x.seen[id].Before {
		x.way = append(x.way, id)
	}
}

func (x *Search) tryAndAdopt() float64 {
	score := x.try()
	x.adopt()
	return score
}

// atDepth gives the goal's frame at a port of its way, counted from 1.
func (x *Search) atDepth(depth int) *play.Visit { return &x.seen[x.way[max(0, len(x.way)-depth)]] }

// anneal climbs from a plan. It takes a worse one now and then, and ever more seldom.
func (x *Search) anneal(best candidate, runs int) candidate {
	if runs <= 1 || x.Over() {
		return best
	}
	x.draft = best.plan.Clone()
	present := candidate{best.plan.Clone(), x.tryAndAdopt()}
	warmth := heat * pick(x, 0.05, 0.3, 1)
	for left := runs - 1; left > 0 && !x.Over() && !math.IsInf(best.score, 1); left-- {
		copy(x.draft, present.plan)
		x.change()
		score := x.try()
		bearableLoss := 0.0
		if !math.IsInf(present.score, 0) {
			bearableLoss = warmth * math.Abs(present.score) * float64(left) / float64(runs) * x.random.ExpFloat64()
		}
		if score < present.score-bearableLoss {
			continue
		}
		x.adopt()
		present.plan, x.draft = x.draft, present.plan
		present.score = score
		if score >= best.score {
			copy(best.plan, present.plan)
			best.score = score
		}
	}
	return best
}
