package advice

import (
	"cmp"
	"fmt"
	"math"
	"slices"
	"strconv"

	"nclint/internal/wording"
	"nclint/schema"
)

// The priorities of IEEE 802.1Q.
const lowestPriority, highestPriority = 0, 7

// priorities lists those that a flow may get, from the lowest. They are
// Ethernet's, unless the spec already goes beyond them.
func (s *planner) priorities() []int {
	all := []int{0, 1, 2, 3, 4, 5, 6, 7}
	for i := range s.Spec.Flows {
		if p := s.Spec.Flows[i].Priority; p > highestPriority {
			all = append(all, p, p+1)
		} else if p < lowestPriority {
			all = append(all, p, p-1)
		}
	}
	slices.Sort(all)
	return slices.Compact(all)
}

func (s *planner) above(p int) []int {
	return slices.DeleteFunc(s.priorities(), func(other int) bool { return other <= p })
}

// below starts from the nearest.
func (s *planner) below(p int) []int {
	lower := slices.DeleteFunc(s.priorities(), func(other int) bool { return other >= p })
	slices.Reverse(lower)
	return lower
}

// obeysPriority says that a flow's own priority picks its queue at a server.
func (s *planner) obeysPriority(i, j int) bool {
	_, overridden := s.Spec.Flows[i].PriorityAt[j]
	return s.Net.Ports[j].Ranked && !overridden
}

// changePriorities puts a flow ahead of the others at some servers, or them behind it.
func (s *planner) changePriorities(i int, servers []int) []remedy {
	if servers = slices.DeleteFunc(slices.Clone(servers), func(j int) bool { return !s.obeysPriority(i, j) }); len(servers) == 0 {
		return nil
	}
	own := s.Spec.Flows[i].Priority
	raise := s.setPriority([]int{i}, s.above(own))
	raise.likely = true
	remedies := []remedy{raise, s.withSharers(raise)}

	// Those that can wait longest give way first.
	rivals := s.rivalsAt(servers, func(other, j int) bool {
		return other != i && s.obeysPriority(other, j) && s.Spec.Flows[other].Priority >= own
	})
	for k := range rivals {
		const mostThatCounts = 8
		rivals[k].weight *= min(s.patience(rivals[k].flow)/min(s.patience(i), math.MaxFloat64), mostThatCounts)
	}
	slices.SortStableFunc(rivals, func(a, b rival) int { return cmp.Compare(b.weight, a.weight) })
	flows, lower := flowsOf(rivals), s.below(own)
	if len(lower) > 0 && len(flows) > 1 {
		counts := firstFew(len(flows))
		remedies = append(remedies, remedy{kind: Priority, steps: len(counts), first: len(counts) / 2, step: func(step int) (proposal, bool) {
			return s.givePriority(flows[:counts[step]], lower[0]), true
		}})
	}
	for _, other := range s.few(flows) {
		behind := slices.DeleteFunc(s.below(s.Spec.Flows[other].Priority), func(p int) bool { return p > own })
		lowered := s.setPriority([]int{other}, behind)
		lowered.first = 0
		remedies = append(remedies, lowered, s.withSharers(lowered), s.setSharedPriority(other, behind))
	}
	return append(remedies, s.setSharedPriority(i, s.above(own)))
}

// leaveQueue moves the heaviest flows of one of the spec's Queues, or all, to another.
func (s *planner) leaveQueue(k int) (remedies []remedy) {
	flows := slices.DeleteFunc(demanding(s.QueueDemands(k)), func(i int) bool { return !s.obeysPriority(i, s.Spec.Queues[k].Server) })
	if len(flows) == 0 {
		return nil
	}
	for _, i := range s.few(flows) {
		own := s.Spec.Flows[i].Priority
		remedies = append(remedies, s.setPriority([]int{i}, s.above(own)), s.setPriority([]int{i}, s.below(own)))
	}
	if len(flows) > 1 {
		remedies = append(remedies, s.setPriority(flows, s.above(s.Spec.Flows[flows[0]].Priority)))
	}
	return remedies
}

// setPriority gives some flows one of some priorities, the last being the most drastic.
func (s *planner) setPriority(flows, priorities []int) remedy {
	return remedy{kind: Priority, steps: len(priorities), first: len(priorities) - 1, step: func(step int) (proposal, bool) {
		return s.givePriority(flows, priorities[step]), true
	}}
}

func (s *planner) givePriority(flows []int, priority int) (p proposal) {
	for _, i := range flows {
		p.changes = append(p.changes, s.ofFlow(i, "priority", strconv.Itoa(priority)))
		p.endPart(fmt.Sprintf("give %s priority %d", s.Spec.Flows[i].Name, priority))
	}
	p.message = fmt.Sprintf("give %s priority %d", wording.List(s.names(flows), 6), priority)
	return p
}

// setSharedPriority changes a priority that a class or an alias gives to many flows.
func (s *planner) setSharedPriority(i int, priorities []int) remedy {
	flow := &s.Spec.Flows[i]
	path := s.editor.PathTo(flow.PrioritySpan)
	if use := s.uses[flow.PrioritySpan]; path == nil || use.owners == 1 || use.mixed {
		return remedy{}
	}
	return remedy{kind: Priority, steps: len(priorities), step: func(step int) (proposal, bool) {
		return proposal{
			changes: []schema.Change{{Path: path, Value: strconv.Itoa(priorities[step])}},
			message: fmt.Sprintf("give %s priority %d%s", flow.Name, priorities[step], s.sharedNote(flow.PrioritySpan)),
		}, true
	}}
}

// startPriorities is for an Ethernet whose spec does not say that its ports know priorities.
func (s *planner) startPriorities(i int, servers []int) remedy {
	if len(s.Spec.Links) == 0 || slices.ContainsFunc(servers, func(j int) bool { return s.Net.Ports[j].Ranked }) {
		return remedy{}
	}
	return remedy{kind: device, urgent: true, steps: 1, step: func(int) (p proposal, ok bool) {
		p.message = "if the ports send by strict priority, write scheduler: priority"
		if s.Spec.Flows[i].Priority == 0 {
			p.changes = append(p.changes, s.ofFlow(i, "priority", strconv.Itoa(highestPriority)))
			p.message += fmt.Sprintf(", and give %s priority %d", s.Spec.Flows[i].Name, highestPriority)
		}
		p.changes = append(p.changes, schema.Change{Path: []string{"scheduler"}, Value: string(schema.Priority)})
		return p, true
	}}
}
