package rules_test

import (
	"errors"
	"fmt"
	"slices"
	"strings"
	"testing"

	"github.com/google/go-cmp/cmp"

	"nclint/checker"
	"nclint/rules"
	"nclint/schema"
)

// lint gives each finding as "line:column severity rule: message", followed by
// its related places if it is about stability. The rules that most short specs
// would break run only if they are given a severity.
func lint(t *testing.T, spec string, severities map[string]checker.Severity) []string {
	t.Helper()
	all := slices.DeleteFunc(rules.All(), func(rule checker.Rule) bool {
		_, asked := severities[rule.Name]
		return !asked && (rule.Name == "missing-overhead" || rule.Name == "transit-station")
	})
	for k, rule := range all {
		if severity, ok := severities[rule.Name]; ok {
			all[k].Severity = severity
		}
	}
	var findings []checker.Finding
	network, err := schema.Parse(t.Context(), "a.nc.yaml", []byte(strings.TrimPrefix(spec, "\n")))
	if invalid := (*schema.InvalidError)(nil); errors.As(err, &invalid) {
		findings = rules.Invalid(invalid)
	} else if findings, err = checker.Check(t.Context(), network, all, checker.Options{}); err != nil {
		t.Fatal(err)
	}
	var lines []string
	for _, f := range findings {
		lines = append(lines, fmt.Sprintf("%d:%d %s %s: %s", f.Span.Line, f.Span.Column, f.Severity, f.Rule, f.Message))
		if f.Help == "" {
			t.Errorf("%q has no help", f.Message)
		}
		if f.Rule == "unused-ignore" {
			lines = append(lines, "  "+f.Help)
		}
		for _, related := range f.Related {
			if f.Rule == "local-stability" || f.Rule == "global-stability" {
				lines = append(lines, fmt.Sprintf("  %d: %s", related.Span.Line, related.Message))
			}
		}
	}
	return lines
}

const overloaded = `
servers:
  a: {rate: 1Mbps}
  b: {rate: 9Mbps}
flows:
  f: {path: [a, b], rate: 2Mbps, burst: 1kB}
  g: {path: [b], rate: 1Mbps, burst: 1kB, budget: {delay: 1s}}`

const (
	overload  = "local-stability: a is overloaded: its flows send 2 Mbps, over its rate of 1Mbps (heaviest: f)"
	unbounded = "g's delay has no finite bound, so its budget of 1s is not guaranteed"
)

const twoWays = `
servers:
  a: {rate: 10bps}
  b: {rate: 10bps}
flows:
  f: {path: [a, b], rate: 2bps, burst: 1b}
  g: {path: [b, a], rate: 2bps, burst: 1b, budget: {delay: 1s}}`

func TestFindings(t *testing.T) {
	tests := []struct {
		name, spec string
		severities map[string]checker.Severity
		want       []string
	}{
		{name: "an invalid spec", spec: "servers: {s: {rate: 1Mbps}}\nflows: {f: {path: [x], rate: 0, burst: 0}}",
			want: []string{`2:20 error schema: unknown server "x"`}},
		{name: "budgets and buffers", spec: `
servers:
  s: {rate: 8Mbps, latency: 1ms, buffer: 2kB}
flows:
  f:
    {path: [s], rate: 4Mbps, burst: 2kB,
     budget: {backlog: 2.4kB, delay: 2999us}}
groups:
  g: {at: s, flows: [f], budget: {backlog: 2KiB}}`,
			want: []string{
				"2:42 error server-buffer: s's backlog reaches 2.5 kB, over its buffer of 2kB (method td)",
				"6:24 error flow-backlog: f's backlog at s reaches 2.5 kB, over its budget of 2.4kB (method td)",
				"6:38 error flow-delay: f's delay reaches 3000 us, over its budget of 2999us (method td)",
				"8:44 error group-backlog: group g's backlog at s reaches 2.442 KiB, over its budget of 2KiB (method td)",
			}},
		{name: "a bound equal to its budget meets it", spec: `
servers: {s: {rate: 0.3Mbps, latency: 0.1s, buffer: 13kb}}
flows: {f: {path: [s], rate: 0.1Mbps, burst: 3kb, budget: {delay: 0.11s}}}`},
		{name: "a bound that is not exact, to the worst destination", spec: `
scheduler: fifo
nodes: {a: {}, near: {}, far: {}}
links: [{between: [a, near], rate: 1Mbps}, {between: [near, far], rate: 1Mbps}]
flows: {f: {from: a, to: [near, far], period: 1s, max_packet: 1kb, budget: {delay: 1.5ms}}}`,
			want: []string{"4:84 error flow-delay: f's delay to far may reach 2 ms, over its budget of 1.5ms (method tfa)"}},
		{name: "one cause gives one finding", spec: overloaded,
			want: []string{"2:13 error " + overload, "  5: f sends 2 Mbps", "  6: " + unbounded}},
		{name: "a cause that is off", spec: overloaded, severities: map[string]checker.Severity{"local-stability": checker.Off},
			want: []string{"6:59 error flow-delay: " + unbounded}},
		{name: "a cause that only warns", spec: overloaded, severities: map[string]checker.Severity{"local-stability": checker.Warning},
			want: []string{"2:13 warning " + overload, "  5: f sends 2 Mbps", "6:59 error flow-delay: " + unbounded}},
		{name: "a cause that is ignored", spec: strings.Replace(overloaded, "1Mbps}", "1Mbps} # nclint:ignore local-stability known", 1),
			want: []string{"6:59 error flow-delay: " + unbounded}},
		{name: "a critical server in a cycle is the one cause", spec: strings.ReplaceAll(twoWays, "10bps", "4bps"),
			want: []string{
				"2:13 error local-stability: a is critical: its flows send exactly its rate of 4bps, so its queue may never empty (heaviest: f and g)",
				"  5: f sends 2 bps", "  6: g sends 2 bps", "  6: " + unbounded,
				"3:13 error local-stability: b is critical: its flows send exactly its rate of 4bps, so its queue may never empty (heaviest: f and g)",
				"  5: f sends 2 bps", "  6: g sends 2 bps",
			}},
		{name: "an unproven cycle, and one after it", spec: `
servers: {a: &s {rate: 100bps}, b: *s, c: *s, d: *s, x: *s, y: *s}
flows:
  f1: &f {path: [a, b, c, d], rate: 15bps, burst: 1b}
  f2: {<<: *f, path: [c, d, a, b]}
  f3: {<<: *f, path: [d, c, b, a]}
  f4: {<<: *f, path: [b, a, d, c, x]}
  f5: {<<: *f, path: [b, d, a, c]}
  f6: {<<: *f, path: [x, y]}
  g: {<<: *f, path: [y, x], budget: {delay: 1s}}`,
			want: []string{
				"1:24 error global-stability: the cycle through a, b, c and d is not proved stable; it is closed by f1, f2, f4 and f5, and a is its busiest server, at 75%",
				"  3: f1 closes the cycle", "  4: f2 closes the cycle", "  6: f4 closes the cycle", "  7: f5 closes the cycle", "  9: " + unbounded,
			}},
		{name: "nearly full, and unused", spec: `
servers: {s: {rate: 100bps}, at90: {rate: 100bps}, spare: {rate: 1bps}}
flows: {f: {path: [s, at90], rate: 90bps, burst: 0}, g: {path: [s], rate: 9.99bps, burst: 0}}`,
			want: []string{
				"1:21 warning utilization: s is loaded to 99.99%, over the limit of 90% (heaviest: f and g)",
				"1:52 warning unused-server: no flow crosses server spare",
			}},
		{name: "an idle direction is not unused", spec: `
nodes: {a: {}, b: {}, c: {}}
links:
  - {between: [a, b], rate: 1Mbps}
  - {between: [b, c], rate: 1Mbps}
flows: {f: {path: [a, b], rate: 1kbps, burst: 10B, max_packet: 20B}}`,
			want: []string{
				"1:23 warning unused-server: no flow crosses node c",
				"4:5 warning unused-server: no flow crosses the link between b and c",
				"5:47 warning burst-below-packet: f's burst of 10B is below its largest packet, of 20B",
			}},
		{name: "overhead on frames of unknown number", spec: `
overhead: 20B
servers: {s: {rate: 1Mbps}}
flows:
  f: &f {path: [s], rate: 1kbps, burst: 100B, max_packet: 100B}
  g: {<<: *f, min_packet: 64B}`,
			want: []string{"4:59 error unmodelled: flow \"f\" pays the overhead as if all its frames were full-size; smaller frames would pay more"}},
		{name: "ignores", spec: `
nodes:
  a: {buffer: 1B} # nclint:ignore server-buffer covers its ports
  b: {} # nclint:ignore server-buffer it sends nothing
links: [{between: [a, b], rate: 1Mbps}]
flows:
  f: {path: [a, b], period: 1s, max_packet: 20B} # nclint:ignore flow-dealy typo`,
			want: []string{
				"3:9 warning unused-ignore: this ignore of server-buffer silences nothing", "  remove it, or move it to the entry that the finding is about",
				"6:50 warning unused-ignore: this ignore of flow-dealy silences nothing", `  there is no such rule; did you mean "flow-delay"?`,
			}},
		{name: "rules that are off by default", spec: strings.ReplaceAll(strings.Replace(twoWays, "1s", "100s", 1), "10bps", "4.5bps"),
			severities: map[string]checker.Severity{"cyclic-dependency": checker.Info, "missing-budget": checker.Info, "stability-margin": checker.Error},
			want: []string{
				"2:13 error stability-margin: rates can grow by a factor of 1.124, short of the required 1.2; past that, a is full",
				"5:3 info missing-budget: flow f has no budget",
				"5:13 info cyclic-dependency: a and b depend on each other in a cycle",
			}},
	}
	for _, test := range tests {
		t.Run(test.name, func(t *testing.T) {
			if diff := cmp.Diff(test.want, lint(t, test.spec, test.severities)); diff != "" {
				t.Errorf("-want +got:\n%s", diff)
			}
		})
	}
}

func TestDelayHelpNamesAMissingField(t *testing.T) {
	const spec = "servers: {s: {rate: 1Mbps%s}}\nflows: {f: {path: [s], period: 1s, max_packet: 1kB, budget: {delay: 1us}%s}}"
	for text, want := range map[string]string{
		fmt.Sprintf(spec, "", ", priority: 7"):                      "its priority has no effect",
		fmt.Sprintf(spec, ", scheduler: priority", ""):              "a `priority` above 0",
		fmt.Sprintf(spec, ", scheduler: priority", ", priority: 7"): "`nclint explain a.nc.yaml --flow f`",
	} {
		network, err := schema.Parse(t.Context(), "a.nc.yaml", []byte(text))
		if err != nil {
			t.Fatal(err)
		}
		findings, err := checker.Check(t.Context(), network, rules.All(), checker.Options{})
		if err != nil || len(findings) == 0 || !strings.HasPrefix(findings[0].Help, want) {
			t.Errorf("%s: got %+v and %v, want the help %q", text, findings, err, want)
		}
	}
}

func TestAllGivesFreshCopies(t *testing.T) {
	isUtilization := func(rule checker.Rule) bool { return rule.Name == "utilization" }
	k := slices.IndexFunc(rules.All(), isUtilization)
	rules.All()[k].Options[0].Value = 0.1
	if got := rules.All()[k].Options[0].Value; got != 0.9 {
		t.Errorf("the default has become %v", got)
	}
}
