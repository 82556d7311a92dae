package remedy

import (
	"fmt"
	"slices"

	"nclint/checker/internal/gate"
	"nclint/checker/internal/model"
	"nclint/internal/wording"
	"nclint/schema"
)

// moveGates opens the window that a frame may miss later, or the gates before it sooner.
var moveGates = remedy{forWindow: func(w *missedWindow) []Option {
	later := shiftGates(w.network, []int{w.server}, w.miss.Short)
	before, exists := gatedBefore(w.network, w.miss.Hop)
	if !exists {
		return []Option{later}
	}
	sooner := shiftGates(w.network, []int{before}, -w.miss.Short)
	// A large network pays for few trials, and the port before looks like the one that is out of step.
	if w.miss.Waited == w.miss.Short {
		return []Option{sooner, later}
	}
	return []Option{later, sooner}
}}

// gatedBefore gives the last gated server before a hop.
func gatedBefore(n *network, h int32) (server int, exists bool) {
	for h = n.Net.Hops[h].Parent; h != model.None; h = n.Net.Hops[h].Parent {
		if j := int(n.Net.Hops[h].Server); n.Spec.Servers[j].Gates != nil {
			return j, true
		}
	}
	return 0, false
}

// shiftGates moves the whole schedules of some ports.
func shiftGates(n *network, servers []int, by gate.Time) Option {
	return byMultiples(by, func(by gate.Time) (p Proposal, ok bool) {
		var moved []*schema.Gates
		var moves []string
		for _, j := range servers {
			server := &n.Spec.Servers[j]
			if slices.Contains(moved, server.Gates) {
				continue
			}
			move, ok := n.text.moveScheduleAsPart(&p, server, by)
			if !ok {
				return p, false
			}
			moved = append(moved, server.Gates)
			moves = append(moves, move)
		}
		direction := "later"
		if by < 0 {
			direction = "sooner"
		}
		p.Message = fmt.Sprintf("open the gates %s %s: move %s", exactly(max(by, -by)), direction, wording.List(moves, mostSettingsNamed))
		return p, true
	})
}
