package remedy

import "testing"

func TestASlopeReservesNoMoreThanItsWindowGives(t *testing.T) {
	// The window is sure to give 90 us of its 100.
	spec := oneLink + "queues: {7: {idle_slope: 95Mbps}}\n" + gated("a->b", tenth) + flows(periodic("f", "priority: 7"))
	requireCures(t, &lowerReserve, spec, "lower the idle_slope of queue 7 of a->b to 90Mbps")
}
