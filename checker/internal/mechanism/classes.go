package mechanism

import (
	"math"
	"slices"

	"nclint/checker/internal/contract"
	"nclint/checker/internal/model"
)

// A strictStater is a discipline that knows strict service curves for one queue
// of a level. They count bits as the wire sends them, from when frames have joined the queue.
type strictStater interface {
	strictCurves(p *port, level []queue, q *queue) []contract.Strict
}

// Classes implements contract.Writer.
func (p *port) Classes() []contract.Class {
	classes := make([]contract.Class, len(p.queues))
	for level := range p.levels {
		for k := range level {
			classes[level[k].place] = p.classOf(level, k)
		}
		// A round as a whole may be sure of enough, though one of its queues is not.
		members := classes[level[0].place:][:len(level)]
		if len(level) == 1 || !slices.ContainsFunc(members, contract.Class.Lacking) {
			continue
		}
		if round := p.newClass(level, p.leftovers(level)); !round.Lacking() {
			clear(members)
			members[0] = round
		}
	}
	return classes
}

// Together implements contract.Writer.
func (p *port) Together(places []int) contract.Class {
	run := p.queues[places[0] : places[len(places)-1]+1]
	if len(run) == len(places) && p.actAsOne(run) {
		return p.newClass(run, p.leftovers(run))
	}
	return p.slowestOf(places)
}

// actAsOne says that some queues in a row use all that the higher ones leave.
func (p *port) actAsOne(run []queue) bool {
	first := &run[0]
	last := &run[len(run)-1]
	if first.place > 0 && p.queues[first.place-1].TakesTurnsWith(first.Queue) || last.place+1 < len(p.queues) && last.TakesTurnsWith(p.queues[last.place+1].Queue) {
		return false
	}
	return !slices.ContainsFunc(run, func(q queue) bool {
		_, plain := q.discipline.(strict)
		_, inRound := q.discipline.(roundRobin)
		return !plain && !inRound || q.Has(contract.Uninterrupted) != first.Has(contract.Uninterrupted)
	})
}

// slowestOf has a curve if each of some queues could carry the traffic of all. The
// one whose backlog began first then sends enough alone, and the others no less than nothing.
func (p *port) slowestOf(places []int) contract.Class {
	classes := p.Classes()
	var family contract.Class
	for _, k := range places {
		family.Hops = append(family.Hops, classes[k].Hops...)
	}
	load := p.net.Rate(family.Hops)
	isMember := func(ahead contract.Ahead) bool { return slices.Contains(places, ahead.Class) }
	suffices := func(c contract.Strict) bool {
		return load < c.Rate*(1-margin) && !slices.ContainsFunc(c.Ahead, isMember)
	}
	slowest := contract.Strict{Rate: math.Inf(1)}
	var curves []contract.Strict
	for _, k := range places {
		found := slices.IndexFunc(classes[k].Curves, suffices)
		if found < 0 {
			return family
		}
		curves = append(curves, classes[k].Curves[found])
		slowest.Rate = min(slowest.Rate, classes[k].Curves[found].Rate)
	}
	for _, c := range curves {
		c = scaled(c, slowest.Rate/c.Rate)
		slowest.Stall = append(slowest.Stall, c.Stall...)
		slowest.Ahead = append(slowest.Ahead, c.Ahead...)
	}
	family.Curves = []contract.Strict{slowest}
	return family
}

func (p *port) classOf(level []queue, k int) contract.Class {
	q := &level[k]
	var curves []contract.Strict
	if stater, states := q.discipline.(strictStater); states && len(q.Hops) > 0 && !q.Saturated {
		curves = stater.strictCurves(p, level, q)
	}
	class := p.newClass(level[k:k+1], curves)
	class.InOrder = p.net.KeepsOrder(q.Queue)
	return class
}

// newClass keeps the curves that are fast enough for some queues, and adds
// to each the latency and the frame that is only partly sent.
func (p *port) newClass(queues []queue, curves []contract.Strict) contract.Class {
	var class contract.Class
	largest := int32(none)
	for k := range queues {
		q := &queues[k]
		class.Hops = append(class.Hops, q.Hops...)
		largest = p.net.Larger(largest, q.Largest)
		if !p.joinsAsItComes(q) {
			curves = nil
		}
	}
	load := p.net.Rate(class.Hops)
	server := p.server()
	piece := server.Service[server.LongTerm]
	for _, c := range curves {
		if load >= c.Rate*(1-margin) {
			continue
		}
		// Only a wire is known to spend its latency before the queues, and no more than L/C on a frame.
		share := 1.0
		if !p.Has(contract.Plain) && queues[0].Has(contract.Uninterrupted) {
			share = c.Rate / piece.Rate
		}
		c.Stall = slices.Clone(c.Stall).PlusIfAny(largest, share)
		if piece.Latency > 0 {
			c.Stall = c.Stall.Plus(server.LatencyParam(server.LongTerm), share*piece.Rate)
		}
		class.Curves = append(class.Curves, c)
	}
	return class
}

// joinsAsItComes says that a queue gets just the frames that its hops bring, once the latency is over.
func (p *port) joinsAsItComes(q *queue) bool {
	renewed := func(h int32) bool { return p.net.Timings[h].Renewed() }
	return q.Has(contract.Served|contract.ByLastBit|contract.JoinsAtOnce) && !q.Background && !slices.ContainsFunc(q.Hops, renewed)
}

// leftovers are what a level gets for as long as it may send. A shaper above
// it counts by its slope in the first, and one more counts by its traffic in each of the next.
func (p *port) leftovers(level []queue) []contract.Strict {
	above := p.queues[:level[0].place]
	bySlope := make([]bool, len(above))
	for k := range above {
		_, bySlope[k] = above[k].discipline.(creditShaper)
		if above[k].Background && !bySlope[k] {
			return nil
		}
	}
	curves := []contract.Strict{p.leftover(level, bySlope)}
	for k := range above {
		if bySlope[k] && above[k].demand() < above[k].Credit.Slope*(1-margin) {
			bySlope[k] = false
			curves = append(curves, p.leftover(level, bySlope))
		}
	}
	return slices.DeleteFunc(curves, func(c contract.Strict) bool { return c.Rate <= 0 })
}

// leftover is C·t less one frame that has started, and less all that the higher
// queues send. One that counts by its slope sends at most I·t − c_min from when
// none of them was last ready. The frame that had started then may be the level's own,
// and so may that in the way of a queue which has just lost its turn by being empty.
func (p *port) leftover(level []queue, bySlope []bool) contract.Strict {
	last := &level[len(level)-1]
	server := p.server()
	c := contract.Strict{Rate: server.Service[server.LongTerm].Rate}
	started := last.Blocking
	if len(level) > 1 || slices.Contains(bySlope, true) {
		for k := range level {
			started = p.net.Larger(started, level[k].Largest)
		}
	}
	c.Stall = c.Stall.PlusIfAny(started, 1).Plus(last.Fragment.Node, last.Fragment.Weight)
	interruptible := !last.Has(contract.Uninterrupted)
	if interruptible && p.mayInterrupt(&p.queues[0]) {
		c.Stall = c.Stall.Plus(model.One, edgeCuts*cutCost)
	}
	for k := range bySlope {
		above := &p.queues[k]
		cuts := interruptible && p.mayInterrupt(above)
		weight := 1.0
		if bySlope[k] {
			if cuts {
				weight += cutCost / p.net.shortestOf(above)
			}
			c.Rate -= weight * above.Credit.Slope
			c.Stall = c.Stall.PlusIfAny(above.Largest, weight*(1-above.Credit.Slope/p.LineRate))
			continue
		}
		if cuts {
			weight += cutCost / p.leastCounted()
			c.Rate -= p.net.cutRate(above)
		}
		c.Rate -= above.Rate
		c = behind(c, above, weight)
	}
	return c
}

// leastCounted is the least countedSize of the express flows.
func (p *port) leastCounted() float64 {
	least := math.Inf(1)
	for k := range p.queues {
		if !p.mayInterrupt(&p.queues[k]) {
			continue
		}
		for _, h := range p.queues[k].Hops {
			least = min(least, countedSize(p.net.FlowOf(h)))
		}
	}
	return least
}

// behind takes off a curve the burst that leaves another queue, and a frame of it that is partly sent.
func behind(c contract.Strict, other *queue, weight float64) contract.Strict {
	c.Stall = slices.Clip(c.Stall).PlusIfAny(other.Largest, 1)
	c.Ahead = append(slices.Clip(c.Ahead), contract.Ahead{Class: other.place, Weight: weight})
	return c
}

// scaled multiplies a curve by a positive factor.
func scaled(c contract.Strict, factor float64) contract.Strict {
	less := contract.Strict{Rate: c.Rate * factor}
	for _, term := range c.Stall {
		less.Stall = less.Stall.Plus(term.Node, term.Weight*factor)
	}
	for _, ahead := range c.Ahead {
		less.Ahead = append(less.Ahead, contract.Ahead{Class: ahead.Class, Weight: ahead.Weight * factor})
	}
	return less
}

func (strict) strictCurves(p *port, level []queue, _ *queue) []contract.Strict {
	return p.leftovers(level)
}

// strictCurves splits a time at the last instant of negative credit. Until then
// the queue has sent I·t + c_min or more, and from then on it is a plain one.
func (c creditShaper) strictCurves(p *port, level []queue, q *queue) []contract.Strict {
	curves := p.leftovers(level)
	for k, left := range curves {
		curves[k] = scaled(left, min(c.slope/left.Rate, 1))
		curves[k].Stall = curves[k].Stall.PlusIfAny(q.Largest, 1-c.slope/p.LineRate)
	}
	return curves
}

// strictCurves has a β_i for each M whose queues keep up.
func (roundRobin) strictCurves(p *port, level []queue, i *queue) (curves []contract.Strict) {
	queues := p.net.byNeed(level)
	for _, left := range p.leftovers(level) {
		for m, light := range queues {
			inTurn := left
			inTurn.Stall = slices.Concat(left.Stall, p.net.headStart(i, queues[m:]))
			curves = append(curves, scaled(inTurn, 1/p.net.divisor(i, queues[m:])))
			if light == i || light.Background || light.Saturated {
				break
			}
			left = behind(left, light, 1)
			left.Rate -= light.Rate
		}
	}
	return curves
}

// strictCurves has one for each reading: the line below its slots. With a credit,
// the queue sends I for each second that its gate is open, less what the credit gains.
func (g *gated) strictCurves(p *port, _ []queue, q *queue) (curves []contract.Strict) {
	for _, r := range g.readings {
		c := contract.Strict{Rate: r.service.Left() * p.LineRate}
		for _, above := range r.counted {
			c = behind(c, above.queue, above.weight)
		}
		if r.cuts > 0 {
			c.Stall = c.Stall.Plus(model.One, r.cuts)
		}
		lost := c.Rate * r.service.Wait()
		if q.Credit != nil {
			share := q.Credit.Slope / p.LineRate
			credit, lambda := r.service.Credit(g.Windows, share)
			c = scaled(c, lambda)
			c.Rate = g.whole.Left() * q.Credit.Slope
			c.Stall = c.Stall.PlusIfAny(q.Largest, 1-share)
			lost = c.Rate*g.whole.Wait() + credit*p.LineRate
		}
		c.Stall = c.Stall.Plus(g.Cycle, lost/p.net.Values[g.Cycle])
		curves = append(curves, c)
	}
	return curves
}
