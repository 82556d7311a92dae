package checker_test

import (
	"fmt"
	"math"
	"math/rand/v2"
	"slices"
	"strings"
	"testing"

	"nclint/checker"
	"nclint/rules"
	"nclint/schema"
)

func check(t testing.TB, spec string) []checker.Finding {
	t.Helper()
	findings, err := checker.Check(t.Context(), parse(t, spec), rules.All(), checker.Options{})
	if err != nil {
		t.Fatal(err)
	}
	return findings
}

// budgeted gives every flow a delay budget, and every server a buffer, near its bound.
func budgeted(t *testing.T, d draft, random *rand.Rand) draft {
	t.Helper()
	bounds := analyze(t, d.String(), checker.Best)
	around := func(name string) float64 {
		return min(bounds.value(name), 1e12) * []float64{0.6, 0.95, 1 - 1e-7, 1, 1 + 1e-7, 1.05, 2, 2}[random.IntN(8)]
	}
	d = d.clone()
	for i, flow := range d.flows {
		d.flows[i].extra += fmt.Sprintf(", budget: {delay: %gs}", around("delay "+flow.name))
	}
	for j, server := range d.servers {
		d.servers[j].extra += fmt.Sprintf(", buffer: %gb", around("server "+server.name))
	}
	return d
}

func TestCheckFindsWhatTheFullAnalysisDoes(t *testing.T) {
	budgetRules := slices.DeleteFunc(rules.All(), func(r checker.Rule) bool { return r.Name != "flow-delay" && r.Name != "server-buffer" })
	forSeeds(t, 25, func(t *testing.T, random *rand.Rand) {
		spec := budgeted(t, anyKind(random), random).String()
		network, full := parse(t, spec), analyze(t, spec, checker.Best)
		var want, got []string
		expect := func(subject string, bound checker.Bound, budget float64) {
			if bound.Value > budget*(1+1e-9) {
				want = append(want, fmt.Sprint(subject, " ", bound.Value))
			}
		}
		for j, server := range network.Servers {
			expect("server "+server.Name, full.Servers[j].Backlog, server.Buffer.Value)
		}
		for i, flow := range network.Flows {
			expect("flow "+flow.Name, full.Flows[i].Delay, flow.Budget.Delay.Value)
		}
		findings, err := checker.Check(t.Context(), network, budgetRules, checker.Options{})
		if err != nil {
			t.Fatal(err)
		}
		for _, finding := range findings {
			got = append(got, fmt.Sprint(finding.Subject, " ", finding.Measure))
		}
		if !slices.Equal(got, want) {
			t.Errorf("got %v, want %v:\n%s", got, want, spec)
		}
	})
}

func apply(t *testing.T, spec string, fix checker.Fix) string {
	t.Helper()
	var edits []schema.Edit
	for _, edit := range fix.Edits {
		edits = append(edits, schema.Edit(edit))
	}
	changed, err := schema.ApplyEdits([]byte(spec), edits)
	if err != nil {
		t.Fatal(err)
	}
	return string(changed)
}

// failures are the findings of severity error, without their costly fixes.
func failures(t *testing.T, spec string) map[string]bool {
	t.Helper()
	failed := map[string]bool{}
	_, err := checker.Check(t.Context(), parse(t, spec), rules.All(), checker.Options{Silence: func(f checker.Finding) bool {
		if f.Severity == checker.Error {
			failed[f.Rule+" "+f.Subject] = true
		}
		return true
	}})
	if err != nil {
		t.Fatal(err)
	}
	return failed
}

// requireFixesWork applies each fix to the text, checks again, and counts the
// fixes by rule.
func requireFixesWork(t *testing.T, spec string, counts map[string]int) {
	t.Helper()
	before := failures(t, spec)
	for _, finding := range check(t, spec) {
		if len(finding.Fixes) > 3 {
			t.Errorf("%s has %d fixes", finding.Message, len(finding.Fixes))
		}
		for k, fix := range finding.Fixes {
			counts[finding.Rule]++
			if fix.Edits[0].Span == finding.Span && finding.Goal.Budget != nil && k != len(finding.Fixes)-1 {
				t.Errorf("%q is not the last fix", fix.Message)
			}
			after := failures(t, apply(t, spec, fix))
			if after[finding.Rule+" "+finding.Subject] {
				t.Fatalf("%q does not clear %q:\n%s", fix.Message, finding.Message, spec)
			}
			for failure := range after {
				if !before[failure] && !strings.Contains(fix.Message, "; ") {
					t.Fatalf("%q does not say that it brings on %s:\n%s", fix.Message, failure, spec)
				}
			}
		}
	}
}

func TestFixesClearTheirFindings(t *testing.T) {
	counts := map[string]int{}
	forSeeds(t, 20, func(t *testing.T, random *rand.Rand) {
		d := budgeted(t, anyKind(random), random)
		if random.IntN(4) == 0 {
			d.flows[0].rate = math.Ceil(d.flows[0].rate + d.servers[0].rate)
			d.flows[0].pieces = ""
		}
		requireFixesWork(t, d.String(), counts)
	})
	requireFixesWork(t, ring(5, 1, 4).at(0.7).String(), counts)
	requireFixesWork(t, `
scheduler: priority
overhead: 20B
nodes: {é: {}, sw: {latency: 20us}, b: {}, c: {}}
links: [{between: [é, sw], rate: &fast 100Mbps}, {between: [c, sw], rate: *fast}, {between: [sw, b], rate: 10Mbps}]
flows:
  lâte: {from: é, to: b, period: 2ms, max_packet: 200B, priority: 1, budget: {delay: 2ms}}
  bulk: {from: c, to: b, period: 5ms, jitter: 4ms, max_packet: 1500B, priority: 2, budget: {delay: 2.6ms}}`, counts)
	for _, rule := range []string{"flow-delay", "server-buffer", "local-stability", "global-stability"} {
		if counts[rule] == 0 {
			t.Errorf("no fix for %s was tried", rule)
		}
	}
}

// Most of a bound by staircases can be a constant, which no value of the spec accounts for.
func TestCausesAgreeWithExplain(t *testing.T) {
	const spec = `
scheduler: priority
overhead: 20B
nodes: {plc: {}, camera: {}, sw: {latency: 5us}, arm: {}}
links: [{between: [plc, sw], rate: 1Gbps}, {between: [camera, sw], rate: 1Gbps}, {between: [sw, arm], rate: 100Mbps}]
flows:
  status: {from: plc, to: arm, period: 10ms, max_packet: 300B, priority: 2, budget: {delay: 500us}}
  control: {from: plc, to: arm, period: 1ms, max_packet: 128B, priority: 6}
  video: {from: camera, to: arm, period: 5ms, packets: 8, max_packet: 1500B, priority: 5}`
	explained, err := checker.Explain(t.Context(), parse(t, spec), []checker.Target{{Kind: checker.FlowDelay}}, checker.Options{})
	if err != nil {
		t.Fatal(err)
	}
	want := fmt.Sprintf("accounts for %.0f%%", 100*explained[0].Shares[0].Value/explained[0].Bound.Value)
	if got := check(t, spec)[0].Related[0].Message; !strings.Contains(got, want) {
		t.Errorf("got %q, want %q", got, want)
	}
}
