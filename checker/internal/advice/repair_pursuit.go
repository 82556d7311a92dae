package advice

import (
	"cmp"
	"slices"
)

// A pursuit looks for steps that meet one goal and break no other. It makes
// the best move for whatever weighs most, so a move may break a budget that a
// later one mends: that is how a whole class of flows comes to give way. Where
// no move helps, the goal at hand gets more weight (Morris's breakout method).
type pursuit struct {
	*repair
	goal  goalName
	kinds []Kind
	// weights holds those of the goal and of all that were broken on the way.
	weights   map[goalName]float64
	now       *state
	trialCost int64
}

const (
	mostMoves, mostWeight = 150, 64
	// Other goals that fail only tip the choice between moves.
	bystanderWeight = 0.1
	// missPenalty is what failing at all costs, and stepPenalty a step.
	missPenalty, stepPenalty = 0.02, 0.002
)

// pursue gives a verified state that meets a goal and all that the best one does, or nil.
func (r *repair) pursue(goal goalName, kinds []Kind, start *state) *state {
	r.chooseGauge(r.best)
	p := &pursuit{repair: r, goal: goal, kinds: kinds, weights: map[goalName]float64{}, now: start}
	for move := 0; move < mostMoves && r.allowance > 0 && r.Err() == nil; move++ {
		open := p.open(p.now)
		if len(open) == 0 {
			verified := r.verify(p.now.steps)
			if verified == nil && !r.wary {
				r.wary = true
				return r.pursue(goal, kinds, start)
			} else if verified == nil || len(p.open(verified)) == 0 {
				return verified
			}
			r.chooseGauge(verified)
			p.now = verified
			continue
		}
		focus := slices.MaxFunc(open, func(a, b shortfall) int { return cmp.Compare(p.penalty(a, true), p.penalty(b, true)) })
		if !p.move(focus) {
			return nil
		}
	}
	return nil
}

// open lists what keeps a state from ending the pursuit.
func (p *pursuit) open(s *state) []shortfall {
	open := s.harms(p.best)
	for _, short := range s.shortfalls {
		if short.name == p.goal {
			open = append(open, short)
		}
	}
	return open
}

func (p *pursuit) penalty(short shortfall, open bool) float64 {
	weight := bystanderWeight
	if open {
		weight = cmp.Or(p.weights[short.name], 1)
	}
	return weight * (missPenalty + short.excess)
}

// score is lower for a better state.
func (p *pursuit) score(s *state) float64 {
	score := stepPenalty * float64(len(s.steps))
	for _, short := range s.shortfalls {
		score += p.penalty(short, false)
	}
	for _, short := range p.open(s) {
		score += p.penalty(short, true)
	}
	return score
}

// move takes the best step for one shortfall. It is false if the pursuit is in vain.
func (p *pursuit) move(focus shortfall) bool {
	const movesAfforded, fewest, most, mostBatches = 60, 8, 200, 3
	if focus.hopeless {
		return false
	}
	candidates, weight := p.candidates(focus), p.weights[focus.name]
	size := max(int(min(p.Effort*repairAllowance/movesAfforded/float64(p.trialCost+1), most)), fewest)
	for batch := range slices.Chunk(candidates[:min(len(candidates), mostBatches*size)], size) {
		if p.weights[focus.name] = weight; p.allowance > 0 && p.takeBest(p.try(batch), focus) {
			return true
		}
	}
	return false
}

// takeBest moves on to the best of some states, if that is a gain.
func (p *pursuit) takeBest(tried []*state, focus shortfall) bool {
	// A heavier goal may be worth more harm, and the same trials tell.
	for ; p.weights[focus.name] <= mostWeight; p.weights[focus.name] = 2 * cmp.Or(p.weights[focus.name], 1) {
		scores := map[*state]float64{p.now: p.score(p.now)}
		for _, s := range tried {
			scores[s] = p.score(s)
		}
		slices.SortStableFunc(tried, func(a, b *state) int { return cmp.Compare(scores[a], scores[b]) })
		for len(tried) > 0 && scores[tried[0]] < scores[p.now]-stepPenalty/2 {
			k := p.mildest(tried, scores)
			if !p.wary || p.verify(tried[k].steps) != nil {
				p.take(tried[k])
				return true
			}
			tried = slices.Delete(tried, k, k+1)
		}
	}
	return false
}

// mildest picks, among states from the best down, the mildest step of the best
// remedy that is nearly as good. The last bit of gain is not worth an absurd value.
func (p *pursuit) mildest(tried []*state, scores map[*state]float64) (pick int) {
	const nearly = 0.8
	best, before := tried[0], scores[p.now]
	for k, s := range tried {
		if s.by.remedy == best.by.remedy && s.by.at < tried[pick].by.at && before-scores[s] >= nearly*(before-scores[best]) && len(p.open(s)) <= len(p.open(best)) {
			pick = k
		}
	}
	return pick
}

// candidates lists the sets of steps to try: each remedy's likeliest first, then its neighbours.
func (p *pursuit) candidates(focus shortfall) (sets []candidate) {
	here := p.build(p.now.steps, p.gauge)
	if here == nil {
		return nil
	}
	p.trialCost = costOf(here.engine)
	p.allowance -= p.trialCost
	m := newMiss(here.engine, focus.Goal, p.gauge.result, closeEffort)
	if focus.Budget != nil {
		m.cut = 1 - focus.Budget.Value/focus.bound
	}
	remedies := slices.DeleteFunc(p.on(here.engine, ChangesOf(here.steps)).plan(m), func(r remedy) bool { return !p.allows(r) })
	for distance, more := 0, true; more; distance++ {
		more = false
		for k := range remedies {
			r := &remedies[k]
			first := min(r.first, r.steps-1)
			for _, step := range slices.Compact([]int{first - distance, first + distance}) {
				if step >= 0 && step < r.steps {
					sets, more = append(sets, candidate{r, k, step}), true
				}
			}
		}
	}
	return sets
}

// A candidate is one step of a remedy.
type candidate struct {
	*remedy
	// place is the remedy's in the plan.
	place, at int
}

// allows says that a remedy has its turn. A pursuit opens with its dearest
// kind, since those before have tried the others.
func (p *pursuit) allows(r remedy) bool {
	switch last := p.kinds[len(p.kinds)-1]; {
	case !slices.Contains(p.Allow, r.kind):
		return false
	case p.now != p.best:
		return slices.Contains(p.kinds, r.turn())
	case last == lastResort:
		return r.lastResort || p.heldBack[p.goal] && (r.kind == Priority || r.kind == Route)
	default:
		return r.turn() == last || r.kind == last && r.urgent
	}
}

// try estimates some candidates, and puts the cheap and mild first.
func (p *pursuit) try(candidates []candidate) (tried []*state) {
	slices.SortStableFunc(candidates, func(a, b candidate) int { return cmp.Or(a.place-b.place, a.at-b.at) })
	var sets [][]Step
	candidates = slices.DeleteFunc(candidates, func(c candidate) bool {
		steps := p.stepsAt(c.remedy, c.at)
		if len(steps) > 0 {
			sets = append(sets, withSteps(p.now.steps, steps))
		}
		return len(steps) == 0
	})
	for k, s := range p.estimate(sets...) {
		switch {
		case s == nil:
		case len(s.unshaped) > len(p.now.unshaped) && !slices.Contains(p.kinds, lastResort):
			p.heldBack[p.goal] = true
		default:
			s.by, tried = candidates[k], append(tried, s)
		}
	}
	return tried
}

func (p *pursuit) stepsAt(r *remedy, at int) []Step {
	if proposed, ok := r.step(at); ok {
		return p.stepsOf(r.kind, proposed)
	}
	return nil
}

// take moves on to a state. A move that is not enough alone is as drastic as
// helps, so its steps note what would do if later ones help too.
func (p *pursuit) take(next *state) {
	for at := range next.by.at {
		for _, milder := range p.stepsAt(next.by.remedy, at) {
			if k := slices.IndexFunc(next.steps, milder.setsSame); k >= 0 && next.steps[k].Message != milder.Message {
				next.steps[k].milder = append(next.steps[k].milder, milder)
			}
		}
	}
	p.now, next.by = next, candidate{}
}
