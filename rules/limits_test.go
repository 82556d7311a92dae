package rules_test

import (
	"fmt"
	"slices"
	"strings"
	"testing"

	"nclint/checker"
	"nclint/rules"
	"nclint/schema"
)

// meshed writes a spec from links such as "a-b". A frame of 1250B takes 100us on each.
func meshed(links, more string, flows ...string) string {
	var nodes, lines []string
	for link := range strings.FieldsSeq(links) {
		a, b, _ := strings.Cut(link, "-")
		nodes, lines = append(nodes, a, b), append(lines, fmt.Sprintf("  - {between: [%s, %s], rate: 100Mbps}", a, b))
	}
	slices.Sort(nodes)
	spec := fmt.Sprintf("scheduler: priority\noverhead: 0\nnodes: {%s: {forwards: true}}\nlinks:\n%s\n%s\nflows:\n",
		strings.Join(slices.Compact(nodes), ": {forwards: true}, "), strings.Join(lines, "\n"), more)
	for i, flow := range flows {
		if !strings.Contains(flow, "period") {
			flow += ", period: 10ms"
		}
		spec += fmt.Sprintf("  f%d: {max_packet: 1250B, %s}\n", i, flow)
	}
	return spec
}

func findingsOf(t *testing.T, spec string) []checker.Finding {
	t.Helper()
	network, err := schema.Parse(t.Context(), "a.nc.yaml", []byte(spec))
	if err != nil {
		t.Fatal(err)
	}
	findings, err := checker.Check(t.Context(), network, rules.All(), checker.Options{})
	if err != nil {
		t.Fatal(err)
	}
	return findings
}

func TestDeadlinesMemoriesAndFailures(t *testing.T) {
	const triangle, diamond = "a-b a-c c-b", "a-b a-c c-b a-d d-b"
	guarded := func(delay string) string { return "from: a, to: b, budget: {failures: 1, delay: " + delay + "}" }
	memory := func(size string) string {
		return strings.Replace(meshed("a-b a-c", "", "from: a, to: [b, c]"), "a: {", "a: {memory: "+size+", ", 1)
	}
	tests := map[string]struct {
		spec string
		want []string
	}{
		"a deadline":     {meshed("a-b b-c", "", "from: a, to: [b, c], budget: {delay_to: {b: 90us, c: 200us}}"), []string{"f0's delay to b may reach 100 us"}},
		"a lax deadline": {meshed("a-b", "", "from: a, to: b, budget: {delay: 1ms, delay_to: {b: 2ms}}"), []string{"delay budget to b changes no bound"}},
		"enough memory":  {memory("2600B"), nil},
		"little memory":  {memory("2000B"), []string{"a's backlog may reach 2500 B, over its memory"}},
		"survived":       {meshed(triangle, "", guarded("200us")), nil},
		"late":           {meshed(triangle, "", guarded("150us")), []string{"without link a<->b, f0's delay may reach 200 us"}},
		"late to one end": {
			meshed(triangle, "", "from: a, to: [b, c], budget: {failures: 1, delay_to: {c: 150us}}"), []string{"without link a<->c, f0's delay to c may reach 200 us"},
		},
		"no other route": {meshed("a-c c-b", "", guarded("1ms")), []string{"without link a<->c, f0 is lost"}},
		"an ignored link hides no other": {
			strings.Replace(meshed("a-c c-b", "", guarded("1ms")), "100Mbps", "100Mbps, ignore: [link-failure one port]", 1), []string{"without link c<->b, f0 is lost"},
		},
		"replicas share a link": {meshed("s-a "+triangle, "", "replicas: [[s, a, b], [s, a, c, b]], budget: {failures: 1}"), []string{"without link s<->a, f0 is lost"}},
		"an idle port's settings": {
			meshed(triangle, "ports: {c->b: {latency: 1ms}}", guarded("1ms")), []string{"without link a<->b, f0's delay may reach 1.2 ms"},
		},
		"an idle queue on a detour": {
			meshed(triangle, "ports: {c->b: {queues: {5: {idle_slope: 1Mbps}}}}", guarded("1ms")), []string{"c->b's queue 5 changes no bound"},
		},
		"a refused detour": {
			meshed(triangle, "ports: {c->b: {queues: {0: {weight: 1}, 1: {weight: 1}}}}", guarded("1ms")), []string{"the network is refused: flow \"f0\" needs min_packet"},
		},
		"another flow's detour": {
			meshed(triangle, "", "from: a, to: b", "replicas: [[a, c], [a, b, c]], budget: {failures: 1, delay: 10ms}", "path: [c, b], budget: {delay: 150us, failures: 1}"),
			[]string{"without link a<->b, f2's delay may reach 200 us", "without link c<->b, f2 is lost"},
		},
		"an overloaded detour": {
			meshed(triangle, "", "from: a, to: b, period: 150us", "from: c, to: b, period: 150us, budget: {failures: 1}"),
			[]string{"without link a<->b, the network is not proved stable: c->b is overloaded", "without link c<->b, the network is not proved stable: a->b is overloaded"},
		},
		"each tie holds":  {meshed(diamond, "", guarded("200us")), nil},
		"one tie is slow": {meshed(diamond, "ports: {d->b: {latency: 1ms}}", guarded("1ms")), []string{"may reach 1.2 ms"}},
		"many ties hold":  {meshed(diamond, "", append(slices.Repeat([]string{"from: a, to: b"}, 5), guarded("2ms"))...), nil},
		"many ties are undecided": {
			meshed("s-a "+diamond+" s-e e-f f-g g-b", "", append(slices.Repeat([]string{"from: s, to: b"}, 5), "from: s, to: b, budget: {failures: 1, delay: 1ms}")...),
			[]string{"cannot tell"},
		},
	}
	for name, test := range tests {
		t.Run(name, func(t *testing.T) {
			findings := findingsOf(t, test.spec)
			var got []string
			for _, f := range findings {
				got = append(got, f.Message)
				for _, fix := range f.Fixes {
					requireCleared(t, test.spec, f, fix)
				}
			}
			missing := slices.ContainsFunc(test.want, func(want string) bool { return !strings.Contains(strings.Join(got, "\n"), want) })
			if missing || len(got) != len(test.want) {
				t.Errorf("got %q, want %q", got, test.want)
			}
		})
	}
}

func requireCleared(t *testing.T, spec string, finding checker.Finding, fix checker.Fix) {
	t.Helper()
	var edits []schema.Edit
	for _, edit := range fix.Edits {
		edits = append(edits, schema.Edit(edit))
	}
	fixed, err := schema.ApplyEdits([]byte(spec), edits)
	if err != nil {
		t.Fatal(err)
	}
	for _, left := range findingsOf(t, string(fixed)) {
		if left.Rule == finding.Rule && left.Subject == finding.Subject {
			t.Errorf("after %q: %s", fix.Message, left.Message)
		}
	}
}

func TestPoliciesSeeNodesDestinationsAndFailures(t *testing.T) {
	spec := meshed("a-b a-c c-b", "", "from: a, to: b, budget: {failures: 1, delay_to: {b: 1ms}}")
	for constraint, want := range map[string]string{
		"nodes: a: backlog_bits: <100":                               "backlog_bits is 10000",
		"flows: f0: destinations: b: delay_budget_seconds: <0.00001": "0.001",
		"flows: f0: failure_delay_seconds: <0.00015":                 "is 0.0002",
	} {
		if findings, err := police(t, spec, constraint); err != nil || len(findings) != 1 || !strings.Contains(findings[0].Message, want) {
			t.Errorf("%s: got %v, %v; want %q", constraint, findings, err, want)
		}
	}
}
