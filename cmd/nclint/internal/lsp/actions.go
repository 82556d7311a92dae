package lsp

import (
	"context"
	"maps"
	"os"
	"slices"

	"nclint/checker"
	"nclint/cmd/nclint/internal/printable"
	"nclint/schema"
)

const quickFix = "quickfix"

// codeActions waits for the fixes of this very text, and fails if it changes first.
func (v *view) codeActions(ctx context.Context, params documentParams) ([]codeAction, error) {
	actions := []codeAction{}
	if only := params.Context.Only; len(only) > 0 && !slices.Contains(only, quickFix) {
		return actions, nil
	}
	// A cursor need only be on the line, as a budget is a small thing to hit.
	lines := textRange{position{Line: params.Range.Start.Line}, position{params.Range.End.Line, len(v.content)}}
	for _, r := range v.runs {
		if err := r.await(ctx, r.finished); err != nil {
			return nil, err
		}
		repairable := false
		for _, finding := range r.findings {
			doc, d := r.diagnosticOf(finding)
			if doc.key != v.key || !d.Range.touches(lines) {
				continue
			}
			repairable = repairable || finding.Goal != nil && finding.Severity == checker.Error
			for _, fix := range finding.Fixes {
				edits := make([]schema.Edit, len(fix.Edits))
				for k, edit := range fix.Edits {
					edits[k] = schema.Edit(edit)
				}
				if edit := r.workspaceEdit(edits, v.client); edit != nil {
					actions = append(actions, codeAction{Title: printable.Text(fix.Message), Kind: quickFix, Diagnostics: []diagnostic{d}, Edit: edit})
				}
			}
		}
		if repairable && v.client.Workspace.ApplyEdit {
			actions = append(actions, repairAction(r))
		}
	}
	return actions, nil
}

// workspaceEdit gives nil if there are no edits, if a file is outside the
// workspace, or if one that is not open has changed since it was read.
func (r *run) workspaceEdit(edits []schema.Edit, client clientCapabilities) *workspaceEdit {
	byFile := map[string][]schema.Edit{}
	for _, edit := range edits {
		byFile[edit.Span.File] = append(byFile[edit.Span.File], edit)
	}
	if len(byFile) == 0 {
		return nil
	}
	all := &workspaceEdit{Changes: map[string][]textEdit{}}
	for _, name := range slices.Sorted(maps.Keys(byFile)) {
		if r.project.FilesFor(r.path).IsOutside(name) {
			return nil
		}
		doc := r.fileOf(name)
		content := doc.content
		if doc.version == nil {
			data, err := os.ReadFile(doc.path)
			if err != nil || r.network() == nil || !r.network().ReadAs(name, data) {
				return nil
			}
			content = string(data)
		}
		var change documentEdit
		change.TextDocument.URI, change.TextDocument.Version = doc.uri, doc.version
		for _, edit := range byFile[name] {
			change.Edits = append(change.Edits, textEdit{doc.rangeOf(edit.Span), withLineEnds(edit.Text, content)})
		}
		// Only documentChanges name a version, and let the editor refuse another.
		if client.Workspace.WorkspaceEdit.DocumentChanges {
			all.DocumentChanges = append(all.DocumentChanges, change)
		} else {
			all.Changes[doc.uri] = change.Edits
		}
	}
	return all
}
