package report

import (
	"fmt"
	"maps"
	"math"
	"slices"
	"strings"

	"nclint/checker"
	"nclint/cmd/nclint/internal/bounds"
	"nclint/cmd/nclint/internal/explain"
	"nclint/cmd/nclint/internal/printable"
	"nclint/internal/wording"
)

// mostShares is how many shares of a bound are named. The rest are summed.
const mostShares = 8

// A blame says why a flow's bound is what it is.
type blame struct {
	// Server is where a backlog is worst, or where the slowest path ends.
	Server int     `json:"server"`
	Shares []share `json:"shares,omitempty"`
	// Kinds sums all shares by their kind, as in "burst 80.0%, latency 20.0%".
	Kinds string `json:"kinds,omitempty"`
	// Cause is set instead where there is no finite bound.
	Cause string `json:"cause,omitempty"`
	// Miss says which window of a gate the flow may be too late for.
	Miss string `json:"miss,omitempty"`
}

// A share without a Kind is the sum of those that are not named.
type share struct {
	Kind    checker.ShareKind `json:"kind,omitempty"`
	Name    string            `json:"name"`
	Text    string            `json:"text"`
	Percent number            `json:"percent"`
	Stated  string            `json:"stated,omitempty"`
}

func (b *builder) addBlame() error {
	blamed := b.ranked
	if len(blamed) > b.scope.blamed {
		b.omit(fmt.Sprintf("Only the %d flows nearest to their budgets have their blame; `nclint explain --flow` gives any other.", b.scope.blamed))
		blamed = blamed[:b.scope.blamed]
	}
	var targets []checker.Target
	var measures []*measure
	for _, i := range blamed {
		row, _ := b.row(i)
		for _, kind := range []checker.TargetKind{checker.FlowDelay, checker.FlowJitter, checker.FlowBacklog} {
			if m := b.doc.Flows[row].measure(kind); m != nil {
				targets, measures = append(targets, checker.Target{Kind: kind, Index: i}), append(measures, m)
			}
		}
	}
	explanations, err := b.solved.Explain(targets)
	if err != nil {
		return err
	}
	for k, m := range measures {
		m.Blame = b.blame(targets[k].Kind, &explanations[k])
	}
	return nil
}

func (b *builder) blame(kind checker.TargetKind, x *checker.Explanation) *blame {
	result := &blame{Server: x.Server, Kinds: kinds(x), Miss: sentence(x.Miss)}
	if x.Cause != nil {
		result.Cause = "There is no finite bound, because " + printable.Text(x.Cause.Reason) + "."
	}
	if x.Bound.Value == 0 {
		return result
	}
	named := x.Shares
	if len(named) > mostShares+1 {
		named = named[:mostShares]
	}
	column := bounds.ColumnOf(named, func(s checker.Share) bounds.Amount { return amountOf(kind, x.Budget, s.Value) })
	add := func(s share, value float64) {
		s.Text, s.Percent = column.Text(amountOf(kind, x.Budget, value)), number(math.Round(1000*value/x.Bound.Value)/10)
		result.Shares = append(result.Shares, s)
	}
	for _, s := range named {
		entry := share{Kind: s.Kind, Name: printable.Text(s.Name)}
		if s.Stated != nil {
			entry.Stated = printable.Text(explain.Stated(s))
			if place := b.place(s.Stated.Span); place != "" {
				entry.Stated += ", " + place
			}
		}
		add(entry, s.Value)
	}
	if rest := x.Shares[len(named):]; len(rest) > 0 {
		total := 0.0
		for _, s := range rest {
			total += s.Value
		}
		add(share{Name: wording.Count(len(rest), "smaller cause")}, total)
	}
	return result
}

// sentence ends a clause, if there is one. That may start with a name, which keeps its case.
func sentence(clause string) string {
	if clause == "" {
		return ""
	}
	return printable.Text(clause) + "."
}

func kinds(x *checker.Explanation) string {
	totals := map[checker.ShareKind]float64{}
	for _, s := range x.Shares {
		totals[s.Kind] += s.Value
	}
	var parts []string
	for _, kind := range slices.Sorted(maps.Keys(totals)) {
		if totals[kind] > x.Bound.Value/2000 {
			parts = append(parts, fmt.Sprintf("%s %.1f%%", kind, 100*totals[kind]/x.Bound.Value))
		}
	}
	return strings.Join(parts, ", ")
}
