package rules

import (
	"nclint/checker"
	"nclint/schema"
)

func ambiguousNumber() checker.Rule {
	return checker.Rule{
		Name:     "ambiguous-number",
		Summary:  "A number in a table may be a thousand times more or less.",
		Severity: checker.Warning,
		Doc: `Flags a cell such as ` + "`2.000`" + `, which is two in an English spreadsheet and two
thousand in a German one, if neither the table's ` + "`decimal`" + ` nor another cell
shows which is meant.

nclint has to guess, and the finding says how. If it guesses wrong, the bounds
may be far too low.

Give the table a ` + "`decimal`" + ` in the spec, or write the number as ` + "`2` or `2000`" + `.`,
		Run: func(pass *checker.Pass) {
			if len(pass.Network.Ambiguous) == 0 {
				return
			}
			flows := flowsByLine(pass.Network)
			for _, problem := range pass.Network.Ambiguous {
				finding := problemFinding(problem)
				finding.Entries = []schema.Entry{flows[lineOf(problem.Span)]}
				pass.Report(finding)
			}
		},
	}
}

func lineOf(span schema.Span) schema.Span { return schema.Span{File: span.File, Line: span.Line} }

// flowsByLine finds the flow of a row, whose ignores then hold for its cells.
func flowsByLine(network *schema.Network) map[schema.Span]schema.Entry {
	flows := make(map[schema.Span]schema.Entry, len(network.Flows))
	for i := range network.Flows {
		flows[lineOf(network.Flows[i].Span)] = schema.Entry{Kind: schema.FlowEntry, Index: i}
	}
	return flows
}
