package variant

import (
	"slices"

	"nclint/internal/serving"
	"nclint/schema"
)

// A stop is a queue on a flow's way, with what holds there.
type stop struct {
	server   *schema.Server
	priority int
	// queue is zero if it has no settings.
	queue schema.Queue
	// inMemory says that its node states a memory.
	inMemory bool
}

func stopsOf(spec *schema.Network, i int) (stops []stop) {
	for _, path := range spec.Flows[i].Paths {
		for _, j := range path.Servers {
			s := stop{server: &spec.Servers[j], priority: spec.QueueOf(i, j)}
			if k, stated := spec.FindQueue(j, s.priority); stated {
				s.queue = spec.Queues[k]
			}
			s.inMemory = s.server.Port != nil && spec.Nodes[s.server.Port.From].Memory != nil
			stops = append(stops, s)
		}
	}
	return stops
}

func (s stop) is(other stop) bool { return s.priority == other.priority && s.sharesServer(other) }

func (s stop) sharesServer(other stop) bool { return s.server.Name == other.server.Name }

func (s stop) limitsBacklog() bool {
	return s.inMemory || s.server.Buffer != nil || s.queue.Buffer != nil
}

func (s stop) shapes() bool { return len(serving.Shapers(&s.queue)) > 0 }

// flowsThatLose lists the flows that leave a stop for one that does not make up for it.
func flowsThatLose(from, to *schema.Network, loses func(left, taken stop) bool) (flows []int) {
	for i := range from.Flows {
		if staysPut(from, to, i) {
			continue
		}
		before := stopsOf(from, i)
		after := stopsOf(to, i)
		left := slices.DeleteFunc(slices.Clone(before), func(s stop) bool { return slices.ContainsFunc(after, s.is) })
		taken := slices.DeleteFunc(after, func(s stop) bool { return slices.ContainsFunc(before, s.is) })
		isLost := func(old stop) bool {
			// A port that stays on the way is compared with itself.
			if k := slices.IndexFunc(taken, old.sharesServer); k >= 0 {
				return loses(old, taken[k])
			}
			return slices.ContainsFunc(taken, func(s stop) bool { return loses(old, s) })
		}
		if slices.ContainsFunc(left, isLost) {
			flows = append(flows, i)
		}
	}
	return flows
}

// staysPut says that a flow keeps its priority and its route.
func staysPut(from, to *schema.Network, i int) bool {
	before, after := &from.Flows[i], &to.Flows[i]
	sameName := func(j, k int) bool { return from.Servers[j].Name == to.Servers[k].Name }
	return before.Priority == after.Priority && slices.EqualFunc(before.Paths[0].Servers, after.Paths[0].Servers, sameName)
}

// escapesCheck says that a flow's backlog moves from where it must fit a buffer
// or a memory to where nothing is stated. That would only hide a finding.
func escapesCheck(from, to *schema.Network) bool {
	return len(flowsThatLose(from, to, losesLimit)) > 0
}

func losesLimit(left, taken stop) bool {
	if left.sharesServer(taken) {
		return left.queue.Buffer != nil && taken.queue.Buffer == nil
	}
	return left.limitsBacklog() && !taken.limitsBacklog()
}

// shedsLoad says that a flow which went round some failed link no longer does, and
// has no budget that would tell. Its load would vanish from the check of that failure.
func shedsLoad(from, to *schema.Network) bool {
	bound := map[int]bool{}
	for i := range from.Flows {
		before, after := &from.Flows[i], &to.Flows[i]
		if before.Paths[0].Computed && after.Budget.Failures == 0 && !bindsAlike(before, after) {
			bound[i] = true
		}
	}
	if len(bound) == 0 {
		return false
	}
	lostBefore := lossesOf(from)
	for lost := range lossesOf(to) {
		if bound[lost.flow] && !lostBefore[lost] {
			return true
		}
	}
	return false
}

// bindsAlike says that a failure leaves two flows the same routes to choose from.
func bindsAlike(a, b *schema.Flow) bool {
	return a.Paths[0].Computed == b.Paths[0].Computed && slices.Equal(a.Via, b.Via) && slices.Equal(a.Avoid, b.Avoid)
}

type loss struct{ flow, link int }

func lossesOf(spec *schema.Network) map[loss]bool {
	losses := map[loss]bool{}
	for _, outage := range spec.Outages() {
		for _, detour := range outage.Detours {
			if detour.Lost {
				losses[loss{detour.Flow, outage.Link}] = true
			}
		}
	}
	return losses
}

// Unshaped lists the flows that leave a shaper or their windows. Somebody put them there for a reason.
func Unshaped(from, to *schema.Network) []int {
	return flowsThatLose(from, to, func(left, taken stop) bool { return losesShaper(left, taken) || losesWindow(left, taken) })
}

func losesShaper(left, taken stop) bool {
	return slices.ContainsFunc(serving.Shapers(&left.queue), func(shaper serving.Setting) bool {
		_, kept := shaper.Value(&taken.queue)
		return !kept
	})
}

func losesWindow(left, taken stop) bool {
	if left.server.Gates == nil {
		return false
	}
	return taken.server.Gates == nil || slices.ContainsFunc(left.server.Gates.Entries, func(entry schema.GateEntry) bool {
		return slices.Contains(entry.Open, left.priority) && !slices.Contains(entry.Open, taken.priority)
	})
}

// UnshapedNote ends the message of a change after which a flow is among the Unshaped.
func UnshapedNote(from *schema.Network, i int) string {
	if slices.ContainsFunc(stopsOf(from, i), stop.shapes) {
		return "; " + from.Flows[i].Name + " then leaves its shaper"
	}
	return "; " + from.Flows[i].Name + " then leaves its windows"
}

// LeavesUnused says that a setting which did something no longer does.
func LeavesUnused(from, to *schema.Network) bool {
	return slices.ContainsFunc(to.Unused, func(now schema.UnusedSetting) bool {
		return !slices.ContainsFunc(from.Unused, func(before schema.UnusedSetting) bool { return before.Span == now.Span })
	})
}
