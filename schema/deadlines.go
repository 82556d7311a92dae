package schema

import (
	"cmp"
	"slices"
)

// DelayBudget gives the tightest budget on a flow's delay to one destination, or nil.
func (n *Network) DelayBudget(flow int, destination string) *Quantity {
	budget := n.Flows[flow].Budget.Delay
	for _, deadline := range n.deadlinesOf(flow) {
		if deadline.Destination == destination && !budget.isBelow(deadline.Delay) {
			budget = deadline.Delay
		}
	}
	return budget
}

func (n *Network) deadlinesOf(flow int) []Deadline {
	start := func(flow int) int {
		k, _ := slices.BinarySearchFunc(n.Deadlines, flow, func(d Deadline, flow int) int { return cmp.Compare(d.Flow, flow) })
		return k
	}
	return n.Deadlines[start(flow):start(flow+1)]
}
