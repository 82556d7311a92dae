package schema

import (
	"slices"

	"nclint/internal/wording"
	"nclint/schema/internal/assembly"
	"nclint/schema/internal/document"
	"nclint/schema/internal/editor"
	"nclint/schema/internal/source"
)

// mostDeclared is how many unknown nodes get a fix, as each takes a pass over the nodes.
const mostDeclared = 100

// invalidWithFixes is invalid, with a fix that declares each unknown node.
func invalidWithFixes(spec *assembly.Spec, report *source.Report) *InvalidError {
	err := invalid(report)
	if spec.Stated == nil || spec.Doc.Syntax == document.Imported {
		return err
	}
	var declarer *editor.Declarer
	declared := 0
	for _, problem := range report.Problems() {
		node := report.UndeclaredAt(problem)
		// The name of a node in a file from outside may not be shown.
		if node == nil || node.Span.File.Outside || declared == mostDeclared {
			continue
		}
		declared++
		if declarer == nil {
			declarer = editor.NewDeclarer(spec)
		}
		edits, ok := declarer.Node(node.Name)
		k := slices.IndexFunc(err.Problems, func(shown Problem) bool {
			return shown.Span == spanOf(problem.Span) && shown.Message == problem.Message
		})
		if ok && k >= 0 {
			err.Problems[k].Fix = &Fix{Message: wording.Declare + wording.Quote(node.Name) + " under nodes", Edits: exportEdits(edits)}
		}
	}
	return err
}
