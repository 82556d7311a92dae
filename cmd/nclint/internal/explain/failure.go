package explain

import (
	"context"
	"fmt"
	"math"

	"nclint/checker"
	"nclint/cmd/nclint/internal/bounds"
	"nclint/cmd/nclint/internal/printable"
	"nclint/internal/wording"
)

// A failure is the one after which a bound is worst.
type failure struct {
	// Link is nil if no failure raises the bound.
	Link        *string  `json:"link"`
	Undecided   bool     `json:"undecided"`
	LostWithout []string `json:"lost_without"`
}

// enterFailure turns to the network after the worst failure, and gives it solved.
func (b *Blame) enterFailure(ctx context.Context, solved *checker.Solved, options checker.Options) (_ *checker.Solved, err error) {
	after := b.Rerouted
	if after == nil {
		return nil, fmt.Errorf("--after-failure needs budget.failures: 1 on %s and, for its jitter or backlog, a budget on that", b.Name)
	}
	b.failure = &failure{Undecided: after.Undecided, LostWithout: append([]string{}, bounds.LostWithout(b.network, b.analysis)[b.flow()]...)}
	if after.Link >= 0 {
		b.failure.Link = new(b.network.LinkName(after.Link))
	}
	if after.Network == nil {
		return solved, nil
	}
	if b.target = after.Target; after.Network != b.network {
		b.network = after.Network
		if solved, err = checker.Solve(ctx, b.network, options); err == nil {
			b.analysis, err = solved.Analysis()
		}
	}
	return solved, err
}

// lead says which network the rest of the answer is about.
func (f *failure) lead(bound checker.Bound) string {
	var text string
	if len(f.LostWithout) > 0 {
		text = "The flow is lost without link " + printable.Text(wording.Join(f.LostWithout, "or")) + "; this is about the other failures.\n"
	}
	switch {
	case f.Link == nil:
		return text + "No failure raises this bound:\n"
	case f.Undecided && !math.IsInf(bound.Value, 1):
		return text + "Without link " + printable.Text(*f.Link) + ", and with all tied routes loaded at once:\n"
	case f.Undecided:
		return text + "Without link " + printable.Text(*f.Link) + ", where the routes tie in too many ways to try each:\n"
	default:
		return text + "Without link " + printable.Text(*f.Link) + ", the worst failure:\n"
	}
}

// refused says that there is no network after the failure, and so no place for the bound.
func (b *Blame) refused() bool { return b.Rerouted != nil && b.Rerouted.Network == nil }
