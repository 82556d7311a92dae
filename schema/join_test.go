package schema_test

import (
	"errors"
	"maps"
	"math/rand/v2"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"github.com/google/go-cmp/cmp"
	"github.com/rogpeppe/go-internal/txtar"
	"golang.org/x/text/encoding/unicode"

	"nclint/schema"
)

// dataSets name archives that hold the files of a set, and then its spec.
var dataSets = map[string]string{"dtu-csv": "DTU CSV", "dtu-json": "DTU JSON", "tsnkit": "tsnkit"}

func dataSetPath(name string) string { return filepath.Join("testdata", "join", name+".txtar") }

func dataSet(t *testing.T, name string) map[string]string {
	t.Helper()
	files := map[string]string{}
	for _, file := range readArchive(t, dataSetPath(name)).Files {
		files[file.Name] = string(file.Data)
	}
	delete(files, "spec")
	return files
}

func save(t *testing.T, folder string, files map[string]string) (paths []string) {
	t.Helper()
	for _, name := range slices.Sorted(maps.Keys(files)) {
		paths = append(paths, filepath.Join(folder, name))
		if err := os.WriteFile(paths[len(paths)-1], []byte(files[name]), 0o644); err != nil {
			t.Fatal(err)
		}
	}
	return paths
}

func join(t *testing.T, paths []string) string {
	t.Helper()
	spec, _, err := schema.Join(t.Context(), paths...)
	if err != nil {
		t.Fatal(err)
	}
	return string(spec)
}

func TestJoinedSetsMeanTheirSpecs(t *testing.T) {
	for name := range dataSets {
		paths := save(t, t.TempDir(), dataSet(t, name))
		got := join(t, paths)
		parse(t, "joined.yaml", got)
		archive := readArchive(t, dataSetPath(name))
		want := &archive.Files[len(archive.Files)-1]
		if *update {
			want.Data = []byte(got)
			if err := os.WriteFile(dataSetPath(name), txtar.Format(archive), 0o644); err != nil {
				t.Fatal(err)
			}
		}
		slices.Reverse(paths)
		if diff := cmp.Diff(string(want.Data), got) + cmp.Diff(got, join(t, paths)); diff != "" {
			t.Errorf("%s (-want +got):\n%s", name, diff)
		}
	}
}

func TestJoinReadsTablesAsSpreadsheetsSaveThem(t *testing.T) {
	parted := func(delimiter, point string) func(string) string {
		return strings.NewReplacer(", ", ", ", ",", delimiter, ".", point).Replace
	}
	ways := map[string]func(string) string{
		"semicolons": func(text string) string { return "sep=;\n" + parted(";", ",")(text) },
		"tabs":       parted("\t", "."),
		"blanks":     parted(",  ", "."),
		"title":      func(text string) string { return "Cell 4,,\n,,\n# checked, twice\n" + text + ",,,\n\n" },
		"margin":     func(text string) string { return "," + strings.ReplaceAll(text, "\n", ",\n,") },
		"capitals": func(text string) string {
			header, rows, _ := strings.Cut(text, "\n")
			return strings.ToUpper(header) + "\n" + rows
		},
		"UTF-16": func(text string) string {
			text, _ = unicode.UTF16(unicode.LittleEndian, unicode.UseBOM).NewEncoder().String(strings.ReplaceAll(text, "\n", "\r\n"))
			return text
		},
		"no header": func(text string) string {
			if header, rows, _ := strings.Cut(text, "\n"); strings.Contains(header, "Name") {
				return rows
			}
			return text
		},
		"unit in the header": strings.NewReplacer("Period,", "Period (ns),", ",1000,0.5", ",1000000,0.5", "125.5", "125500").Replace,
	}
	body := func(files map[string]string) string {
		_, spec, _ := strings.Cut(join(t, save(t, t.TempDir(), files)), "version: 1")
		return spec
	}
	for _, name := range []string{"dtu-csv", "tsnkit"} {
		want := body(dataSet(t, name))
		for way, resave := range ways {
			files := dataSet(t, name)
			for file, text := range files {
				if strings.HasSuffix(file, ".csv") {
					files[file] = resave(text)
				}
			}
			if diff := cmp.Diff(want, body(files)); diff != "" {
				t.Errorf("%s, %s (-want +got):\n%s", name, way, diff)
			}
		}
	}
}

func TestJoinPointsAtMistakes(t *testing.T) {
	for _, test := range []struct{ set, file, old, with, want string }{
		{"dtu-csv", "streams.csv", "plc,arm", "plc,amr", `streams.csv:2:19: unknown device "amr"`},
		{"dtu-csv", "streams.csv", "7,control", "#N/A,control", `streams.csv:2:1: PCP "#N/A" is not a whole number from 0 to 7`},
		{"dtu-csv", "streams.csv", ",1000,", `,"1,000",`, `streams.csv:2:28: Period "1,000" may have decimals or a thousands separator`},
		{"dtu-csv", "streams.csv", ",1000,", ",1,000,", "streams.csv:2:33: this row has 9 cells"},
		{"dtu-csv", "streams.csv", ",1000,", ",0,", "streams.csv:2:27: Period must be above zero"},
		{"dtu-csv", "streams.csv", "video", "control", `streams.csv:3:3: stream "control" is given twice`},
		{"dtu-csv", "streams.csv", "control", `"control`, "streams.csv:2:3: invalid CSV"},
		{"dtu-csv", "streams.csv", "Size,", "", "streams.csv:1:1: the header has no column Size"},
		{"dtu-csv", "streams.csv", "PCP,", "7;a;ATS;plc;arm;1;1;1\nPCP,", "streams.csv:1:1: this row has no"},
		{"dtu-csv", "topology.csv", "LINK,e6,sw3,1,sw1,2\n", "", `streams.csv:3:17: there is no route from "cam" to "plc"`},
		{"dtu-csv", "topology.csv", "LINK,e6,sw3,1,sw1,2", "LINK,e6,sw3", "topology.csv:13:1: this row has only 3 of its 6 cells"},
		{"dtu-csv", "config.ini", "MICROSECOND", "TICK", `config.ini:2:1: unknown unit of time "TICK"`},
		{"dtu-json", "streams.json", `"period": 2,`, "", `streams.json:2:3: this stream has no "period"`},
		{"dtu-json", "streams.json", `{"streams": [`, `{"streams": [,`, "streams.json:1:14: invalid JSON"},
		{"dtu-json", "routes.json", `"flow_id": 1`, `"flow_id": 9`, `routes.json:4:15: no stream has the id "9"`},
		{"dtu-json", "routes.json", `"plc", "port"`, `"hmi", "port"`, `routes.json:3:16: this path starts at "hmi"`},
		{"dtu-json", "routes.json", `, [{"node": "plc"}, {"node": "A"}, {"node": "hmi"}]`, "", `routes.json:2:15: no path of stream "state" ends at its destination "hmi"`},
		{"tsnkit", "ROUTE.csv", "0,\"(0, 3)\"\n", "", "task.csv:2:1: ROUTE.csv has no route for stream 0 from node 1 to node 3"},
		{"tsnkit", "ROUTE.csv", "(0, 3)", "(0, 4)", "ROUTE.csv:2:4: link (0, 4) is not in topo.csv"},
		{"tsnkit", "GCL.csv", "\"(0, 3)\",1,95000,115000,100000\n", "", "ROUTE.csv:2:1: link (0, 3) has no window in GCL.csv"},
		{"tsnkit", "GCL.csv", "3000,100000", "3000,200000", "GCL.csv:3:22: link (1, 0) has the cycle 100000 in an earlier row"},
		{"tsnkit", "OFFSET.csv", "1,0,1000\n", "", "task.csv:3:1: OFFSET.csv has no offset for frame 0 of stream 1"},
		{"tsnkit", "QUEUE.csv", `2)",2`, `2)",8`, "QUEUE.csv:3:14: link (0, 2) has no queue 8"},
		{"tsnkit", "DELAY.csv", "delay", "offset", "OFFSET.csv:1:1: this is the OFFSET file of a tsnkit data set, and so is DELAY.csv"},
		{"tsnkit", "GCL.csv", "link,queue,start,end,cycle", "notes", "GCL.csv:1:1: this is no file of a DTU CSV, DTU JSON or tsnkit data set"},
		{"tsnkit", "DELAY.csv", "stream,frame,delay", "ES,plc,1", "DELAY.csv:1:1: this is the topology file of a DTU CSV data set, but GCL.csv is"},
	} {
		files, folder := dataSet(t, test.set), t.TempDir()
		files[test.file] = strings.Replace(files[test.file], test.old, test.with, 1)
		_, _, err := schema.Join(t.Context(), save(t, folder, files)...)
		if err == nil || !strings.Contains(strings.ReplaceAll(err.Error(), folder+string(filepath.Separator), ""), test.want) {
			t.Errorf("with %q for %q: got %v, want %s", test.with, test.old, err, test.want)
		}
	}
}

func TestOneFileOfASetNamesItsFormat(t *testing.T) {
	for set, format := range dataSets {
		for name, text := range dataSet(t, set) {
			found := problems(t, name, text)
			if len(found) != 1 || !strings.Contains(found[0].Message, format) || !strings.Contains(found[0].Help, "nclint convert ") || !strings.Contains(found[0].Help, name) {
				t.Errorf("%s of %s: got %v", name, set, found)
			}
		}
	}
}

func TestASpecMayQuoteOtherFormats(t *testing.T) {
	parse(t, "<stdin>", "name: >-\n  TSN_Stream a\n  stream,link\nservers: {s: {rate: 1Mbps}}\nflows: {f: {path: [s], rate: 1kbps, burst: 1B}}\n")
}

// damage makes one slip in a text: at a byte, a word or a line.
func damage(random *rand.Rand, text string) string {
	slips := []string{"", "0", "1", "2", "-1", "1e99", "0.5", "999999999", "null", "[]", "{}", `""`, `"`, ",", ";", "\n", "é", "plc", "A", "->", "/*", "=", "#"}
	start := random.IntN(len(text))
	end, with := start+1, slips[random.IntN(len(slips))]
	switch kind := random.IntN(6); kind {
	case 0:
	case 1:
		return text[:start]
	case 2:
		lines := strings.SplitAfter(text, "\n")
		lines[random.IntN(len(lines))] = lines[random.IntN(len(lines))]
		return strings.Join(lines, "")
	default:
		const borders = ", \n:[]{}()"
		end = start + max(strings.IndexAny(text[start:], borders), 0)
		start = strings.LastIndexAny(text[:start], borders) + 1
	}
	return text[:start] + with + text[end:]
}

// checkOutcome expects helpful problems, or a spec that can be read.
func checkOutcome(t *testing.T, spec []byte, err error) {
	t.Helper()
	if invalid, ok := errors.AsType[*schema.InvalidError](err); ok {
		checkProblems(t, invalid)
	} else if err != nil {
		t.Error(err)
	} else if _, err := schema.Parse(t.Context(), "joined.yaml", spec); err != nil {
		t.Errorf("%v in:\n%s", err, spec)
	}
}

func TestDamagedSetsGiveProblemsOrASpec(t *testing.T) {
	for set := range dataSets {
		random, files, folder := rand.New(rand.NewPCG(1, 2)), dataSet(t, set), t.TempDir()
		paths := save(t, folder, files)
		for range 300 {
			name := filepath.Base(paths[random.IntN(len(paths))])
			text := damage(random, files[name])
			save(t, folder, map[string]string{name: text})
			spec, _, err := schema.Join(t.Context(), paths...)
			checkOutcome(t, spec, err)
			spec, err = schema.Convert(t.Context(), name, []byte(text))
			if checkOutcome(t, spec, err); t.Failed() {
				t.Fatalf("%s:\n%s", name, text)
			}
			save(t, folder, map[string]string{name: files[name]})
		}
	}
}

func TestDTUsDefaultStreamTypeIsThatOfAStreamWithout(t *testing.T) {
	for _, streams := range []string{
		"PCP,StreamName,StreamType,SourceNode,DestinationNode,Size,Period,Deadline\n7,control,,plc,arm,128,1000,1\n",
		"PCP,StreamName,SourceNode,DestinationNode,Size,Period,Deadline\n7,control,plc,arm,128,1000,1\n",
		"7,control,,plc,arm,128,1000,1\n",
	} {
		files := dataSet(t, "dtu-csv")
		files["streams.csv"] = streams
		_, _, err := schema.Join(t.Context(), save(t, t.TempDir(), files)...)
		if err == nil || !strings.Contains(err.Error(), "no StreamType") {
			t.Errorf("without a default, %q gives %v", streams, err)
		}
		config := files["config.ini"]
		for kind, want := range map[string]string{"ATS": "queues: {7: {ats: true}}", "ST": `stream type "ST" is not modelled`} {
			files["config.ini"] = config + "[General]\nDefaultStreamType=" + kind + "\n"
			if spec := join(t, save(t, t.TempDir(), files)); !strings.Contains(spec, want) {
				t.Errorf("%q with the default %s gives\n%s", streams, kind, spec)
			}
		}
	}
}

func TestTsnkitsRateIsInBitsPerNanosecond(t *testing.T) {
	for rate, want := range map[string]string{"0.1": "0.1Gbps", "10": "10Gbps", "100": "100Gbps"} {
		files := dataSet(t, "tsnkit")
		files["topo.csv"] = strings.Replace(files["topo.csv"], ",8,10,", ",8,"+rate+",", 1)
		if spec := join(t, save(t, t.TempDir(), files)); !strings.Contains(spec, "[sw0, es3], rate: "+want) {
			t.Errorf("rate %s is not %s in\n%s", rate, want, spec)
		}
	}
}
