package explain

import (
	"fmt"

	"nclint/checker"
	"nclint/cmd/nclint/internal/printable"
	"nclint/cmd/nclint/internal/simulation"
	"nclint/cmd/nclint/internal/terminal"
	"nclint/schema"
)

// shortSearch takes a fraction of a second.
var shortSearch = checker.Search{Effort: 0.25}

// findWitness looks for a run that really passes the budget, if the bound does.
func (b *Blame) findWitness(solved *checker.Solved) error {
	// Where routes tie, the network after a failure has all of them loaded at once, which cannot happen.
	if !b.Exceeded || b.Kind == schema.NodeEntry || b.refused() || b.failure != nil && b.failure.Undecided {
		return nil
	}
	cases, err := simulation.Find(b.network, solved, []checker.Target{b.target}, shortSearch)
	if err == nil {
		b.witness = cases[0]
	}
	return err
}

// Bug is nil unless the search has shown that nclint itself is wrong.
func (b *Blame) Bug() error { return simulation.Bug(b.witness) }

// witnessSections are empty if the search adds nothing to the headline.
func (b *Blame) witnessSections(style terminal.Style) (sections []string) {
	w := b.witness
	switch {
	case w == nil || w.Fault != "" || w.Run == nil && (b.Bound.Exact || w.Refusal == nil):
		return nil
	case w.Run == nil:
		return []string{"Whether that can really happen was not tried:\n" + printable.Lead(w.RefusalText()) + ".\n"}
	case w.Stuck():
		sections = append(sections, style.Red("The budget can really be exceeded.")+"\n"+w.How(style))
	case w.Exceeded:
		sections = append(sections, fmt.Sprintf("%s: a short search reached %s.\n%s", style.Red("The "+w.Subject.Limit+" can really be exceeded"), w.ReachedText(), w.How(style)))
	default:
		sections = append(sections, fmt.Sprintf("A short search reached %s. That does not show that the %s holds: a worse case may exist.\n", w.ReachedText(), w.Subject.Limit))
		if w.Refusal != nil {
			sections[0] += printable.Lead(w.RefusalText()) + ".\n"
		}
	}
	if w.Subject.IsTime && b.failure == nil {
		sections = append(sections, fmt.Sprintf("`nclint simulate --flow %s` searches longer for its worst delay, and gives the schedule of frames.\n", printable.Text(b.Name)))
	}
	return sections
}

type jsonWitness struct {
	Reached *float64 `json:"reached"`
	simulation.Outcome
}

func (b *Blame) witnessJSON() *jsonWitness {
	if b.witness == nil {
		return nil
	}
	return &jsonWitness{b.witness.Finite(), b.witness.Outcome(b.witness.Exceeded)}
}
