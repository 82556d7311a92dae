package checker_test

import (
	"slices"
	"strings"
	"testing"

	"nclint/checker"
	"nclint/rules"
)

// f crosses a->s and s->b, and misses its budget. So does h, which nothing keeps from using its offset.
func TestWhoeverLosesAnOffsetIsTold(t *testing.T) {
	const budget = ", budget: {delay: 1us}}"
	for _, test := range []struct {
		port, want string
		warns      bool
	}{
		{"queues: {7: {ats: true}}", "a->s has ats", true},
		{"queues: {7: {idle_slope: 50Mbps}}", "a->s has idle_slope, which affects queue 7 of a->s", false},
		{"queues: {7: {weight: 2}, 6: {weight: 1}}", "a->s has weight, which affects queue 7 of a->s", false},
		{"queues: {7: {preemptable: true}}", "a->s has preemptable, which affects queue 7 of a->s", false},
		{"scheduler: arbitrary", "a->s has the scheduler arbitrary, which affects a->s", false},
	} {
		t.Run(test.port, func(t *testing.T) {
			spec := wired("as sb yz") + perfectClock + gated("s->b: "+tenth, "y->z: "+tenth) + "\n  a->s: {" + test.port + "}" + flows(
				"f: {path: [a, s, b], priority: 7, offset: 0, period: 1ms, "+small+budget,
				"h: {path: [y, z], priority: 7, offset: 0, period: 1ms, "+small+budget)
			if got := analyze(t, spec, checker.Best).Unclocked; !strings.HasPrefix(got, test.want) {
				t.Errorf("the analysis says %q", got)
			}
			network := parse(t, spec)
			findings, err := checker.Check(t.Context(), network, rules.All(), checker.Options{})
			if err != nil {
				t.Fatal(err)
			}
			warns := slices.ContainsFunc(findings, func(f checker.Finding) bool { return strings.Contains(f.Message, "offsets of gates and flows") })
			if warns != test.warns {
				t.Errorf("a warning: %v", warns)
			}
			findings = slices.DeleteFunc(findings, func(f checker.Finding) bool { return f.Rule != "flow-delay" })
			for i, told := range []bool{true, false} {
				all, err := checker.Explain(t.Context(), network, []checker.Target{{Kind: checker.FlowDelay, Index: i}}, checker.Options{})
				if err != nil {
					t.Fatal(err)
				}
				x := all[0]
				if strings.HasPrefix(x.Unclocked, test.want) != told || !told && x.Unclocked != "" {
					t.Errorf("the explanation of flow %d says %q", i, x.Unclocked)
				}
				noted := slices.ContainsFunc(findings[i].Related, func(note checker.Related) bool {
					return strings.HasPrefix(note.Message, "not all offsets are used for this bound, since "+test.want)
				})
				if noted != told {
					t.Errorf("the finding of flow %d has the notes %v", i, findings[i].Related)
				}
			}
		})
	}
}

func TestAServerThatIsNoWireIsNamed(t *testing.T) {
	spec := "servers: {s: {rate: 100Mbps, link_rate: 1Gbps, scheduler: fifo}}\n" + perfectClock + flows(sent("f", "s", "0"))
	if got := analyze(t, spec, checker.Best).Unclocked; !strings.HasPrefix(got, "s is not a wire of one rate, which affects s;") {
		t.Errorf("got %q", got)
	}
}

func TestAMethodThatUsesNoOffsetsSaysSo(t *testing.T) {
	spec := wired("ab") + perfectClock + flows(sent("f", "a, b", "0"))
	for method, want := range map[checker.Method]string{checker.SD: "method sd does not use the clock", checker.LP: "", checker.Best: ""} {
		if got := analyze(t, spec, method).Unclocked; got != want {
			t.Errorf("method %s says %q", method, got)
		}
	}
}

func TestAnOffsetWithoutAClockIsSaidToBeUnused(t *testing.T) {
	spec := wired("ab") + flows("f: {path: [a, b], offset: 0, period: 1ms, "+small+", budget: {delay: 1us}}")
	if got := analyze(t, spec, checker.Best).Unclocked; got != "the spec has no clock" {
		t.Errorf("the analysis says %q", got)
	}
	findings, err := checker.Check(t.Context(), parse(t, spec), rules.All(), checker.Options{})
	findings = slices.DeleteFunc(findings, func(f checker.Finding) bool { return f.Rule != "flow-delay" })
	if err != nil || len(findings) != 1 || findings[0].Related[0].Message != "not all offsets are used for this bound, since the spec has no clock" {
		t.Errorf("got %v, %v", findings, err)
	}
}

// Only its delay for any phases is of use to a flow that may come at any time.
func TestAShapedFlowWithoutAnOffsetLosesNothing(t *testing.T) {
	spec := wired("ab") + perfectClock + "\nqueues: {6: {idle_slope: 50Mbps}}" +
		flows(sent("f", "a, b", "0"), "g: {path: [a, b], priority: 6, period: 1ms, "+small+"}")
	if got := analyze(t, spec, checker.Best).Unclocked; got != "" {
		t.Errorf("got %q", got)
	}
}

// The frames need 99% of the window, and may come a cycle late. So a backlog lasts for a hundred cycles.
func TestAQueueThatDoesNotSettleIsNamed(t *testing.T) {
	spec := wired("ab") + perfectClock + gated("a->b: entries: [{open: [7], for: 1000us}, {open: [], for: 1000us}]") +
		flows("f: {path: [a, b], priority: 7, offset: 0, period: 2ms, jitter: 5ms, packets: 98, "+small+"}")
	if got := analyze(t, spec, checker.Best).Unclocked; !strings.HasPrefix(got, "the latest times do not settle at queue 7 of a->b") {
		t.Errorf("got %q", got)
	}
}
