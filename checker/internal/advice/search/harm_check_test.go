package search

import (
	"testing"

	"nclint/checker/internal/advice/remedy"
	"nclint/checker/internal/testing/testspec"
	"nclint/schema"
)

func TestHarmIsSureOnlyIfAllMethodsWereAsked(t *testing.T) {
	// Below f, g waits for both other frames.
	e, editor := testspec.Open(t, oneLink+flows(periodic("f", "priority: 1"), periodic("g", "priority: 2, budget: {delay: 25us}"), periodic("h", "priority: 0")))
	for _, test := range []struct {
		priority   string
		allMethods bool
		want       string
	}{
		{"0", true, ""},
		{"3", true, "; this breaks g's delay budget"},
		{"3", false, "; this may break g's delay budget"},
	} {
		p := remedy.Proposal{Changes: []schema.Change{{Path: []string{"flows", "f", "priority"}, Value: test.priority}}}
		changed := newSearch(e, editor, remedy.Alone).build(p.Changes, false)
		if got := newHarmCheck(e, rigour{allMethods: test.allMethods}).note(changed, &p); got != test.want {
			t.Errorf("%+v: got %q", test, got)
		}
	}
}

// No single solver bounds a delay after a failure, so a trial that skips the programs cannot ask one.
func TestHarmAfterAFailureWithoutPrograms(t *testing.T) {
	// Without the link to b, g takes two hops of 10 us, and waits for f once that is higher.
	e, editor := testspec.Open(t, `
scheduler: priority
nodes: {a: {}, b: {}, c: {}}
links: [{between: [a, b], rate: 100Mbps}, {between: [a, c], rate: 100Mbps}, {between: [c, b], rate: 100Mbps}]
flows:
  f: {from: a, to: b, period: 1ms, packets: 8, max_packet: 125B, priority: 1}
  g: {from: a, to: b, period: 1ms, max_packet: 125B, priority: 2, budget: {delay: 95us, failures: 1}}
`)
	for priority, want := range map[string]int{"0": 0, "3": 1} {
		changes := []schema.Change{{Path: []string{"flows", "f", "priority"}, Value: priority}}
		changed := newSearch(e, editor, remedy.Alone).build(changes, true)
		broken, _ := newHarmCheck(e, rigour{skipsPrograms: true, triesFailures: true}).brokenBudgets(changed)
		if len(broken) != want {
			t.Errorf("priority %s breaks %q, want %d", priority, broken, want)
		}
	}
}
