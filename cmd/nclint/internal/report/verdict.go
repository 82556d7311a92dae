package report

import (
	"cmp"
	"fmt"
	"slices"
	"strings"

	"nclint/checker"
	"nclint/cmd/nclint/internal/lint"
	"nclint/cmd/nclint/internal/printable"
	"nclint/cmd/nclint/internal/terminal"
	"nclint/internal/tolerance"
	"nclint/internal/wording"
)

// A tile is one part of the verdict.
type tile struct {
	Title   string   `json:"title"`
	Value   string   `json:"value,omitempty"`
	Details []string `json:"details"`
	Tone    tone     `json:"tone"`
}

// A tone is a class in the style sheet.
type tone string

const (
	plain    tone = "plain"
	good     tone = "good"
	doubtful tone = "doubtful"
	bad      tone = "bad"
)

func (b *builder) addVerdict() {
	b.doc.Verdict = []tile{b.findingsTile(), b.stabilityTile(), b.budgetsTile()}
	if b.headroom != nil {
		text := b.headroom.Text(terminal.Style{})
		b.doc.Verdict = append(b.doc.Verdict, tile{Title: "Headroom", Details: strings.Split(strings.TrimSpace(text), "\n"), Tone: plain})
	}
	if len(b.network.Unmodelled) > 0 {
		t := tile{Title: "Not modelled", Value: "The bounds may be too low", Tone: bad}
		for _, problem := range b.network.Unmodelled {
			t.Details = append(t.Details, b.place(problem.Span)+": "+printable.Text(problem.Message))
		}
		b.doc.Verdict = append(b.doc.Verdict, t)
	}
}

func (b *builder) count(severity checker.Severity) int {
	return (&lint.Report{Results: []lint.Result{b.checked}}).Count(severity)
}

func (b *builder) findingsTile() tile {
	size := wording.Count(len(b.network.Servers), "server") + ", " + wording.Count(len(b.network.Flows), "flow")
	t := tile{Title: "Findings", Value: "None", Details: []string{size}, Tone: good}
	var parts []string
	if n := b.count(checker.Info); n > 0 {
		parts = []string{fmt.Sprintf("%d info", n)}
	}
	if n := b.count(checker.Warning); n > 0 {
		parts, t.Tone = append([]string{wording.Count(n, "warning")}, parts...), doubtful
	}
	if n := b.count(checker.Error); n > 0 {
		parts, t.Tone = append([]string{wording.Count(n, "error")}, parts...), bad
	}
	if len(parts) > 0 {
		t.Value = strings.Join(parts, ", ")
	}
	return t
}

func (b *builder) stabilityTile() tile {
	busiest := b.doc.Servers[b.busiest()]
	t := tile{Title: "Stability", Details: []string{fmt.Sprintf("Busiest: %s, %s", busiest.Name, busiest.LoadText)}}
	if n := len(b.analysis.Cycles); n > 0 {
		t.Details[0] += "; " + wording.Count(n, "cycle")
	}
	if q := b.busiestQueue(); q != nil {
		t.Details = append(t.Details, fmt.Sprintf("Busiest queue: %s, %s", q.Name, q.LoadText))
	}
	if causes := b.analysis.Causes; len(causes) > 0 {
		detail := "Bounds are missing because " + printable.Text(causes[0].Reason)
		if len(causes) > 1 {
			detail += ", and for " + wording.Count(len(causes)-1, "more reason")
		}
		t.Details = append(t.Details, detail+".")
	}
	switch {
	case b.analysis.Stability == checker.Unstable:
		t.Value, t.Tone = "Unstable", bad
	case b.analysis.Stability == checker.Unproven:
		t.Value, t.Tone = "Not proved stable", bad
	case b.checked.Tally.Stable == 0:
		t.Value, t.Tone = "Stable as modelled", doubtful
	default:
		t.Value, t.Tone = "Proved stable", good
	}
	return t
}

// budgetsTile leads with what fails, and has the count of check below.
func (b *builder) budgetsTile() tile {
	const mostNamed = 2
	tally, failing := b.checked.Tally, b.failingLimits()
	t := tile{Title: "Budgets and buffers", Value: "None stated", Tone: plain}
	if tally.Limits == 0 {
		return t
	}
	unchecked := tally.Limits - tally.Guaranteed - len(failing)
	t.Value, t.Tone = "All guaranteed", good
	if len(failing) > 0 {
		t.Value, t.Tone = fmt.Sprintf("%d may be exceeded", len(failing)), doubtful
		t.Details = []string{printable.Text(wording.List(failing, mostNamed))}
		if b.count(checker.Error) > 0 {
			t.Tone = bad
		}
	} else if unchecked > 0 {
		t.Value, t.Tone = fmt.Sprintf("%d not guaranteed", unchecked), doubtful
	}
	t.Details = append(t.Details, fmt.Sprintf("%d of %d guaranteed", tally.Guaranteed, tally.Limits))
	switch {
	case unchecked <= 0:
	case b.analysis.Stability == checker.Stable && tally.Stable == 0 || len(b.network.Unmodelled) > 0:
		t.Details = append(t.Details, "Nothing is guaranteed of a network that differs from its model.")
	default:
		t.Details = append(t.Details, fmt.Sprintf("The config turns off or replaces the rule for %d more.", unchecked))
	}
	return t
}

// failingLimits names those that may be exceeded, whatever the rules say, and the furthest over first.
func (b *builder) failingLimits() (names []string) {
	exceeded := slices.Clone(b.exceeded)
	slices.SortStableFunc(exceeded, func(x, y checker.Overrun) int {
		return cmp.Compare(usage(y.Bound, y.Goal.Budget), usage(x.Bound, x.Goal.Budget))
	})
	for _, overrun := range exceeded {
		subject := overrun.Goal.Target.Subject(b.network)
		names = append(names, subject.Name+"'s "+subject.Words())
	}
	for i := range b.network.Flows {
		if flow := &b.network.Flows[i]; flow.Budget.Failures > 0 && !slices.Contains(b.analysis.Failures.Survivors, i) {
			names = append(names, flow.Name+"'s budget after a failure")
		}
	}
	for _, after := range b.analysis.Failures.Backlogs {
		target := after.Goal.Target
		intact := checker.Target{Kind: target.Kind &^ checker.AfterFailure, Index: target.Index}
		if !b.overruns[intact] && !tolerance.Within(after.Bound.Value, after.Goal.Budget.Value) {
			subject := target.Subject(b.network)
			names = append(names, subject.Name+"'s "+subject.Words())
		}
	}
	return names
}

func (b *builder) busiest() int {
	busiest := 0
	for j, result := range b.analysis.Servers {
		if result.Load.Utilization > b.analysis.Servers[busiest].Load.Utilization {
			busiest = j
		}
	}
	return busiest
}
