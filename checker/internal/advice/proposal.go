package advice

import (
	"fmt"
	"math"
	"slices"
	"strings"

	"nclint/schema"
)

// A proposal is one step of a remedy.
type proposal struct {
	changes []schema.Change
	message string
	// parts, if there are any, make the same changes. Each is of use alone, and
	// its message stays true after other changes.
	parts []proposal
	// amounts holds the new value at each span that changes.
	amounts map[schema.Span]amount
}

// An amount is a quantity as it would be written.
type amount struct {
	value float64
	text  string
}

// after is what a quantity would become.
func (p *proposal) after(q *schema.Quantity) amount {
	if changed, ok := p.amounts[q.Span]; ok {
		return changed
	}
	return amount{q.Value, q.String()}
}

// sets says whether any of some quantities, which may be nil, would change.
func (p *proposal) sets(quantities ...*schema.Quantity) bool {
	return slices.ContainsFunc(quantities, func(q *schema.Quantity) bool { return q != nil && p.amounts[q.Span].text != "" })
}

// endPart makes a part of the changes since the last one, if there are any.
func (p *proposal) endPart(message string) {
	start := 0
	for _, part := range p.parts {
		start += len(part.changes)
	}
	if start < len(p.changes) {
		p.parts = append(p.parts, proposal{changes: slices.Clip(p.changes[start:]), message: message})
	}
}

// rewrite rounds a value up or down, in q's style. text is for q's place, which may imply the unit.
func rewrite(q *schema.Quantity, value float64, up bool) (changed amount, text string, ok bool) {
	if rounded, text, ok := q.Rewrite(value, up); ok {
		return amount{rounded.Value, rounded.String()}, text, true
	}
	if !(value > 0) || math.IsInf(value, 1) {
		return changed, "", false
	}
	// The spec computes it, so this can only be advice.
	round, digit := math.Floor, math.Pow10(int(math.Floor(math.Log10(value)))-2)
	if up {
		round = math.Ceil
	}
	value = round(value/digit) * digit
	text = strings.ReplaceAll(q.Format(value), " ", "")
	return amount{value, text}, text, true
}

// set adds to p that q becomes value, rounded up or down, for all that share its
// text. It is false if that would alter a field of another kind too.
func (s *planner) set(p *proposal, q *schema.Quantity, value float64, up bool) bool {
	if p.sets(q) {
		return true
	}
	changed, text, ok := rewrite(q, value, up)
	path := s.editor.PathTo(q.Span)
	if use := s.uses[q.Span]; !ok || path == nil || use == nil || use.mixed {
		return false
	}
	if p.amounts == nil {
		p.amounts = map[schema.Span]amount{}
	}
	p.amounts[q.Span] = changed
	p.changes = append(p.changes, schema.Change{Path: path, Value: text})
	return true
}

// setting changes one quantity, rounding away from its present value.
func (s *planner) setting(what string, q *schema.Quantity, value float64) (p proposal, ok bool) {
	if ok = s.set(&p, q, value, value > q.Value); ok {
		p.message = s.describeSetting(what, q, p)
	}
	return p, ok
}

// describeSetting compares with the file, which may be some changes behind q.
func (s *planner) describeSetting(what string, q *schema.Quantity, p proposal) string {
	verb := "lower"
	if p.after(q).value > s.uses[q.Span].written {
		verb = "raise"
	}
	return fmt.Sprintf("%s %s to %s%s", verb, what, p.after(q).text, s.sharedNote(q.Span))
}

// ofFlow changes a field of one flow, and of no other that shares its text.
func (s *planner) ofFlow(i int, field, value string) schema.Change {
	return schema.Change{Path: []string{"flows", s.Spec.Flows[i].Name, field}, Value: value, Alone: true}
}

// unwritable says why changes cannot be made in the text, or is nil.
func (s *planner) unwritable(changes ...schema.Change) error {
	_, err := s.editor.Edits(changes)
	return err
}

// withSharers is a remedy for one flow whose text others take over, as through
// an anchor, so that it cannot change alone. For any other it has no steps.
func (s *planner) withSharers(r remedy) remedy {
	alone := r.step
	r.step = func(step int) (proposal, bool) {
		p, ok := alone(step)
		shared := proposal{changes: slices.Clone(p.changes), message: p.message + " (and the flows that share its text)"}
		for k := range shared.changes {
			shared.changes[k].Alone = false
		}
		return shared, ok
	}
	if r.steps == 0 {
		return remedy{}
	}
	p, _ := alone(0)
	if shared, ok := r.step(0); !ok || s.unwritable(p.changes...) == nil || s.unwritable(shared.changes...) != nil {
		return remedy{}
	}
	return r
}
