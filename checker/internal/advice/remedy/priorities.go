package remedy

import (
	"fmt"
	"slices"
	"strconv"

	"nclint/internal/wording"
	"nclint/schema"
)

// The priorities of IEEE 802.1Q.
const lowestPriority, highestPriority = 0, 7

// usablePriorities lists those that a flow may get, from the lowest. They are
// Ethernet's, unless the spec already goes beyond them.
func usablePriorities(spec *schema.Network) []int {
	usable := []int{0, 1, 2, 3, 4, 5, 6, 7}
	for i := range spec.Flows {
		p := spec.Flows[i].Priority
		if p > highestPriority {
			usable = append(usable, p, p+1)
		} else if p < lowestPriority {
			usable = append(usable, p, p-1)
		}
	}
	slices.Sort(usable)
	return slices.Compact(usable)
}

// prioritiesAbove lists those above a flow's, from the nearest.
func prioritiesAbove(spec *schema.Network, i int) []int {
	return slices.DeleteFunc(usablePriorities(spec), func(p int) bool { return p <= spec.Flows[i].Priority })
}

// prioritiesBelow lists those below a flow's, from the nearest.
func prioritiesBelow(spec *schema.Network, i int) []int {
	lower := slices.DeleteFunc(usablePriorities(spec), func(p int) bool { return p >= spec.Flows[i].Priority })
	slices.Reverse(lower)
	return lower
}

// obeysPriority says that a flow's own priority picks its queue at a server.
func obeysPriority(n *network, i, j int) bool {
	_, overridden := n.Spec.Flows[i].PriorityAt[j]
	return n.Net.Ports[j].Ranked && !overridden
}

// setPriority gives some flows one of some priorities, the last being the most drastic.
func setPriority(spec *schema.Network, flows, priorities []int) Option {
	return Option{Kind: Priority, Steps: len(priorities), guess: len(priorities) - 1, Propose: func(step int) (Proposal, bool) {
		return givePriority(spec, flows, priorities[step]), true
	}}
}

func givePriority(spec *schema.Network, flows []int, priority int) (p Proposal) {
	for _, i := range flows {
		flow := &spec.Flows[i]
		p.add(ownField(flow, "priority", strconv.Itoa(priority)))
		p.endPart(fmt.Sprintf("give %s priority %d", flow.Name, priority))
	}
	p.Message = fmt.Sprintf("give %s priority %d", wording.List(flowNames(spec, flows), mostFlowsNamed), priority)
	return p
}
