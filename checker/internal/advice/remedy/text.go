package remedy

import (
	"fmt"
	"maps"
	"math"
	"slices"
	"strings"

	"nclint/schema"
)

// A specText turns new values into changes of a spec's text, in which one value may serve many entries.
type specText struct {
	editor *schema.Editor
	uses   valueUses
	// hasPorts says that the spec's servers are the ports of links.
	hasPorts bool
}

func newSpecText(spec *schema.Network, editor *schema.Editor) *specText {
	return &specText{editor: editor, uses: usesOf(spec), hasPorts: len(spec.Links) > 0}
}

// alsoFor adds the values that only another network of the same spec uses.
func (t *specText) alsoFor(other *schema.Network) *specText {
	wider := newSpecText(other, t.editor)
	maps.Copy(wider.uses, t.uses)
	return wider
}

// set adds to p that q becomes value, rounded, for all that share its text.
// It is false if that would alter a field of another kind too.
func (t *specText) set(p *Proposal, q *schema.Quantity, value float64, roundUp bool) bool {
	if p.Sets(q) {
		return true
	}
	changed, text, ok := rewrite(q, value, roundUp)
	path := t.editor.PathTo(q.Span)
	if !ok || path == nil || !t.uses.servesOneField(q.Span) {
		return false
	}
	if p.amounts == nil {
		p.amounts = map[schema.Span]amount{}
	}
	p.amounts[q.Span] = changed
	p.add(schema.Change{Path: path, Value: text})
	return true
}

// rewrite rounds a value up or down, in q's style. text is for q's place, which may imply the unit.
func rewrite(q *schema.Quantity, value float64, roundUp bool) (changed amount, text string, ok bool) {
	if rounded, text, ok := q.Rewrite(value, roundUp); ok {
		return amount{rounded.Value, rounded.String()}, text, true
	}
	if !(value > 0) || math.IsInf(value, 1) {
		return changed, "", false
	}
	// The spec computes it, so this can only be advice.
	round := math.Floor
	if roundUp {
		round = math.Ceil
	}
	thirdDigit := math.Pow10(int(math.Floor(math.Log10(value))) - 2)
	value = round(value/thirdDigit) * thirdDigit
	text = strings.ReplaceAll(q.Format(value), " ", "")
	return amount{value, text}, text, true
}

// propose changes one quantity, rounding away from its present value.
func (t *specText) propose(what string, q *schema.Quantity, value float64) (p Proposal, ok bool) {
	if !t.set(&p, q, value, value > q.Value) {
		return p, false
	}
	p.Message = t.describeChange(what, q, p.after(q))
	return p, true
}

// describeChange words a new value. It compares with the file, which may be some changes behind q.
func (t *specText) describeChange(what string, q *schema.Quantity, to amount) string {
	verb := "lower"
	if to.value > t.uses[q.Span].written {
		verb = "raise"
	}
	return fmt.Sprintf("%s %s to %s%s", verb, what, to.text, t.sharedNote(q.Span))
}

// sharedNote warns that an edit reaches further than the entry it is for.
func (t *specText) sharedNote(span schema.Span) string {
	use := t.uses[span]
	noun := string(use.last.Kind)
	if use.last.Kind == schema.ServerEntry && t.hasPorts {
		noun = "port"
	}
	switch {
	case use.owners == 2:
		return fmt.Sprintf(" (one other %s shares this value)", noun)
	case use.owners > 2:
		return fmt.Sprintf(" (%d other %ss share this value)", use.owners-1, noun)
	default:
		return ""
	}
}

func (t *specText) canWrite(changes ...schema.Change) bool {
	_, err := t.editor.Edits(changes)
	return err == nil
}

// withSharers varies an option for one flow whose text others take over, as through
// an anchor, so that it cannot change alone. For any other flow it has no steps.
func (t *specText) withSharers(alone Option) Option {
	if alone.Steps == 0 {
		return Option{}
	}
	p, ok := alone.Propose(0)
	if !ok || t.canWrite(p.Changes...) || !t.canWrite(forAllSharers(p).Changes...) {
		return Option{}
	}
	together := alone
	together.Propose = func(step int) (Proposal, bool) {
		p, ok := alone.Propose(step)
		return forAllSharers(p), ok
	}
	return together
}

func forAllSharers(p Proposal) Proposal {
	shared := Proposal{Changes: slices.Clone(p.Changes), Message: p.Message + " (and the flows that share its text)"}
	for k := range shared.Changes {
		shared.Changes[k].Alone = false
	}
	return shared
}
