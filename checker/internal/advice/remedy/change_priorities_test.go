package remedy

import "testing"

func TestAFlowGoesAheadOfItsRival(t *testing.T) {
	requireCures(t, &changePriorities, oneLink+behindBurst, "give f priority 1")
}

func TestRivalsGiveWayToAFlowAtTheTop(t *testing.T) {
	spec := oneLink + flows(periodic("f", "priority: 7, budget: {delay: 25us}"), periodic("g", "priority: 7, packets: 2"), periodic("h", "priority: 7, packets: 4"))
	requireCures(t, &changePriorities, spec, "give h and g priority 6")
}

func TestAClassMovesWithItsFlow(t *testing.T) {
	spec := oneLink + "classes: {c: {priority: 0}}\n" + flows(periodic("f", "class: c, budget: {delay: 35us}"), periodic("f2", "class: c"), periodic("g", "packets: 4"))
	requireCures(t, &changePriorities, spec, "give f priority 1", "give f priority 1 (one other flow shares this value)")
}
