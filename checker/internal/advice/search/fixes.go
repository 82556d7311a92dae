package search

import (
	"errors"
	"slices"

	"nclint/checker/internal/advice/blame"
	"nclint/checker/internal/advice/remedy"
	"nclint/checker/internal/solved"
	"nclint/internal/files"
	"nclint/internal/loops"
	"nclint/internal/wording"
	"nclint/schema"
)

// MostSearched is how many goals are searched for more than a higher limit.
const MostSearched = 300

// mostFixes is how many a finding shows.
const mostFixes = 3

// failuresUntried ends a fix that was verified on the intact network alone.
const failuresUntried = "; link failures were not tried with it"

// A Fix is a change that was tried, and meets its goal.
type Fix struct {
	Message string
	Edits   []schema.Edit
}

// Fixes gives for each goal that is not met the best few changes that meet it alone.
// Goals take turns, one trial each, so that a few cannot use up the allowance.
func Fixes(e *solved.Network, editor *schema.Editor, diagnoses []*blame.Diagnosis, allowance int64) [][]Fix {
	searched := min(len(diagnoses), MostSearched)
	f := &fixFinder{search: newSearch(e, editor, remedy.Alone), rigour: rigourFor(e, searched, allowance), findings: make([]*finding, searched)}
	f.allowance = allowance
	f.harms = newHarmCheck(e, f.rigour)
	e.Each(searched, func(k int) {
		f.findings[k] = &finding{diagnosis: diagnoses[k], test: chooseTest(e, f.rigour, diagnoses[k])}
	})
	if e.Err() == nil {
		shareSuccesses(f.takeTurns())
	}
	fixes := make([][]Fix, len(diagnoses))
	e.Each(len(diagnoses), func(k int) {
		if k < searched {
			fixes[k] = f.bestFixes(f.findings[k])
		}
		if raised, ok := f.raiseLimit(diagnoses[k]); ok {
			fixes[k] = append(fixes[k], raised)
		}
	})
	return fixes
}

// A fixFinder steers a search for Fixes.
type fixFinder struct {
	*search
	rigour   rigour
	harms    *harmCheck
	findings []*finding
}

// largestBatch is the most trials that are made side by side. It does not depend on the number of cores, so neither does the output.
const largestBatch = 8

// takeTurns works through the options of the findings, and gives the trials that succeeded.
func (f *fixFinder) takeTurns() (successes []*success) {
	queue := slices.Clone(f.findings)
	size := 1
	for f.canGoOn() {
		queue = slices.DeleteFunc(queue, (*finding).done)
		if len(queue) == 0 {
			break
		}
		batch := queue[:min(size, len(queue))]
		// Most findings of a large network never have a turn, so each is planned only now.
		unplanned := slices.DeleteFunc(slices.Clone(batch), func(m *finding) bool { return m.planned })
		if len(unplanned) > 0 {
			f.Each(len(unplanned), func(k int) { unplanned[k].start(f.plan(unplanned[k])) })
			continue
		}
		outcomes, spent := f.tryBatch(batch)
		if f.Err() != nil {
			return nil
		}
		for k, outcome := range outcomes {
			batch[k].record(outcome)
			if outcome != nil {
				successes = append(successes, outcome)
			}
		}
		affordable := f.allowance * int64(len(batch)) / spent
		size = int(min(max(affordable, 1), largestBatch))
		queue = slices.Concat(queue[len(batch):], batch)
	}
	return successes
}

func (f *fixFinder) plan(m *finding) []remedy.Option {
	if m.diagnosis.Goal.Target.Failed() && !f.rigour.triesFailures {
		return nil
	}
	options := f.planner.Plan(m.diagnosis, m.test.cut)
	if !f.rigour.allMethods {
		slices.SortStableFunc(options, func(a, b remedy.Option) int { return trueFirst(a.Likely, b.Likely) })
	}
	return options
}

// tryBatch makes the next trial of each of some findings. The outcome of one that fails is nil.
func (f *fixFinder) tryBatch(batch []*finding) (outcomes []*success, spent int64) {
	const batchWork = 1 // So that no batch is free.
	outcomes = make([]*success, len(batch))
	spent = f.runTrials(len(batch), len(f.Net.Flows), func(k int) (judged *solved.Network) {
		outcomes[k], judged = f.try(batch[k])
		return judged
	})
	f.allowance -= batchWork
	return outcomes, spent + batchWork
}

// try analyses the next change for a finding.
func (f *fixFinder) try(m *finding) (outcome *success, judged *solved.Network) {
	next := m.next()
	proposal, ok := next.propose()
	if !ok {
		return nil, nil
	}
	edits, ok := f.editsFor(proposal.Changes)
	if !ok {
		return nil, nil
	}
	changed := f.build(proposal.Changes, f.rigour.skipsPrograms)
	if changed == nil || !m.test.passes(changed) {
		return nil, changed
	}
	option := next.option
	// A flow that is moved to where it cannot be served has gained nothing.
	if option.Kind.MovesFlows() && len(f.harms.newFaults(changed, &proposal)) > 0 {
		return nil, changed
	}
	outcome = &success{Fix: Fix{proposal.Message, edits}, kind: option.Kind, rank: option.Turn().Rank(), cleared: f.clearedWith(m, changed)}
	if !option.Harmless || f.Solvers.Clocked() {
		note := f.harms.note(changed, &proposal)
		outcome.Message += note
		outcome.harmful = note != ""
	}
	if option.Kind == remedy.Route && loops.Closes(f.Spec, changed.Spec) {
		outcome.Message += wording.ClosesLoop
	}
	if m.diagnosis.Goal.Budget == nil {
		outcome.Message += f.harms.uncoveredNote(changed)
	}
	return outcome, changed
}

// clearedWith lists a finding that is gone in a changed network, and the others that its solver shows gone at no more cost.
func (f *fixFinder) clearedWith(m *finding, changed *solved.Network) []*finding {
	cleared := []*finding{m}
	if m.test.onlySolver == "" {
		return cleared
	}
	for _, other := range f.findings {
		if other != m && other.test.onlySolver == m.test.onlySolver && other.test.passes(changed) {
			cleared = append(cleared, other)
		}
	}
	return cleared
}

// shareSuccesses gives a finding that has no fix the best harmless one that was tried for another and clears it too.
func shareSuccesses(successes []*success) {
	slices.SortStableFunc(successes, (*success).compare)
	for _, s := range successes {
		for _, m := range s.cleared {
			if !s.harmful && !m.hasFix() {
				m.keep(s)
			}
		}
	}
}

func (f *fixFinder) bestFixes(m *finding) (fixes []Fix) {
	for _, s := range m.best() {
		fix := s.Fix
		if !f.rigour.triesFailures {
			fix.Message += failuresUntried
		}
		fixes = append(fixes, fix)
	}
	return fixes
}

func (f *fixFinder) raiseLimit(d *blame.Diagnosis) (Fix, bool) {
	raised, ok := f.planner.RaiseLimit(d.Goal, d.Worst.Value)
	if !ok {
		return Fix{}, false
	}
	edits, ok := f.editsFor(raised.Changes)
	return Fix{raised.Message, edits}, ok
}

// editsFor is false for changes that no text could state. Those to a workbook
// have no edits, and are still advice.
func (f *fixFinder) editsFor(changes []schema.Change) (edits []schema.Edit, ok bool) {
	edits, err := f.editor.Edits(changes)
	return edits, err == nil || errors.Is(err, files.ErrWorkbook)
}
