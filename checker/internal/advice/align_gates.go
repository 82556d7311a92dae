package advice

import (
	"fmt"
	"slices"
	"sync"

	"nclint/checker/internal/gate"
	"nclint/checker/internal/method/clock"
	"nclint/internal/wording"
)

// alignGates times the gates on one of a flow's paths anew, port after port:
// each window that keeps its frame waiting then opens as the frame has surely come.
func (s *planner) alignGates(i, path int) remedy {
	const affordable = 2_000_000
	if s.Spec.Flows[i].Offset == nil || s.Clock() == nil {
		return remedy{}
	}
	ports := 0
	for _, j := range s.Spec.Flows[i].Paths[path].Servers {
		// Each port after the first costs an analysis.
		if s.Spec.Servers[j].Gates != nil && (ports == 0 || s.combines || costOf(s.Engine) < affordable) {
			ports++
		}
	}
	aligned := sync.OnceValue(func() []proposal { return s.alignInTurn(i, path, ports) })
	return remedy{kind: Shaper, urgent: true, likely: true, steps: ports, first: ports - 1, step: func(step int) (proposal, bool) {
		if all := aligned(); len(all) > 0 {
			return all[min(step, len(all)-1)], true
		}
		return proposal{}, false
	}}
}

// alignInTurn gives the proposals that move one port, two ports, and so on.
func (s *planner) alignInTurn(i, path, most int) (all []proposal) {
	var p proposal
	var moves []string
	for now, from := s.Engine, 0; now.Clock() != nil; {
		stops := now.Clock().WayTo(now.Net.Flows[i].Last[path]).Stops
		k := slices.IndexFunc(stops[from:], func(stop clock.Stop) bool { return misalignment(stop) != 0 })
		if k < 0 {
			break
		}
		stop := stops[from+k]
		server := &s.Spec.Servers[s.Net.Hops[stop.Hop].Server]
		offset, ok := s.setOffset(&p, server, misalignment(stop))
		if !ok {
			break
		}
		moves = append(moves, fmt.Sprintf("%s to offset %s%s", server.Name, exactly(offset), s.sharedNote(server.Gates.Span)))
		p.endPart("move the gates of " + moves[len(moves)-1])
		p.message = fmt.Sprintf("open the gates as %s comes: move %s", s.Spec.Flows[i].Name, wording.List(moves, 6))
		if all, from = append(all, p), from+k+1; len(all) == most {
			break
		}
		var err error
		if now, err = s.engineAfter(slices.Concat(s.made, p.changes), true); err != nil {
			break
		}
	}
	return all
}

// misalignment is how much later the nearest window should open, in whole
// nanoseconds. It is 0 if the frame leaves in a window that is open when it comes.
func misalignment(stop clock.Stop) gate.Time {
	if !stop.Windows.Alternates() || stop.Late >= gate.Forever {
		return 0
	}
	next := stop.Windows.After(stop.Late)
	before, window := stop.Windows.At(next-1), stop.Windows.At(next)
	if window.Open <= stop.Late && stop.Gone <= window.Close {
		return 0
	}
	if window.Open-stop.Late > stop.Late-before.Open {
		window = before
	}
	whole, _ := (stop.Late - window.Open + nanosecond - 1).Split(nanosecond)
	return gate.Time(whole) * nanosecond
}
