package checker

import (
	"cmp"
	"slices"

	"nclint/checker/internal/advice/remedy"
	"nclint/checker/internal/advice/search"
	"nclint/checker/internal/solved"
	"nclint/schema"
)

// A repairWriter turns the steps of a search into text, and reads that again.
type repairWriter struct {
	engine *solved.Network
	editor *schema.Editor
	check  *repairCheck
}

func (w repairWriter) write(steps []search.Step) (*Repair, error) {
	written := search.Writable(steps)
	edits, err := w.editor.Edits(search.ChangesOf(written))
	if err != nil {
		return nil, err
	}
	repair := &Repair{Edits: edits, Network: w.engine.Spec}
	for _, step := range steps {
		repair.Steps = append(repair.Steps, repairStepFrom(step))
	}
	findings, confirmed := w.confirm(repair)
	if !confirmed {
		w.leaveToUser(repair)
		return repair, nil
	}
	if len(written) < len(steps) {
		findings, err = w.findingsAfter(steps)
		if err != nil {
			return nil, err
		}
	}
	repair.Complete = !slices.ContainsFunc(findings, w.check.isLastingError)
	return repair, nil
}

func repairStepFrom(step search.Step) RepairStep {
	converted := RepairStep{Remedy: Remedy(step.Kind), Message: step.Message}
	if step.Unwritable != nil {
		converted.ByHand = step.Unwritable.Error()
	}
	return converted
}

// confirm reads the text that a repair leaves, adds the fixes that rules give for it, and says whether it is as the search saw it.
func (w repairWriter) confirm(repair *Repair) (findings []Finding, confirmed bool) {
	findings, err := w.read(repair)
	if err == nil && w.addOwnFixes(repair, findings) {
		findings, err = w.read(repair)
	}
	return findings, err == nil && w.check.confirms(findings)
}

// leaveToUser withdraws the edits of a repair that was not confirmed.
func (w repairWriter) leaveToUser(repair *Repair) {
	repair.Edits = nil
	repair.Network = w.engine.Spec
	for k := range repair.Steps {
		repair.Steps[k].ByHand = cmp.Or(repair.Steps[k].ByHand, "the spec computes other values from what these changes set")
	}
}

// findingsAfter checks the network after all steps, even those that cannot be written.
func (w repairWriter) findingsAfter(steps []search.Step) ([]Finding, error) {
	network, err := w.editor.Network(w.engine.Context(), search.ChangesOf(steps))
	if err != nil {
		return nil, err
	}
	return w.check.findingsOf(network)
}

// read sets a repair's Network from its Edits, and checks it.
func (w repairWriter) read(repair *Repair) ([]Finding, error) {
	if len(repair.Edits) == 0 {
		return w.check.before, nil
	}
	network, err := w.editor.Read(w.engine.Context(), repair.Edits)
	if err != nil {
		return nil, err
	}
	repair.Network = network
	return w.check.findingsOf(network)
}

// addOwnFixes adds those of the findings in a repair's Network, and says whether there were any.
func (w repairWriter) addOwnFixes(repair *Repair, findings []Finding) bool {
	earlier := repair.Edits
	edited := map[schema.Span]bool{}
	for _, finding := range findings {
		if !w.check.mends(finding) {
			continue
		}
		fix := finding.Fixes[0]
		// Several failures may each ask for the same meter to be raised.
		if slices.ContainsFunc(fix.Edits, func(edit Edit) bool { return edited[edit.Span] }) {
			continue
		}
		for _, edit := range fix.Edits {
			edited[edit.Span] = true
			repair.Edits = append(repair.Edits, schema.Edit{Span: spanBefore(earlier, edit.Span), Text: edit.Text})
		}
		repair.Steps = append(repair.Steps, RepairStep{Remedy: Remedy(remedy.Shaper), Message: finding.Subject + ": " + fix.Message})
	}
	return len(repair.Edits) > len(earlier)
}

// spanBefore says where a span in a script was before some edits. Those replace numbers, and move no line.
func spanBefore(edits []schema.Edit, span schema.Span) schema.Span {
	leftToRight := slices.SortedFunc(slices.Values(edits), func(a, b schema.Edit) int { return a.Span.Column - b.Span.Column })
	for _, edit := range leftToRight {
		at := edit.Span
		if at.File == span.File && at.Line == span.Line && at.Column < span.Column {
			grown := len(edit.Text) - (at.EndColumn - at.Column)
			span.Column -= grown
			span.EndColumn -= grown
		}
	}
	return span
}
