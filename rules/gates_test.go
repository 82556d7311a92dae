package rules_test

import (
	"slices"
	"strings"
	"testing"

	"nclint/checker"
	"nclint/rules"
	"nclint/schema"
)

func TestFindingsOfGates(t *testing.T) {
	// open gives queue 6 of a->s one window in each 1000 us.
	open := func(fields, window, rest string) string {
		return "ports: {a->s: {gates: {" + fields + "entries: [{open: [6], for: " + window + "}, {open: [], for: " + rest + "}]}}}"
	}
	const timed = "f: {path: [a, s], priority: 6, period: 1ms, offset: 0, " + frames + "}"
	tenth, snug := open("", "100us", "900us"), open("", "10us", "990us")
	for _, test := range []struct {
		name, spec string
		// at is the text that the one finding covers, and says are parts of its message and help.
		rule, at string
		says     []string
	}{
		{name: "a frame just fits", spec: onPorts(snug, sending("0.5Mbps"))},
		{"a window too short", onPorts(open("", "9.999us", "990us"), sending("0.5Mbps")),
			"gate-window", "9.999us", []string{"f's frame of 125B takes 10us", "queue 6 of a->s", "the longest is 9.999us"}},
		{"too short for the overhead", strings.Replace(onPorts(snug, sending("0.5Mbps")), "overhead: 0", "overhead: 20B", 1),
			"gate-window", "10us", []string{"takes 11.6us", "the longest is 10us"}},
		{"never open", onPorts(strings.Replace(tenth, "[6]", "[5]", 1), sending("1Mbps")),
			"gate-window", "entries", []string{"the gate of queue 6 of a->s never opens", "add 6 to the `open`"}},
		{"within the guard band", onPorts(open("guard_band: 120us, ", "100us", "900us"), sending("1Mbps")),
			"gate-window", "100us", []string{"window of 100us", "guard_band of 120us"}},

		{name: "within the open time", spec: onPorts(tenth, sending("9.9Mbps"))},
		{"over the open time", onPorts(tenth, sending("12Mbps")), "local-stability", "entries", []string{"need 12", "open for 10"}},
		{"over what a slope reserves", onPorts(tenth+"\nqueues: {6: {idle_slope: 20Mbps}}", sending("3Mbps")),
			"local-stability", "20Mbps", []string{"send 3 Mbps, over the 2 Mbps", "raise the idle_slope above 30 Mbps"}},
		// Only one frame fits in 19 us.
		{"over what is sure", onPorts(open("", "19us", "981us"), sending("1.5Mbps")),
			"local-stability", "entries", []string{"not proved to keep up", "need 1.5%", "sure to give 1", "state the `clock`"}},
		{"a slope over what is sure", onPorts(tenth+"\nqueues: {6: {idle_slope: 95Mbps}}", sending("1Mbps")),
			"local-stability", "95Mbps", []string{"reserves 9.5%", "sure to give 9"}},
		{name: "an exact schedule", spec: onPorts("clock: {precision: 0}\n"+snug, timed)},
		// At s->b, f and g may then come in either order.
		{"a missed window", onPorts(`clock: {precision: 0}
ports:
  a->s: {gates: {entries: [{open: [6], for: 10us}, {open: [], for: 990us}]}}
  s->b: {gates: {offset: 10us, entries: [{open: [6], for: 0.01ms}, {open: [], for: 486us}, {open: [6], for: 6us}, {open: [], for: 498us}]}}`,
			"f: {path: [a, s, b], priority: 6, period: 1ms, offset: 0, jitter: 100ns, "+frames+"}",
			"g: {path: [s, b], priority: 6, period: 1ms, offset: 506us, max_packet: 75B, min_packet: 75B}"),
			"local-stability", "10us", []string{"f may miss the window from 0", "to 10us of queue 6 of a->s", "as late as 100ns", "closes 100ns too soon"}},
	} {
		t.Run(test.name, func(t *testing.T) {
			network, err := schema.Parse(t.Context(), "a.nc.yaml", []byte(test.spec))
			if err != nil {
				t.Fatal(err)
			}
			findings, err := checker.Check(t.Context(), network, rules.All(), checker.Options{})
			if err != nil {
				t.Fatal(err)
			}
			findings = slices.DeleteFunc(findings, func(f checker.Finding) bool { return f.Severity < checker.Error })
			requireOnly(t, findings, test.spec, test.rule, test.at, test.says)
		})
	}
}
