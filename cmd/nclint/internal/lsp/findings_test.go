package lsp

import (
	"encoding/json"
	"errors"
	"fmt"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"
	"time"

	"github.com/sourcegraph/jsonrpc2"

	"nclint/cmd/nclint/internal/project"
)

const (
	spec    = "plant.nc.yaml"
	overdue = "control's delay"
	streams = "name,from,to,period,max_packet,budget.delay\nsensor,arm,plc,1ms,64B,1ms\n"
)

func TestFindingsFollowUnsavedText(t *testing.T) {
	e := newEditor(t, spec, plant)
	e.write(spec, late)
	first := e.shows(spec, overdue)[0]
	if first.Code != "flow-delay" || first.Severity != severityError || covered(late, first.Range) != "400us" {
		t.Errorf("got %+v", first)
	}
	advised := e.until(spec, func(d []diagnostic) bool { return len(d[0].Related) > 0 })[0]
	if cause := advised.Related[0]; advised.Message != first.Message || covered(late, cause.Location.Range) != "1500B" {
		t.Errorf("with causes, got %+v", advised)
	}
	if early := e.history(spec)[0].Diagnostics[0]; early.Related != nil {
		t.Errorf("the first findings waited for their causes: %+v", early)
	}
	e.write(spec, strings.Replace(plant, "packets", "packtes", 1))
	e.shows(spec, `did you mean "packets"`)
	e.write(spec, plant)
	e.shows(spec)
	e.write(spec, late)
	e.shows(spec, overdue)
	e.close(spec)
	e.shows(spec)
}

func TestColumnsAreInTheEncodingAgreedOn(t *testing.T) {
	const line = "\ufeff{name: \"é𝄞\", flws: 1}"
	for offered, want := range map[string]int{`[]`: 15, `["utf-8", "utf-16"]`: 20, `["ebcdic", "utf-32"]`: 14} {
		e := connect(t, defaultOptions(patience))
		e.initialize(`{"general": {"positionEncodings": ` + offered + `}}`)
		e.write(spec, line+"\r\n")
		e.until(spec, func(found []diagnostic) bool {
			return slices.ContainsFunc(found, func(d diagnostic) bool { return d.Range == textRange{position{0, want}, position{0, want + 4}} })
		})
	}
}

func TestChangesOfPartsAreApplied(t *testing.T) {
	e := newEditor(t)
	e.write(spec, "name: 𝄞x\r\n"+late)
	e.versions[spec]++
	params := e.about(spec)
	params.ContentChanges = []contentChange{{&textRange{position{0, 8}, position{0, 99}}, "\rbogus: 1"}}
	e.notify("textDocument/didChange", params)
	if got := e.shows(spec, "bogus")[0].Range; got != (textRange{position{1, 0}, position{1, 5}}) {
		t.Errorf("got %v", got)
	}
}

func TestEveryFileThatASpecReadsCountsUnsaved(t *testing.T) {
	const (
		cueSpec = "import \"example.com/m/lib\"\nservers: s: rate: lib.rate\nflows: f: {path: [\"s\"], rate: \"2Mbps\", burst: \"1kB\"}\n"
		policy  = "policy: {name: \"short\", message: \"paths are short\"}\nflows: [_]: hops: <=%d\n"
		script  = "tc qdisc add dev eth0 root handle 1: mqprio num_tc 2 map 0 0 0 0 0 0 0 1 queues 1@0 1@1 hw 0\n"
	)
	for name, c := range map[string]struct {
		spec, text, file, good, bad, where string
		shown, others                      []string
	}{
		"table":  {spec, plant + "tables: [s.csv]\n", "s.csv", streams, strings.Replace(streams, "64B,1ms", "64B,1us", 1), "s.csv", []string{"sensor's delay"}, nil},
		"script": {spec, plant + "ports: {sw1->arm: {config: sw1.sh}}\n", "sw1.sh", script, script + "if", "sw1.sh", []string{""}, nil},
		"config": {spec, plant, ".nclint.yaml", "", "rules: {missing-budget: error}", spec, []string{"video"}, nil},
		"policy": {spec, plant, "p.cue", fmt.Sprintf(policy, 5), fmt.Sprintf(policy, 1), spec, []string{"short", "short"}, []string{".nclint.yaml", "policies: [p.cue]"}},
		"import": {
			"a.nc.cue", cueSpec, "lib/lib.cue", "package lib\nrate: \"9Mbps\"\n", "package lib\nrate: \"1Mbps\"\n", "lib/lib.cue", []string{"overloaded"},
			[]string{"cue.mod/module.cue", `module: "example.com/m"`},
		},
	} {
		t.Run(name, func(t *testing.T) {
			t.Parallel()
			e := newEditor(t, c.others...)
			// The file has never been saved.
			e.write(c.spec, c.text)
			e.write(c.file, c.bad)
			e.shows(c.where, c.shown...)
			e.write(c.file, c.good)
			e.shows(c.where)
			e.shows(c.spec)
			// Once it is closed, the disk counts, and is followed.
			e.save(c.file, c.bad)
			e.close(c.file)
			e.shows(c.where, c.shown...)
			e.save(c.file, c.good)
			e.shows(c.where)
		})
	}
}

func TestTableAloneIsCheckedByItsSpecs(t *testing.T) {
	listing := plant + "tables: [../data/s.csv]\n"
	e := newEditor(t, "one/"+spec, listing, "two/"+spec, listing, "data/s.csv", streams)
	e.write("data/s.csv", strings.Replace(streams, "arm", "amr", 1))
	e.shows("one/" + spec)
	e.shows("two/" + spec)
	e.shows("data/s.csv", `"amr"`)
	e.close("data/s.csv")
	e.shows("data/s.csv")
}

func TestTableIsKnownThroughALink(t *testing.T) {
	e := newEditor(t, "real/s.csv", streams)
	if err := os.Symlink("real", filepath.Join(e.folder, "link")); err != nil {
		t.Skip(err)
	}
	e.write(spec, plant+"tables: [link/s.csv]\n")
	e.write("real/s.csv", strings.Replace(streams, "arm", "amr", 1))
	e.shows("real/s.csv", `"amr"`)
}

func TestBrokenConfigShowsThereAndOnTheSpec(t *testing.T) {
	e := newEditor(t)
	e.write(".nclint.yaml", "rules: {utilisation: off}\n")
	e.shows(".nclint.yaml", "utilization")
	e.write(spec, plant)
	if notice := e.shows(spec, "not checked")[0]; notice.Related[0].Location.URI != e.uri(".nclint.yaml") {
		t.Errorf("got %+v", notice)
	}
	e.shows(".nclint.yaml", "utilization")
}

func TestMissingConfigIsNoPass(t *testing.T) {
	options := defaultOptions(patience)
	newProject := options.NewProject
	options.NewProject = func() *project.Project { p := newProject(); p.ConfigFile = "missing.yaml"; return p }
	e := connect(t, options)
	e.initialize("{}")
	e.write(spec, plant)
	e.shows(spec, "cannot read missing.yaml")
}

func TestOtherDocumentsGetNothing(t *testing.T) {
	e := newEditor(t, ".nclint.yaml", "exclude: [drafts]\n")
	for _, name := range []string{"compose.yaml", "prices.csv", "drafts/" + spec} {
		params := e.write(name, "fl‸")
		if got := call[*completionList](e, "textDocument/completion", params); (got != nil) != (name == "drafts/"+spec) {
			t.Errorf("%s: completion gives %+v", name, got)
		}
		if call[[]codeAction](e, "textDocument/codeAction", params); len(e.history(name)) > 0 {
			t.Errorf("%s got %+v", name, e.history(name))
		}
	}
	e.write(".nclint.yaml", "include: [compose.yaml]\n")
	e.until("compose.yaml", func(d []diagnostic) bool { return len(d) > 0 })
}

func TestStaleResultsAreNeverPublished(t *testing.T) {
	e := newEditor(t)
	for version := 1; version <= 60; version++ {
		e.write(spec, strings.Replace(plant, "delay: 5ms", fmt.Sprintf("delay: %dus", version), 1))
	}
	e.shows(spec, "budget of 60us")
	latest := 0
	for _, p := range e.history(spec) {
		if *p.Version < latest || !strings.Contains(p.Diagnostics[0].Message, fmt.Sprintf("budget of %dus", *p.Version)) {
			t.Errorf("after version %d came %d with %+v", latest, *p.Version, p.Diagnostics)
		}
		latest = *p.Version
	}
}

func TestRunawayCUEIsAFinding(t *testing.T) {
	const runaway = "import \"list\"\n_r: list.Range(0, 3000, 1)\nn: len([for a in _r for b in _r for c in _r if a < 0 {a}])\n"
	e := connect(t, defaultOptions(300*time.Millisecond))
	e.initialize("{}")
	e.write("a.nc.cue", runaway)
	e.shows("a.nc.cue", "than the limit")
	e.write(spec, late)
	e.shows(spec, overdue)
}

func TestPanicIsAFinding(t *testing.T) {
	options := defaultOptions(patience)
	options.NewProject = func() *project.Project { return new(project.Project) } // CUE then meets a nil runner.
	e := connect(t, options)
	e.initialize("{}")
	e.write("a.nc.cue", "a: 1")
	e.shows("a.nc.cue", "a defect in nclint")
	e.write(spec, late)
	e.shows(spec, overdue)
}

func TestLifecycle(t *testing.T) {
	e := connect(t, defaultOptions(patience))
	fails := func(method, params string, want int64) {
		t.Helper()
		err := e.conn.Call(t.Context(), method, json.RawMessage(params), nil)
		if failure, ok := errors.AsType[*jsonrpc2.Error](err); !ok || failure.Code != want {
			t.Errorf("%s: got %v, want code %d", method, err, want)
		}
	}
	fails("textDocument/hover", "{}", codeNotInitialized)
	e.initialize("{}")
	fails("textDocument/rename", "{}", jsonrpc2.CodeMethodNotFound)
	fails("textDocument/hover", `{"position": "here"}`, jsonrpc2.CodeInvalidParams)
	if got := call[*hoverResult](e, "textDocument/hover", json.RawMessage(`{"textDocument": {"uri": "untitled:1"}}`)); got != nil {
		t.Errorf("got %+v", got)
	}
	call[*struct{}](e, "shutdown", json.RawMessage("null"))
	fails("textDocument/hover", "{}", jsonrpc2.CodeInvalidRequest)
	if e.notify("exit", documentParams{}); !<-e.ended {
		t.Error("the end does not count as orderly")
	}
}

func TestURIs(t *testing.T) {
	for _, c := range []struct {
		uri     string
		windows bool
		path    string
	}{
		{"file:///a%20b/%C3%A4%23+.yaml", false, "/a b/ä#+.yaml"},
		{"file://localhost/a/../b", false, "/b"},
		{"file:/c:/a", false, "/c:/a"},
		{"file:///c%3A/a%20b", true, "C:/a b"},
		{"file:///C:/", true, "C:/"},
		{"file://host/share/a", true, "//host/share/a"},
	} {
		got, ok := slashedPathOf(c.uri, c.windows)
		if back, _ := slashedPathOf(uriOfSlashed(c.path), c.windows); !ok || got != c.path || back != c.path {
			t.Errorf("%s is %q, and comes back as %q", c.uri, got, back)
		}
	}
	for _, uri := range []string{"untitled:Untitled-1", "git:/a.nc.yaml?ref", "file://host/a", "file:///%zz"} {
		if path, ok := slashedPathOf(uri, false); ok {
			t.Errorf("%s is taken for %s", uri, path)
		}
	}
}
