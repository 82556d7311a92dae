package variant

import (
	"slices"
	"testing"

	"nclint/checker/internal/engine"
	"nclint/checker/internal/testing/testspec"
	"nclint/schema"
)

func ofF(field, value string) []schema.Change {
	return []schema.Change{{Path: []string{"flows", "f", field}, Value: value}}
}

func TestBuildRefusesWhatOnlyHidesAFinding(t *testing.T) {
	e, editor := testspec.Open(t, testspec.Ethernet("ab")+"queues: {1: {buffer: 1kB}, 2: {buffer: 1kB}}\n"+
		testspec.Flows("f: {path: [a, b], priority: 1, rate: 1Mbps, burst: 500B, max_packet: 125B}"))
	rate := func(value string) []schema.Change {
		return []schema.Change{{Path: []string{"links", "0", "rate"}, Value: value}}
	}
	for _, test := range []struct {
		changes []schema.Change
		refusal string
	}{
		{ofF("burst", "125B"), ""},
		{ofF("burst", "124B"), "a burst would fall below its packet"},
		{ofF("priority", "2"), ""},
		{ofF("priority", "3"), "a backlog would no longer be checked"},
		{rate("10Gbps"), ""},
		{rate("25Gbps"), "that is another network, and no fix for this one"},
	} {
		refusal := ""
		if _, err := Build(e, editor, test.changes, false); err != nil {
			refusal = err.Error()
		}
		if refusal != test.refusal {
			t.Errorf("%v: got %q, want %q", test.changes, refusal, test.refusal)
		}
	}
}

func TestGoalsFollowTheirPortsToOtherNumbers(t *testing.T) {
	e, editor := testspec.Open(t, testspec.Ethernet("ab ac cb")+testspec.Flows(testspec.Periodic("f", "packets: 1"), "g: {path: [c, b], period: 1ms, max_packet: 125B}"))
	changed, err := Build(e, editor, ofF("path", "[a, c, b]"), false)
	if err != nil {
		t.Fatal(err)
	}
	var kept []string
	for j, server := range e.Spec.Servers {
		if same, exists := SameGoal(e.Spec, changed.Spec, engine.Goal{Target: engine.Target{Kind: engine.ServerBacklog, Index: j}}); exists {
			kept = append(kept, server.Name+" is "+changed.Spec.Servers[same.Target.Index].Name)
		}
	}
	testspec.RequireLines(t, kept, "c->b is c->b")
}

func TestAFlowThatLeavesItsShaperOrItsWindowsIsNamed(t *testing.T) {
	const gates = "ports: {a->b: {gates: {entries: [{open: [1, 2], for: 100us}, {open: [3], for: 100us}]}}}\n"
	for settings, note := range map[string]string{
		"queues: {1: {idle_slope: 10Mbps}, 2: {idle_slope: 10Mbps}}\n": "; f then leaves its shaper",
		gates: "; f then leaves its windows",
	} {
		e, editor := testspec.Open(t, testspec.Ethernet("ab")+settings+testspec.Flows(testspec.Periodic("f", "priority: 1")))
		for priority, want := range map[string][]int{"2": nil, "3": {0}} {
			changed, err := Build(e, editor, ofF("priority", priority), false)
			if err != nil {
				t.Fatal(err)
			}
			if got := Unshaped(e.Spec, changed.Spec); !slices.Equal(got, want) {
				t.Errorf("at priority %s the flows %v are unshaped, want %v, with %s", priority, got, want, settings)
			}
		}
		testspec.RequireLines(t, []string{UnshapedNote(e.Spec, 0)}, note)
	}
}

func TestNoWaitMovesToTheSourceOfAFlowWithABudget(t *testing.T) {
	const shared = "classes: {c: {path: [a, b], rate: 1Mbps, burst: 1kB, max_packet: 125B}}\n"
	lower := []schema.Change{{Path: []string{"classes", "c", "burst"}, Value: "500B"}}
	for budget, refused := range map[string]bool{"backlog: 9kB": false, "delay: 1s": true, "jitter: 1s": true, "delay_to: {b: 1s}": true} {
		e, editor := testspec.Open(t, testspec.Ethernet("ab")+shared+testspec.Flows("f: {class: c}", "g: {class: c, budget: {"+budget+"}}"))
		if _, err := Build(e, editor, lower, false); (err != nil) != refused {
			t.Errorf("with %s: %v", budget, err)
		}
	}
}
