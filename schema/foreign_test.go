package schema_test

import (
	"errors"
	"fmt"
	"os"
	"path/filepath"
	"regexp"
	"strings"
	"testing"

	"github.com/google/go-cmp/cmp"
	"github.com/rogpeppe/go-internal/txtar"
	"golang.org/x/text/encoding"
	"golang.org/x/text/encoding/charmap"
	"golang.org/x/text/encoding/unicode"

	"nclint/schema"
)

// foreignArchives hold valid files of other tools, each followed by its conversion.
var foreignArchives = []string{"testdata/foreign/wopanet.txtar", "testdata/foreign/saihu.txtar"}

func readArchive(t testing.TB, path string) *txtar.Archive {
	t.Helper()
	archive, err := txtar.ParseFile(path)
	if err != nil {
		t.Fatal(err)
	}
	return archive
}

func foreignFiles(t testing.TB) map[string]string {
	t.Helper()
	files := map[string]string{}
	for _, path := range foreignArchives {
		for _, file := range readArchive(t, path).Files {
			if file.Name != "spec" {
				files[file.Name] = string(file.Data)
			}
		}
	}
	return files
}

func TestForeignFilesMeanTheirSpecs(t *testing.T) {
	for _, path := range foreignArchives {
		archive := readArchive(t, path)
		for i := 0; i < len(archive.Files); i += 2 {
			file, want := archive.Files[i], &archive.Files[i+1]
			got := convert(t, file.Name, string(file.Data))
			if *update {
				want.Data = []byte(got)
			} else if diff := cmp.Diff(string(want.Data), got); diff != "" {
				t.Errorf("%s (-want +got):\n%s", file.Name, diff)
			}
		}
		if *update {
			if err := os.WriteFile(path, txtar.Format(archive), 0o644); err != nil {
				t.Fatal(err)
			}
		}
	}
}

func TestForeignValuesKeepTheirPlaces(t *testing.T) {
	files := foreignFiles(t)
	cabin, plant, line := parse(t, "a.xml", files["cabin.xml"]), parse(t, "a.xml", files["plant.xml"]), parse(t, "a.json", files["line.json"])
	tests := []struct {
		name     string
		quantity *schema.Quantity
		// doubled is the text that doubles the value, or empty if none can.
		exact, extent, doubled string
	}{
		{"a period in ms, after non-ASCII text", cabin.Flows[0].Period, "1/125", "11:49-11:50", "16"},
		{"a period with a unit", cabin.Flows[1].Period, "1/2000", "16:42-16:47", "1000us"},
		{"a payload in bytes", cabin.Flows[0].MaxPacket, "960", "11:79-11:82", "240"},
		{"a payload with an entity", cabin.Flows[1].MaxPacket, "3200", "16:62-16:69", ""},
		{"the network's capacity", cabin.Servers[0].LinkRate, "10000000", "3:94-3:102", "20000000"},
		{"a capacity between spaces", cabin.Servers[3].LinkRate, "100000000", "10:85-10:88", "200000000"},
		{"a tech-latency in us", cabin.Servers[3].Service[0].Latency, "1/80000", "7:70-7:74", "25"},
		{"a sum of latencies", plant.Servers[0].Service[0].Latency, "1/40000", "8:3-8:78", ""},
		{"a link's service", plant.Servers[1].Service[0].Rate, "300000000", "9:59-9:66", "600Mbps"},
		{"a rate capped by its link", plant.Servers[2].Service[0].Rate, "500000000", "10:3-10:79", ""},
		{"a number in the network's unit", line.Servers[0].Service[0].Latency, "1/8000", "5:53-5:58", "0.25"},
		{"a number in a string", line.Servers[0].Service[0].Rate, "30000000", "5:82-5:84", "60"},
		{"a number in the flow's unit", line.Flows[0].Arrival[0].Burst, "12000", "11:35-11:38", "3"},
		{"a string with a unit", line.Flows[0].Arrival[1].Burst, "96000", "11:41-11:45", "192kb"},
		{"a packet taken from the burst", line.Flows[1].MaxPacket, "384", "12:15-12:20", ""},
	}
	for _, test := range tests {
		q := test.quantity
		_, doubled, _ := q.Rewrite(2*q.Value, true)
		if got, want := [3]string{q.Exact().RatString(), extent(q.Span), doubled}, [3]string{test.exact, test.extent, test.doubled}; got != want {
			t.Errorf("%s: got %q, want %q", test.name, got, want)
		}
	}
	if door := cabin.Flows[0]; door.Priority != 1 || covered(cabin.Sources, door.PrioritySpan) != "High" || covered(cabin.Sources, door.Span) != "Tür" {
		t.Errorf("got flow %+v", door)
	}
	if span := plant.Flows[0].PrioritySpan; span != (schema.Span{}) {
		t.Errorf("a priority that is not written has the span %v", span)
	}
	var destinations []string
	for _, network := range []*schema.Network{cabin, plant, line} {
		for _, path := range network.Flows[0].Paths {
			destinations = append(destinations, path.Destination)
		}
	}
	if diff := cmp.Diff([]string{"no", "R&D #2", "to the arm", "core", "screen", "recorder"}, destinations); diff != "" {
		t.Errorf("destinations (-want +got):\n%s", diff)
	}
}

func TestForeignFilesAsPeopleSaveThem(t *testing.T) {
	files := foreignFiles(t)
	charsets := map[string]encoding.Encoding{
		"UTF-8": unicode.UTF8BOM, "ISO-8859-1": charmap.ISO8859_1, "windows-1252": charmap.Windows1252,
		"UTF-16":   unicode.UTF16(unicode.LittleEndian, unicode.UseBOM),
		"UTF-16BE": unicode.UTF16(unicode.BigEndian, unicode.IgnoreBOM),
	}
	withPlaces := cmp.Options{sameMeaning[1:], cmp.Transformer("extent", extent)}
	for _, name := range []string{"cabin.xml", "line.json"} {
		want := parse(t, name, files[name])
		for label, charset := range charsets {
			for _, declared := range []string{label, "UTF-8"} {
				text, err := charset.NewEncoder().String(strings.NewReplacer("UTF-8", declared, "\n", "\r\n").Replace(files[name]))
				if err != nil {
					t.Fatal(err)
				}
				// Without an extension, the content gives the format.
				if diff := cmp.Diff(want, parse(t, "<stdin>", text), withPlaces); diff != "" {
					t.Errorf("%s in %s, declared as %s (-want +got):\n%s", name, label, declared, diff)
				}
			}
		}
	}
}

func TestForeignLimits(t *testing.T) {
	numbered := func(format string, count int) string {
		var text strings.Builder
		for i := range count {
			fmt.Fprintf(&text, format, i)
		}
		return text.String()
	}
	ones := "[" + strings.Repeat("1,", 2000) + "1]"
	tests := []struct{ name, text, want string }{
		{"deep.xml", "<elements>" + strings.Repeat("<a>", 1_000_000), "values are nested deeper than the limit of 64"},
		{"wide.xml", "<elements" + numbered(` a%d=""`, 257) + "/>", "<elements> has more attributes than the limit of 256"},
		{
			"inherited.json",
			`{"network": {"service_curve": {"latencies": ` + ones + `, "rates": ` + ones + `}}, "servers": [` + numbered(`{"name": %d},`, 2000) +
				`{"name": "a"}], "flows": [{"name": "f", "path": ["a"], "arrival_curve": {"bursts": [1], "rates": [1]}}]}`,
			"the file expands to more than the limit of 5000000 values",
		},
	}
	for _, test := range tests {
		if got := problems(t, test.name, test.text); len(got) != 1 || got[0].Message != test.want {
			t.Errorf("%s: got %v, want only %q", test.name, got, test.want)
		}
	}
}

func FuzzWOPANet(f *testing.F) { fuzzForeign(f, ".xml") }

func FuzzSaihu(f *testing.F) { fuzzForeign(f, ".json") }

func fuzzForeign(f *testing.F, extension string) {
	for _, path := range append([]string{"testdata/mistakes/foreign.txtar"}, foreignArchives...) {
		for _, file := range readArchive(f, path).Files {
			if filepath.Ext(file.Name) == extension {
				f.Add(string(file.Data))
			}
		}
	}
	f.Fuzz(func(t *testing.T, text string) {
		name := "a" + extension
		network, err := schema.Parse(t.Context(), name, []byte(text))
		if invalid, ok := errors.AsType[*schema.InvalidError](err); ok {
			checkProblems(t, invalid)
			return
		}
		checkRoundTrip(t, name, text)
		checkRewrites(t, name, network)
	})
}

// checkRewrites applies edits that make things better, as fixes do, and
// expects the file to say what Rewrite promised.
func checkRewrites(t *testing.T, name string, network *schema.Network) {
	t.Helper()
	for _, pick := range []func(*schema.Network) *schema.Quantity{
		func(n *schema.Network) *schema.Quantity { return n.Flows[0].Period },
		func(n *schema.Network) *schema.Quantity { return n.Flows[0].Budget.Delay },
		func(n *schema.Network) *schema.Quantity { return n.Servers[0].LinkRate },
	} {
		q := pick(network)
		if q == nil {
			continue
		}
		changed, text, ok := q.Rewrite(3*q.Value, true)
		if !ok {
			continue
		}
		source := network.Sources[name]
		before := covered(network.Sources, schema.Span{File: name, Line: 1, Column: 1, EndLine: q.Span.Line, EndColumn: q.Span.Column})
		edited := before + text + source[len(before)+len(covered(network.Sources, q.Span)):]
		if got := pick(parse(t, name, edited)); got.Value != changed.Value {
			t.Errorf("writing %s at %s gives %s, not %s", text, q.Span, got, changed)
		}
	}
}

// BenchmarkWOPANet loads a network of an airliner's size: 1,000 paths in 200 kB.
func BenchmarkWOPANet(b *testing.B) {
	var text strings.Builder
	text.WriteString(`<elements><network overhead="47" transmission-capacity="100000000"/><switch name="a"/><switch name="b"/><link from="a" to="b"/>`)
	for i := range 100 {
		fmt.Fprintf(&text, "<station name=\"es%d\" service-policy=\"FIRST_IN_FIRST_OUT\"/><link from=\"es%[1]d\" to=\"%c\"/>\n", i, 'a'+i%2)
	}
	for i := range 250 {
		fmt.Fprintf(&text, "<flow name=\"vl%d\" source=\"es%d\" period=\"16\" max-payload=\"200\" deadline=\"4\">\n", i, 2*i%100)
		for k := range 4 {
			fmt.Fprintf(&text, "%8s<target name=\"es%d\">\n%12[1]s<path node=\"a\"/>\n%12[1]s<path node=\"b\"/>\n%12[1]s<path node=\"es%[2]d\"/>\n%8[1]s</target>\n", "", (2*(i+k)+1)%100)
		}
		text.WriteString("</flow>\n")
	}
	data := []byte(text.String() + "</elements>")
	b.SetBytes(int64(len(data)))
	for b.Loop() {
		if _, err := schema.Parse(b.Context(), "large.xml", data); err != nil {
			b.Fatal(err)
		}
	}
}

func TestForeignFilesInTheManualAreModelled(t *testing.T) {
	page, err := os.ReadFile("../docs/formats.md")
	if err != nil {
		t.Fatal(err)
	}
	blocks := regexp.MustCompile("(?s)```(xml|json)\r?\n(.*?)```").FindAllStringSubmatch(string(page), -1)
	if len(blocks) == 0 {
		t.Fatal("the page shows no file")
	}
	for _, block := range blocks {
		if left := parse(t, "manual."+block[1], block[2]).Unmodelled; left != nil {
			t.Errorf("got %v", left)
		}
	}
}
