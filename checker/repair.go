package checker

import (
	"cmp"
	"fmt"
	"slices"

	"nclint/checker/internal/advice"
	"nclint/checker/internal/engine"
	"nclint/schema"
)

// A Remedy is a kind of change to a network.
type Remedy string

// Remedies lists them all, the cheapest first: a flow's priority, its route, a
// port's shaper or gates, pacing a burst, a link's rate, a buffer, less traffic, a budget.
func Remedies() []Remedy {
	return each(advice.Kinds(), func(kind advice.Kind) Remedy { return Remedy(kind) })
}

// RepairOptions are the choices of Solved.Repair.
type RepairOptions struct {
	Allow []Remedy
	// Effort multiplies the work that the search may do. The default is 1.
	Effort float64
}

// A Repair is a set of changes that clears as many findings as the search could.
type Repair struct {
	Steps []RepairStep
	// Edits make all Steps but those ByHand, and Network is what the files then state.
	Edits   []schema.Edit
	Network *schema.Network
	// Complete says that no error is left once the Steps ByHand are made too.
	Complete bool
	// CutShort says that more Effort may get further.
	CutShort bool
}

// A RepairStep is one change.
type RepairStep struct {
	Remedy  Remedy
	Message string
	// ByHand says why the change cannot be written, or is empty.
	ByHand string
}

// Repair looks for one small set of changes after which the rules find no
// error. It has been verified by all methods, and brings on no finding of a
// budget or of stability, and no error. The network must be from schema.Load or Parse.
func (s *Solved) Repair(rules []Rule, options RepairOptions) (*Repair, error) {
	for _, remedy := range options.Allow {
		if !slices.Contains(Remedies(), remedy) {
			return nil, fmt.Errorf("unknown remedy %q", remedy)
		}
	}
	editor, err := schema.NewEditor(s.engine.Spec)
	if err != nil {
		return nil, err
	}
	before, err := s.run(rules)
	if err != nil {
		return nil, err
	}
	r := &repairer{s, rules, before.findings, slices.Contains(options.Allow, Remedy(advice.Shaper))}
	steps, cutShort := advice.Repair(s.engine, editor, advice.RepairOptions{
		Allow: each(options.Allow, func(remedy Remedy) advice.Kind { return advice.Kind(remedy) }), Effort: cmp.Or(options.Effort, 1),
		Reported: r.reported(), Objects: r.objects,
	})
	repair, err := r.write(editor, steps)
	if err = cmp.Or(s.engine.Err(), err); err != nil {
		return nil, err
	}
	repair.CutShort = cutShort && !repair.Complete
	return repair, nil
}

// A repairer holds changed networks against the rules.
type repairer struct {
	*Solved
	rules  []Rule
	before []Finding
	// mendsConfigs allows the fixes that rules give themselves, such as a new hicredit.
	mendsConfigs bool
}

func (r *repairer) reported() (goals []engine.Goal) {
	for _, finding := range r.before {
		if finding.Goal != nil {
			goals = append(goals, finding.Goal.internal())
		}
	}
	return goals
}

// findingsIn applies the ignores of the spec as it is written.
func (r *repairer) findingsIn(changed *engine.Engine) ([]Finding, error) {
	found, err := solvedBy(changed, Options{Method: r.options.Method, Silence: r.options.Silence}).run(r.rules)
	if err != nil {
		return nil, err
	}
	return found.findings, nil
}

func (r *repairer) mends(finding Finding) bool { return r.mendsConfigs && len(finding.Fixes) > 0 }

func (r *repairer) isNew(finding Finding) bool {
	return !slices.ContainsFunc(r.before, func(old Finding) bool { return old.Rule == finding.Rule && old.Subject == finding.Subject })
}

func (r *repairer) objects(changed *engine.Engine) bool {
	findings, err := r.findingsIn(changed)
	return err != nil || slices.ContainsFunc(findings, func(finding Finding) bool {
		return finding.Goal == nil && finding.Severity == Error && !r.mends(finding) && r.isNew(finding)
	})
}

func (r *repairer) findingsOf(network *schema.Network) ([]Finding, error) {
	changed, err := r.engine.For(network, false)
	if err != nil {
		return nil, err
	}
	return r.findingsIn(changed)
}

// write turns steps into text, and reads that again.
func (r *repairer) write(editor *schema.Editor, steps []advice.Step) (_ *Repair, err error) {
	repair := &Repair{Network: r.engine.Spec}
	written := advice.Writable(steps)
	for _, step := range steps {
		repair.Steps = append(repair.Steps, RepairStep{Remedy: Remedy(step.Kind), Message: step.Message})
		if step.Unwritable != nil {
			repair.Steps[len(repair.Steps)-1].ByHand = step.Unwritable.Error()
		}
	}
	if repair.Edits, err = editor.Edits(advice.ChangesOf(written)); err != nil {
		return nil, err
	}
	findings, err := r.read(editor, repair)
	if err == nil && r.addOwnFixes(repair, findings) {
		findings, err = r.read(editor, repair)
	}
	if err != nil || !r.confirms(findings) {
		repair.Edits, repair.Network = nil, r.engine.Spec
		for k := range repair.Steps {
			repair.Steps[k].ByHand = cmp.Or(repair.Steps[k].ByHand, "the spec computes other values from what these changes set")
		}
		return repair, nil //nolint:nilerr // The steps say so.
	}
	if len(written) < len(steps) {
		whole, err := editor.Network(r.engine.Context(), advice.ChangesOf(steps))
		if err != nil {
			return nil, err
		}
		if findings, err = r.findingsOf(whole); err != nil {
			return nil, err
		}
	}
	repair.Complete = !slices.ContainsFunc(findings, func(finding Finding) bool { return finding.Severity == Error && !r.mends(finding) })
	return repair, nil
}

// read sets a repair's Network from its Edits, and checks it.
func (r *repairer) read(editor *schema.Editor, repair *Repair) (_ []Finding, err error) {
	if len(repair.Edits) == 0 {
		return r.before, nil
	}
	if repair.Network, err = editor.Read(r.engine.Context(), repair.Edits); err != nil {
		return nil, err
	}
	return r.findingsOf(repair.Network)
}

// addOwnFixes adds those of the findings in a repair's Network, and says whether there were any.
func (r *repairer) addOwnFixes(repair *Repair, findings []Finding) bool {
	earlier := repair.Edits
	for _, finding := range findings {
		if r.mends(finding) {
			fix := finding.Fixes[0]
			for _, edit := range fix.Edits {
				repair.Edits = append(repair.Edits, schema.Edit{Span: spanBefore(earlier, edit.Span), Text: edit.Text})
			}
			repair.Steps = append(repair.Steps, RepairStep{Remedy: Remedy(advice.Shaper), Message: finding.Subject + ": " + fix.Message})
		}
	}
	return len(repair.Edits) > len(earlier)
}

// spanBefore says where a span in a script was before some edits. Those replace numbers, and move no line.
func spanBefore(edits []schema.Edit, span schema.Span) schema.Span {
	for _, edit := range slices.SortedFunc(slices.Values(edits), func(a, b schema.Edit) int { return a.Span.Column - b.Span.Column }) {
		if at := edit.Span; at.File == span.File && at.Line == span.Line && at.Column < span.Column {
			grown := len(edit.Text) - (at.EndColumn - at.Column)
			span.Column, span.EndColumn = span.Column-grown, span.EndColumn-grown
		}
	}
	return span
}

// confirms is false if the changed text does more harm than the search saw.
func (r *repairer) confirms(findings []Finding) bool {
	// A cycle is judged only once the overloads before it are gone.
	wasStable := !slices.ContainsFunc(r.reported(), func(goal engine.Goal) bool { return goal.Budget == nil })
	return !slices.ContainsFunc(findings, func(finding Finding) bool {
		return r.isNew(finding) && (finding.Goal == nil && finding.Severity == Error || finding.Goal != nil && (wasStable || finding.Goal.Budget != nil))
	})
}
