package explain

import (
	"context"
	"fmt"
	"math"

	"nclint/checker"
	"nclint/cmd/nclint/internal/bounds"
	"nclint/cmd/nclint/internal/printable"
	"nclint/internal/wording"
	"nclint/schema"
)

// A failure is the one after which a bound is worst.
type failure struct {
	// Link is nil if no failure raises the bound.
	Link        *string  `json:"link"`
	Undecided   bool     `json:"undecided"`
	LostWithout []string `json:"lost_without"`
}

// targetAfterFailure finds a backlog among those that failures give, as only a detour may use its port.
func (q Question) targetAfterFailure(network *schema.Network, solved *checker.Solved) (checker.Target, error) {
	if q.Kind == schema.FlowEntry {
		target, err := q.target(network)
		target.Kind |= checker.AfterFailure
		return target, err
	}
	analysis, err := solved.Analysis()
	if err != nil {
		return checker.Target{}, err
	}
	for _, bound := range analysis.Failures.Backlogs {
		if questionOf(network, bound.Goal.Target) == q {
			return bound.Goal.Target, nil
		}
	}
	if _, err := q.target(network); err != nil {
		return checker.Target{}, err
	}
	return checker.Target{}, fmt.Errorf("--after-failure needs budget.failures: 1 on some flow, and a limit on the backlog of %s", q.Name)
}

// enterFailure turns to the network after the worst failure, and gives it solved.
func (b *Blame) enterFailure(ctx context.Context, solved *checker.Solved, options checker.Options) (_ *checker.Solved, err error) {
	after := b.Rerouted
	if after == nil {
		return nil, fmt.Errorf("--after-failure needs budget.failures: 1 on %s and, for its jitter or backlog, a budget on that", b.Name)
	}
	b.failure = &failure{Undecided: after.Undecided, LostWithout: []string{}}
	if b.Kind == schema.FlowEntry {
		b.failure.LostWithout = append(b.failure.LostWithout, bounds.LostWithout(b.network, b.analysis)[b.flow()]...)
	}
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
