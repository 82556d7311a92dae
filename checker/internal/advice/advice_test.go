package advice

import (
	"errors"
	"testing"

	"nclint/checker/internal/engine"
	"nclint/checker/internal/testing/testspec"
)

var twoLate = testspec.Ethernet("ab") + testspec.Flows(testspec.Periodic("f", "budget: {delay: 35us}"), testspec.Periodic("g", "packets: 4, budget: {delay: 35us}"))

func TestEachGoalGetsItsOwnAdvice(t *testing.T) {
	e, _ := testspec.Open(t, twoLate)
	var got []string
	for _, found := range For(e, testspec.Unmet(e)) {
		got = append(got, found.Causes[0].Message, found.Fixes[len(found.Fixes)-1].Message)
	}
	const cause = "g's burst (4 frames of 125B) accounts for 80% of the bound"
	testspec.RequireLines(t, got, cause, "raise f's delay budget to 50us", cause, "raise g's delay budget to 50us")
}

func TestOnlyASingleExplanationHasFixes(t *testing.T) {
	e, _ := testspec.Open(t, twoLate)
	targets := []engine.Target{{Kind: engine.FlowDelay}, {Kind: engine.FlowDelay, Index: 1}}
	alone := Explain(e, targets[:1])[0]
	together := Explain(e, targets)[0]
	if len(alone.Fixes) == 0 || len(together.Fixes) > 0 || alone.Value != together.Value {
		t.Errorf("alone %+v, together %+v", alone, together)
	}
}

func TestThereIsNoEditorWithoutRoomForASearch(t *testing.T) {
	e, _ := testspec.Open(t, twoLate)
	for limit, want := range map[int64]error{1000: errNoRoom, 1 << 20: nil} {
		if _, err := editorWithin(e, limit); !errors.Is(err, want) {
			t.Errorf("within %d bytes, got %v", limit, err)
		}
	}
}
