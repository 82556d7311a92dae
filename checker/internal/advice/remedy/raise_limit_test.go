package remedy

import (
	"math"
	"testing"

	"nclint/checker/internal/testing/testspec"
)

func TestASharedBudgetIsRaisedForAllOrForOne(t *testing.T) {
	e, editor := testspec.Open(t, oneLink+"classes: {c: {budget: {delay: 35us}}}\n"+flows(periodic("f", "class: c"), periodic("g", "class: c, packets: 4")))
	d := testspec.Diagnose(t, e)[0]
	for use, want := range map[Use]string{
		Alone:    "raise f's delay budget to 50us (one other flow shares this value)",
		Combined: "raise f's delay budget to 50us",
	} {
		raised, ok := NewPlanner(e, editor, use).RaiseLimit(d.Goal, d.Worst.Value)
		if !ok || raised.Message != want || raised.Changes[0].Alone != (use == Combined) {
			t.Errorf("got %+v, want %q", raised, want)
		}
	}
	if raised, ok := NewPlanner(e, editor, Alone).RaiseLimit(d.Goal, math.Inf(1)); ok {
		t.Errorf("without a bound, got %q", raised.Message)
	}
}
