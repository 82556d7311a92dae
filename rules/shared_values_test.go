package rules_test

import (
	"slices"
	"strings"
	"testing"

	"github.com/google/go-cmp/cmp"

	"nclint/checker"
	"nclint/rules"
	"nclint/schema"
)

func errorsOf(t *testing.T, spec string, all []checker.Rule, options checker.Options) []checker.Finding {
	t.Helper()
	network, err := schema.Parse(t.Context(), "a.nc.yaml", []byte(spec))
	if err != nil {
		t.Fatal(err)
	}
	findings, err := checker.Check(t.Context(), network, all, options)
	if err != nil {
		t.Fatal(err)
	}
	return slices.DeleteFunc(findings, func(f checker.Finding) bool { return f.Severity < checker.Error })
}

// outline gives each finding's subject, and then which of the words its related places mention.
func outline(findings []checker.Finding, words ...string) []string {
	var lines []string
	for _, f := range findings {
		line := f.Rule + ": " + f.Subject
		for _, word := range words {
			if slices.ContainsFunc(f.Related, func(r checker.Related) bool { return strings.Contains(r.Message, word) }) {
				line += ", " + word
			}
		}
		lines = append(lines, line)
	}
	return lines
}

func TestOneValueGivesOneFinding(t *testing.T) {
	flows := []string{
		"f: {path: [a, s], priority: 6, period: 1ms, packets: 11, max_packet: 125B, budget: {delay: 1s}}",
		"g: {path: [s, b], priority: 6, period: 1ms, packets: 15, max_packet: 150B, budget: {delay: 1s}}",
	}
	for rule, settings := range map[string]string{
		"local-stability": "queues: {6: {idle_slope: 10Mbps}}",
		"cqf-slot":        cyclic,
		"gate-window":     "gates: {entries: [{open: [6], for: 9us}, {open: [], for: 1us}]}",
	} {
		known := checker.Options{Silence: func(f checker.Finding) bool { return f.Subject == "queue s->b/6" }}
		mild, worst := rule+": queue a->s/6, f's delay", rule+": queue s->b/6, g's delay"
		for _, test := range []struct {
			ports   string
			options checker.Options
			want    []string
		}{
			{want: []string{rule + ": queue s->b/6, queue 6 of a->s, f's delay, g's delay"}},
			{ports: "s->b: {ignore: [" + rule + "]}", want: []string{mild, "flow-delay: flow g"}},
			{ports: "a->s: {ignore: [" + rule + "]}", want: []string{worst, "flow-delay: flow f"}},
			{options: known, want: []string{mild, "flow-delay: flow g"}},
			{ports: "s->b: {" + settings[strings.LastIndex(settings, "\n")+1:] + "}", want: []string{mild, worst}},
		} {
			findings := errorsOf(t, onPorts(settings+"\nports: {"+test.ports+"}", flows...), rules.All(), test.options)
			if diff := cmp.Diff(test.want, outline(findings, "queue 6 of a->s", "f's delay", "g's delay")); diff != "" {
				t.Errorf("%s with %q (-want +got):\n%s", rule, test.ports, diff)
			}
		}
	}
}

func TestBothDirectionsOfALinkGiveOneFinding(t *testing.T) {
	spec := onPorts("", "f: {path: [a, s], rate: 110Mbps, burst: 1kB, "+frames+"}", "g: {path: [s, a], rate: 120Mbps, burst: 1kB, "+frames+"}")
	got := outline(errorsOf(t, spec, rules.All(), checker.Options{}), "a->s is overloaded")
	if diff := cmp.Diff([]string{"local-stability: server s->a, a->s is overloaded"}, got); diff != "" {
		t.Errorf("-want +got:\n%s", diff)
	}
}

// a->s needs 60 of its 50 us, and s->a 115 of its 100: less over, but more to add.
func TestASharedSlotIsMendedForTheQueueThatLacksMost(t *testing.T) {
	spec := onPorts("clock: {precision: 50us}\nqueues: {6: {cqf: 100us}}",
		"f: {path: [a, s, b], priority: 6, period: 10ms, max_packet: 750B}", "g: {path: [s, a], priority: 6, period: 10ms, max_packet: 11500bit}")
	findings := errorsOf(t, spec, rules.All(), checker.Options{})
	if len(findings) != 1 || len(findings[0].Fixes) == 0 || findings[0].Subject != "queue s->a/6" {
		t.Fatalf("got %+v, want one finding of s->a, with a fix", findings)
	}
	mended := strings.Replace(spec, "100us", findings[0].Fixes[0].Edits[0].Text, 1)
	if left := errorsOf(t, mended, rules.All(), checker.Options{}); len(left) > 0 {
		t.Errorf("after %q, got %+v", findings[0].Fixes[0].Message, left)
	}
}

func TestAMethodThatCannotCrossSaysWhatToChange(t *testing.T) {
	findings := errorsOf(t, onPorts("queues: {6: {ats: true}}", sending("1Mbps")), rules.All(), checker.Options{Method: checker.TD})
	if len(findings) != 2 || !strings.HasSuffix(findings[1].Help, "methods best, tfa and lp can, so write one of them as the config's `method`") {
		t.Errorf("got %+v", findings)
	}
}

func TestAMarginThatAQueueLacksIsNotBlamedOnItsPort(t *testing.T) {
	margin := slices.DeleteFunc(rules.All(), func(rule checker.Rule) bool { return rule.Name != "stability-margin" })
	margin[0].Severity = checker.Error
	for spec, want := range map[string]string{
		onPorts("queues: {6: {idle_slope: 20Mbps}}", sending("19Mbps")): "a queue of a->s cannot keep up",
		onPorts("queues: {6: {buffer: 1MB}}", sending("95Mbps")):        "a->s is full",
	} {
		if got := errorsOf(t, spec, margin, checker.Options{}); len(got) != 1 || !strings.HasSuffix(got[0].Message, "past that, "+want) {
			t.Errorf("got %+v, want %q", got, want)
		}
	}
}
