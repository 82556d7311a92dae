package schema_test

import (
	"archive/zip"
	"errors"
	"math/rand/v2"
	"slices"
	"strings"
	"testing"

	"github.com/google/go-cmp/cmp"

	"nclint/internal/files"
	"nclint/internal/testbook"
	"nclint/schema"
)

func sheetOf(name, lines string) testbook.Sheet {
	return testbook.Sheet{Name: name, XML: testbook.Rows(lines)}
}

func bookOf(sheets ...testbook.Sheet) string { return testbook.Zip(testbook.Parts(sheets...)) }

func TestAWorkbookMeansWhatItsSheetShows(t *testing.T) {
	t.Chdir(t.TempDir())
	want := parse(t, "a.nc.yaml", tableNetwork+plainFlows)
	plain := strings.Replace(plainTable, "007", "'007", 1)
	with := func(pairs ...string) string { return testbook.Of(strings.NewReplacer(pairs...).Replace(plain)) }
	lines := strings.SplitAfter(plain, "\n")
	hidden := sheetOf("Template", lines[0])
	hidden.Hidden = true
	for _, c := range []struct{ name, entries, data string }{
		{"plain", "t.xlsx", with()},
		{"title and margin", "t.xlsx", testbook.Of("Cell 4\n\n,," + strings.ReplaceAll(plain, "\n", "\n\n,,"))},
		{"shared text in runs", "t.xlsx", with("plc", `<t="s"><v>0</v>`)},
		{"binary noise", "t.xlsx", with("0.5", "0.50000000000000011")},
		{"formula", "t.xlsx", with("0.5", "<><f>1/2</f><v>0.5</v>", "slow,", `slow,<t="str"><f>""</f><v></v>`)},
		{"unit in the format", "t.xlsx", with("1.25ms", `<s="2"><v>1.25</v>`)},
		{"lines in a cell", "t.xlsx", with("arm sw2", `<t="inlineStr"><is><t>arm&#10;sw2</t></is>`)},
		{"cover sheet", "t.xlsx", bookOf(sheetOf("Cover", "Cell 4,draft"), hidden, sheetOf("Streams", plain))},
		{"named sheet", "{file: t.xlsx, sheet: new}", bookOf(sheetOf("Old", plain+"x,plc,arm,slow"), sheetOf("New", plain))},
		{"two sheets", "{file: t.xlsx, sheet: A}, {file: t.xlsx, sheet: B}", bookOf(sheetOf("B", lines[0]+lines[2]), sheetOf("A", lines[0]+lines[1]))},
	} {
		got, err := withEntries(t, c.entries, "t.xlsx", c.data)
		if err != nil {
			t.Errorf("%s: %v", c.name, err)
		} else if diff := cmp.Diff(want, got, sameMeaning); diff != "" {
			t.Errorf("%s (-want +got):\n%s", c.name, diff)
		}
	}
}

func TestAWorkbooksNumbersAndMergedCells(t *testing.T) {
	t.Chdir(t.TempDir())
	sheet := sheetOf("S", "name,from,to,class,jitter (ms),packets\n\na,plc,arm,slow,1.125\nb,plc,arm,slow,,2\nc,plc,arm,slow")
	sheet.XML += `<mergeCells><mergeCell ref="E3:E4"/></mergeCells>`
	network, err := withEntries(t, "{file: t.xlsx, decimal: comma}", "t.xlsx", bookOf(sheet))
	if err != nil {
		t.Fatal(err)
	}
	a, b, c := network.Flows[0], network.Flows[1], network.Flows[2]
	if a.Jitter.Value != 1.125e-3 || b.Jitter.Value != 1.125e-3 || b.Packets != 2 || c.Jitter != nil {
		t.Errorf("the jitters are %v, %v and %v", a.Jitter, b.Jitter, c.Jitter)
	}
	shown := strings.Split(network.Sources["t.xlsx"], "\n")[a.Jitter.Span.Line-1]
	if a.Jitter.Span.Line != 3 || !strings.HasSuffix(shown[:a.Jitter.Span.Column-1], "E3: ") {
		t.Errorf("cell E3 is at %v, in %q", a.Jitter.Span, shown)
	}
}

// declaringSize gives a workbook whose sheet claims to unpack to some size.
func declaringSize(t *testing.T, data string, size uint64) string {
	t.Helper()
	from, err := zip.NewReader(strings.NewReader(data), int64(len(data)))
	if err != nil {
		t.Fatal(err)
	}
	var changed strings.Builder
	to := zip.NewWriter(&changed)
	for _, file := range from.File {
		if file.Name == "xl/sheet1.xml" {
			file.UncompressedSize64 = size
		}
		err = errors.Join(err, to.Copy(file))
	}
	if err := errors.Join(err, to.Close()); err != nil {
		t.Fatal(err)
	}
	return changed.String()
}

func TestWhatIsWrongWithAWorkbook(t *testing.T) {
	t.Chdir(t.TempDir())
	const start = "name,from,to,class,jitter (ms),# note\na,plc,arm,slow,"
	good := sheetOf("One", start+"1")
	raw := func(xml string) string { return bookOf(testbook.Sheet{Name: "S", XML: xml}) }
	hidden := sheetOf("Old", start+"2")
	hidden.Hidden = true
	formatted := func(code, cells string) string {
		parts := testbook.Parts(sheetOf("S", start+cells))
		parts["xl/styles.xml"] = `<styleSheet><numFmts><numFmt numFmtId="164" formatCode='` + code + `'/></numFmts>` +
			`<cellXfs><xf numFmtId="0"/><xf numFmtId="164"/><xf numFmtId="9"/></cellXfs></styleSheet>`
		return testbook.Zip(parts)
	}
	merged := func(area, cells string) string {
		return raw(testbook.Rows("name,from,to,class,period (ms),jitter (ms),# note\na,plc,arm,slow,"+cells) +
			`<mergeCells><mergeCell ref="` + area + `"/></mergeCells>`)
	}
	cutShort := testbook.Parts(good)
	cutShort["xl/sheet1.xml"], _, _ = strings.Cut(cutShort["xl/sheet1.xml"], `<row r="2">`)
	repeating := testbook.Parts(testbook.Sheet{Name: "S", XML: "<row>" + strings.Repeat(`<c t="s"><v>0</v></c>`, 200) + "</row>"})
	repeating["xl/sharedStrings.xml"] = "<sst><si><t>" + strings.Repeat("x", 500_000) + "</t></si></sst>"
	for _, c := range []struct{ name, entry, data, want string }{
		{"date", "t.xlsx", testbook.Of(start + `<s="1"><v>45413</v>`), "^invalid at 45413: jitter is a date"},
		{"date in a note", "t.xlsx", testbook.Of(start + `1,<s="1"><v>45413</v>`), ""},
		{"no result", "t.xlsx", testbook.Of(start + "<><f>A1*2</f><v></v>"), `^invalid at =A1\*2: .*formula`},
		{"failed formula", "t.xlsx", testbook.Of(start + `<t="e"><f>1/0</f><v>#DIV/0!</v>`), "^invalid at #DIV/0!"},
		{"number as text", "t.xlsx", testbook.Of(start + "'2.000\nb,plc,arm,slow,0.5"), "^ambiguous at 2.000"},
		{"second sheet", "t.xlsx", bookOf(good, sheetOf("Two", start+"2")), `^unmodelled at t.xlsx: only sheet "One" .*"Two"`},
		{"hidden sheet", "t.xlsx", bookOf(hidden, good), `^unmodelled at t.xlsx: only sheet "One" .*"Old"`},
		{"sheet without a header", "t.xlsx", bookOf(good, sheetOf("Two", "b,plc,arm,,2")), `^unmodelled .*"Two"`},
		{"rows of a class", "t.xlsx", bookOf(sheetOf("Two", "b,plc,arm,slow"), good), `^unmodelled .*"Two"`},
		{"sheet of links", "t.xlsx", bookOf(good, sheetOf("Links", "l1,plc,sw,,1Gbps")), ""},
		{"unknown unit", "t.xlsx", formatted(`0 "usec"`, `<s="1"><v>5</v>`), "^unmodelled at 5: .*format"},
		{"percent", "t.xlsx", formatted(`0.0%`, `<s="1"><v>5</v>`), "^unmodelled at 5: .*format"},
		{"built-in percent", "t.xlsx", formatted(`0`, `<s="2"><v>5</v>`), "^unmodelled at 5: .*format"},
		{"plain format", "t.xlsx", formatted(`#,##0.00_);(0)`, `<s="1"><v>5</v>,<s="2"><v>5</v>`), ""},
		{"merged across", "t.xlsx", merged("E2:F2", "5"), "^unmodelled at 5: .*merged.*jitter"},
		{"merged into a note", "t.xlsx", merged("F2:G2", ",5"), ""},
		{"no such sheet", "{file: t.xlsx, sheet: Uno}", bookOf(good), `^invalid at Uno: .*it has "One"`},
		{"twice", "t.xlsx, {file: t.xlsx, sheet: One}", bookOf(good), "listed twice"},
		{"own headings", "t.xlsx", bookOf(sheetOf("Cover", "x"), sheetOf("S", ownHeadings)), "no header.*Stream name: name"},
		{"xls", "t.xlsx", "\xd0\xcf\x11\xe0", "xls file, or has a password"},
		{"another zip", "t.xlsx", testbook.Zip(map[string]string{"content.xml": ""}), "not in the format"},
		{"sheet cut short", "t.xlsx", testbook.Zip(cutShort), "damaged"},
		{"unknown text", "t.xlsx", testbook.Of(`<t="s"><v>-1</v>`), "damaged"},
		{"row too far", "t.xlsx", raw(`<row r="999999999"><c><v>1</v></c></row>`), "damaged"},
		{"huge", "t.xlsx", declaringSize(t, bookOf(good), 1<<30), "unpacks to more than the limit"},
		{"larger than it says", "t.xlsx", declaringSize(t, bookOf(good), 100), "damaged"},
		{"deep", "t.xlsx", raw(strings.Repeat("<a>", 100) + strings.Repeat("</a>", 100)), "damaged"},
		{"long tag", "t.xlsx", raw("<a" + strings.Repeat(` b=""`, 300_000) + "/>"), "damaged"},
		{"one text many times", "t.xlsx", testbook.Zip(repeating), "cells take more than the limit"},
	} {
		requireRemark(t, c.name, remarksOn(withEntries(t, c.entry, "t.xlsx", c.data)), c.want)
	}
}

func TestAWorkbookIsTriedButNeverWritten(t *testing.T) {
	t.Chdir(t.TempDir())
	data := testbook.Of("name,from,to,class,priority\na,plc,arm,slow,1")
	network, err := withEntries(t, "t.xlsx", "t.xlsx", data)
	if err != nil {
		t.Fatal(err)
	}
	if !network.ReadAs("t.xlsx", []byte(data)) || network.ReadAs("t.xlsx", []byte(testbook.Of("other"))) {
		t.Error("ReadAs does not tell the workbook from another")
	}
	t.Chdir(t.TempDir()) // A trial takes the workbook as it was read.
	editor, _ := schema.NewEditor(network)
	if _, err := editor.Edits(change("flows.a.priority", "7")); !errors.Is(err, files.ErrWorkbook) {
		t.Errorf("an edit of a cell gives %v", err)
	}
	tried, err := editor.Network(t.Context(), change("flows.a.priority", "7"))
	if err != nil || tried.Flows[0].Priority != 7 {
		t.Errorf("the trial gives %v", err)
	}
	read, err := readAfter(t, editor, change("classes.slow.period", "20ms"))
	if err != nil || read.Flows[0].Period.Value != 0.02 {
		t.Errorf("an edit of the spec gives %v", err)
	}
}

func TestDamagedWorkbooksNeverPanic(t *testing.T) {
	t.Chdir(t.TempDir())
	random := rand.New(rand.NewPCG(22, 3))
	scraps := strings.Split(`~9~-~Z~"~ t="s"~ s="7"~<c/>~<row/>~<v>1e999</v>~<f/>~<mergeCell ref="A1:A9"/>~_x0000_~#`, "~")
	whole := testbook.Rows(plainTable)
	for range 500 {
		xml := []byte(whole)
		for range 1 + random.IntN(2) {
			at := random.IntN(len(xml))
			xml = slices.Replace(xml, at, min(at+random.IntN(2), len(xml)), []byte(scraps[random.IntN(len(scraps))])...)
		}
		_, err := withEntries(t, "t.xlsx", "t.xlsx", bookOf(testbook.Sheet{Name: "S", XML: string(xml)}))
		if invalid, ok := errors.AsType[*schema.InvalidError](err); ok {
			checkProblems(t, invalid)
		} else if err != nil {
			t.Fatalf("%v in %s", err, xml)
		}
	}
}
