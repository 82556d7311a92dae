package search

import (
	"cmp"
	"slices"

	"nclint/checker/internal/advice/blame"
	"nclint/checker/internal/advice/remedy"
	"nclint/checker/internal/advice/variant"
)

// A descent looks for steps that meet one goal and break no other. It makes
// the best move for whatever weighs most, so a move may break a budget that a
// later one mends: that is how a whole class of flows comes to give way. Where
// no move helps, the goal at hand gets more weight (Morris's breakout method).
type descent struct {
	repair  *repair
	scoring scoring
	// turns are those whose options it may use. It opens with the last.
	turns []remedy.Turn
	now   *state
}

// A move leads to a state that was estimated.
type move struct {
	candidate
	to    *state
	score float64
}

const (
	mostMoves = 150
	// A batch of trials is so large that the allowance pays for movesAfforded, within limits.
	movesAfforded      = 60
	smallestMoveBatch  = 8
	largestMoveBatch   = 200
	mostBatchesPerMove = 3
	// nearlyAsGood is the part of the best gain for which a milder step is taken instead.
	nearlyAsGood = 0.8
)

// meet gives a verified state that meets a goal and all that the best one does, or nil.
func (r *repair) meet(goal goalName, turns []remedy.Turn, start *state) *state {
	r.chooseEstimator(r.best)
	d := &descent{repair: r, scoring: scoring{goal: goal, baseline: r.best, weights: map[goalName]float64{}}, turns: turns, now: start}
	for moves := 0; moves < mostMoves && r.canGoOn(); moves++ {
		if obstacles := d.scoring.obstacles(d.now); len(obstacles) > 0 {
			heaviest := slices.MaxFunc(obstacles, func(a, b shortfall) int { return cmp.Compare(d.scoring.penalty(a), d.scoring.penalty(b)) })
			if !d.moveAgainst(heaviest) {
				return nil
			}
			continue
		}
		verified := r.verify(d.now.steps)
		if verified == nil && !r.verifiesEveryMove {
			r.verifiesEveryMove = true
			return r.meet(goal, turns, start)
		}
		if verified == nil || len(d.scoring.obstacles(verified)) == 0 {
			return verified
		}
		r.chooseEstimator(verified)
		d.now = verified
	}
	return nil
}

// moveAgainst takes the best step against one obstacle. It is false if the descent is in vain.
func (d *descent) moveAgainst(obstacle shortfall) bool {
	if obstacle.hopeless {
		return false
	}
	r := d.repair
	here := r.stateAfter(d.now.steps, r.estimator)
	if here == nil {
		return false
	}
	trialCost := variant.Cost(here.engine)
	r.allowance -= trialCost
	candidates := likeliestFirst(d.plan(here, obstacle))
	affordable := r.options.allowance() / movesAfforded / float64(trialCost+1)
	size := max(int(min(affordable, largestMoveBatch)), smallestMoveBatch)
	weight := d.scoring.weight(obstacle.name)
	for batch := range slices.Chunk(candidates[:min(len(candidates), mostBatchesPerMove*size)], size) {
		d.scoring.weights[obstacle.name] = weight
		if r.allowance > 0 && d.takeBest(d.try(batch), obstacle.name) {
			return true
		}
	}
	return false
}

// plan lists the options against an obstacle that have their turn.
func (d *descent) plan(here *state, obstacle shortfall) []remedy.Option {
	diagnosis := blame.Diagnose(here.engine, obstacle.Goal, d.repair.estimator.result, blame.CloseEffort)
	cut := 0.0
	if obstacle.Budget != nil {
		cut = 1 - obstacle.Budget.Value/obstacle.bound
	}
	options := d.repair.plannerAt(here).Plan(diagnosis, cut)
	return slices.DeleteFunc(options, func(option remedy.Option) bool { return !d.allows(&option) })
}

// allows says that an option has its turn. A descent opens with its dearest
// kind, since those before have tried the others.
func (d *descent) allows(option *remedy.Option) bool {
	last := d.turns[len(d.turns)-1]
	switch {
	case !d.repair.options.allows(option.Kind):
		return false
	case d.now != d.repair.best:
		return slices.Contains(d.turns, option.Turn())
	case last == remedy.LastResortTurn:
		return option.LastResort || d.repair.heldBack[d.scoring.goal] && option.Kind.MovesFlows()
	default:
		return option.Turn() == last || option.Urgent && remedy.Turn(option.Kind) == last
	}
}

// A placedCandidate knows the place of its option in the plan.
type placedCandidate struct {
	candidate
	place int
}

// likeliestFirst lists all steps of some options: the first guess of each, then its neighbours, and so on.
func likeliestFirst(options []remedy.Option) (candidates []placedCandidate) {
	for distance := 0; ; distance++ {
		listed := len(candidates)
		for k := range options {
			option := &options[k]
			first := option.FirstStep()
			for _, step := range slices.Compact([]int{first - distance, first + distance}) {
				if step >= 0 && step < option.Steps {
					candidates = append(candidates, placedCandidate{candidate{option, step}, k})
				}
			}
		}
		if len(candidates) == listed {
			return candidates
		}
	}
}

// try estimates some candidates, and puts the cheap and mild first.
func (d *descent) try(batch []placedCandidate) (moves []move) {
	slices.SortStableFunc(batch, func(a, b placedCandidate) int { return cmp.Or(a.place-b.place, a.step-b.step) })
	var tried []candidate
	var sets [][]Step
	for _, c := range batch {
		if steps := d.stepsOf(c.candidate); len(steps) > 0 {
			tried = append(tried, c.candidate)
			sets = append(sets, withSteps(d.now.steps, steps))
		}
	}
	for k, s := range d.repair.estimate(sets...) {
		if s == nil {
			continue
		}
		if len(s.unshaped) > len(d.now.unshaped) && !slices.Contains(d.turns, remedy.LastResortTurn) {
			d.repair.heldBack[d.scoring.goal] = true
			continue
		}
		moves = append(moves, move{candidate: tried[k], to: s})
	}
	return moves
}

func (d *descent) stepsOf(c candidate) []Step {
	proposal, ok := c.propose()
	if !ok {
		return nil
	}
	return d.repair.stepsOf(c.option.Kind, proposal)
}

// takeBest makes the best of some moves, if that is a gain. If none is, it
// doubles the weight of an obstacle: that may be worth more harm, and the same trials tell.
func (d *descent) takeBest(moves []move, obstacle goalName) bool {
	for d.scoring.weight(obstacle) <= mostWeight {
		present := d.scoring.score(d.now)
		for k := range moves {
			moves[k].score = d.scoring.score(moves[k].to)
		}
		slices.SortStableFunc(moves, func(a, b move) int { return cmp.Compare(a.score, b.score) })
		for len(moves) > 0 && moves[0].score < present-leastGain {
			k := d.mildest(moves, present)
			if !d.repair.verifiesEveryMove || d.repair.verify(moves[k].to.steps) != nil {
				d.take(moves[k])
				return true
			}
			moves = slices.Delete(moves, k, k+1)
		}
		d.scoring.weights[obstacle] = 2 * d.scoring.weight(obstacle)
	}
	return false
}

// mildest picks, among moves from the best down, the mildest step of the best
// option that is nearly as good. The last bit of gain is not worth an absurd value.
func (d *descent) mildest(moves []move, present float64) (pick int) {
	best := moves[0]
	for k, m := range moves {
		isMilder := m.option == best.option && m.step < moves[pick].step
		gainsEnough := present-m.score >= nearlyAsGood*(present-best.score)
		if isMilder && gainsEnough && len(d.scoring.obstacles(m.to)) <= len(d.scoring.obstacles(best.to)) {
			pick = k
		}
	}
	return pick
}

// take makes a move. One that is not enough alone is as drastic as helps,
// so its steps note what would do if later ones help too.
func (d *descent) take(m move) {
	steps := m.to.steps
	for step := range m.step {
		for _, milder := range d.stepsOf(candidate{m.option, step}) {
			k := slices.IndexFunc(steps, milder.setsSame)
			if k >= 0 && steps[k].Message != milder.Message {
				steps[k].milder = append(steps[k].milder, milder)
			}
		}
	}
	d.now = m.to
}
