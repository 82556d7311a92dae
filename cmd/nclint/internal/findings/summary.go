package findings

import (
	"fmt"
	"strings"

	"nclint/checker"
	"nclint/cmd/nclint/internal/lint"
	"nclint/cmd/nclint/internal/terminal"
	"nclint/internal/wording"
)

// Summary is one line: what was found, what was checked and what was proved.
func Summary(report *lint.Report, style terminal.Style) string {
	tally := report.Tally()
	summary := verdict(report, style) + " in " + wording.Count(tally.Valid+tally.Invalid, "spec")
	if tally.Valid > 0 {
		summary += fmt.Sprintf(" (%s, %s): %s", wording.Count(tally.Servers, "server"), wording.Count(tally.Flows, "flow"), proofs(tally))
	}
	summary += "."
	if tally.Invalid > 0 {
		summary += fmt.Sprintf(" Not analysed: %s.", wording.Count(tally.Invalid, "invalid spec"))
	}
	if report.Baselined > 0 {
		summary += fmt.Sprintf(" Accepted by the baseline: %s.", wording.Count(report.Baselined, "finding"))
	}
	if report.Excluded > 0 {
		summary += fmt.Sprintf(" Excluded by config: %s.", wording.Count(report.Excluded, "path"))
	}
	if len(report.Failures) > 0 {
		summary += " " + style.Red("The check is incomplete.")
	}
	return summary
}

func verdict(report *lint.Report, style terminal.Style) string {
	var counts []string
	if n := report.Count(checker.Error); n > 0 {
		counts = append(counts, style.Red(wording.Count(n, "error")))
	}
	if n := report.Count(checker.Warning); n > 0 {
		counts = append(counts, style.Yellow(wording.Count(n, "warning")))
	}
	if n := report.Count(checker.Info); n > 0 {
		counts = append(counts, style.Cyan(fmt.Sprintf("%d info", n)))
	}
	switch {
	case len(counts) > 0:
		return strings.Join(counts, ", ")
	case len(report.Failures) > 0:
		return "No findings"
	default:
		return style.Green("No findings")
	}
}

func proofs(tally lint.Tally) string {
	var stability string
	switch specs := tally.Valid + tally.Invalid; {
	case specs == 1 && tally.Stable == 1:
		stability = "proved stable"
	case specs == 1:
		stability = "not proved stable"
	default:
		stability = fmt.Sprintf("%d of %d proved stable", tally.Stable, specs)
	}
	if tally.Limits == 0 {
		return stability + "; no budgets or buffers stated"
	}
	return fmt.Sprintf("%s; %d of %d budgets and buffers guaranteed", stability, tally.Guaranteed, tally.Limits)
}
