package remedy

import (
	"fmt"

	"nclint/checker/internal/gate"
)

// widenAlong widens a flow's longest window at every gated port of its way, as
// a window that is too short at one port mostly is at the next.
var widenAlong = remedy{
	forWindow: func(w *missedWindow) []Option { return []Option{widenEverywhere(w.network, w.flow, w.miss.Short)} },
	forOverrun: func(o *overrun) []Option {
		if !o.target.OfFlow() || o.window != nil {
			return nil
		}
		perPort := twoDigitsUp(gate.Up(o.excess / float64(len(o.servers))))
		option := widenEverywhere(o.network, o.flow, perPort)
		option.fallback = true // One port may be enough.
		return []Option{option}
	},
}

func widenEverywhere(n *network, i int, by gate.Time) Option {
	var ports []Option
	for h := n.Net.Flows[i].FirstHop; h < n.Net.Flows[i].EndHop; h++ {
		q := n.Net.QueueOf(h)
		if q != nil && q.Gate != nil && q.Gate.Windows.Alternates() {
			ports = append(ports, widen(n, int(n.Net.Hops[h].Server), "", q.Gate.Windows.Longest(), by))
		}
	}
	if len(ports) < 2 {
		return Option{}
	}
	return Option{Kind: Shaper, Steps: ports[0].Steps, Propose: func(step int) (whole Proposal, ok bool) {
		for _, port := range ports {
			p, ok := port.Propose(step)
			if !ok {
				return whole, false
			}
			// Ports that share a list are changed together.
			if !whole.changesPath(p.Changes[0].Path) {
				whole.Changes = append(whole.Changes, p.Changes...)
				whole.parts = append(whole.parts, p.parts...)
			}
		}
		whole.Message = fmt.Sprintf("widen the window of %s by %s at each of its %d gated ports, and shorten the next entry by as much",
			n.Spec.Flows[i].Name, exactly(multiple(by, step)), len(ports))
		return whole, true
	}}
}
