package audit

import (
	"fmt"
	"slices"
)

// clocks differ by no more than the precision, and each node has one.
var clocks = mechanism{
	fields:     []string{"Network.Precision"},
	checkTrace: (*audit).checkClocks,
}

// checkClocks has nothing to ask of a spec without a clock, whose phases are free.
func (a *audit) checkClocks() error {
	if a.Precision == nil || len(a.clocks) == 0 {
		return nil
	}
	first := map[int]int{}
	for j, clock := range a.clocks {
		if other, seen := first[a.nodeOf(j)]; !seen {
			first[a.nodeOf(j)] = j
		} else if clock != a.clocks[other] {
			return fmt.Errorf("%s and %s are ports of one node, but their clocks differ", a.serverName(other), a.serverName(j))
		}
	}
	early, late := slices.Min(a.clocks), slices.Max(a.clocks)
	if late-early > duration(a.Precision) {
		return fmt.Errorf("the clocks of %s and %s differ by %v, and the precision is %v",
			a.serverName(slices.Index(a.clocks, early)), a.serverName(slices.Index(a.clocks, late)), late-early, duration(a.Precision))
	}
	return nil
}
