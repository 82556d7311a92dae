package blame_test

import (
	"strings"
	"testing"

	"nclint/checker/internal/testing/testspec"
)

func causesOf(t *testing.T, spec string) (messages []string) {
	t.Helper()
	e, _ := testspec.Open(t, spec)
	for _, cause := range testspec.Diagnose(t, e)[0].Causes() {
		messages = append(messages, cause.Message)
	}
	return messages
}

func TestCausesAreTheThreeLargestShares(t *testing.T) {
	spec := testspec.Ethernet("ab") + testspec.Flows(testspec.Periodic("f", "budget: {delay: 35us}"),
		testspec.Periodic("g", "packets: 2"), testspec.Periodic("h", "packets: 3"), testspec.Periodic("i", "packets: 94"))
	testspec.RequireLines(t, causesOf(t, spec),
		"i's burst (94 frames of 125B) accounts for 94% of the bound",
		"h's burst (3 frames of 125B) accounts for 3.0% of the bound",
		"g's burst (2 frames of 125B) accounts for 2.0% of the bound")
}

func TestAMissedWindowIsTheFirstCause(t *testing.T) {
	spec := testspec.Ethernet("ab") + "clock: {precision: 0}\nports: {a->b: {gates: {entries: [{open: [7], for: 10us}, {open: [], for: 9990us}]}}}\n" +
		testspec.Flows(testspec.Periodic("f", "priority: 7, offset: 1us, budget: {delay: 20us}"))
	if causes := causesOf(t, spec); len(causes) < 2 || !strings.Contains(causes[0], "queue 7 of a->b") {
		t.Errorf("got %q", causes)
	}
}
