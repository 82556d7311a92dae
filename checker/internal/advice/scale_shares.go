package advice

import (
	"fmt"
	"math"
	"slices"
	"strconv"

	"nclint/checker/internal/model"
	"nclint/internal/longterm"
	"nclint/internal/wording"
	"nclint/schema"
)

// shareFactors go further than those for rates, as a quantum or a weight costs nothing.
var shareFactors = append(slices.Clone(factors), 15, 20, 30, 50, 100, 300, 1000)

// raiseShares gives some of the spec's Queues more of their ports: it multiplies
// their idle slopes, quanta or weights. likely is about the factor that is needed.
func (s *planner) raiseShares(queues []int, factors []float64, likely float64) remedy {
	queues = slices.DeleteFunc(slices.Clone(queues), func(k int) bool {
		q := &s.Spec.Queues[k]
		return q.IdleSlope == nil && q.Quantum == nil && q.Weight == 0
	})
	if len(queues) == 0 {
		return remedy{}
	}
	first, _ := slices.BinarySearch(factors, likely)
	return remedy{kind: Shaper, likely: true, steps: len(factors), first: first, step: func(step int) (proposal, bool) {
		return s.scaleShares("raise", queues, factors[step])
	}}
}

// lowerSlopes leaves more of their ports to some of the spec's Queues: it divides the idle slopes above them.
func (s *planner) lowerSlopes(queues []int) remedy {
	var higher []int
	for _, k := range queues {
		for above := k - 1; above >= 0 && s.Spec.Queues[above].Server == s.Spec.Queues[k].Server; above-- {
			if s.Spec.Queues[above].IdleSlope != nil && s.QueueLoad(above).Utilization < comfortable {
				higher = append(higher, above)
			}
		}
	}
	most := 0.0
	for _, k := range higher {
		most = max(most, s.QueueLoad(k).Utilization)
	}
	steps, _ := slices.BinarySearch(factors, comfortable/most)
	return remedy{kind: Shaper, steps: steps * min(len(higher), 1), first: steps - 1, step: func(step int) (proposal, bool) {
		return s.scaleShares("lower", higher, 1/factors[step])
	}}
}

func (s *planner) scaleShares(verb string, queues []int, factor float64) (p proposal, ok bool) {
	var parts []string
	for _, k := range queues {
		before := len(p.changes)
		part, ok := s.scaleShare(&p, k, factor)
		if !ok {
			return p, false
		}
		// Ports that share one value are changed together.
		if len(p.changes) > before {
			parts = append(parts, part)
			p.endPart("set " + part)
		}
	}
	p.message = verb + " " + wording.List(parts, 3)
	return p, true
}

func (s *planner) scaleShare(p *proposal, k int, factor float64) (message string, ok bool) {
	q := &s.Spec.Queues[k]
	server := &s.Spec.Servers[q.Server]
	describe := func(field, value string, span schema.Span) string {
		return fmt.Sprintf("the %s of queue %d of %s to %s%s", field, q.Priority, server.Name, value, s.sharedNote(span))
	}
	switch {
	case q.IdleSlope != nil:
		// A slope of the whole rate is no shaper, and leaves nothing for the queues below.
		rate := longterm.Rate(server).Value
		most := max(comfortable*rate, (rate+s.QueueLoad(k).Rate)/2, q.IdleSlope.Value)
		ok = s.set(p, q.IdleSlope, min(q.IdleSlope.Value*factor, most), true)
		return describe("idle_slope", p.after(q.IdleSlope).text, q.IdleSlope.Span), ok
	case q.Quantum != nil:
		ok = s.set(p, q.Quantum, q.Quantum.Value*factor, true)
		return describe("quantum", p.after(q.Quantum).text, q.Quantum.Span), ok
	}
	change := schema.Change{Path: s.editor.PathTo(q.WeightSpan), Value: strconv.Itoa(int(math.Ceil(float64(q.Weight) * factor)))}
	if !slices.ContainsFunc(p.changes, func(other schema.Change) bool { return slices.Equal(other.Path, change.Path) }) {
		p.changes = append(p.changes, change)
	}
	return describe("weight", change.Value, q.WeightSpan), change.Path != nil
}

// lowerQuantum shortens the turn of another queue, but not below one of its frames.
func (s *planner) lowerQuantum(quantum *schema.Quantity, fraction float64) remedy {
	k := slices.IndexFunc(s.Spec.Queues, func(q schema.Queue) bool { return q.Quantum != nil && q.Quantum.Span == quantum.Span })
	if k < 0 {
		return remedy{}
	}
	q, frame := &s.Spec.Queues[k], 0.0
	if packet := s.StatedQueue(k).Largest; packet != model.None {
		frame = s.Net.Values[packet]
	}
	values := s.lowerValues(quantum, fraction, frame)
	return remedy{kind: Shaper, steps: len(values), step: func(step int) (proposal, bool) {
		return s.setting(fmt.Sprintf("the quantum of queue %d of %s", q.Priority, s.Spec.Servers[q.Server].Name), quantum, values[step])
	}}
}
