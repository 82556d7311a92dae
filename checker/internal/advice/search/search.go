// Package search tries what the remedies propose, on the network that the changed spec would state.
//
// One search plans, builds and pays for all trials. Two strategies say which
// to make next: Fixes bisects for the mildest single change that clears a finding,
// and Repair combines changes until the whole spec passes.
package search

import (
	"nclint/checker/internal/advice/remedy"
	"nclint/checker/internal/advice/variant"
	"nclint/checker/internal/solved"
	"nclint/schema"
)

// A search tries changes to one spec until its allowance is spent.
type search struct {
	// The Network and the planner are those of the spec as it is written.
	*solved.Network
	planner remedy.Planner
	editor  *schema.Editor
	// allowance is the fixpoint.System.Work that is left. A count, unlike a
	// deadline, gives the same output on every run.
	allowance int64
}

func newSearch(e *solved.Network, editor *schema.Editor, use remedy.Use) *search {
	return &search{Network: e, planner: remedy.NewPlanner(e, editor, use), editor: editor}
}

// canGoOn says that work is left, and that the answer is still wanted.
func (s *search) canGoOn() bool { return s.allowance > 0 && s.Err() == nil }

// A candidate is one step of an option.
type candidate struct {
	option *remedy.Option
	step   int
}

func (c candidate) propose() (remedy.Proposal, bool) { return c.option.Propose(c.step) }

// build gives the network after some changes, or nil if they leave none that
// counts as a fix. quick leaves out the linear programs.
func (s *search) build(changes []schema.Change, quick bool) *solved.Network {
	changed, err := variant.Build(s.Network, s.editor, changes, quick)
	if err != nil {
		return nil
	}
	return changed
}

// runTrials makes some trials side by side, and pays for them. A trial gives
// the network that it has judged, which is then released, or nil if it was
// refused before that, which costs refusalWork.
func (s *search) runTrials(count, refusalWork int, trial func(k int) *solved.Network) (spent int64) {
	costs := make([]int64, count)
	s.Each(count, func(k int) {
		costs[k] = int64(refusalWork)
		if judged := trial(k); judged != nil {
			costs[k] = variant.Cost(judged)
			judged.Release()
		}
	})
	for _, cost := range costs {
		spent += cost
	}
	s.allowance -= spent
	return spent
}

// whyUnwritable says why changes cannot be made in the text, or is nil.
func (s *search) whyUnwritable(changes []schema.Change) error {
	_, err := s.editor.Edits(changes)
	return err
}
