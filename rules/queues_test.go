package rules_test

import (
	"strings"
	"testing"

	"github.com/google/go-cmp/cmp"

	"nclint/checker"
	"nclint/rules"
	"nclint/schema"
)

// onPorts has links of 100Mbps from a over s to b, on which 125B take 10 us.
func onPorts(settings string, flows ...string) string {
	return `scheduler: priority
overhead: 0
nodes: {a: {}, s: {}, b: {}}
links: [{between: [a, s], rate: 100Mbps}, {between: [s, b], rate: 100Mbps}]
` + settings + "\nflows:\n  " + strings.Join(flows, "\n  ")
}

const (
	frames = "max_packet: 125B, min_packet: 125B"
	cyclic = "clock: {precision: 1us}\nqueues: {6: {cqf: 100us}}"
	// With shaper, shaped takes 20 to 80 + 80 + 20 us, and its queue holds two frames.
	shaper = "background: {max_packet: 1000B}\nqueues: {6: {idle_slope: 25Mbps, buffer: 500B}}"
	shaped = "f: {path: [a, s], priority: 6, rate: 10Mbps, burst: 500B, max_packet: 250B, min_packet: 250B, budget: {jitter: 160us}}"
)

func sending(rate string) string {
	return "f: {path: [a, s], priority: 6, rate: " + rate + ", burst: 125B, " + frames + ", budget: {delay: 1s}}"
}

func periodic(path, packets string) string {
	return "f: {path: " + path + ", priority: 6, period: 1ms, packets: " + packets + ", " + frames + ", budget: {delay: 1s}}"
}

func TestFindingsOfQueues(t *testing.T) {
	for _, test := range []struct {
		name, spec string
		// at is the text that the one finding covers, and says are parts of its message and help.
		rule, at string
		says     []string
	}{
		{name: "bounds that just fit", spec: onPorts(shaper, shaped)},
		{"jitter", onPorts(shaper, strings.Replace(shaped, "160us", "159us", 1)), "flow-jitter", "159us", []string{"f's jitter", "160 us", "--quantity jitter"}},
		{"jitter without min_packet", onPorts("", "f: {path: [a, s], period: 1ms, max_packet: 125B, budget: {jitter: 9us}}"),
			"flow-jitter", "9us", []string{"10 us", "without a `min_packet`"}},
		{"a queue's buffer", onPorts(strings.Replace(shaper, "500B}", "499B}", 1), shaped), "server-buffer", "499B", []string{"queue 6 of a->s", "500 B", "--queue"}},
		{"a buffer for the background", onPorts("background: {max_packet: 125B}\nqueues: {0: {buffer: 1GB}}", sending("1Mbps")),
			"server-buffer", "1GB", []string{"queue 0 of a->s", "no finite bound", "remove this buffer, or declare that traffic as flows"}},

		{name: "below the idle slope", spec: onPorts("queues: {6: {idle_slope: 20Mbps}}", sending("19.9Mbps"))},
		{"at the idle slope", onPorts("queues: {6: {idle_slope: 20000kbps}}", sending("20Mbps")), "utilization", "20000kbps", []string{"queue 6 of a->s", "nothing is spare"}},
		{"over the idle slope", onPorts("queues: {6: {idle_slope: 20Mbps}}", sending("24Mbps")),
			"local-stability", "20Mbps", []string{"queue 6 of a->s", "over its idle_slope of 20Mbps", "raise the idle_slope above 24 Mbps"}},
		{"over its turns", onPorts("background: {max_packet: 125B, priority: 5}\nqueues: {6: {quantum: 125B}, 5: {quantum: 375B}}", sending("30Mbps")),
			"local-stability", "6", []string{"send 30 Mbps, over the 25 Mbps that its turns guarantee"}},
		{"over what is left", onPorts("background: {max_packet: 125B, priority: 7}\nqueues: {7: {idle_slope: 80Mbps}, 6: {buffer: 1GB}}", sending("30Mbps")),
			"local-stability", "6", []string{"send 30 Mbps, over the 20 Mbps that higher queues leave"}},
		{"starved", onPorts("background: {max_packet: 1500B, priority: 6}", sending("1Mbps")), "local-stability", "1500B", []string{"starved by the background in queue 6"}},

		{name: "a full last slot", spec: onPorts(cyclic, periodic("[a, s]", "10"))},
		{"an overfull slot", onPorts(cyclic, periodic("[a, s]", "11")), "cqf-slot", "100us", []string{"queue 6 of a->s", "110 us", "its slot of 100us"}},
		{name: "a slot with time to spare for the next", spec: onPorts(cyclic, periodic("[a, s, b]", "9"))},
		{"a slot without", onPorts(cyclic, periodic("[a, s, b]", "10")), "cqf-slot", "100us", []string{"queue 6 of a->s", "takes 100 us", "the 99 us"}},
	} {
		t.Run(test.name, func(t *testing.T) {
			network, err := schema.Parse(t.Context(), "a.nc.yaml", []byte(test.spec))
			if err != nil {
				t.Fatal(err)
			}
			findings, err := checker.Check(t.Context(), network, rules.All(), checker.Options{Silence: func(f checker.Finding) bool { return f.Severity < checker.Error && f.Rule != test.rule }})
			if err != nil {
				t.Fatal(err)
			}
			requireOnly(t, findings, test.spec, test.rule, test.at, test.says)
		})
	}
}

func TestPoliciesSeeQueues(t *testing.T) {
	spec := onPorts(shaper+`
clock: {precision: 1us}
ports: {s->b: {queues: {7: {cqf: 500us}, 3: {weight: 2, ats: true}, 1: {quantum: 125B, preemptable: true}, 0: {preemptable: true}}}}`, shaped,
		"c: {path: [s, b], priority: 7, period: 1ms, "+frames+"}",
		"w: {path: [s, b], priority: 3, period: 1ms, "+frames+"}",
		"q: {path: [s, b], priority: 1, period: 1ms, "+frames+"}")
	for constraints, want := range map[string][]string{
		`queues: "a->s/6": {server: "a->s", priority: 6, idle_slope_bps: >24.9e6 & <25.1e6, buffer_bits: >3999 & <4001, ats: false, weight: null}`: nil,
		`queues: "a->s/6": {utilization: >0.39 & <0.41, delay_seconds: >179e-6 & <181e-6, backlog_bits: >3999 & <4001}`:                            nil,
		`queues: "a->s/6": {max_credit_bits: >1999 & <2001, min_credit_bits: > -1501 & < -1499}`:                                                   nil,
		`queues: {"s->b/7": cqf_seconds: 0.0005, "s->b/3": {weight: 2, ats: true}, "s->b/1": {quantum_bits: 1000, preemptable: true}}`:             nil,
		`flows: f: {jitter_seconds: >159e-6 & <161e-6, min_delay_seconds: >19e-6 & <21e-6}`:                                                        nil,

		`queues: [=~"/[67]$"]: idle_slope_bps: !=null`: {"queues s->b/7 idle_slope_bps"},
		`queues: "a->s/6": max_credit_bits: <2000`:     {"queues a->s/6 max_credit_bits"},
		`queues: [=~"^a"]: delay_seconds: <1`:          {"queues a->s/0 delay_seconds"},
	} {
		findings, err := police(t, spec, constraints)
		var got []string
		for _, finding := range findings {
			got = append(got, finding.Subject)
		}
		if diff := cmp.Diff(want, got); err != nil || diff != "" {
			t.Errorf("%s: %v\n%s", constraints, err, diff)
		}
	}
}

// requireOnly wants one finding of a rule, at some text of the spec, or none if there is no rule.
func requireOnly(t *testing.T, findings []checker.Finding, spec, rule, text string, says []string) {
	t.Helper()
	if rule == "" && len(findings) == 0 {
		return
	}
	if len(findings) != 1 || findings[0].Rule != rule {
		t.Fatalf("got %+v, want only %q", findings, rule)
	}
	f := findings[0]
	if at := strings.Split(spec, "\n")[f.Span.Line-1][f.Span.Column-1 : f.Span.EndColumn-1]; at != text {
		t.Errorf("the finding is at %q, want %q", at, text)
	}
	for _, part := range says {
		if said := f.Message + "; " + f.Help; !strings.Contains(said, part) {
			t.Errorf("%q lacks %q", said, part)
		}
	}
}
