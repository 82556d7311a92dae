package lsp

import (
	"strings"
	"testing"

	"nclint/internal/testbook"
)

func TestAWorkbooksFindingsShowInTheSpec(t *testing.T) {
	listing := plant + "tables: [{file: s.xlsx}]\n"
	e := newEditor(t, "s.xlsx", testbook.Of(strings.Replace(streams, "64B,1ms", "64B,1us", 1)))
	e.write(spec, listing)
	if at := covered(listing, e.shows(spec, "s.xlsx, row 2: ")[0].Range); at != "s.xlsx" {
		t.Errorf("the finding is at %q", at)
	}
	for _, action := range call[[]codeAction](e, "textDocument/codeAction", e.about(spec)) {
		if action.Edit != nil && strings.HasSuffix(action.Edit.DocumentChanges[0].TextDocument.URI, ".xlsx") {
			t.Errorf("%q edits the workbook", action.Title)
		}
	}
	e.save("s.xlsx", testbook.Of(streams))
	e.write(spec, listing+"\n")
	e.shows(spec)
}

func TestAQuickFixDeclaresANode(t *testing.T) {
	text := strings.Replace(plant, "  arm: {}\n", "", 1)
	e := newEditor(t)
	e.write(spec, text)
	e.shows(spec, `unknown node "arm"`)
	e.write(spec, edited(text, e.action(spec, `declare "arm"`).Edit.DocumentChanges[0].Edits...))
	e.shows(spec)
}
