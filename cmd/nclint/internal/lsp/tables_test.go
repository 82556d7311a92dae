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

func TestATableIsKnownByItsOwnHeadings(t *testing.T) {
	const kept = "Streams of the cell\nStream;Talker (ECU);Listener;Cycle in ms;Size [B];Deadline;Priority\nsensor;arm;plc;1;64;1ms;high\n"
	const tables = "tables:\n  - {file: other.csv, columns: {Stream: name, Size: period}}\n  - file: data/s.csv\n    columns:\n" +
		"      {stream: name, Talker: from, Listener: to, Cycle: period, Size: max_packet (B), Deadline: budget.delay, Priority: none}\n"
	e := newEditor(t, "data/s.csv", kept, "other.csv", "Stream,Size\n")
	e.write(spec, plant+tables)
	e.shows(spec)
	at := func(word string) string { return strings.Replace(kept, word, "‸"+word, 1) }
	e.hovers("data/s.csv", at("Size"), "largest frame")
	e.hovers("data/s.csv", at("in ms"), "between two sendings")
	e.hovers("data/s.csv", at("Deadline"), "to any destination")
	e.hovers("data/s.csv", at("sensor"), "flow sensor\ndelay ≤ ")
	e.hovers("data/s.csv", at("arm"), "node arm")
	if got := call[*hoverResult](e, "textDocument/hover", e.write("data/s.csv", at("Priority"))); got != nil {
		t.Errorf("a note is described as %q", got.Contents.Value)
	}
	if got := call[location](e, "textDocument/definition", e.write("data/s.csv", at("plc"))); got.URI != e.uri(spec) || covered(plant, got.Range) != "plc" {
		t.Errorf("plc is defined at %+v", got)
	}
	e.completes("data/s.csv", strings.Replace(kept, "plc", "p‸", 1), "plc", "arm;plc;1", "")
}
