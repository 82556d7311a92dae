package lsp

import (
	"fmt"
	"strings"
	"testing"
)

func TestFileOutsideTheWorkspaceIsNeitherQuotedNorEdited(t *testing.T) {
	const spec = "servers: {s: {rate: 100Mbps}}\ntables: [../flows.csv]\n"
	e := newEditor(t, "a.nc.yaml", spec, "../flows.csv", "name,path,rate,burst\nf,s,hush,1kB\n")
	e.write("a.nc.yaml", spec)
	if found := e.shows("../flows.csv", "nclint quotes nothing"); strings.Contains(fmt.Sprint(found), "hush") {
		t.Errorf("got %+v", found)
	}

	table := e.write("../flows.csv", "name,path,rate,burst,budget.delay\nf,s,1Mbps,25kB,1ms\n")
	e.shows("../flows.csv", "f's delay")
	for _, action := range call[[]codeAction](e, "textDocument/codeAction", table) {
		if strings.Contains(fmt.Sprint(action.Edit), "flows.csv") {
			t.Errorf("%q edits the table", action.Title)
		}
	}
}
