package remedy

import "testing"

func TestAFlowTakesAFreeCycle(t *testing.T) {
	const twicePerPeriod = "entries: [{open: [7], for: 15us}, {open: [], for: 485us}]"
	spec := timedLine + gated("a->s", twicePerPeriod) + flows(timed("f", "a, s", "15us"), timed("g", "a, s", "15us"))
	requireCures(t, &sendInLaterCycle, spec, "send f in another cycle of the gates, at offset 500us")
}
