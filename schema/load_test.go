package schema_test

import (
	"context"
	"errors"
	"fmt"
	"io/fs"
	"os"
	"path/filepath"
	"strings"
	"sync"
	"testing"

	"github.com/google/go-cmp/cmp"
	"github.com/google/go-cmp/cmp/cmpopts"
	"golang.org/x/text/encoding"
	"golang.org/x/text/encoding/charmap"
	"golang.org/x/text/encoding/unicode"

	"nclint/schema"
)

func parse(t *testing.T, name, text string) *schema.Network {
	t.Helper()
	network, err := schema.Parse(t.Context(), name, []byte(text))
	if err != nil {
		t.Fatal(err)
	}
	return network
}

// covered is the text of a span, found as an editor would find it.
func covered(sources map[string]string, span schema.Span) string {
	lines := strings.Split(sources[span.File], "\n")[span.Line-1 : span.EndLine]
	last := len(lines) - 1
	lines[last] = string([]rune(lines[last])[:span.EndColumn-1])
	lines[0] = string([]rune(lines[0])[span.Column-1:])
	return strings.Join(lines, "\n")
}

// sameMeaning compares networks whatever their text.
var sameMeaning = cmp.Options{
	cmpopts.IgnoreTypes(schema.Span{}),
	cmpopts.IgnoreFields(schema.Network{}, "Sources", "origin", "trial"),
	cmpopts.IgnoreUnexported(schema.Quantity{}),
}

func value(v float64) *schema.Quantity { return &schema.Quantity{Value: v} }

const serversSpec = `version: 1
name: plant
scheduler: fifo
overhead: 20B
servers:
  s1: {rate: 100Mbps, latency: 16us, buffer: 64KiB, link_rate: 1Gbps, propagation: 50ns}
  s2: {service: [{rate: 1Mbps}, {rate: 2Mbps, latency: 1ms}], scheduler: priority}
flows:
  a: {path: [s1, s2], rate: 8kbps, burst: 1kB, max_packet: 100B, min_packet: 64B, budget: {backlog: 2kB, delay: 2ms}}
  b: {paths: [[s1], [s1, s2]], period: 1ms, jitter: 1us, packets: 3, max_packet: 1b, priority: 7}
  c: {path: [s2], arrival: [{rate: 1bps, burst: 2b}, {rate: 3bps, burst: 0}], max_packet: 0, ignore: [flow-delay why]}
groups:
  g: {at: s2, flows: [c, a], budget: {backlog: 1b}}
analysis:
  cuts: [[s1, s2]]
`

func TestServers(t *testing.T) {
	want := &schema.Network{
		Name: "plant", Overhead: value(160),
		Servers: []schema.Server{
			{
				Name: "s1", Service: []schema.RateLatency{{value(1e8), value(16e-6)}}, Scheduler: schema.FIFO,
				Buffer: value(524288), LinkRate: value(1e9), Propagation: value(50e-9),
			},
			{Name: "s2", Service: []schema.RateLatency{{value(1e6), nil}, {value(2e6), value(1e-3)}}, Scheduler: schema.Priority},
		},
		Flows: []schema.Flow{
			{
				Name: "a", Paths: []schema.Path{{Servers: []int{0, 1}, Destination: "s2"}},
				Arrival: []schema.TokenBucket{{value(8000), value(8000)}}, MaxPacket: value(800), MinPacket: value(512),
				Budget: schema.Budget{Backlog: value(16000), Delay: value(2e-3)},
			},
			{
				Name: "b", Paths: []schema.Path{{Servers: []int{0}, Destination: "s1"}, {Servers: []int{0, 1}, Destination: "s2"}},
				Period: value(1e-3), Jitter: value(1e-6), Packets: 3, MaxPacket: value(1), Priority: 7,
			},
			{
				Name: "c", Paths: []schema.Path{{Servers: []int{1}, Destination: "s2"}},
				Arrival: []schema.TokenBucket{{value(1), value(2)}, {value(3), value(0)}}, MaxPacket: value(0),
			},
		},
		Groups:  []schema.Group{{Name: "g", At: 1, Flows: []int{2, 0}, Budget: schema.Budget{Backlog: value(1)}}},
		Cuts:    []schema.Arc{{0, 1}},
		Ignores: []schema.Ignore{{Rule: "flow-delay", Reason: "why", Entries: []schema.Entry{{schema.FlowEntry, 2}}}},
	}
	if diff := cmp.Diff(want, parse(t, "a.yaml", serversSpec), sameMeaning); diff != "" {
		t.Errorf("(-want +got):\n%s", diff)
	}
}

const linksSpec = `nodes:
  plc:
  sw: {latency: 5us, buffer: 1kB, scheduler: priority}
  arm: {}
  cam: {}
links:
  - {between: [sw, plc], rate: 1Gbps, propagation: 50ns}
  - between: [sw, arm]
    rate: 100Mbps
  - {between: [cam, sw], rate: 10Mbps}
flows:
  a: {from: plc, to: [arm, cam], period: 1ms, max_packet: 64B}
  b: {path: [arm, sw], period: 1ms, max_packet: 64B}
groups:
  g: {at: sw->cam, flows: [a]}
analysis:
  cuts: [[plc->sw, sw->cam]]
`

func TestLinks(t *testing.T) {
	network := parse(t, "a.yaml", linksSpec)
	var got []string
	for _, s := range network.Servers {
		got = append(got, fmt.Sprintln(s.Name, *s.Port, extent(s.Span), s.Service, s.LinkRate, s.Propagation, s.Buffer, s.Scheduler))
	}
	for _, flow := range network.Flows {
		for _, path := range flow.Paths {
			got = append(got, fmt.Sprintln(flow.Name, flow.Packets, path.Servers, path.Destination, extent(path.Span)))
		}
	}
	got = append(got, fmt.Sprintln(network.Groups[0].At, network.Cuts))
	want := `plc->sw {0 0 1} 7:5-7:57 [{1Gbps <nil>}] 1Gbps 50ns <nil> arbitrary
sw->arm {1 1 2} 8:5-9:18 [{100Mbps 5us}] 100Mbps <nil> 1kB priority
arm->sw {1 2 1} 8:5-9:18 [{100Mbps <nil>}] 100Mbps <nil> <nil> arbitrary
sw->cam {2 1 3} 10:5-10:39 [{10Mbps 5us}] 10Mbps <nil> 1kB priority
a 1 [0 1] arm 12:23-12:26
a 1 [0 3] cam 12:28-12:31
b 1 [2] sw 13:13-13:22
3 [{0 3}]
`
	if diff := cmp.Diff(want, strings.Join(got, "")); diff != "" {
		t.Errorf("(-want +got):\n%s", diff)
	}
}

func TestFilesAsPeopleSaveThem(t *testing.T) {
	const clean = `servers:
  "1.10": {rate: 1Mbps, latency: 5us}
  "no": {rate: 1Mbps, latency: 5us}
flows:
  é/: {path: ["1.10", "no"], rate: 1kbps, burst: 1kB}
`
	const json = `{"$schema": "nclint.json",
	"servers": {"1.10": {"rate": "1Mbps", "latency": "5\u00b5s"}, "no": {"rate": "1Mbps", "latency": "5us"}},
	"flows": {"\u00e9\/": {"path": [1.10, "no"], "rate": "1kbps", "burst": "1kB"}}}`
	const cue = `// A plant.
servers: {for name in ["1.10", "no"] {(name): {rate: "1Mbps", latency: "5us"}}}
flows: "é/": {path: ["1.10", "no"], rate: "1kbps", burst: "1kB"}`
	encode := func(charset encoding.Encoding, text string) string {
		encoded, err := charset.NewEncoder().String(text)
		if err != nil {
			t.Fatal(err)
		}
		return encoded
	}
	tests := map[string]string{
		"bom.yaml":       "\ufeff" + clean,
		"crlf.yaml":      strings.ReplaceAll(clean, "\n", "\r\n"),
		"utf16le.yaml":   encode(unicode.UTF16(unicode.LittleEndian, unicode.UseBOM), clean),
		"utf16be.json":   encode(unicode.UTF16(unicode.BigEndian, unicode.UseBOM), json),
		"unmarked.cue":   encode(unicode.UTF16(unicode.LittleEndian, unicode.IgnoreBOM), cue),
		"windows.yaml":   encode(charmap.Windows1252, strings.ReplaceAll(clean, "5us", "5\u00a0µs")),
		"greek-mu.yaml":  strings.ReplaceAll(clean, "5us", "5 \u03bcs"),
		"unquoted.yaml":  strings.ReplaceAll(clean, `"`, ""),
		"dashes.yaml":    "---\n" + clean + "---\n",
		"with space.YML": clean,
		"sniffed-yaml":   clean,
		"sniffed-json":   json,
		"sniffed-cue":    cue,
		"merged.yaml": `servers:
  1.10: &s {rate: &r 1Mbps, latency: 5us}
  no: {rate: *r, <<: [*s, {rate: 9Mbps, latency: 9us}]}
flows:
  é/: {burst: 1kB, <<: {path: [1.10, no], rate: 1kbps, burst: 9kB}}`,
	}
	want := parse(t, "clean.yaml", clean)
	for name, text := range tests {
		t.Run(name, func(t *testing.T) {
			got := parse(t, name, text)
			if diff := cmp.Diff(want, got, sameMeaning); diff != "" {
				t.Errorf("(-want +got):\n%s", diff)
			}
			if burst := covered(got.Sources, got.Flows[0].Arrival[0].Burst.Span); burst != "1kB" {
				t.Errorf("the burst's span covers %q", burst)
			}
		})
	}
}

func TestLoadErrors(t *testing.T) {
	folder := t.TempDir()
	if _, err := schema.Load(t.Context(), filepath.Join(folder, "absent.yaml")); !errors.Is(err, fs.ErrNotExist) {
		t.Errorf("an absent file gives %v", err)
	}
	for _, path := range []string{folder, os.DevNull} {
		if _, err := schema.Load(t.Context(), path); err == nil || !strings.Contains(err.Error(), "not a regular file") {
			t.Errorf("%s gives %v", path, err)
		}
	}
	ctx, cancel := context.WithCancel(t.Context())
	cancel()
	if _, err := schema.Parse(ctx, "a.yaml", []byte(serversSpec)); !errors.Is(err, context.Canceled) {
		t.Errorf("a cancelled context gives %v", err)
	}
}

func TestConcurrentUse(t *testing.T) {
	var group sync.WaitGroup
	for priority := range 8 {
		group.Go(func() {
			text := strings.Replace(serversSpec, "priority: 7", fmt.Sprint("priority: ", priority), 1)
			if network, err := schema.Parse(t.Context(), "a.yaml", []byte(text)); err != nil || network.Flows[1].Priority != priority {
				t.Errorf("priority %d is not read: %v", priority, err)
			}
		})
	}
	group.Wait()
}

func FuzzParse(f *testing.F) {
	f.Add(serversSpec)
	f.Add(linksSpec)
	f.Add("? &a !!str |\n  # nclint:ignore a\n: [a: b, ? c, 'd''e', \"f\n g\", *a ] # nclint:ignore b\n")
	for _, archive := range mistakeArchives(f) {
		for _, file := range archive.Files {
			if file.Name != "problems" && !strings.HasSuffix(file.Name, ".cue") {
				f.Add(string(file.Data))
			}
		}
	}
	f.Fuzz(func(t *testing.T, text string) {
		for _, name := range []string{"a.yaml", "a.json"} {
			network, err := schema.Parse(t.Context(), name, []byte(text))
			var invalid *schema.InvalidError
			if errors.As(err, &invalid) {
				checkProblems(t, invalid)
				continue
			}
			for _, server := range network.Servers {
				rate := server.Service[0].Rate
				if _, _, ok := rate.Rewrite(1, true); ok && covered(network.Sources, rate.Span) != rate.String() {
					t.Errorf("the span of %s covers %q", rate, covered(network.Sources, rate.Span))
				}
			}
		}
	})
}

func checkProblems(t *testing.T, invalid *schema.InvalidError) {
	t.Helper()
	if len(invalid.Problems) == 0 {
		t.Error("invalid without a problem")
	}
	for _, problem := range invalid.Problems {
		covered(invalid.Sources, problem.Span) // It panics on a span outside the text.
		if problem.Help == "" || strings.Contains(problem.Message, "could not be parsed") {
			t.Errorf("unhelpful problem: %v", problem)
		}
	}
}

func TestOnlyCUEIsAProgram(t *testing.T) {
	for _, test := range []struct {
		name string
		data []byte
		want bool
	}{
		{"a.nc.CUE", []byte("flows: {}"), true},
		{"a.nc.yaml", []byte("// whatever it holds"), false},
		{"a.yaml", nil, false},
		{"settings", nil, true},
		{"<stdin>", []byte("# see https://example.com\nflows: {}"), false},
		{"<stdin>", []byte(`{"name": "import "}`), false},
		{"<stdin>", []byte("\n// A ring.\n"), true},
		{"<stdin>", []byte("\ufeffimport \"list\""), true},
		{"<stdin>", []byte("\xff\xfe/\x00/\x00"), true},
	} {
		if got := schema.IsProgram(test.name, test.data); got != test.want {
			t.Errorf("%s with %q: got %v", test.name, test.data, got)
		}
	}
}
