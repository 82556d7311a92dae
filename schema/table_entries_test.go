package schema_test

import (
	"errors"
	"math/rand/v2"
	"os"
	"regexp"
	"runtime"
	"slices"
	"strings"
	"testing"

	"github.com/google/go-cmp/cmp"

	"nclint/schema"
)

// withEntries loads a spec with some items of tables, after saving the file that they name.
func withEntries(t *testing.T, entries, name, data string) (*schema.Network, error) {
	t.Helper()
	if err := os.WriteFile(name, []byte(data), 0o644); err != nil {
		t.Fatal(err)
	}
	return schema.Parse(t.Context(), "a.nc.yaml", []byte(tableNetwork+"tables: ["+entries+"]\n"))
}

// remarksOn lists all that is said of a spec's tables, as "kind at TEXT: message; help".
func remarksOn(network *schema.Network, err error) (remarks []string) {
	add := func(kind string, sources map[string]string, problems ...schema.Problem) {
		for _, p := range problems {
			remarks = append(remarks, kind+" at "+covered(sources, p.Span)+": "+p.Message+"; "+p.Help)
		}
	}
	if invalid, ok := errors.AsType[*schema.InvalidError](err); ok {
		add("invalid", invalid.Sources, invalid.Problems...)
		return remarks
	}
	add("unmodelled", network.Sources, network.Unmodelled...)
	add("ambiguous", network.Sources, network.Ambiguous...)
	for _, unused := range network.Unused {
		if unused.Span.File != "a.nc.yaml" {
			add("unused", network.Sources, unused.Problem)
		}
	}
	return remarks
}

// requireRemark wants one remark that matches a pattern, or none if that is empty.
func requireRemark(t *testing.T, about string, remarks []string, pattern string) {
	t.Helper()
	if pattern == "" && len(remarks) == 0 || len(remarks) == 1 && pattern != "" && regexp.MustCompile(pattern).MatchString(remarks[0]) {
		return
	}
	t.Errorf("%.200q: got %q, want %q", about, remarks, pattern)
}

func TestWhatSettlesAMark(t *testing.T) {
	t.Chdir(t.TempDir())
	for _, c := range []struct {
		delimiter, decimal, cell, other string
		seconds                         float64
		remark                          string
	}{
		{",", "", "2.000", "1", 2e-6, `^ambiguous at 2.000: .* is read as 2, but may mean 2000;.*decimal: comma`},
		{";", "", "2,500", "1", 2.5e-6, `^ambiguous at 2,500: .* read as 2.5, but may mean 2500`},
		{",", "", "2.000us", "1", 2e-6, "^ambiguous"},
		{",", "", "2.000", "0.5ms", 2e-6, "^ambiguous"},
		{",", "", "2.000", "0.5", 2e-6, ""},
		{",", "", "2.000", "5.00E-01", 2e-6, ""},
		{",", "", "2.000us", "0.5ms", 2e-6, ""},
		{",", "", "2.000E+03", "1", 2e-3, ""},
		{",", "", "2.000", `"0,5"`, 2e-3, ""},
		{",", "", "2.000 us", `"0,5"`, 2e-3, ""},
		{",", "", "2.000", "1.000.000", 2e-3, ""},
		{";", "", "2,000", "1,000,000", 2e-3, ""},
		{"\t", "", "2.000", "1.000,5", 2e-3, ""},
		{";", "", "1,250", "0.5\nc~plc~arm~slow~0,5ms", 1.25e-6, "^ambiguous at 1,250: .*read as 1.25,"},
		{";", "", "2.000", "0.5\nc~plc~arm~slow~0,5ms", 0, "^invalid at 2.000: .*ambiguous"},
		{";", "", "2.000", "0,5\nc~plc~arm~slow~0.5ms", 2e-3, "^ambiguous at 2.000: .*read as 2000,"},
		{",", "comma", "2.000", "1", 2e-3, ""},
		{";", "point", "2.000", "1", 2e-6, ""},
		{";", "point", "2,000", "1", 2e-3, ""},
		{",", "comma", "2.000", "0.5", 2e-3, "^ambiguous at 2.000: .*line 3 has a decimal point"},
	} {
		table := strings.ReplaceAll("name~from~to~class~jitter (us)\na~plc~arm~slow~"+c.cell+"\nb~plc~arm~slow~"+c.other+"\n", "~", c.delimiter)
		entry := "t.csv"
		if c.decimal != "" {
			entry = "{file: t.csv, decimal: " + c.decimal + "}"
		}
		network, err := withEntries(t, entry, "t.csv", table)
		requireRemark(t, table, remarksOn(network, err), c.remark)
		if err == nil && network.Flows[0].Jitter.Value != c.seconds {
			t.Errorf("%s with %q: got %g s, want %g", entry, table, network.Flows[0].Jitter.Value, c.seconds)
		}
	}
}

func TestACountProvesNoMark(t *testing.T) {
	t.Chdir(t.TempDir())
	network, err := withTable(t, "name;from;to;class;period (ms);priority\na;plc;arm;slow;1,250;7.0\n")
	requireRemark(t, "7.0", remarksOn(network, err), "^ambiguous at 1,250")
	if err != nil || network.Flows[0].Period.Value != 1.25e-3 {
		t.Errorf("the period is not 1.25 ms: %v", err)
	}
}

func TestAStatedMarkSettlesCountsAndSizes(t *testing.T) {
	t.Chdir(t.TempDir())
	const start = "name,from,to,class,packets,max_packet (B)\na,plc,arm,slow,2.000,"
	for _, c := range []struct {
		decimal, size string
		want          int
	}{{"comma", "2.000", 2000}, {"point", "2", 2}} {
		network, err := withEntries(t, "{file: t.csv, decimal: "+c.decimal+"}", "t.csv", start+c.size)
		if err != nil || network.Flows[0].Packets != c.want || network.Flows[0].MaxPacket.Value != float64(8*c.want) {
			t.Errorf("%s does not give %d: %v", c.decimal, c.want, err)
		}
	}
	requireRemark(t, "1.000 B", remarksOn(withEntries(t, "{file: t.csv, decimal: point}", "t.csv", start+"1.000")), "^invalid at 1.000: max_packet")
}

func TestWhichHeadingsAnEntryFits(t *testing.T) {
	t.Chdir(t.TempDir())
	for _, c := range []struct{ headings, columns, remark string }{
		{"Cycle [usec],#", "Cycle: jitter (us)", `^invalid at Cycle \[usec\]: .*whole heading`},
		{"Cycle [Hz],#", "Cycle: jitter (us)", "^invalid .*whole heading"},
		{"Cycle [MS],#", "Cycle: jitter (us)", "^invalid .*is in MS"},
		{"Cycle [µs],#", "Cycle: jitter (us)", ""},
		{"Cycle [usec],#", "'Cycle [usec]': jitter (us)", ""},
		{"jitter (us),Jitter", "Jitter: none", ""},
		{"jitter (us),Jitter", "JITTER: none", "^invalid at Jitter: .*fits both"},
	} {
		network, err := withEntries(t, "{file: t.csv, columns: {"+c.columns+"}}", "t.csv", "name,from,to,class,"+c.headings+"\na,plc,arm,slow,2,low\n")
		requireRemark(t, c.headings+" with "+c.columns, remarksOn(network, err), c.remark)
		if err == nil && (network.Flows[0].Jitter == nil || network.Flows[0].Jitter.Value != 2e-6) {
			t.Errorf("%s with %s gives the jitter %v", c.headings, c.columns, network.Flows[0].Jitter)
		}
	}
}

// rewritten gives a table after changes, and the network that it then states.
func rewritten(t *testing.T, network *schema.Network, entry, table string, changes []schema.Change) (string, *schema.Network, error) {
	t.Helper()
	editor, err := schema.NewEditor(network)
	if err != nil {
		t.Fatal(err)
	}
	edits, err := editor.Edits(changes)
	if err != nil {
		return "", nil, err
	}
	data, err := schema.ApplyEdits([]byte(table), edits)
	if err != nil {
		t.Fatal(err)
	}
	after, err := withEntries(t, entry, "t.csv", string(data))
	if err != nil {
		t.Fatalf("%q becomes %q: %v", table, data, err)
	}
	return string(data), after, nil
}

func TestANewNumberIsSpeltToKeepTheOthers(t *testing.T) {
	t.Chdir(t.TempDir())
	const start = "name,from,to,class,period (ms)\na,plc,arm,slow,2.000\nb,plc,arm,slow,"
	for _, c := range []struct{ old, value, want string }{
		{`"0,5"`, "3", `"3,0"`},
		{"1.000.000", "3", `"3,0"`},
		{"1.000.000", "2.5", `"2,5"`},
		{"0.5", "3", "3.0"},
		{"1", "2.5", "2500us"},
		{"1", "0.0625", "62500ns"},
		{"1", "3", "3"},
	} {
		network, err := withTable(t, start+c.old)
		if err != nil {
			t.Fatal(err)
		}
		got, _, err := rewritten(t, network, "t.csv", start+c.old, change("flows.b.period", c.value))
		if err != nil || got != start+c.want {
			t.Errorf("%s over %s gives %q and %v, want %s", c.value, c.old, got, err, c.want)
		}
	}
	network, _ := withTable(t, start+`"0,5"`)
	_, _, err := rewritten(t, network, "t.csv", start+`"0,5"`, change("flows.b.period", ""))
	if err == nil || !strings.Contains(err.Error(), `how "2.000" on line 2`) {
		t.Errorf("to empty the only cell with a mark gives %v", err)
	}
}

func TestAnEditNeverChangesAnotherCell(t *testing.T) {
	t.Chdir(t.TempDir())
	random := rand.New(rand.NewPCG(22, 2))
	pick := func(words string) string {
		choices := strings.Split(words, "~")
		return choices[random.IntN(len(choices))]
	}
	written := 0
	for range 600 {
		table := "name^from^to^class^period (ms)^jitter (ms)\n"
		for _, name := range []string{"a", "b"} {
			const cells = `2.000~"2,000"~1.125ms~0.5~"0,5"~"0,5 ms"~1.000.000~"1,000,000"~4~4~4`
			table += name + "^plc^arm^slow^" + pick(cells) + "^" + pick(cells) + "\n"
		}
		table = strings.ReplaceAll(table, "^", pick(",~;~\t"))
		before, err := withTable(t, table)
		if err != nil {
			continue
		}
		changes := change("flows.b."+pick("period~budget.delay"), pick("3ms~2.5ms~1.125ms"))
		text, after, err := rewritten(t, before, "t.csv", table, changes)
		if err != nil {
			continue
		}
		written++
		inA := func(p schema.Problem) bool { return p.Span.Line == 2 }
		if !cmp.Equal(before.Flows[0], after.Flows[0], sameMeaning) || before.Flows[1].Jitter.Value != after.Flows[1].Jitter.Value ||
			slices.ContainsFunc(before.Ambiguous, inA) != slices.ContainsFunc(after.Ambiguous, inA) {
			t.Errorf("%q means something else as %q", table, text)
		}
	}
	if written < 300 {
		t.Errorf("only %d tables were written", written)
	}
}

func TestRowsAndColumnsThatAreNotWhatTheySeem(t *testing.T) {
	t.Chdir(t.TempDir())
	const head = "name,from,to,period (ms),max_packet (B),packets,# note\n"
	const flow = "a,plc,arm,1,100,2,full\n"
	const short = "name,from,to,class,"
	for _, c := range []struct {
		table  string
		flows  int
		remark string
	}{
		{"b,plc,arm,1,100,,\n" + head + flow, 1, "^unmodelled at b: .*above the header"},
		{"b,plc,arn,1,100\n" + head + flow, 1, "^unmodelled at b: .*above the header"},
		{",plc,arm,1\n" + head + flow, 1, "^unmodelled at plc: .*above the header"},
		{"b,plc,arm,slow,\n" + short + "packets\na,plc,arm,slow,4\n", 1, "^unmodelled at b: .*above the header"},
		{"b,plx,,slow,\n" + short + "packets\na,plc,arm,slow,4\n", 1, "^unmodelled at b: .*above the header"},
		{"b,plc,arm,one,,,\n" + head + flow, 1, "^unmodelled at b: .*above the header"},
		{"Revision,,,3,2024-05-01\nSender:,plc,,,\nChecked,plc,,2024-05-01\n" + head + flow, 1, ""},
		{"b,plc,arm,1,100,2,\"big\" one\n" + head + flow, 1, "^unmodelled .*above the header"},
		{"Streams,draft,,3\n#b,plc,arm,1,100,2,\n" + head + flow, 1, ""},
		{head + flow + "Total,,,,100,2,\n", 1, "^unused at Total: this is a row of totals"},
		{head + flow + ",,Summe:,,100,2,\n", 1, "^unused at Summe:: this is a row of totals"},
		{head + flow + ",,,,100,2,\n", 0, "^invalid .*row of totals"},
		{head + flow + "total,plc,arm,1,100,,\n", 2, ""},
		{head + flow + "total,plx,arn,1,100,,\n" + "sum,plx,arn,1,100,,\n", 0, "."},
		{head + flow + head + "b" + flow[1:], 2, "^unused at name: this row repeats the header"},
		{head + flow + strings.Replace(head, "(ms)", "(us)", 1), 0, "^invalid .*second header"},
		{head + flow + "#b,plc,arm,1,100,,\n", 2, "^unused at #b: .*commented out, but is read"},
		{head + flow + "# b,old,gone,1,100,,\n", 0, "^invalid at # b,old.*commented out"},
		{head + flow + "# checked, twice\n#1,plc,arm,1,100,,\n", 2, ""},
		{head + flow + "#REF!,#REF!,#REF!\n", 0, "."},
		{head + "a,plc,arm,1,100,2,\"\nb,plc,arm,1,100,2,\"\n", 1, `^unmodelled at ": .*takes in the next rows`},
		{head + "a,plc,arm,1,100,2,19\" rack\nb,plc,arm,1,100,2,3.5\"\n", 2, ""},
		{head + "Tür,plc,arm,1,100,2,gr\xfcn \x83\x65\n", 1, ""},
		{head + "T\xfcr,plc,arm,1,100,2,grün\n", 0, `^invalid at \?: .*not UTF-8`},
		{short + "# packets\na,plc,arm,slow,4\nb,plc,arm,slow,4\n", 2, "^unmodelled at # packets: .*call it packets"},
		{short + "# of Frames per cycle\na,plc,arm,slow,4\n", 1, "^unmodelled .*count"},
		{short + "# Ethernet frames\na,plc,arm,slow,4\n", 1, "^unmodelled .*call it packets"},
		{short + "# per cycle\na,plc,arm,slow,4\n", 1, "^unmodelled .*call it packets"},
		{short + "#pkt\na,plc,arm,slow,4\n", 1, "^unmodelled .*call it packets"},
		{short + "# packet\na,plc,arm,slow,4\n", 1, "^unmodelled .*call it packets"},
		{"name,#note,from,to,class\na,\",plc,arm,slow\nb,\",plc,arm,slow\n", 1, `^unmodelled at ": .*takes in the next rows`},
		{"#note,name,from,to,class\n\",a,plc,arm,slow\n\",b,plc,arm,slow\n", 1, `^unmodelled at ": .*takes in the next rows`},
		{"name,#note,from,to,class\na,\"two\nlines, long\",plc,arm,slow\n", 1, ""},
		{short + "#streams\na,plc,arm,slow,4\n", 1, "^unmodelled .*a row is one flow"},
		{short + "# frame type,# period\na,plc,arm,slow,4,4\n", 1, ""},
		{short + "# packets,packets\na,plc,arm,slow,4,2\n", 1, ""},
	} {
		network, err := withTable(t, c.table)
		remarks := remarksOn(network, err)
		if c.remark == "." {
			remarks = remarks[:min(len(remarks), 1)]
		}
		requireRemark(t, c.table, remarks, c.remark)
		if (err != nil) != (c.flows == 0) || err == nil && len(network.Flows) != c.flows {
			t.Errorf("%q has not %d flows: %v", c.table, c.flows, err)
		}
	}
}

func TestAnEditKeepsNotesAndRepeatedHeaders(t *testing.T) {
	t.Chdir(t.TempDir())
	const table = "# n,name,from,to,class\n\xe4\xf6 é 19\",a,plc,arm,slow\n# n,name,from,to,class\n"
	const want = "# n,name,from,to,class,priority\n\xe4\xf6 é 19\",a,plc,arm,slow,7\n# n,name,from,to,class,priority\n"
	network, err := withTable(t, table)
	if err != nil {
		t.Fatal(err)
	}
	got, _, err := rewritten(t, network, "t.csv", table, changesOf("flows.a.priority!=7"))
	if got != want || !network.ReadAs("t.csv", []byte(table)) {
		t.Errorf("got %q and %v", got, err)
	}
}

const ownHeadings = `Zonal car,rev. B
Stream name,Source (ECU),Destination,Type,Cycle time [ms],Frame size,PCP,Deadline,ASIL
Tür,plc,arm sw2,,0.5,1500B,7,250us,D
007,arm,hmi 1,slow,,,,1.25ms,QM
`

func TestTheProposedColumnsReadTheTable(t *testing.T) {
	t.Chdir(t.TempDir())
	want := parse(t, "a.nc.yaml", tableNetwork+plainFlows)
	for _, table := range []string{ownHeadings, strings.NewReplacer(",", ";", "[ms]", "in ms", "Stream name", "# name").Replace(ownHeadings)} {
		remarks := remarksOn(withTable(t, table))
		requireRemark(t, table, remarks, "^invalid at .*ASIL: the table has no header")
		entry := regexp.MustCompile(`tables: \[(.*)\]$`).FindStringSubmatch(remarks[0])
		if entry == nil {
			t.Fatalf("%q proposes nothing", remarks)
		}
		got, err := withEntries(t, entry[1], "t.csv", table)
		if err != nil {
			t.Fatal(err)
		}
		if diff := cmp.Diff(want, got, sameMeaning); diff != "" {
			t.Errorf("%s (-want +got):\n%s", entry[1], diff)
		}
	}
}

func TestMistakesInAnEntry(t *testing.T) {
	t.Chdir(t.TempDir())
	const table = "Id,from,to,class,Takt (ms),# packets\na,plc,arm,slow,2,3\n"
	const rest = "Id: name, '# packets': none"
	for entry, want := range map[string]string{
		"{file: t.csv, columns: {Takt: period, " + rest + "}}":                         "",
		"{file: t.csv, columns: {takt (ms): period (ms), Old: none, " + rest + "}}":    "",
		"{file: t.csv, columns: {Takt: period (us), " + rest + "}}":                    "is in ms, but the spec says us",
		"{file: t.csv, columns: {Takt: peroid, " + rest + "}}":                         `^invalid at peroid: .*did you mean "period"`,
		"{file: t.csv, columns: {period: Takt, " + rest + "}}":                         "the heading comes first",
		"{file: t.csv, columns: {Takt: packets (ms), " + rest + "}}":                   `^invalid at packets \(ms\): .*takes no unit`,
		"{file: t.csv, columns: {Takt: budget, " + rest + "}}":                         "^invalid at budget: .*several parts",
		"{file: t.csv, columns: {Takt: class, " + rest + "}}":                          "two columns for class",
		"{file: t.csv, columns: {Takt: period, Deadline: budget.delay, " + rest + "}}": `^unmodelled at Deadline: .*has no column "Deadline"`,
		"{file: t.csv, columns: {" + rest + "}}":                                       `^unmodelled at Takt \(ms\)`,
		"t.csv":                                                                        `no column "name".*columns: \{Id: name\}.*map "Takt" too`,
		"{file: t.csv, decimal: dot}":                                                  "^invalid at dot: .*point or comma",
		"{file: t.csv, sheet: One}":                                                    "^invalid at One: .*no workbook",
		"{decimal: comma}":                                                             "^invalid .*file",
		"3":                                                                            "^invalid at 3",
	} {
		requireRemark(t, entry, remarksOn(withEntries(t, entry, "t.csv", table)), want)
	}
}

func TestEditsUnderTheOwnersHeadings(t *testing.T) {
	t.Chdir(t.TempDir())
	const table = "Id;Von;Nach;Art;Takt [ms];Jitter\na;plc;arm;slow;2;low\n"
	const entry = "{file: t.csv, decimal: point, columns: {Id: name, Von: from, Nach: to, Art: class, Takt: period, Jitter: none}}"
	network, err := withEntries(t, entry, "t.csv", table)
	if err != nil {
		t.Fatal(err)
	}
	got, _, err := rewritten(t, network, entry, table, changesOf("flows.a.period=2.5; flows.a.priority!=7"))
	if want := "Id;Von;Nach;Art;Takt [ms];Jitter;priority\na;plc;arm;slow;2.5;low;7\n"; got != want {
		t.Errorf("got %q and %v", got, err)
	}
	if _, _, err := rewritten(t, network, entry, table, change("flows.a.jitter", "1ms")); err == nil {
		t.Error("a second column for the heading Jitter was added")
	}
}

func TestAnEndlessRowIsRefusedInLittleMemory(t *testing.T) {
	t.Chdir(t.TempDir())
	const commas = 4 << 20
	row := strings.Repeat(",", commas) + "\n"
	for _, table := range []string{row, plainTable + row, row + plainTable} {
		var before, after runtime.MemStats
		runtime.ReadMemStats(&before)
		_, err := withTable(t, table)
		runtime.ReadMemStats(&after)
		if err == nil || !strings.Contains(err.Error(), "more than the limit of 65536 cells") {
			t.Errorf("got %v", err)
		}
		if spent := after.TotalAlloc - before.TotalAlloc; spent > 25*commas {
			t.Errorf("%d commas take %d bytes", commas, spent)
		}
	}
}

func TestAnUndeclaredNodeIsReportedOnceWithAFix(t *testing.T) {
	t.Chdir(t.TempDir())
	if err := os.WriteFile("t.csv", []byte("name,from,to,period,max_packet\nf,plc,gripper,1ms,1kB\ng,gripper,plc,1ms,1kB\n"), 0o644); err != nil {
		t.Fatal(err)
	}
	for name, spec := range map[string]string{
		"a.nc.yaml": "nodes:\n  plc: {} # ours\nlinks: [{between: [plc, gripper], rate: 1Gbps}]\ntables: [t.csv]\n",
		"b.nc.yaml": "nodes: {plc: {}}\nlinks: [{between: [plc, gripper], rate: 1Gbps}]\ntables: [t.csv]\n",
		"a.nc.json": `{"nodes": {"plc": {}}, "links": [{"between": ["plc", "gripper"], "rate": "1Gbps"}], "tables": ["t.csv"]}`,
		"a.nc.cue":  "nodes: {\n\tplc: {}\n}\nlinks: [{between: [\"plc\", \"gripper\"], rate: \"1Gbps\"}]\ntables: [{file: \"t.csv\"}]\n",
	} {
		_, err := schema.Parse(t.Context(), name, []byte(spec))
		requireRemark(t, name, remarksOn(nil, err), `unknown node "gripper".*2 more places`)
		invalid, _ := errors.AsType[*schema.InvalidError](err)
		fix := invalid.Problems[0].Fix
		if fix == nil {
			t.Fatalf("%s has no fix", name)
		}
		fixed, err := schema.ApplyEdits([]byte(spec), fix.Edits)
		if err != nil {
			t.Fatal(err)
		}
		if nodes := parse(t, name, string(fixed)).Nodes; len(nodes) != 2 || nodes[1].Name != "gripper" {
			t.Errorf("%s declares %v", fixed, nodes)
		}
	}
}
