package remedy

import (
	"strings"
	"testing"
)

const twicePerPeriod = "entries: [{open: [7], for: 15us}, {open: [], for: 485us}]"

func TestAFlowTakesAnEarlierCycle(t *testing.T) {
	both := strings.ReplaceAll(flows(timed("f", "a, s", "15us"), timed("g", "a, s", "15us")), "offset: 0us", "offset: 500us")
	requireCures(t, &sendInOtherCycle, timedLine+gated("a->s", twicePerPeriod)+both, "send f in another cycle of the gates, at offset 0")
}

func TestAFlowWithABudgetTakesNoLaterCycle(t *testing.T) {
	requireCures(t, &sendInOtherCycle, timedLine+gated("a->s", twicePerPeriod)+flows(timed("f", "a, s", "15us"), timed("g", "a, s", "15us")))
}
