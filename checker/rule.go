package checker

import "nclint/schema"

// A Rule is one check of a network. It is a plain value: to configure a rule,
// copy it and change its Severity or the values of its Options.
type Rule struct {
	Name string
	// Summary is one line. Doc says what the rule flags, why, and what to
	// write instead.
	Summary, Doc string
	Severity     Severity
	Options      []RuleOption
	// Run reports findings to the Pass. It is nil for a rule whose findings
	// come from elsewhere, as those of an invalid spec do.
	Run func(*Pass)
	// Last makes the rule run after all others, as Pass.IdleIgnores needs.
	Last bool
}

// A RuleOption is a number that tunes a rule.
type RuleOption struct {
	Name, Doc string
	Value     float64
}

// A Severity says how much a finding matters. Severities compare in order.
type Severity int

// The severities. A rule that is Off does not run.
const (
	Off Severity = iota
	Info
	Warning
	Error
)

// String gives the severity as a config spells it.
func (s Severity) String() string {
	switch s {
	case Info:
		return "info"
	case Warning:
		return "warning"
	case Error:
		return "error"
	default:
		return "off"
	}
}

// A Finding is one thing that a rule objects to.
type Finding struct {
	// Rule and Severity are filled in by Pass.Report.
	Rule     string
	Severity Severity

	Message, Help string
	// Span is the value to change.
	Span schema.Span
	// Entries are the parts of the spec that the finding is about. An ignore
	// on any of them silences it.
	Entries []schema.Entry
	// Subject tells the finding from the others of its rule and file, as in
	// "flow camera". It survives edits that only move lines or change numbers.
	// Pass.Report derives it from the first of Entries unless it is set.
	Subject string
	// Measure is the number objected to, in base units, where more is worse.
	// It may be +Inf, and is 0 for a finding without one.
	Measure float64

	Related []Related
	Fixes   []Fix

	// Goal, if set, is what a change must achieve to clear the finding.
	// Check then looks for causes and fixes.
	Goal *Goal
}

// Related is another place that bears on a finding.
type Related struct {
	Span    schema.Span
	Message string
}

// A Fix is a change that was tried, and clears its finding.
type Fix struct {
	Message string
	Edits   []Edit
}

// An Edit replaces the text in Span. As a schema.Edit, schema.ApplyEdits makes it.
type Edit struct {
	Span schema.Span
	Text string
}
