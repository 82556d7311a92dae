package watch

import (
	"cmp"
	"fmt"
	"math"
	"slices"
	"strings"

	"nclint/checker"
	"nclint/cmd/nclint/internal/findings"
	"nclint/cmd/nclint/internal/printable"
	"nclint/cmd/nclint/internal/terminal"
	"nclint/internal/wording"
)

// A screen is the room that an update has on a terminal.
type screen struct {
	style         terminal.Style
	columns, rows int
}

// An entry is a finding that may get a place on the screen.
type entry struct {
	*checker.Finding
	printer *findings.Printer
	isNew   bool
	// text is empty while it has none.
	text string
}

func (s screen) height(text string) int { return terminal.Rows(text, s.columns) }

// fit gives all of an update if there is room, and otherwise what is new and what is worst.
func (s screen) fit(u *Update, status string) string {
	status = s.style.Faint(status) + "\n"
	if whole := u.text(s.style) + status; strings.Count(whole, "\n") <= s.rows && s.height(whole) <= s.rows {
		return whole
	}
	entries, summary := rank(u, s.style), findings.Summary(u.Report, s.style)+"\n"
	room := s.rows - s.height(s.leftOut(len(entries), len(u.New), len(u.Report.Failures))+summary+status)
	if room < 0 {
		return printable.Clip(findings.Summary(u.Report, terminal.Style{}), s.columns*max(s.rows, 1)-1) + "\n"
	}

	var failures strings.Builder
	unsaid := u.Report.Failures
	for ; len(unsaid) > 0; unsaid = unsaid[1:] {
		text := findings.FailureText(unsaid[:1], s.style)
		if s.height(text) > room {
			break
		}
		failures.WriteString(text)
		room -= s.height(text)
	}
	fixed := s.fixed(u.Fixed, room/4)
	s.place(entries, room-s.height(fixed))

	var old, fresh strings.Builder
	hidden, hiddenNew := 0, 0
	for _, e := range entries {
		switch {
		case e.text == "" && e.isNew:
			hidden, hiddenNew = hidden+1, hiddenNew+1
		case e.text == "":
			hidden++
		case e.isNew:
			fresh.WriteString(e.text)
		default:
			old.WriteString(e.text)
		}
	}
	return old.String() + failures.String() + fixed + fresh.String() + s.leftOut(hidden, hiddenNew, len(unsaid)) + summary + status
}

// place gives as many entries as it can a heading, and then their details. The
// first has those in any case, if they leave half of the room.
func (s screen) place(entries []entry, room int) {
	write := func(e *entry, text string, most int) bool {
		if e.isNew {
			text = s.style.Red("new:") + " " + text
		}
		growth := s.height(text) - s.height(e.text)
		if growth <= most {
			e.text, room = text, room-growth
		}
		return growth <= most
	}
	detail := func(e *entry, most int) bool { return write(e, e.printer.Finding(e.Finding)+"\n", most) }
	for k := range entries {
		if e := &entries[k]; (k > 0 || !detail(e, room/2)) && !write(e, e.printer.Heading(e.Finding)+"\n", room) {
			return
		}
	}
	for k := range entries {
		if !detail(&entries[k], room) {
			return
		}
	}
}

// fixed names what has gone in so many rows, or else counts it.
func (s screen) fixed(list []Change, rows int) string {
	for most := mostChanges; most >= 0 && rows > 0; most-- {
		if text := listChanges(s.style.Green("fixed:"), list, most); s.height(text) <= rows {
			return text
		}
	}
	return ""
}

func (s screen) leftOut(count, fresh, failures int) string {
	var parts []string
	switch {
	case fresh > 0:
		parts = append(parts, fmt.Sprintf("%s (%d new)", wording.Count(count, "finding"), fresh))
	case count > 0:
		parts = append(parts, wording.Count(count, "finding"))
	}
	if failures > 0 {
		parts = append(parts, wording.Count(failures, "failure"))
	}
	return s.style.Yellow("Not shown:") + " " + cmp.Or(strings.Join(parts, ", "), "details") + ". `nclint check` on the same paths shows all.\n"
}

// rank takes the worst of the new findings and of the others in turn, so that neither crowds the other out.
func rank(u *Update, style terminal.Style) []entry {
	isNew := map[string]bool{}
	for _, change := range u.New {
		isNew[change.fingerprint] = true
	}
	byAge := map[bool][]entry{}
	for _, result := range u.Report.Results {
		printer := findings.NewPrinter(result.Sources, style)
		for k, fingerprint := range findings.Fingerprints(&result) {
			e := entry{Finding: &result.Findings[k], printer: printer, isNew: isNew[fingerprint]}
			byAge[e.isNew] = append(byAge[e.isNew], e)
		}
	}
	fresh, old := byAge[true], byAge[false]
	slices.SortStableFunc(fresh, worstFirst)
	slices.SortStableFunc(old, worstFirst)
	var ranked []entry
	for k := range max(len(fresh), len(old)) {
		if k < len(fresh) {
			ranked = append(ranked, fresh[k])
		}
		if k < len(old) {
			ranked = append(ranked, old[k])
		}
	}
	return ranked
}

func worstFirst(a, b entry) int {
	return cmp.Or(cmp.Compare(b.Severity, a.Severity), cmp.Compare(b.excess(), a.excess()))
}

// excess is a bound as a multiple of its budget. Any other finding, such as an
// overload or a mistake, counts as worse, since it may be the cause of these.
func (e entry) excess() float64 {
	if e.Goal == nil || e.Goal.Budget == nil {
		return math.Inf(1)
	}
	return min(e.Measure/e.Goal.Budget.Value, math.MaxFloat64)
}
