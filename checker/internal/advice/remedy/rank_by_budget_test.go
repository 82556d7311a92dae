package remedy

import (
	"testing"

	"nclint/checker/internal/testing/testspec"
)

func TestRankingsPutTheTightestBudgetFirst(t *testing.T) {
	e, editor := testspec.Open(t, oneLink+flows(periodic("loose", "budget: {delay: 1ms}"), periodic("tight", "budget: {delay: 20us}"), periodic("free", "packets: 1")))
	var got []string
	for _, ranking := range NewPlanner(e, editor, Combined).Rankings() {
		for _, part := range ranking.Parts() {
			got = append(got, part.Message)
		}
	}
	testspec.RequireLines(t, got,
		"give tight priority 7", "give loose priority 6",
		"give tight priority 7", "give loose priority 5",
		"give tight priority 7", "give loose priority 3")
}
