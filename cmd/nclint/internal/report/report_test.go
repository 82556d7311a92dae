package report

import (
	"bytes"
	"encoding/json"
	"fmt"
	"math"
	"path/filepath"
	"runtime"
	"slices"
	"strings"
	"testing"

	"github.com/google/go-cmp/cmp"

	"nclint/checker"
	"nclint/cmd/nclint/internal/project"
	"nclint/rules"
	"nclint/schema"
)

// cell has a cycle, an idle direction on most links, a multicast flow and a blown budget.
const cell = `
name: cell
overhead: 0
nodes: {a: {}, b: {buffer: 1MB}, c: {}, plc: {}, arm: {}}
links:
  - {between: [a, b], rate: 100Mbps}
  - {between: [b, c], rate: 100Mbps}
  - {between: [c, a], rate: 100Mbps}
  - {between: [plc, a], rate: 100Mbps}
  - {between: [arm, c], rate: 100Mbps}
flows:
  video: {path: [plc, a, b, c, arm], rate: 40Mbps, burst: 12kB, max_packet: 1500B, budget: {delay: 1s}}
  control: {path: [b, c, a, plc], period: 1ms, max_packet: 100B, budget: {delay: 200us}}
  stop: {paths: [[arm, c, a, b], [arm, c, a, plc]], period: 10ms, max_packet: 64B}
groups:
  both: {at: b->c, flows: [video, control], budget: {backlog: 1MB}}
`

const overloaded = `
servers: {s1: {rate: 1Mbps}, s2: {rate: 1Mbps}}
flows:
  heavy: {path: [s1], rate: 2Mbps, burst: 1kB, budget: {delay: 1s}}
  light: {path: [s2], rate: 1kbps, burst: 1kB}
`

// ring has as many flows as servers, each crossing them all, at a load of 90%.
func ring(size int) string {
	var servers, flows, names []string
	for j := range size {
		names = append(names, fmt.Sprint("s", j))
	}
	for j, name := range names {
		servers = append(servers, fmt.Sprintf("%s: {rate: %dMbps}", name, size))
		flows = append(flows, fmt.Sprintf("f%d: {path: [%s], rate: 900kbps, burst: 1kB}", j, strings.Join(slices.Concat(names[j:], names[:j]), ", ")))
	}
	return fmt.Sprintf("servers: {%s}\nflows: {%s}", strings.Join(servers, ", "), strings.Join(flows, ", "))
}

func must[T any](value T, err error) T {
	if err != nil {
		panic(err)
	}
	return value
}

func builderOf(t *testing.T, text string) *builder {
	t.Helper()
	network, err := schema.Parse(t.Context(), "net.nc.yaml", []byte(text))
	if err != nil {
		t.Fatal(err)
	}
	return newBuilder(&project.Spec{File: "net.nc.yaml", Network: network, Rules: rules.All()}, checker.Options{})
}

func expect[T any](t *testing.T, what string, got, want T) {
	t.Helper()
	if diff := cmp.Diff(want, got); diff != "" {
		t.Errorf("%s (-want +got):\n%s", what, diff)
	}
}

func verdictOf(doc *document) []string {
	return []string{doc.Verdict[0].Value, doc.Verdict[1].Value, doc.Verdict[2].Value}
}

func TestExamplesGiveTheSameBytesOnAnyNumberOfCores(t *testing.T) {
	files := must(filepath.Glob("../../../../examples/*.nc.*"))
	if len(files) == 0 {
		t.Fatal("no examples")
	}
	defer runtime.GOMAXPROCS(runtime.GOMAXPROCS(0))
	for _, file := range files {
		render := func(cores int) []byte {
			runtime.GOMAXPROCS(cores)
			spec := &project.Spec{File: file, Network: must(schema.Load(t.Context(), file)), Rules: rules.All()}
			return must(Render(t.Context(), spec, checker.Options{}, "test"))
		}
		if !bytes.Equal(render(1), render(4)) {
			t.Errorf("%s gives two different pages", file)
		}
	}
}

func TestFindingsAreThoseOfCheck(t *testing.T) {
	b := builderOf(t, cell)
	doc := must(b.build(t.Context()))
	want := must(checker.Check(t.Context(), b.network, rules.All(), checker.Options{}))
	expect(t, "verdict", verdictOf(doc), []string{"1 error", "Proved stable", "1 may be exceeded"})
	if len(doc.Findings) != 1 || len(want) != 1 {
		t.Fatalf("the page has %d findings and check %d; want 1", len(doc.Findings), len(want))
	}
	got := doc.Findings[0]
	expect(t, "message", got.Message, want[0].Message)
	expect(t, "first cause", got.Notes[0].Message, want[0].Related[0].Message)
	expect(t, "first fix", got.Fixes[0], want[0].Fixes[0].Message)
	expect(t, "subject", doc.Flows[*got.Flow].Name+" "+got.Quantity, "control delay")
}

func TestBlownBudgetShowsWithoutItsFinding(t *testing.T) {
	b := builderOf(t, cell)
	setSeverity(b, "flow-delay", checker.Off)
	doc := must(b.build(t.Context()))
	expect(t, "verdict", verdictOf(doc), []string{"None", "Proved stable", "1 may be exceeded"})
	expect(t, "over", doc.Flows[1].Delay.Budget.Over, true)
}

func TestNothingIsProvedOfWhatIsNotModelled(t *testing.T) {
	b := builderOf(t, ring(3))
	b.network.Unmodelled = []schema.Problem{{Message: "a shaper"}}
	doc := must(b.build(t.Context()))
	expect(t, "stability", doc.Verdict[1].Value, "Stable as modelled")
	expect(t, "last tile", doc.Verdict[len(doc.Verdict)-1].Title, "Not modelled")
}

func TestCurvesAreNeverBelowTheBounds(t *testing.T) {
	b := builderOf(t, cell)
	doc := must(b.build(t.Context()))
	factors := b.factors(b.headroom.Stability.Factor)
	expect(t, "today's factor", factors[doc.Sweep.Today], 1)
	for k, factor := range factors {
		for i, want := range must(checker.AnalyzeAt(t.Context(), b.network, factor, checker.Options{})).Flows {
			for got, bound := range map[number]float64{doc.Flows[i].Delay.Curve[k]: want.Delay.Value, doc.Flows[i].Backlog.Curve[k]: want.Backlog.Value} {
				if float64(got) < bound || float64(got) > bound*1.0001 {
					t.Errorf("flow %d at factor %v: the curve has %v for %v", i, factor, got, bound)
				}
			}
		}
	}
}

func TestSharesAddUp(t *testing.T) {
	for _, f := range must(builderOf(t, ring(12)).build(t.Context())).Flows {
		total := 0.0
		for _, s := range f.Delay.Blame.Shares {
			total += float64(s.Percent)
		}
		if len(f.Delay.Blame.Shares) != mostShares+1 || math.Abs(total-100) > 0.5 {
			t.Errorf("%s's shares are %v", f.Name, f.Delay.Blame.Shares)
		}
	}
}

func TestUnboundedFlowsNameTheirCause(t *testing.T) {
	doc := must(builderOf(t, overloaded).build(t.Context()))
	expect(t, "verdict", verdictOf(doc), []string{"1 error", "Unstable", "1 may be exceeded"})
	expect(t, "cause", doc.Flows[0].Delay.Blame.Cause, "There is no finite bound, because s1 is overloaded.")

	b := builderOf(t, ring(10))
	b.options.Method = checker.SD
	doc = must(b.build(t.Context()))
	expect(t, "stability", doc.Verdict[1].Value, "Not proved stable")
	expect(t, "cause", doc.Flows[0].Delay.Blame.Cause, "There is no finite bound, because "+b.analysis.Causes[0].Reason+".")
}

func TestWhatIsLeftOutIsSaid(t *testing.T) {
	b := builderOf(t, cell)
	b.scope = scope{flows: 2, boxes: 3, blamed: 1, detailed: 1}
	doc := must(b.build(t.Context()))
	expect(t, "flows", []string{doc.Flows[0].Name, doc.Flows[1].Name}, []string{"video", "control"})
	expect(t, "blamed", []bool{doc.Flows[0].Delay.Blame != nil, doc.Flows[1].Delay.Blame != nil}, []bool{false, true})
	expect(t, "verdict", verdictOf(doc), []string{"1 error", "Proved stable", "1 may be exceeded"})
	expect(t, "boxes", len(doc.Drawing.Boxes), 3)
	said := string(must(json.Marshal(doc.Omissions)))
	for _, topic := range []string{"headroom", "2 flows", "findings", "3 boxes", "blame", "each hop", "plot"} {
		if !strings.Contains(said, topic) {
			t.Errorf("%s has nothing on %q", said, topic)
		}
	}
}
