// Package testspec writes and opens small specs for the tests of advice.
package testspec

import (
	"slices"
	"strings"
	"testing"

	"nclint/checker/internal/advice/blame"
	"nclint/checker/internal/engine"
	"nclint/checker/internal/failure"
	"nclint/checker/internal/solved"
	"nclint/schema"
)

// Frame is the size of a frame that takes 10 us on a link of Ethernet.
const Frame = "min_packet: 125B, max_packet: 125B"

// Ethernet starts a spec of strict priorities and no overhead. Its nodes have
// one letter each, and a link of 100 Mbps joins those of each pair, as in "ab bc".
func Ethernet(pairs string) string {
	var nodes, links []string
	for pair := range strings.FieldsSeq(pairs) {
		nodes = append(nodes, pair[:1]+": {}", pair[1:]+": {}")
		links = append(links, "{between: ["+pair[:1]+", "+pair[1:]+"], rate: 100Mbps}")
	}
	slices.Sort(nodes)
	return "scheduler: priority\noverhead: 0\nnodes: {" + strings.Join(slices.Compact(nodes), ", ") + "}\nlinks: [" + strings.Join(links, ", ") + "]\n"
}

// Flows ends a spec.
func Flows(flows ...string) string { return "flows:\n  " + strings.Join(flows, "\n  ") + "\n" }

// Periodic is a flow from a to b that sends a Frame every 10 ms, with some more fields.
func Periodic(name, fields string) string {
	return name + ": {path: [a, b], period: 10ms, " + Frame + ", " + fields + "}"
}

// Open gives the analysis of a spec in YAML, and an editor of its text.
func Open(t *testing.T, spec string) (*solved.Network, *schema.Editor) {
	t.Helper()
	network, err := schema.Parse(t.Context(), "test.nc.yaml", []byte(spec))
	if err != nil {
		t.Fatalf("%v\n%s", err, spec)
	}
	e, err := engine.New(t.Context(), network, engine.Options{})
	if err != nil {
		t.Fatal(err)
	}
	editor, err := schema.NewEditor(network)
	if err != nil {
		t.Fatal(err)
	}
	return solved.Of(e), editor
}

// Edited is a spec after some edits.
func Edited(t *testing.T, spec string, edits []schema.Edit) string {
	t.Helper()
	text, err := schema.ApplyEdits([]byte(spec), edits)
	if err != nil {
		t.Fatal(err)
	}
	return string(text)
}

// Unmet lists the goals that a network fails: its faults, its unproven cycles, and then its budgets.
func Unmet(e *solved.Network) []engine.Goal {
	goals := blame.Faults(e)
	for _, cycle := range e.Stability.UnprovenCycles() {
		goals = append(goals, blame.CycleGoal(cycle))
	}
	budgets := slices.Concat(engine.Budgets(e.Spec), failure.Budgets(e.Spec))
	return append(goals, slices.DeleteFunc(budgets, e.Meets)...)
}

// Diagnose says why each of the Unmet goals is so. It fails the test if there is none.
func Diagnose(t *testing.T, e *solved.Network) (diagnoses []*blame.Diagnosis) {
	t.Helper()
	for _, goal := range Unmet(e) {
		diagnoses = append(diagnoses, blame.Diagnose(e, goal, (*solved.Network).Bound, blame.CloseEffort))
	}
	if len(diagnoses) == 0 {
		t.Fatal("the spec meets all its goals")
	}
	return diagnoses
}

// RequireLines fails a test unless two lists of messages are the same.
func RequireLines(t *testing.T, got []string, want ...string) {
	t.Helper()
	if !slices.Equal(got, want) {
		t.Errorf("got  %q\nwant %q", got, want)
	}
}
