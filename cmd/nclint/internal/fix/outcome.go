package fix

import (
	"fmt"
	"slices"
	"strings"

	"nclint/checker"
	"nclint/cmd/nclint/internal/findings"
	"nclint/cmd/nclint/internal/lint"
	"nclint/cmd/nclint/internal/printable"
	"nclint/cmd/nclint/internal/terminal"
	"nclint/internal/wording"
)

// An Outcome is all that came of looking for a repair.
type Outcome struct {
	*checker.Repair
	*Patch
	Allowed []checker.Remedy
	// After is the check of the changed spec.
	After   *lint.Report
	Written bool
	// Escaped says that a program got the diff as it is Shown.
	Escaped bool
}

// Passes says that the changed spec has no error.
func (o *Outcome) Passes() bool { return !o.After.Reaches(checker.Error) }

// Text lists the changes, what is left, and what to do next.
func (o *Outcome) Text(style terminal.Style) string {
	var made, byHand []string
	for _, step := range o.Steps {
		line := fmt.Sprintf("  %s %s", style.Cyan(fmt.Sprintf("%-9s", step.Remedy+":")), printable.Text(step.Message))
		if step.ByHand == "" {
			made = append(made, line)
		} else {
			byHand = append(byHand, line+style.Faint(" ("+printable.Text(step.ByHand)+")"))
		}
	}
	var text strings.Builder
	list := func(heading string, lines []string) {
		if len(lines) > 0 {
			fmt.Fprintf(&text, "%s\n%s\n\n", style.Bold(heading), strings.Join(lines, "\n"))
		}
	}
	list(wording.Count(len(made), "change")+":", made)
	list(wording.Count(len(byHand), "change")+" to make by hand:", byHand)
	if len(made) > 0 {
		text.WriteString(style.Bold("The changed spec:") + "\n")
	}
	if !o.Complete {
		text.WriteString(findings.List(o.errors(), style))
	}
	text.WriteString(findings.Summary(o.After, style) + "\n")
	for _, line := range o.nextSteps(len(made), len(byHand)) {
		text.WriteString(line + "\n")
	}
	return text.String()
}

// errors is After without the findings that would not fail a check.
func (o *Outcome) errors() *lint.Report {
	result := o.After.Results[0]
	result.Findings = slices.DeleteFunc(slices.Clone(result.Findings), func(finding checker.Finding) bool { return finding.Severity < checker.Error })
	return &lint.Report{Results: []lint.Result{result}}
}

func (o *Outcome) nextSteps(made, byHand int) (lines []string) {
	switch {
	case o.Passes() && made+byHand == 0:
		return []string{"There is nothing to fix."}
	case o.Complete && byHand > 0:
		lines = append(lines, "It passes once the changes by hand are made too, if no other value follows them.")
	case !o.Passes():
		lines = append(lines, o.whyNot())
	}
	for _, shared := range o.shared {
		lines = append(lines, printable.Text(shared.String()))
	}
	var files []string
	for _, update := range o.Updates {
		files = append(files, printable.Text(update.Path))
	}
	switch {
	case o.Written:
		lines = append(lines, "Wrote "+wording.Join(files, "and")+".")
	case o.ForReading:
		lines = append(lines, "Nothing was written. In this encoding the diff is only for reading; add --write to make the changes.")
	case o.Escaped:
		lines = append(lines, "Nothing was written. The diff is only for reading, as it escapes what a CI log would obey; add --write, or send it straight to a file.")
	case made > 0:
		lines = append(lines, "Nothing was written; add --write to make the changes.")
	}
	return lines
}

func (o *Outcome) whyNot() string {
	if !slices.ContainsFunc(o.errors().Results[0].Findings, func(finding checker.Finding) bool { return finding.Goal != nil }) {
		return "No remedy is meant for what is left; see the help above."
	}
	var allowed, others []string
	for _, remedy := range checker.Remedies() {
		if slices.Contains(o.Allowed, remedy) {
			allowed = append(allowed, string(remedy))
		} else {
			others = append(others, string(remedy))
		}
	}
	why := fmt.Sprintf("The search found no change of %s that clears the rest and breaks nothing.", wording.Join(allowed, "or"))
	if o.CutShort {
		why += " It ran out of its allowance, so a higher --effort may get further."
	}
	if len(others) > 0 {
		why += fmt.Sprintf(" --allow can add %s.", wording.Join(others, "or"))
	}
	return why
}

// A Document is an Outcome in the form of --format json.
type Document struct {
	Version  int           `json:"version"`
	Passes   bool          `json:"passes"`
	Written  bool          `json:"written"`
	CutShort bool          `json:"cut_short"`
	Changes  []jsonStep    `json:"changes"`
	Diff     string        `json:"diff"`
	Shared   []sharedValue `json:"shared"`
	// Findings are those of the changed spec.
	Findings []findings.JSONFinding `json:"findings"`
}

type jsonStep struct {
	Remedy  checker.Remedy `json:"remedy"`
	Message string         `json:"message"`
	ByHand  string         `json:"by_hand,omitempty"`
}

// JSON arranges the outcome for encoding/json.
func (o *Outcome) JSON() Document {
	document := Document{1, o.Passes(), o.Written, o.CutShort, []jsonStep{}, o.Diff, o.shared, findings.NewDocument(o.After).Findings}
	for _, step := range o.Steps {
		document.Changes = append(document.Changes, jsonStep(step))
	}
	return document
}
