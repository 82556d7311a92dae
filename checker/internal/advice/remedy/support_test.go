package remedy

import (
	"fmt"
	"slices"
	"strings"
	"testing"

	"nclint/checker/internal/testing/testspec"
	"nclint/schema"
)

var (
	oneLink  = testspec.Ethernet("ab")
	triangle = testspec.Ethernet("ab ac cb")
	flows    = testspec.Flows
	periodic = testspec.Periodic
	// behindBurst has f wait 40 us for g, and take 10 itself.
	behindBurst = flows(periodic("f", "budget: {delay: 35us}"), periodic("g", "packets: 4"))
	// timedLine has a perfect clock, and the ways from a over s and b to c, and from u over t to d.
	timedLine = testspec.Ethernet("as sb bc ut td") + "clock: {precision: 0}\n"
)

const (
	// snug gives queue 7 the first 10 us of each 1000, which is just one frame, and tenth gives it 100.
	snug  = "entries: [{open: [7], for: 10us}, {open: [], for: 990us}]"
	tenth = "entries: [{open: [7], for: 100us}, {open: [0], for: 900us}]"
	// early closes 100 ns too soon for a frame that comes at 10 us.
	early = "offset: 9.9us, " + snug
)

// gated gives ports gates, in pairs of a name and fields.
func gated(pairs ...string) string {
	spec := "ports:\n"
	for pair := range slices.Chunk(pairs, 2) {
		spec += "  " + pair[0] + ": {gates: {" + pair[1] + "}}\n"
	}
	return spec
}

// timed is a flow in queue 7 that sends a frame at the start of each 1000 us.
func timed(name, path, budget string) string {
	return fmt.Sprintf("%s: {path: [%s], priority: 7, offset: 0us, period: 1ms, %s, budget: {delay: %s}}", name, path, testspec.Frame, budget)
}

// bucket is a flow from a to b with a token bucket.
func bucket(name, fields string) string {
	return name + ": {path: [a, b], " + testspec.Frame + ", " + fields + "}"
}

// planFirst plans for the first goal that a spec fails.
func planFirst(t *testing.T, spec string, use Use) ([]Option, *schema.Editor) {
	t.Helper()
	e, editor := testspec.Open(t, spec)
	d := testspec.Diagnose(t, e)[0]
	cut := 0.0
	if d.Goal.Budget != nil {
		cut = 1 - d.Goal.Budget.Value/d.Worst.Value
	}
	return NewPlanner(e, editor, use).Plan(d, cut), editor
}

// A cure is a proposal after which the text of a spec meets all its goals.
type cure struct{ message, text string }

// curesBy gives the mildest cure in each option of one remedy.
func curesBy(t *testing.T, r *remedy, spec string) (cures []cure) {
	t.Helper()
	if !slices.Contains(all, r) {
		t.Fatal("the remedy is not in the list")
	}
	listed := all
	defer func() { all = listed }()
	all = []*remedy{r}
	options, editor := planFirst(t, spec, Alone)
	for _, option := range options {
		for step := range option.Steps {
			p, ok := option.Propose(step)
			edits, err := editor.Edits(p.Changes)
			if !ok || err != nil {
				continue
			}
			text := testspec.Edited(t, spec, edits)
			if changed, _ := testspec.Open(t, text); len(testspec.Unmet(changed)) == 0 {
				cures = append(cures, cure{p.Message, text})
				break
			}
		}
	}
	return cures
}

// requireCures holds the messages of a remedy's cures against those wanted.
func requireCures(t *testing.T, r *remedy, spec string, want ...string) {
	t.Helper()
	var got []string
	for _, c := range curesBy(t, r, spec) {
		got = append(got, c.message)
	}
	testspec.RequireLines(t, got, want...)
}

// requireEdit wants a cure whose message starts in some way, and that leaves a piece of text.
func requireEdit(t *testing.T, r *remedy, spec, message, piece string) {
	t.Helper()
	cures := curesBy(t, r, spec)
	isWanted := func(c cure) bool { return strings.HasPrefix(c.message, message) && strings.Contains(c.text, piece) }
	if !slices.ContainsFunc(cures, isWanted) {
		t.Errorf("want %q, which leaves %q; got %v", message, piece, cures)
	}
}
