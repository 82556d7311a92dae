package lsp

import (
	"slices"
	"strings"
	"testing"
)

func (e *editor) action(name, phrase string) codeAction {
	e.Helper()
	actions := call[[]codeAction](e, "textDocument/codeAction", e.about(name))
	k := slices.IndexFunc(actions, func(a codeAction) bool { return strings.Contains(a.Title, phrase) })
	if k < 0 {
		e.Fatalf("no %q among %+v", phrase, actions)
	}
	return actions[k]
}

func TestFixesClearTheirFindingAndKeepLineEnds(t *testing.T) {
	block := strings.Replace(late, " {from: plc, to: arm, period: 1ms, max_packet: 128B, budget: {delay: 400us}}",
		"\n    from: plc\n    to: arm\n    period: 1ms\n    max_packet: 128B\n    budget: {delay: 400us}", 1)
	for _, text := range []string{late, "\ufeff" + strings.ReplaceAll(late, "control", "𝄞é"), strings.ReplaceAll(block, "\n", "\r\n")} {
		for _, fix := range []string{"priority", "budget to"} {
			e := newEditor(t)
			e.write(spec, "\n")
			e.write(spec, text)
			change := e.action(spec, fix).Edit.DocumentChanges[0]
			fixed := edited(text, change.Edits...)
			if *change.TextDocument.Version != 2 || strings.Contains(text, "\r") && strings.Count(fixed, "\r\n") != strings.Count(fixed, "\n") {
				t.Errorf("version %d becomes %q", *change.TextDocument.Version, fixed)
			}
			e.write(spec, fixed)
			e.shows(spec)
		}
	}
}

func TestFixInATableForAPlainEditor(t *testing.T) {
	table := strings.Replace(streams, "64B,1ms", "64B,10us", 1)
	e := connect(t, defaultOptions(patience), spec, plant+"tables: [s.csv]\n", "s.csv", table)
	e.initialize("{}")
	e.write("s.csv", table)
	e.shows("s.csv", "sensor's delay")
	e.write("s.csv", edited(table, e.action("s.csv", "budget to").Edit.Changes[e.uri("s.csv")]...))
	e.shows("s.csv")
}

func TestNoFixAwayFromAFinding(t *testing.T) {
	e := newEditor(t)
	params := e.write(spec, late)
	params.Range = textRange{}
	if got := call[[]codeAction](e, "textDocument/codeAction", params); len(got) > 0 {
		t.Errorf("got %+v", got)
	}
}

func TestRepairIsForOneVersionOnly(t *testing.T) {
	e := newEditor(t)
	e.write(spec, late)
	old := e.action(spec, "nclint fix")
	e.write(spec, "# moved\n"+late)
	if call[*struct{}](e, "workspace/executeCommand", old.Command); len(e.applied) > 0 || !strings.Contains(e.messages[0], "Nothing was changed") {
		t.Fatalf("applied %+v, and said %q", e.applied, e.messages)
	}
	call[*struct{}](e, "workspace/executeCommand", e.action(spec, "nclint fix").Command)
	if !strings.HasPrefix(e.messages[2], "Made 1 change") {
		t.Errorf("said %q", e.messages[2])
	}
	e.write(spec, edited(e.texts[spec], e.applied[0].Edit.DocumentChanges[0].Edits...))
	e.shows(spec)
}
