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
			err.Problems[k].Fix = &Fix{Message: "declare " + wording.Quote(node.Name) + " under nodes", Edits: exportEdits(edits)}
			err.undeclared = append(err.undeclared, node.Name)
		}
	}
	return err
}

// Undeclared gives a Change that declares each unknown node, or nothing if
// there is none that can be written. The Editor is as that of Ties.
func (e *InvalidError) Undeclared() (*Editor, []Change) {
	if len(e.undeclared) == 0 {
		return nil, nil
	}
	declaring := e.editor()
	if declaring == nil {
		return nil, nil
	}
	return declaring, exportAll(e.undeclared, func(name string) Change { return Change{Path: []string{"nodes", name}, Value: "{}"} })
}
