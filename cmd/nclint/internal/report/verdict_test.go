package report

import (
	"fmt"
	"strings"
	"testing"

	"nclint/checker"
	"nclint/cmd/nclint/internal/lint"
)

// longNames misses one budget, and only after a failure. Its budgets are in several units.
const longNames = `
scheduler: priority
overhead: 0
queues: {5: {idle_slope: 20Mbps, buffer: 8KiB}}
nodes: {line_3_safety_controller: {memory: 2000B}, packaging_robot_gateway: {}, c: {memory: 128KiB}}
links:
  - {between: [line_3_safety_controller, packaging_robot_gateway], rate: 100Mbps}
  - {between: [line_3_safety_controller, c], rate: 100Mbps}
  - {between: [c, packaging_robot_gateway], rate: 100Mbps}
flows:
  emergency_stop_of_line_3:
    {from: line_3_safety_controller, to: packaging_robot_gateway, period: 10ms, priority: 7, max_packet: 1250B, budget: {delay: 150us, jitter: 1ms, failures: 1}}
  video: {from: c, to: packaging_robot_gateway, period: 10ms, packets: 4, priority: 5, max_packet: 1250B, budget: {delay: 5ms, failures: 1}}
`

func setSeverity(b *builder, rule string, severity checker.Severity) {
	for k := range b.spec.Rules {
		if b.spec.Rules[k].Name == rule {
			b.spec.Rules[k].Severity = severity
		}
	}
}

func TestBudgetsTileSaysWhatFailsAndCountsAsCheckDoes(t *testing.T) {
	ignored := strings.Replace(cell, "{delay: 200us}", "{delay: 200us}, ignore: [flow-delay]", 1)
	met := strings.Replace(cell, "200us", "1s", 1)
	const off = "The config turns off or replaces the rule for "
	for name, test := range map[string]struct {
		spec     string
		severity checker.Severity
		want     string
	}{
		"an error":       {cell, checker.Error, "bad: 1 may be exceeded; control's delay; 3 of 4 guaranteed"},
		"a warning":      {cell, checker.Warning, "doubtful: 1 may be exceeded; control's delay; 3 of 4 guaranteed"},
		"ignored":        {ignored, checker.Error, "doubtful: 1 may be exceeded; control's delay; 3 of 4 guaranteed"},
		"off":            {cell, checker.Off, "doubtful: 1 may be exceeded; control's delay; 2 of 4 guaranteed; " + off + "1 more."},
		"off, and met":   {met, checker.Off, "doubtful: 2 not guaranteed; 2 of 4 guaranteed; " + off + "2 more."},
		"met":            {met, checker.Error, "good: All guaranteed; 4 of 4 guaranteed"},
		"after failures": {longNames, checker.Error, "bad: 2 may be exceeded; emergency_stop_of_line_3's budget after a failure and line_3_safety_controller's backlog after a failure; 6 of 8 guaranteed"},
	} {
		b := builderOf(t, test.spec)
		setSeverity(b, "flow-delay", test.severity)
		b.scope.samples, b.scope.witnesses, b.scope.headroom = 0, 0, false
		shown := must(b.build(t.Context())).Verdict[2]
		got := fmt.Sprintf("%s: %s; %s", shown.Tone, shown.Value, strings.Join(shown.Details, "; "))
		expect(t, name, got, test.want)

		tally := new(lint.Linter).Check(t.Context(), b.spec, func(string) {}).Tally
		if count := fmt.Sprintf("; %d of %d guaranteed", tally.Guaranteed, tally.Limits); !strings.Contains(got, count) {
			t.Errorf("%s: the page has %q, and check %q", name, got, count)
		}
	}
}
