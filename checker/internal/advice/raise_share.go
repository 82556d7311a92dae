package advice

import (
	"fmt"
	"math"
	"slices"
	"strconv"

	"nclint/internal/longterm"
	"nclint/internal/wording"
	"nclint/schema"
)

// shareFactors go further than those for rates, as a quantum or a weight costs nothing.
var shareFactors = append(slices.Clone(factors), 15, 20, 30, 50, 100, 300, 1000)

// raiseShares gives some of the spec's Queues more of their ports: it multiplies
// their idle slopes, quanta or weights. likely is about the factor that is needed.
func (s *search) raiseShares(queues []int, factors []float64, likely float64) remedy {
	queues = slices.DeleteFunc(slices.Clone(queues), func(k int) bool {
		q := &s.Spec.Queues[k]
		return q.IdleSlope == nil && q.Quantum == nil && q.Weight == 0
	})
	if len(queues) == 0 {
		return remedy{}
	}
	first, _ := slices.BinarySearch(factors, likely)
	return remedy{steps: len(factors), first: first, step: func(step int) (p proposal, ok bool) {
		var parts []string
		for _, k := range queues {
			before := len(p.changes)
			part, ok := s.raiseShare(&p, k, factors[step])
			if !ok {
				return p, false
			}
			// Ports that share one value are changed together.
			if len(p.changes) > before {
				parts = append(parts, part)
			}
		}
		p.message = "raise " + wording.List(parts, 3)
		return p, true
	}}
}

func (s *search) raiseShare(p *proposal, k int, factor float64) (message string, ok bool) {
	q := &s.Spec.Queues[k]
	server := &s.Spec.Servers[q.Server]
	describe := func(field, value string, span schema.Span) string {
		return fmt.Sprintf("the %s of queue %d of %s to %s%s", field, q.Priority, server.Name, value, s.sharedNote(span))
	}
	switch {
	case q.IdleSlope != nil:
		ok = s.set(p, q.IdleSlope, min(q.IdleSlope.Value*factor, longterm.Rate(server).Value), true)
		return describe("idle_slope", p.after(q.IdleSlope).String(), q.IdleSlope.Span), ok
	case q.Quantum != nil:
		ok = s.set(p, q.Quantum, q.Quantum.Value*factor, true)
		return describe("quantum", p.after(q.Quantum).String(), q.Quantum.Span), ok
	}
	change := schema.Change{Path: s.editor.PathTo(q.WeightSpan), Value: strconv.Itoa(int(math.Ceil(float64(q.Weight) * factor)))}
	if !slices.ContainsFunc(p.changes, func(other schema.Change) bool { return slices.Equal(other.Path, change.Path) }) {
		p.changes = append(p.changes, change)
	}
	return describe("weight", change.Value, q.WeightSpan), change.Path != nil
}
