package rules

import (
	"cmp"

	"nclint/checker"
	"nclint/schema"
)

const schemaRuleName = "schema"

func schemaRule() checker.Rule {
	return checker.Rule{
		Name:     schemaRuleName,
		Summary:  "The file is not a valid spec.",
		Severity: checker.Error,
		Doc: `Flags a file that nclint cannot read as a spec: bad syntax, an unknown or
missing field, a bad or ambiguous unit, a duplicate key, an unknown name, or a
path that loops or steps between nodes that have no link.

Nothing can be proved about such a file, so this rule cannot be turned off or
ignored.

Follow the help line of each finding.`,
	}
}

// Invalid gives the findings of rule schema for a spec that did not load.
func Invalid(err *schema.InvalidError) []checker.Finding {
	findings := make([]checker.Finding, len(err.Problems))
	for k, problem := range err.Problems {
		findings[k] = problemFinding(problem)
		findings[k].Rule, findings[k].Severity = schemaRuleName, checker.Error
	}
	return findings
}

func problemFinding(problem schema.Problem) checker.Finding {
	finding := checker.Finding{Span: problem.Span, Subject: cmp.Or(problem.Digest, problem.Message), Message: problem.Message, Help: problem.Help}
	if problem.Fix != nil {
		fix := checker.Fix{Message: problem.Fix.Message}
		for _, edit := range problem.Fix.Edits {
			fix.Edits = append(fix.Edits, checker.Edit(edit))
		}
		finding.Fixes = []checker.Fix{fix}
	}
	return finding
}
