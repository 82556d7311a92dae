package remedy

import "testing"

func TestASlotShrinksToMeetADelay(t *testing.T) {
	// The frame waits for one slot, and takes 10 us.
	spec := oneLink + "clock: {precision: 0}\nqueues: {1: {cqf: 500us}}\n" + flows(periodic("f", "priority: 1, budget: {delay: 410us}"))
	requireCures(t, &shortenSlot, spec, "lower a->b's cqf to 400us")
}
