package advice

import (
	"slices"

	"nclint/internal/longterm"
	"nclint/schema"
)

// A seat is one of a flow's queues, with what holds there.
type seat struct {
	server *schema.Server
	number int
	// queue is zero if it has no settings.
	queue  schema.Queue
	memory bool
}

func seatsOf(spec *schema.Network, i int) (seats []seat) {
	for _, path := range spec.Flows[i].Paths {
		for _, j := range path.Servers {
			s := seat{server: &spec.Servers[j], number: spec.QueueOf(i, j)}
			if k, stated := spec.FindQueue(j, s.number); stated {
				s.queue = spec.Queues[k]
			}
			s.memory = s.server.Port != nil && spec.Nodes[s.server.Port.From].Memory != nil
			seats = append(seats, s)
		}
	}
	return seats
}

func (s seat) is(other seat) bool {
	return s.number == other.number && s.server.Name == other.server.Name
}

// movers lists the flows that leave a seat for one that does not make up for it.
func movers(from, to *schema.Network, loses func(left, taken seat) bool) (flows []int) {
	for i := range from.Flows {
		if a, b := &from.Flows[i], &to.Flows[i]; a.Priority == b.Priority && slices.EqualFunc(a.Paths[0].Servers, b.Paths[0].Servers, func(j, k int) bool {
			return from.Servers[j].Name == to.Servers[k].Name
		}) {
			continue
		}
		before, after := seatsOf(from, i), seatsOf(to, i)
		left := slices.DeleteFunc(slices.Clone(before), func(s seat) bool { return slices.ContainsFunc(after, s.is) })
		taken := slices.DeleteFunc(after, func(s seat) bool { return slices.ContainsFunc(before, s.is) })
		if slices.ContainsFunc(left, func(old seat) bool {
			// A port that stays on the way is compared with itself.
			if k := slices.IndexFunc(taken, func(s seat) bool { return s.server.Name == old.server.Name }); k >= 0 {
				return loses(old, taken[k])
			}
			return slices.ContainsFunc(taken, func(s seat) bool { return loses(old, s) })
		}) {
			flows = append(flows, i)
		}
	}
	return flows
}

// escapesCheck says that a flow's backlog moves from where it must fit a buffer
// or a memory to where nothing is stated. That would only hide a finding.
func escapesCheck(from, to *schema.Network) bool {
	limited := func(s seat) bool { return s.memory || s.server.Buffer != nil || s.queue.Buffer != nil }
	return len(movers(from, to, func(left, taken seat) bool {
		if left.server.Name == taken.server.Name {
			return left.queue.Buffer != nil && taken.queue.Buffer == nil
		}
		return limited(left) && !limited(taken)
	})) > 0
}

// unshapedNote ends a change after which a flow is unshaped.
func unshapedNote(spec *schema.Network, i int) string {
	if slices.ContainsFunc(seatsOf(spec, i), func(s seat) bool { return s.queue.IdleSlope != nil || s.queue.Slot != nil || s.queue.Regulated }) {
		return "; " + spec.Flows[i].Name + " then leaves its shaper"
	}
	return "; " + spec.Flows[i].Name + " then leaves its windows"
}

// unshaped lists the flows that leave a shaper or their windows. Somebody put them there for a reason.
func unshaped(from, to *schema.Network) []int {
	return movers(from, to, func(left, taken seat) bool {
		a, b := &left.queue, &taken.queue
		if a.IdleSlope != nil && b.IdleSlope == nil || a.Slot != nil && b.Slot == nil || a.Regulated && !b.Regulated {
			return true
		}
		gates := left.server.Gates
		return gates != nil && (taken.server.Gates == nil || slices.ContainsFunc(gates.Entries, func(entry schema.GateEntry) bool {
			return slices.Contains(entry.Open, left.number) && !slices.Contains(entry.Open, taken.number)
		}))
	})
}

// leavesUnused says that a setting which did something no longer does.
func leavesUnused(from, to *schema.Network) bool {
	return slices.ContainsFunc(to.Unused, func(now schema.UnusedSetting) bool {
		return !slices.ContainsFunc(from.Unused, func(before schema.UnusedSetting) bool { return before.Span == now.Span })
	})
}

// outruns says that some server has become more than a hundred times as fast.
func outruns(from, to *schema.Network) bool {
	const most = 100
	for j := range from.Servers {
		if k, exists := sameServer(from, to, j); exists && longterm.Rate(&to.Servers[k]).Value > most*longterm.Rate(&from.Servers[j]).Value {
			return longterm.Rate(&from.Servers[j]).Value > 0
		}
	}
	return false
}
