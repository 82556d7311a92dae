package remedy

import "testing"

func TestASlotGrowsToHoldABurst(t *testing.T) {
	// Twelve frames take 120 us.
	spec := oneLink + "clock: {precision: 0}\nqueues: {1: {cqf: 100us}}\n" + flows(periodic("f", "priority: 1, packets: 12"))
	requireCures(t, &lengthenSlot, spec, "raise the slot of queue 1 of a->b to 120us")
}
