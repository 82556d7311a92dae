package checker

import (
	"cmp"
	"fmt"
	"slices"

	"nclint/checker/internal/advice/remedy"
	"nclint/checker/internal/advice/search"
	"nclint/schema"
)

// A Remedy is a kind of change to a network.
type Remedy string

// Remedies lists them all, the cheapest first: a flow's priority, its route, a
// port's shaper or gates, pacing a burst, a link's rate, a buffer, less traffic, a budget.
func Remedies() []Remedy {
	return each(remedy.Kinds(), func(kind remedy.Kind) Remedy { return Remedy(kind) })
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
	for _, allowed := range options.Allow {
		if !slices.Contains(Remedies(), allowed) {
			return nil, fmt.Errorf("unknown remedy %q", allowed)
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
	check := &repairCheck{solved: s, rules: rules, before: before.findings, mendsConfigs: slices.Contains(options.Allow, Remedy(remedy.Shaper))}
	steps, cutShort := search.Repair(s.engine, editor, search.RepairOptions{
		Allow:    each(options.Allow, func(allowed Remedy) remedy.Kind { return remedy.Kind(allowed) }),
		Effort:   cmp.Or(options.Effort, 1),
		Reported: check.reported(),
		Objects:  check.objects,
	})
	writer := repairWriter{engine: s.engine, editor: editor, check: check}
	repair, err := writer.write(steps)
	if err := cmp.Or(s.engine.Err(), err); err != nil {
		return nil, err
	}
	repair.CutShort = cutShort && !repair.Complete
	return repair, nil
}
