package report

import (
	"fmt"
	"strings"

	"nclint/checker"
	"nclint/cmd/nclint/internal/explain"
	"nclint/cmd/nclint/internal/printable"
	"nclint/cmd/nclint/internal/terminal"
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
		text := explain.Headroom{Network: b.network, Headroom: b.headroom}.Text(terminal.Style{})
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

func (b *builder) findingsTile() tile {
	counts := map[checker.Severity]int{}
	for k := range b.findings {
		counts[b.findings[k].Severity]++
	}
	size := wording.Count(len(b.network.Servers), "server") + ", " + wording.Count(len(b.network.Flows), "flow")
	t := tile{Title: "Findings", Value: "None", Details: []string{size}, Tone: good}
	var parts []string
	if n := counts[checker.Info]; n > 0 {
		parts = []string{fmt.Sprintf("%d info", n)}
	}
	if n := counts[checker.Warning]; n > 0 {
		parts, t.Tone = append([]string{wording.Count(n, "warning")}, parts...), doubtful
	}
	if n := counts[checker.Error]; n > 0 {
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
	case len(b.network.Unmodelled) > 0:
		t.Value, t.Tone = "Stable as modelled", doubtful
	default:
		t.Value, t.Tone = "Proved stable", good
	}
	return t
}

func (b *builder) budgetsTile() tile {
	stated, held := 0, len(b.analysis.Failures.Survivors)
	for _, goal := range checker.Budgets(b.network) {
		if stated++; !b.overruns[goal.Target] {
			held++
		}
	}
	for i := range b.network.Flows {
		stated += b.network.Flows[i].Budget.Failures
	}
	t := tile{Title: "Budgets and buffers", Value: fmt.Sprintf("%d of %d", held, stated), Details: []string{"are guaranteed"}, Tone: good}
	if len(b.network.Unmodelled) > 0 {
		t.Details, t.Tone = []string{"hold as modelled"}, doubtful
	}
	switch {
	case stated == 0:
		t.Value, t.Details, t.Tone = "None stated", nil, plain
	case held < stated:
		t.Tone = bad
	}
	return t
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
