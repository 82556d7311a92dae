package schema_test

import (
	"errors"
	"fmt"
	"math/rand/v2"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"github.com/google/go-cmp/cmp"
	"golang.org/x/text/encoding"
	"golang.org/x/text/encoding/charmap"
	"golang.org/x/text/encoding/unicode"

	"nclint/schema"
)

const (
	tableNetwork = `scheduler: priority
nodes: {plc: {}, sw: {}, sw2: {}, arm: {}, hmi 1: {}}
links: [{between: [plc, sw], rate: 1Gbps}, {between: [sw, arm], rate: 1Gbps}, {between: [sw, hmi 1], rate: 1Gbps},
  {between: [plc, sw2], rate: 1Gbps}]
classes: {slow: {period: 10ms, max_packet: 100B, priority: 2}}
`
	tableSpec = tableNetwork + "tables: [t.csv]\n"

	plainTable = `name,from,to,class,period (ms),max_packet,priority,budget.delay
Tür,plc,arm sw2,,0.5,1500B,7,250us
007,arm,hmi 1,slow,,,,1.25ms
`
	plainFlows = `flows:
  Tür: {from: plc, to: [arm, sw2], period: 0.5ms, max_packet: 1500B, priority: 7, budget: {delay: 250us}}
  "007": {from: arm, to: hmi 1, period: 10ms, max_packet: 100B, priority: 2, budget: {delay: 1.25ms}, class: slow}
`
)

// withTable loads tableSpec, in a working folder that is the test's own.
func withTable(t *testing.T, table string) (*schema.Network, error) {
	t.Helper()
	if err := os.WriteFile("t.csv", []byte(table), 0o644); err != nil {
		t.Fatal(err)
	}
	return schema.Parse(t.Context(), "a.nc.yaml", []byte(tableSpec))
}

func encoded(charset encoding.Encoding, text string) string {
	data, _ := charset.NewEncoder().String(text)
	return data
}

func TestATableMeansTheSameHoweverItIsSaved(t *testing.T) {
	t.Chdir(t.TempDir())
	want := parse(t, "a.nc.yaml", tableNetwork+plainFlows)
	with := func(pairs ...string) string { return strings.NewReplacer(pairs...).Replace(plainTable) }
	header, rows, _ := strings.Cut(plainTable, "\n")
	for name, table := range map[string]string{
		"plain":           plainTable,
		"mark":            "\ufeff" + with("\n", "\r\n"),
		"old Mac":         with("\n", "\r"),
		"Windows-1252":    encoded(charmap.Windows1252, with("us", "µs")),
		"Unicode text":    encoded(unicode.UTF16(unicode.LittleEndian, unicode.UseBOM), with(",", "\t", "\n", "\r\n")),
		"semicolons":      with(",", ";"),
		"decimal commas":  with(",", ";", "0.5", "0,5", "1.25", "1,250"),
		"quoted commas":   with("0.5", `"0,5"`, "1.25ms", `"1,25 ms"`),
		"comma in a list": with("arm sw2", `"arm, sw2"`),
		"tight list":      with("arm sw2", "arm;sw2"),
		"sep":             "sep=;\n" + with(",", ";"),
		"title":           "Streams of the 19\" rack; draft\nExported,today\n,,,\n\n" + plainTable,
		"empty rows":      with("\n", "\n,,,,,,,\n\n  \n"),
		"empty columns":   "," + with("\n", ",,\n,"),
		"padding":         with(",", " , ", "\n", "\u00a0\n"),
		"all quoted":      `"` + strings.TrimSuffix(with(",", `","`, "\n", "\"\n\""), `"`),
		"no last newline": strings.TrimSpace(plainTable),
		"upper case":      strings.ToUpper(header) + "\n" + rows,
		"words":           "Name,From,To,Class,Period_ms,Max Packet [Bytes],Priority,Budget Delay\n" + strings.Replace(rows, "1500B", "1 500", 1),
		"formatted":       with(",7,", ",7.00,", "0.5", "5.00E-01", "1500B", `"1,500.00B"`),
		"thousands":       with("1500B", `"1,500B"`),
		"German":          with(",", ";", "0.5", "0,5", "1.25", "1,25", "1500B", "1.500 B"),
		"notes":           "#," + header + "\n# a remark\n\"two\nlines\"," + strings.Replace(rows, "\n", "\n2,", 1) + "3\n",
	} {
		got, err := withTable(t, table)
		if err != nil {
			t.Errorf("%s: %v", name, err)
		} else if diff := cmp.Diff(want, got, sameMeaning); diff != "" {
			t.Errorf("%s (-want +got):\n%s", name, diff)
		}
	}
}

func TestCellsHoldListsAndEntries(t *testing.T) {
	t.Chdir(t.TempDir())
	want := parse(t, "a.nc.yaml", tableNetwork+`flows:
  a: {class: slow, paths: [[plc, sw, arm], [plc, sw2]], priority_at: {plc->sw: 3, sw->arm: 4}, ignore: [flow-delay too slow, utilization full]}
`)
	for _, table := range []string{
		"name,class,paths,priority_at,ignore\na,slow,plc sw arm | plc sw2,plc->sw=3 sw->arm=4,flow-delay too slow | utilization full\n",
		"name,class,paths,priority_at.plc->sw,Priority At.sw->arm,ignore\na,slow,\"plc sw arm\nplc sw2\",3,4,flow-delay too slow|utilization full\n",
	} {
		got, err := withTable(t, table)
		if err != nil {
			t.Fatal(err)
		}
		if diff := cmp.Diff(want, got, sameMeaning); diff != "" {
			t.Errorf("%s(-want +got):\n%s", table, diff)
		}
	}
}

func TestWhatIsWrongWithATableIsShownInItsCell(t *testing.T) {
	t.Chdir(t.TempDir())
	const head = "name,from,to,class"
	for _, c := range []struct{ table, at, says string }{
		{"", "", "no header"},
		{"stream,from,to\na,plc,arm\n", "stream,from,to", `no column "name"`},
		{head + ",Deadline (us)\n", "Deadline (us)", `call it "budget.delay (us)"`},
		{head + ",delay\n", "delay", `call it "budget.delay"`},
		{head + ",budget.dealy\n", "budget.dealy", `call it "budget.delay"`},
		{head + ",FROM\n", "FROM", "two columns for from"},
		{head + ",max_packet (b)\n", "max_packet (b)", "bits or bytes"},
		{head + ",period (B)\n", "period (B)", "not that of a time"},
		{head + ",arrival\n", "arrival", "cannot be written in a cell"},
		{head + ",budget\n", "budget", "several parts"},
		{head + "\na,plc,\"sw2 arn\",slow\n", "arn", `unknown node "arn"`},
		{head + "\na,plc,arm,slwo\n", "slwo", `did you mean "slow"`},
		{head + "\na,plc,arm,slow\n a ,plc,arm,slow\n", "a", "first given at t.csv:2"},
		{head + "\n,plc,arm,slow\n", ",plc,arm,slow", "no name"},
		{head + "\na,plc,arm,\"slow\nb,plc,arm,slow\n", `"`, "not closed"},
		{head + ",period (ms)\na,plc,arm,slow,1,5\n", "5", "without a heading"},
		{head + ",period\na,plc,arm,slow,4\nb,plc,arm,slow,5\n", "4", "as in period (us)"},
		{head + ",period (us)\na,plc,arm,slow,\"1,500\"\n", "1,500", "1500 for thousands, or 1,50 for"},
		{"name;from;to;class;period (us)\na;plc;arm;slow;1.500\n", "1.500", "ambiguous"},
		{head + ",max_packet (B)\na,plc,arm,slow,1.500\n", "1.500", "ambiguous"},
		{head + ",packets\na,plc,arm,slow,1.000\n", "1.000", "ambiguous"},
		{head + ",priority\na,plc,arm,slow,1.5\n", "1.5", "whole number"},
		{head + ",priority_at\na,plc,arm,slow,5\n", "5", "NAME=VALUE"},
		{head + ",budget.failures\na,plc,arm,slow,2\n", "2", "0 or 1"},
		{"PK\x03\x04", "t.csv", "workbook"},
		// These leave a valid spec, in which they are unmodelled.
		{head + ",colour\na,plc,arm,slow,red\n", "colour", `unknown column "colour"`},
		{"a,plc,arm,slow\n" + head + "\nb,plc,arm,slow\n", "a", "above the header"},
	} {
		var found []schema.Problem
		var sources map[string]string
		network, err := withTable(t, c.table)
		if invalid, ok := errors.AsType[*schema.InvalidError](err); ok {
			found, sources = invalid.Problems, invalid.Sources
		} else {
			found, sources = network.Unmodelled, network.Sources
		}
		if len(found) != 1 || covered(sources, found[0].Span) != c.at || !strings.Contains(found[0].Message+found[0].Help, c.says) {
			t.Errorf("want %q at %q in\n%s\ngot %v", c.says, c.at, c.table, found)
		}
	}
}

func TestOtherCellsSettleADoubtfulNumber(t *testing.T) {
	t.Chdir(t.TempDir())
	// The period is 0 where the table is refused.
	for other, period := range map[string]float64{"0,5": 0.001125, "0.5": 1.125, "0.5ms": 0, "1": 0} {
		network, err := withTable(t, "name\tfrom\tto\tclass\tperiod (ms)\na\tplc\tarm\tslow\t1,125\nb\tplc\tarm\tslow\t"+other)
		if (err != nil) != (period == 0) || err == nil && network.Flows[0].Period.Value != period {
			t.Errorf("beside %s, 1,125 ms is not %g s: %v", other, period, err)
		}
	}
}

func TestAnUnknownColumnIsNamedAmongMistakes(t *testing.T) {
	t.Chdir(t.TempDir())
	_, err := withTable(t, "name,from,to,period,octets\na,plc,arm,1ms,100\n")
	if err == nil || !strings.Contains(err.Error(), `unknown column "octets"`) {
		t.Error(err)
	}
}

func TestFilesThatAreMissingAreAmongTheSources(t *testing.T) {
	folder := t.TempDir()
	_, err := schema.Parse(t.Context(), filepath.Join(folder, "a.nc.yaml"), []byte(tableSpec+"ports: {sw->arm: {config: etc/sw.sh}}\n"))
	invalid, ok := errors.AsType[*schema.InvalidError](err)
	if !ok {
		t.Fatal(err)
	}
	for _, name := range []string{"t.csv", "etc/sw.sh"} {
		if _, listed := invalid.Sources[filepath.Join(folder, name)]; !listed {
			t.Errorf("%s is not listed", name)
		}
	}
}

func TestEditsOfCells(t *testing.T) {
	t.Chdir(t.TempDir())
	const head = "name;from;to;class;period (ms);priority\r\n"
	for _, c := range []struct{ row, path, value, want string }{
		{"a;plc;arm;slow;2;1", "period", "2.5", "a;plc;arm;slow;2,5;1"},
		{`a;plc;arm;slow;"2";1`, "period", "1.125", `a;plc;arm;slow;"1,1250";1`},
		{"a;plc;arm;slow;2;1", "priority", "6", "a;plc;arm;slow;2;6"},
		{"a;plc;arm;slow;2;1", "to", "[arm, sw2]", "a;plc;arm sw2;slow;2;1"},
		{`a;plc;arm;slow;"2";1`, "period", "", "a;plc;arm;slow;;1"},
	} {
		network, err := withTable(t, head+c.row+"\r\n")
		if err != nil {
			t.Fatal(err)
		}
		// A trial takes the table as it was read.
		if err := os.Remove("t.csv"); err != nil {
			t.Fatal(err)
		}
		editor, err := schema.NewEditor(network)
		if err != nil {
			t.Fatal(err)
		}
		changes := change("flows.a."+c.path, c.value)
		edits, err := editor.Edits(changes)
		if err != nil {
			t.Fatal(err)
		}
		tried, err := editor.Network(t.Context(), changes)
		if err != nil {
			t.Fatal(err)
		}
		after, err := schema.ApplyEdits([]byte(head+c.row+"\r\n"), edits)
		if err != nil || string(after) != head+c.want+"\r\n" {
			t.Fatalf("%s to %q gives %q, %v", c.path, c.value, after, err)
		}
		read, err := withTable(t, string(after))
		if err != nil {
			t.Fatal(err)
		}
		if diff := cmp.Diff(read.Flows, tried.Flows, sameMeaning); diff != "" {
			t.Errorf("%s to %q (-read +tried):\n%s", c.path, c.value, diff)
		}
	}
}

func TestEditsOfCellsThatAreNotThere(t *testing.T) {
	t.Chdir(t.TempDir())
	const table = "name,from,to,class,jitter,budget.delay\na,plc,arm,slow\n"
	network, err := withTable(t, table)
	if err != nil {
		t.Fatal(err)
	}
	editor, _ := schema.NewEditor(network)
	edits, err := editor.Edits(change("flows.a.budget.delay", "1ms"))
	if after, _ := schema.ApplyEdits([]byte(table), edits); err != nil || !strings.HasSuffix(string(after), "slow,,1ms\n") {
		t.Errorf("got %q, %v", after, err)
	}
	for path, want := range map[string]string{"flows.a.colour": "no such field", "flows.b.offset": "rows cannot be added"} {
		if _, err := editor.Edits(change(path, "1ms")); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("%s: %v", path, err)
		}
	}
}

func TestATableGainsColumns(t *testing.T) {
	t.Chdir(t.TempDir())
	for before, want := range map[string]string{
		"name,class,from,to\na,slow,plc,arm\nb,slow,plc,arm\nc,slow,plc,arm":                  "name,class,from,to,priority,priority_at\na,slow,plc,arm,7,\nb,slow,plc,arm,6,plc->sw=1\nc,slow,plc,arm,,",
		"sep=;\nNAME;CLASS;PATH\na;slow;plc sw\n# note\nb;slow;plc sw\n":                      "sep=;\nNAME;CLASS;PATH;PRIORITY;PRIORITY_AT\na;slow;plc sw;7;\n# note\nb;slow;plc sw;6;plc->sw=1\n",
		"Name, Class, Path, Max Packet\na, slow, plc sw\nb, slow, plc sw, 1B\n":               "Name, Class, Path, Max Packet, Priority, Priority At\na, slow, plc sw,, 7,\nb, slow, plc sw, 1B, 6, plc->sw=1\n",
		"\"name\"\t\"class\"\t\"path\"\t\n\"a\"\t\"slow\"\t\"plc sw\"\t\nb\tslow\tplc sw\t\n": "\"name\"\t\"class\"\t\"path\"\t\"priority\"\t\"priority_at\"\t\n\"a\"\t\"slow\"\t\"plc sw\"\t\"7\"\t\t\nb\tslow\tplc sw\t6\tplc->sw=1\t\n",
	} {
		network, err := withTable(t, before)
		if err != nil {
			t.Fatal(err)
		}
		editor, _ := schema.NewEditor(network)
		read, err := readAfter(t, editor, changesOf("flows.a.priority!=7; flows.b.priority!=6; flows.b.priority_at.plc->sw!=1"))
		if err != nil {
			t.Errorf("%q: %v", before, err)
		} else if got := read.Sources["t.csv"]; got != want {
			t.Errorf("got  %q\nwant %q", got, want)
		}
	}
}

func TestDamagedTablesNeverPanic(t *testing.T) {
	t.Chdir(t.TempDir())
	random := rand.New(rand.NewPCG(15, 1))
	scraps := strings.Split("\"~\"\"~,~;~\t~\n~\r~ ~\u00a0~|~=~.~#~(~)~[us]~\xff~\x00~é~İ~0~000~-~e9~name~budget.~paths~priority_at~ignore~via~budget.delay_to", "~")
	tables := []string{plainTable, "name;class;paths;priority_at;period\na;slow;plc sw arm | plc sw2;plc->sw=3;\"1.000,5 us\"\n"}
	valid := 0
	for round := range 3000 {
		text := []byte(tables[round%2])
		for range 1 + random.IntN(3) {
			at := random.IntN(len(text))
			text = slices.Replace(text, at, min(at+random.IntN(4), len(text)), []byte(scraps[random.IntN(len(scraps))])...)
		}
		_, err := withTable(t, string(text))
		if invalid, ok := errors.AsType[*schema.InvalidError](err); ok {
			checkProblems(t, invalid)
		} else if valid++; err != nil {
			t.Fatalf("%v in %q", err, text)
		}
	}
	if valid < 100 || valid > 2900 {
		t.Errorf("%d tables are valid, which is too one-sided", valid)
	}
}

// BenchmarkTable reads the same 100,000 flows from a table and from YAML.
func BenchmarkTable(b *testing.B) {
	const flows = 100_000
	network, _, _ := strings.Cut(string(largeSpec(flows)), "flows:\n")
	var rows, entries strings.Builder
	rows.WriteString("name,path,rate (kbps),burst (B),budget.backlog,budget.delay\n")
	for i := range flows {
		first, rate, burst := i%9000, 100+i%8999, 64+i%1399
		fmt.Fprintf(&rows, "f%d,switch_%d switch_%d switch_%d,%d,%d,64KiB,50ms\n", i, first, first+1, first+2, rate, burst)
		fmt.Fprintf(&entries, "  f%d: {path: [switch_%d, switch_%d, switch_%d], rate: %dkbps, burst: %dB, budget: {backlog: 64KiB, delay: 50ms}}\n",
			i, first, first+1, first+2, rate, burst)
	}
	b.Chdir(b.TempDir())
	for name, text := range map[string]string{"t.csv": rows.String(), "table": network + "tables: [t.csv]\n", "yaml": network + "flows:\n" + entries.String()} {
		if err := os.WriteFile(name, []byte(text), 0o644); err != nil {
			b.Fatal(err)
		}
	}
	for _, name := range []string{"table", "yaml"} {
		b.Run(name, func(b *testing.B) {
			b.ReportAllocs()
			for b.Loop() {
				if _, err := schema.Load(b.Context(), name); err != nil {
					b.Fatal(err)
				}
			}
		})
	}
}
