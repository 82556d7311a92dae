package remedy

import (
	"fmt"
	"math"
	"slices"
	"strconv"

	"nclint/schema"
)

// changePriorities puts a flow ahead of the others on its way, or them behind it.
var changePriorities = remedy{forOverrun: func(o *overrun) []Option {
	if !o.target.OfFlow() {
		return nil
	}
	servers := slices.DeleteFunc(slices.Clone(o.servers), func(j int) bool { return !obeysPriority(o.network, o.flow, j) })
	if len(servers) == 0 {
		return nil
	}
	higher := prioritiesAbove(o.Spec, o.flow)
	raise := setPriority(o.Spec, []int{o.flow}, higher)
	raise.Likely = true
	options := []Option{raise, o.text.withSharers(raise)}
	options = append(options, lowerRivals(o.network, o.flow, servers)...)
	return append(options, setSharedPriority(o.network, o.flow, higher))
}}

// lowerRivals puts the flows that a flow waits for at some servers behind it, together and then one by one.
func lowerRivals(n *network, i int, servers []int) (options []Option) {
	rivals := rivalsThatCanWait(n, i, servers)
	lower := prioritiesBelow(n.Spec, i)
	if len(lower) > 0 && len(rivals) > 1 {
		counts := growingCounts(len(rivals))
		options = append(options, Option{Kind: Priority, Steps: len(counts), guess: len(counts) / 2, Propose: func(step int) (Proposal, bool) {
			return givePriority(n.Spec, rivals[:counts[step]], lower[0]), true
		}})
	}
	own := n.Spec.Flows[i].Priority
	for _, other := range firstOf(rivals, n.breadth()) {
		behind := slices.DeleteFunc(prioritiesBelow(n.Spec, other), func(p int) bool { return p > own })
		lowered := setPriority(n.Spec, []int{other}, behind)
		lowered.guess = 0
		options = append(options, lowered, n.text.withSharers(lowered), setSharedPriority(n, other, behind))
	}
	return options
}

// mostSlack caps how much a looser deadline counts, so that a flow without one is still weighed by its burst.
const mostSlack = 8

// rivalsThatCanWait lists the flows that are not below a flow at some servers. Those that can wait longest come first.
func rivalsThatCanWait(n *network, i int, servers []int) []int {
	rivals := rivalsAt(n, servers, func(other, j int) bool {
		return other != i && obeysPriority(n, other, j) && n.Spec.Flows[other].Priority >= n.Spec.Flows[i].Priority
	})
	deadline := min(deadlineOf(n.Spec, i), math.MaxFloat64) // Inf/Inf is no number.
	for k := range rivals {
		rivals[k].weight *= min(deadlineOf(n.Spec, rivals[k].flow)/deadline, mostSlack)
	}
	slices.SortStableFunc(rivals, heavierFirst)
	return flowsOfRivals(rivals)
}

// setSharedPriority changes a priority that a class or an alias gives to many flows.
func setSharedPriority(n *network, i int, priorities []int) Option {
	flow := &n.Spec.Flows[i]
	path := n.text.editor.PathTo(flow.PrioritySpan)
	use := n.text.uses[flow.PrioritySpan]
	if path == nil || use.owners == 1 || use.mixed {
		return Option{}
	}
	return Option{Kind: Priority, Steps: len(priorities), Propose: func(step int) (Proposal, bool) {
		return Proposal{
			Changes: []schema.Change{{Path: path, Value: strconv.Itoa(priorities[step])}},
			Message: fmt.Sprintf("give %s priority %d%s", flow.Name, priorities[step], n.text.sharedNote(flow.PrioritySpan)),
		}, true
	}}
}
