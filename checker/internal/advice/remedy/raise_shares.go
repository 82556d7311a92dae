package remedy

import (
	"math"
	"slices"
	"strconv"

	"nclint/internal/longterm"
	"nclint/internal/wording"
	"nclint/schema"
)

// raiseShares gives queues more of their ports: it multiplies their idle slopes, quanta or weights.
var raiseShares = remedy{
	forOverrun: func(o *overrun) []Option {
		return []Option{multiplyShares(o.network, o.queues, shareFactors, 1/(1-o.cut))}
	},
	// The queue's own setting is what falls short, so it comes before taking flows away.
	forQueue: func(q *failingQueue) []Option {
		return []Option{multiplyShares(q.network, []int{q.queue}, factorsForLoad(q), q.load.Utilization).urgently()}
	},
	// Behind a shaper, it is the slope that the flows fill, and not the link.
	forCycle: func(c *unprovenCycle) []Option {
		var queues []int
		for k, q := range c.Spec.Queues {
			if _, inCycle := slices.BinarySearch(c.servers, q.Server); inCycle {
				queues = append(queues, k)
			}
		}
		return []Option{multiplyShares(c.network, queues, factors, guessForMany).urgently()}
	},
}

// shareFactors go further than those for rates, as a quantum or a weight costs nothing.
var shareFactors = slices.Concat(factors, []float64{15, 20, 30, 50, 100, 300, 1000})

// factorsForLoad are the steps for a failing queue. An idle slope needs just one: the factor that makes its load comfortable.
func factorsForLoad(q *failingQueue) []float64 {
	slope := q.Spec.Queues[q.queue].IdleSlope
	if slope == nil || q.load.Rate <= 0 {
		return shareFactors
	}
	reserved := slope.Value
	if q.StatedQueue(q.queue).Gate != nil && q.load.Capacity > 0 {
		reserved = q.load.Capacity
	}
	return []float64{max(q.load.Rate/reserved/comfortableLoad, 1)}
}

// multiplyShares raises those of some of the spec's Queues that have one. needed is about the factor that it takes.
func multiplyShares(n *network, queues []int, factors []float64, needed float64) Option {
	queues = slices.DeleteFunc(slices.Clone(queues), func(k int) bool {
		q := &n.Spec.Queues[k]
		return q.IdleSlope == nil && q.Quantum == nil && q.Weight == 0
	})
	if len(queues) == 0 {
		return Option{}
	}
	guess, _ := slices.BinarySearch(factors, needed)
	return Option{Kind: Shaper, Likely: true, Steps: len(factors), guess: guess, Propose: func(step int) (Proposal, bool) {
		return scaleShares(n, "raise", queues, factors[step])
	}}
}

func scaleShares(n *network, verb string, queues []int, factor float64) (p Proposal, ok bool) {
	var parts []string
	for _, k := range queues {
		before := len(p.Changes)
		part, ok := scaleShare(n, &p, k, factor)
		if !ok {
			return p, false
		}
		// Ports that share one value are changed together.
		if len(p.Changes) > before {
			parts = append(parts, part)
			p.endPart("set " + part)
		}
	}
	p.Message = verb + " " + wording.List(parts, mostSettingsNamed)
	return p, true
}

// scaleShare adds to p the new idle slope, quantum or weight of one of the spec's Queues, and words it.
func scaleShare(n *network, p *Proposal, k int, factor float64) (words string, ok bool) {
	q := &n.Spec.Queues[k]
	describe := func(field, value string, span schema.Span) string {
		return describeField(n.Spec, k, field) + " to " + value + n.text.sharedNote(span)
	}
	switch {
	case q.IdleSlope != nil:
		// A slope of the whole rate is no shaper, and leaves nothing for the queues below.
		rate := longterm.Rate(&n.Spec.Servers[q.Server]).Value
		most := max(comfortableLoad*rate, (rate+n.Loads.Queue(k).Rate)/2, q.IdleSlope.Value)
		ok = n.text.set(p, q.IdleSlope, min(q.IdleSlope.Value*factor, most), true)
		return describe("idle_slope", p.after(q.IdleSlope).text, q.IdleSlope.Span), ok
	case q.Quantum != nil:
		ok = n.text.set(p, q.Quantum, q.Quantum.Value*factor, true)
		return describe("quantum", p.after(q.Quantum).text, q.Quantum.Span), ok
	default:
		weight := int(math.Ceil(float64(q.Weight) * factor))
		change := schema.Change{Path: n.text.editor.PathTo(q.WeightSpan), Value: strconv.Itoa(weight)}
		p.addOnce(change)
		return describe("weight", change.Value, q.WeightSpan), change.Path != nil
	}
}
