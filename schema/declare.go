package schema

import (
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
	for k, problem := range report.Problems() {
		node := report.UndeclaredAt(problem)
		if node == nil || declared == mostDeclared {
			continue
		}
		declared++
		if declarer == nil {
			declarer = editor.NewDeclarer(spec)
		}
		edits, ok := declarer.Node(node.Name)
		if ok {
			err.Problems[k].Fix = &Fix{Message: "declare " + wording.Quote(node.Name) + " under nodes", Edits: exportEdits(edits)}
		}
	}
	return err
}
