package advice

import (
	"fmt"
	"math"
	"slices"

	"nclint/checker/internal/gate"
	"nclint/schema"
)

// widenWindow closes a window later, at the cost of the entry that follows. If that opens a gate, half of it stays.
func (s *planner) widenWindow(j int, name string, window gate.Window, by gate.Time) remedy {
	server := &s.Spec.Servers[j]
	gates := server.Gates
	next := gate.EntryAt(gates, window.Close)
	last, following := gates.Entries[gate.EntryAt(gates, window.Close-1)].For, gates.Entries[next].For
	return byMultiples(by, func(by gate.Time) (p proposal, ok bool) {
		// Traffic without a budget needs its time too.
		if use := s.uses[following.Span]; use != nil && len(gates.Entries[next].Open) > 0 {
			if left := (gate.Nearest(following.Value) - by).Seconds(); left < min(max(use.written/2, s.backgroundFrame(j)), use.written) {
				return p, false
			}
		}
		ok = last.Span != following.Span && s.setTime(&p, last, gate.Nearest(last.Value)+by) && s.setTime(&p, following, gate.Nearest(following.Value)-by)
		// If the first entry starts later, so does the cycle.
		if ok && next == gate.EntryAt(gates, gate.Start(gates)) {
			_, ok = s.setOffset(&p, server, by)
		}
		p.message = fmt.Sprintf("widen %s of %s by %s, and shorten the next entry by as much%s", name, server.Name, exactly(by), s.sharedNote(last.Span))
		p.endPart(fmt.Sprintf("widen a window of %s: make entry %d last %s, and entry %d %s%s", server.Name,
			gate.EntryAt(gates, window.Close-1)+1, exactly(gate.Nearest(last.Value)+by), next+1, exactly(gate.Nearest(following.Value)-by), s.sharedNote(last.Span)))
		return p, ok
	})
}

// widenLongest widens the longest window of one of the spec's Queues, if it has gates.
func (s *planner) widenLongest(k int) remedy {
	q := s.StatedQueue(k)
	g := q.Gate
	if g == nil || !g.Windows.Alternates() {
		return remedy{}
	}
	window := g.Windows.Longest()
	by := g.Frames.Need() - (window.Close - window.Open)
	if !g.Unfit {
		by = max(gate.Up((q.Rate/comfortable-g.Sure)/s.Net.Ports[s.Spec.Queues[k].Server].LineRate*g.Windows.Cycle.Seconds()), 1)
		if q.Saturated {
			by = gate.Up((q.Rate/comfortable/q.Capacity - 1) * g.Windows.Open().Seconds())
		}
		by = twoDigitsUp(min(by, g.Windows.Cycle))
	}
	return s.widenWindow(s.Spec.Queues[k].Server, fmt.Sprintf("the longest window of queue %d", q.Priority), window, min(by, g.Windows.Cycle))
}

// widenForDelay shortens the wait for the longest window of one of the spec's Queues, by about a time.
func (s *planner) widenForDelay(k int, by float64) remedy {
	q := s.StatedQueue(k)
	g := q.Gate
	if g == nil || !g.Windows.Alternates() {
		return remedy{}
	}
	name := fmt.Sprintf("the longest window of queue %d", q.Priority)
	return s.widenWindow(s.Spec.Queues[k].Server, name, g.Windows.Longest(), twoDigitsUp(min(gate.Up(by), g.Windows.Cycle)))
}

func twoDigitsUp(t gate.Time) gate.Time {
	digit := gate.Time(math.Pow10(max(int(math.Log10(float64(max(t, 1))))-1, 0)))
	return (t + digit - 1) / digit * digit
}

// backgroundFrame is the time that a server takes to send one, or 0.
func (s *planner) backgroundFrame(j int) float64 {
	for k := range s.Net.Ports[j].Queues {
		if q := &s.Net.Ports[j].Queues[k]; q.Background {
			return s.Net.Values[q.Largest] / s.Net.Ports[j].LineRate
		}
	}
	return 0
}

// widenAlong widens a flow's longest window at every gated port of its way, as
// a window that is too short at one port mostly is at the next.
func (s *planner) widenAlong(i int, by gate.Time) remedy {
	var ports []remedy
	for h := s.Net.Flows[i].FirstHop; h < s.Net.Flows[i].EndHop; h++ {
		if q := s.Net.QueueOf(h); q != nil && q.Gate != nil && q.Gate.Windows.Alternates() {
			ports = append(ports, s.widenWindow(int(s.Net.Hops[h].Server), "", q.Gate.Windows.Longest(), by))
		}
	}
	if len(ports) < 2 {
		return remedy{}
	}
	return remedy{kind: Shaper, steps: ports[0].steps, step: func(step int) (all proposal, ok bool) {
		for _, port := range ports {
			p, ok := port.step(step)
			if !ok {
				return all, false
			}
			// Ports that share a list are changed together.
			if !slices.ContainsFunc(all.changes, func(made schema.Change) bool { return slices.Equal(made.Path, p.changes[0].Path) }) {
				all.changes, all.parts = append(all.changes, p.changes...), append(all.parts, p.parts...)
			}
		}
		all.message = fmt.Sprintf("widen the window of %s by %s at each of its %d gated ports, and shorten the next entry by as much",
			s.Spec.Flows[i].Name, exactly(multiple(by, step)), len(ports))
		return all, true
	}}
}
