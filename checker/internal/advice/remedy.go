package advice

import (
	"cmp"
	"errors"
	"fmt"
	"slices"

	"nclint/checker/internal/engine"
	"nclint/schema"
)

// A remedy is one kind of change, in steps from mild to drastic.
type remedy struct {
	// first is the step that is likeliest to be just enough.
	steps, first int
	// step is false where the change cannot be written.
	step func(int) (proposal, bool)
	// harmless says that the change can only lower bounds, unless frames are timed by a clock.
	harmless bool
}

// factors are the steps by which rates are raised or lowered.
var factors = []float64{1.02, 1.05, 1.1, 1.2, 1.3, 1.4, 1.5, 1.75, 2, 2.5, 3, 4, 5, 7, 10}

// A proposal is one step of a remedy.
type proposal struct {
	changes []schema.Change
	message string
	// quantities holds the new value at each span that changes.
	quantities map[schema.Span]*schema.Quantity
}

// after is what a quantity would become.
func (p proposal) after(q *schema.Quantity) *schema.Quantity { return cmp.Or(p.quantities[q.Span], q) }

// sets says whether any of some quantities, which may be nil, would change.
func (p proposal) sets(quantities ...*schema.Quantity) bool {
	return slices.ContainsFunc(quantities, func(q *schema.Quantity) bool { return q != nil && p.quantities[q.Span] != nil })
}

// set adds to p that q becomes value, rounded up or down. It is false where
// that cannot be written, or would alter a field of another kind too.
func (s *search) set(p *proposal, q *schema.Quantity, value float64, up bool) bool {
	if p.quantities[q.Span] != nil {
		return true
	}
	changed, text, ok := q.Rewrite(value, up)
	path := s.editor.PathTo(q.Span)
	if use := s.uses[q.Span]; !ok || path == nil || use == nil || use.mixed {
		return false
	}
	if p.quantities == nil {
		p.quantities = map[schema.Span]*schema.Quantity{}
	}
	p.quantities[q.Span] = changed
	p.changes = append(p.changes, schema.Change{Path: path, Value: text})
	return true
}

// setting changes one quantity, rounding away from its present value.
func (s *search) setting(what string, q *schema.Quantity, value float64) (p proposal, ok bool) {
	up, verb := value > q.Value, "lower"
	if up {
		verb = "raise"
	}
	if ok = s.set(&p, q, value, up); ok {
		p.message = s.describeSetting(verb, what, q, p)
	}
	return p, ok
}

func (s *search) describeSetting(verb, what string, q *schema.Quantity, p proposal) string {
	return fmt.Sprintf("%s %s to %s%s", verb, what, p.after(q), s.sharedNote(q.Span))
}

// apply gives the network that the changed text would state.
func (s *search) apply(p proposal) (*engine.Engine, error) {
	spec, err := s.editor.Network(s.Context(), p.changes)
	if err != nil {
		return nil, err
	}
	for i := range spec.Flows {
		if burstBelowPacket(&spec.Flows[i]) && !burstBelowPacket(&s.Spec.Flows[i]) {
			return nil, errors.New("a burst would fall below its packet")
		}
	}
	return s.For(spec, s.quick)
}

func burstBelowPacket(flow *schema.Flow) bool {
	return flow.MaxPacket != nil && slices.ContainsFunc(flow.Arrival, func(piece schema.TokenBucket) bool { return piece.Burst.Value < flow.MaxPacket.Value })
}
