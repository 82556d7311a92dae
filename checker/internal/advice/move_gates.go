package advice

import (
	"fmt"
	"slices"

	"nclint/checker/internal/engine"
	"nclint/checker/internal/gate"
	"nclint/checker/internal/model"
	"nclint/internal/wording"
	"nclint/schema"
)

// catchWindow lists the ways for a frame to make the window that it may miss.
func (s *planner) catchWindow(miss *engine.Miss) []remedy {
	if miss == nil {
		return nil
	}
	j, before, after := int(s.Net.Hops[miss.Hop].Server), s.gatedBefore(miss.Hop), s.gatedFrom(miss.Hop, nil)
	remedies := []remedy{s.shiftGates([]int{j}, miss.Short)}
	if len(before) > 0 {
		remedies = append(remedies, s.shiftGates(before, -miss.Short))
		// A large network pays for few trials, and this looks like the port that is out of step.
		if miss.Waited == miss.Short {
			slices.Reverse(remedies)
		}
	}
	remedies = append(remedies, s.widenWindow(j, "that window", miss.Window, miss.Short), s.sendSooner(int(s.Net.Hops[miss.Hop].Flow), miss.Short))
	if len(after) > 1 {
		remedies = append(remedies, s.shiftGates(after, miss.Short))
	}
	i := int(s.Net.Hops[miss.Hop].Flow)
	remedies = append(remedies, s.widenAlong(i, miss.Short), s.sendInLaterCycle(i, s.Spec.Servers[j].Gates))
	for k := range remedies {
		remedies[k].urgent, remedies[k].likely = true, true
	}
	return remedies
}

// gatedBefore gives the last gated server before a hop, if there is one.
func (s *planner) gatedBefore(h int32) []int {
	for h = s.Net.Hops[h].Parent; h != model.None; h = s.Net.Hops[h].Parent {
		if j := int(s.Net.Hops[h].Server); s.Spec.Servers[j].Gates != nil {
			return []int{j}
		}
	}
	return nil
}

// gatedFrom appends the gated servers of a hop and of all that follow it.
func (s *planner) gatedFrom(h int32, servers []int) []int {
	if j := int(s.Net.Hops[h].Server); s.Spec.Servers[j].Gates != nil {
		servers = append(servers, j)
	}
	for next := s.Net.Hops[h].Child; next != model.None; next = s.Net.Hops[next].Sibling {
		servers = s.gatedFrom(next, servers)
	}
	return servers
}

// nanosecond is what devices count in.
const nanosecond gate.Time = 1000

// halves are the steps by which a time is multiplied. It comes first as it is,
// since an exact schedule allows nothing else.
var halves = []gate.Time{2, 3, 4, 6, 10, 20, 40, 100, 200}

// multiple is rounded away from zero.
func multiple(time gate.Time, step int) gate.Time {
	if time < 0 {
		return -multiple(-time, step)
	}
	return (time*halves[step]/2 + nanosecond - 1) / nanosecond * nanosecond
}

func byMultiples(time gate.Time, step func(gate.Time) (proposal, bool)) remedy {
	return remedy{kind: Shaper, steps: len(halves), step: func(k int) (proposal, bool) { return step(multiple(time, k)) }}
}

func exactly(t gate.Time) string { return wording.Picoseconds(int64(t)) }

// setTime is set without rounding.
func (s *planner) setTime(p *proposal, q *schema.Quantity, t gate.Time) bool {
	path := s.editor.PathTo(q.Span)
	value := exactly(t)
	if t == 0 {
		value = "0ns" // A bare number cannot take the place of text without reading the file again.
	}
	p.changes = append(p.changes, schema.Change{Path: path, Value: value})
	return path != nil && t >= 0 && s.uses[q.Span] != nil && !s.uses[q.Span].mixed
}

// setOffset moves a server's schedule, and adds its offset if it has none.
func (s *planner) setOffset(p *proposal, server *schema.Server, by gate.Time) (offset gate.Time, ok bool) {
	gates := server.Gates
	_, offset = (gate.Start(gates) + by).Split(gate.Nearest(gates.Cycle.Value))
	if gates.Offset != nil && s.editor.PathTo(gates.Offset.Span) != nil {
		return offset, s.setTime(p, gates.Offset, offset)
	}
	path := s.pathToGates(server)
	p.changes = append(p.changes, schema.Change{Path: append(path, "offset"), Value: exactly(offset)})
	return offset, path != nil
}

// pathToGates is nil if the gates cannot be told from others with the same list.
func (s *planner) pathToGates(server *schema.Server) []string {
	toFirst, first := []string{"entries", "0", "for"}, server.Gates.Entries[0].For.Span
	if path := s.editor.PathTo(first); len(path) > len(toFirst) && s.uses[first].owners == s.uses[server.Gates.Span].owners {
		return path[:len(path)-len(toFirst)]
	}
	// The list is written elsewhere, but the server may have gates of its own that refer to it.
	own := []string{"servers", server.Name, "gates"}
	if server.Port != nil {
		own[0] = "ports"
	}
	if edits, err := s.editor.Edits([]schema.Change{{Path: slices.Concat(own, toFirst), Value: "1ns"}}); err != nil || edits[0].Span != first {
		return nil
	}
	return own
}

// shiftGates moves the whole schedules of some ports.
func (s *planner) shiftGates(servers []int, by gate.Time) remedy {
	return byMultiples(by, func(by gate.Time) (p proposal, ok bool) {
		var moved []*schema.Gates
		var parts []string
		for _, j := range servers {
			gates := s.Spec.Servers[j].Gates
			if slices.Contains(moved, gates) {
				continue
			}
			offset, ok := s.setOffset(&p, &s.Spec.Servers[j], by)
			if !ok {
				return p, false
			}
			moved = append(moved, gates)
			parts = append(parts, fmt.Sprintf("%s to offset %s%s", s.Spec.Servers[j].Name, exactly(offset), s.sharedNote(gates.Span)))
			p.endPart("move the gates of " + parts[len(parts)-1])
		}
		direction := "later"
		if by < 0 {
			direction, by = "sooner", -by
		}
		p.message = fmt.Sprintf("open the gates %s %s: move %s", exactly(by), direction, wording.List(parts, 3))
		return p, true
	})
}

// lowerReserve lowers an idle slope that reserves more than the windows are sure to give.
func (s *planner) lowerReserve(k int) remedy {
	q, stated := s.StatedQueue(k), &s.Spec.Queues[k]
	if g := q.Gate; g == nil || stated.IdleSlope == nil || g.Sure <= q.Rate || g.Sure >= q.Capacity {
		return remedy{}
	}
	return remedy{kind: Shaper, steps: 1, step: func(int) (proposal, bool) {
		what := fmt.Sprintf("the idle_slope of queue %d of %s", stated.Priority, s.Spec.Servers[stated.Server].Name)
		return s.setting(what, stated.IdleSlope, stated.IdleSlope.Value*q.Gate.Sure/q.Capacity)
	}}
}
