package search

import (
	"slices"
	"testing"

	"nclint/checker/internal/advice/remedy"
	"nclint/checker/internal/solved"
	"nclint/checker/internal/testing/testspec"
)

// repairOf repairs all that a spec fails, after tune has had its say on the options.
func repairOf(t *testing.T, spec string, tune func(*RepairOptions)) (messages []string, cutShort bool) {
	t.Helper()
	e, editor := testspec.Open(t, spec)
	options := RepairOptions{Allow: remedy.Kinds(), Effort: 0.1, Reported: testspec.Unmet(e), Objects: func(*solved.Network) bool { return false }}
	tune(&options)
	steps, cutShort := Repair(e, editor, options)
	for _, step := range steps {
		messages = append(messages, step.Message)
	}
	return messages, cutShort
}

func TestRepairTakesTheCheapestKindThatIsAllowed(t *testing.T) {
	for cheapest, want := range map[remedy.Kind]string{
		remedy.Priority: "give f priority 1",
		remedy.Pace:     "pace g: send its frames 125us apart (the last waits 375 us)",
		remedy.Rate:     "raise the rate of a<->b to 1Gbps",
		remedy.Budget:   "raise f's delay budget to 50us",
	} {
		got, _ := repairOf(t, behindBurst, func(o *RepairOptions) { o.Allow = o.Allow[slices.Index(o.Allow, cheapest):] })
		testspec.RequireLines(t, got, want)
	}
}

func TestRepairCombinesChangesThatAreNotEnoughAlone(t *testing.T) {
	spec := oneLink + flows(periodic("f", "budget: {delay: 35us}"), periodic("g", "packets: 2"), periodic("h", "packets: 2"))
	got, _ := repairOf(t, spec, func(o *RepairOptions) { o.Allow = []remedy.Kind{remedy.Pace} })
	testspec.RequireLines(t, got, "pace g: send its frames 250us apart (the last waits 250 us)", "pace h: send its frames 250us apart (the last waits 250 us)")
}

func TestRepairGoesRoundWhatTheRulesObjectTo(t *testing.T) {
	got, _ := repairOf(t, behindBurst, func(o *RepairOptions) {
		o.Objects = func(changed *solved.Network) bool { return changed.Spec.Flows[0].Priority > 0 }
	})
	testspec.RequireLines(t, got, "pace g: send its frames 125us apart (the last waits 375 us)")
}

func TestRepairLeavesWhatWasNotReported(t *testing.T) {
	got, _ := repairOf(t, behindBurst, func(o *RepairOptions) { o.Reported = nil })
	testspec.RequireLines(t, got)
}

func TestRepairSaysThatItsAllowanceRanOut(t *testing.T) {
	got, cutShort := repairOf(t, behindBurst, func(o *RepairOptions) {
		o.Allow = []remedy.Kind{remedy.Priority}
		o.Effort = 0
	})
	if !cutShort || len(got) > 0 {
		t.Errorf("got %q, cut short: %t", got, cutShort)
	}
}
