package checker_test

import (
	"slices"
	"strings"
	"testing"

	"nclint/checker"
)

func TestFixesForGatesClearTheirFindings(t *testing.T) {
	const (
		// f joins the queue of s->b at 10, and needs it until 20.
		early = "offset: 9.9us, " + snug
		later = "open the gates 100ns later: move s->b to offset "
		widen = "widen that window of s->b by 100ns, and shorten the next entry by as much"
	)
	within := func(delay, path string) string {
		return strings.Replace(sent("f", path, "0"), "}", ", budget: {delay: "+delay+"}}", 1)
	}
	f, g := within("20us", "a, s, b"), sent("g", "c, t, d", "0")
	untimed := func(fields string) string { return "f: {path: [s, b], priority: 7, " + small + ", " + fields + "}" }
	for _, test := range []struct {
		name, spec, rule string
		// fixes maps the start of a message to a part of the text that the fix leaves.
		fixes map[string]string
	}{
		{"a window closes too soon", perfectClock + gated("s->b: "+early) + flows(f), "flow-delay", map[string]string{
			later + "10us": "{offset: 10us, " + snug,
			widen:          "offset: 9.9us, entries: [{open: [7], for: 10.1us}, {open: [], for: 989.9us}]",
		}},
		// No entry can give up the time.
		{"the flow is late", perfectClock + gated("s->b: offset: 9.9us, entries: [{open: [7], for: 10us}, {open: [], for: 50ns}, {open: [], for: 989.95us}]") + flows(f),
			"flow-delay", map[string]string{"send f 100ns sooner, at offset 999.9us": "offset: 999.9us, period"}},
		{"the port before is late", perfectClock + gated("a->s: offset: 5us, "+snug, "s->b: offset: 14.9us, "+snug) + flows(within("25us", "a, s, b")),
			"flow-delay", map[string]string{"open the gates 100ns sooner: move a->s to offset 4.9us": "offset: 4.9us"}},
		{"all later ports are early", perfectClock + gated("a->s: "+snug, "s->b: "+early, "b->c: offset: 19.9us, "+snug) + flows(within("30us", "a, s, b, c")),
			"flow-delay", map[string]string{later + "10us and b->c to offset 20us": "b->c: {gates: {offset: 20us"}},

		{"ports share a list", perfectClock + gated("t->d: offset: 10us, entries: &list "+snug[len("entries: "):], "s->b: offset: 9.9us, entries: *list") + flows(f, g),
			"flow-delay", map[string]string{later + "10us": "s->b: {gates: {offset: 10us", widen + " (one other port shares this value)": "for: 10.1us"}},

		{"a frame fits no window", gated("s->b: entries: [{open: [7], for: 8us}, {open: [], for: 992us}]") + flows(untimed("period: 10ms")),
			"gate-window", map[string]string{"widen the longest window of queue 7 of s->b by 2us": snug}},
		// 18 Mbps are 90% of a window of 200.
		{"too little open time", gated("s->b: "+tenth) + flows(untimed("rate: 18Mbps, burst: 125B")),
			"local-stability", map[string]string{"widen the longest window of queue 7 of s->b by 100us": "for: 200us}, {open: [0], for: 800us}"}},
		// The window is sure to give 90 of its 100.
		{"a slope reserves too much", "queues: {7: {idle_slope: 95Mbps}}\n" + gated("s->b: "+tenth) + flows(untimed("period: 1ms")),
			"local-stability", map[string]string{"lower the idle_slope of queue 7 of s->b to 90Mbps": "idle_slope: 90Mbps"}},
		// 1.8 Mbps are 90% of a tenth of 20.
		{"a slope reserves too little", "queues: {7: {idle_slope: 10Mbps}}\n" + gated("s->b: "+tenth) + flows(untimed("rate: 1.8Mbps, burst: 125B")),
			"local-stability", map[string]string{"raise the idle_slope of queue 7 of s->b to 20Mbps": "idle_slope: 20Mbps"}},
	} {
		t.Run(test.name, func(t *testing.T) {
			spec := wired("as sb bc ct td") + "overhead: 0\n" + test.spec
			findings := errorsIn(t, spec)
			if len(findings) != 1 || findings[0].Rule != test.rule {
				t.Fatalf("got %+v, want one finding of %s", findings, test.rule)
			}
			fixes := findings[0].Fixes
			for message, part := range test.fixes {
				k := slices.IndexFunc(fixes, func(fix checker.Fix) bool { return strings.HasPrefix(fix.Message, message) })
				if k < 0 {
					t.Errorf("no fix says %q: %v", message, fixes)
				} else if fixed := apply(t, spec, fixes[k]); !strings.Contains(fixed, part) || strings.Contains(fixes[k].Message, "break") {
					t.Errorf("%q should leave %q, and break nothing:\n%s", fixes[k].Message, part, fixed)
				}
			}
			for _, fix := range fixes {
				if left := errorsIn(t, apply(t, spec, fix)); len(left) > 0 != strings.Contains(fix.Message, "break") {
					t.Errorf("after %q: %+v", fix.Message, left)
				}
			}
		})
	}
}
