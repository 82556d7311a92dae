package lint

import (
	"errors"

	"nclint/checker"
	"nclint/cmd/nclint/internal/project"
	"nclint/schema"
)

// A Report is the outcome of one run.
type Report struct {
	// Results are in the order of their files.
	Results []Result
	// Failures say what kept the run from being complete. None repeats.
	Failures []Failure
	// Excluded counts the files that a config kept out.
	Excluded int
	// Baselined counts the findings that a baseline let pass.
	Baselined int
}

// A Failure is a reason why something could not be checked. Its Span is zero
// unless the reason is at a place in a file.
type Failure struct {
	schema.Problem
	Sources map[string]string
}

// NewReport puts together a selection and the results of its specs.
func NewReport(selection project.Selection, results []Result) *Report {
	report := &Report{Results: results, Excluded: selection.Excluded}
	seen := map[schema.Problem]bool{}
	add := func(err error) {
		for _, failure := range Failures(err) {
			if !seen[failure.Problem] {
				seen[failure.Problem] = true
				report.Failures = append(report.Failures, failure)
			}
		}
	}
	for _, err := range selection.Errors {
		add(err)
	}
	for _, result := range results {
		add(result.Err)
	}
	return report
}

// Failures takes an error apart.
func Failures(err error) []Failure {
	if err == nil {
		return nil
	}
	invalid, ok := errors.AsType[*schema.InvalidError](err)
	if mistakes, inConfig := errors.AsType[*project.ConfigError](err); inConfig {
		invalid = (*schema.InvalidError)(mistakes)
	} else if !ok {
		return []Failure{{Problem: schema.Problem{Message: err.Error()}}}
	}
	failures := make([]Failure, len(invalid.Problems))
	for k, problem := range invalid.Problems {
		failures[k] = Failure{problem, invalid.Sources}
	}
	return failures
}

// Count is the number of findings of one severity.
func (r *Report) Count(severity checker.Severity) int {
	count := 0
	for _, result := range r.Results {
		for k := range result.Findings {
			if result.Findings[k].Severity == severity {
				count++
			}
		}
	}
	return count
}

// Reaches says whether any finding is at or above a severity.
func (r *Report) Reaches(severity checker.Severity) bool {
	for ; severity <= checker.Error; severity++ {
		if r.Count(severity) > 0 {
			return true
		}
	}
	return false
}

// Tally is the sum over all specs.
func (r *Report) Tally() Tally {
	var sum Tally
	for _, result := range r.Results {
		sum.add(result.Tally)
	}
	return sum
}
