package remedy

import (
	"fmt"
	"slices"

	"nclint/internal/wording"
	"nclint/schema"
)

// holdWindow keeps preemptable frames out of an express flow's windows, at every port of its way.
var holdWindow = remedy{
	forWindow: func(w *missedWindow) []Option { return []Option{holdEverywhere(w.network, w.flow)} },
	forOverrun: func(o *overrun) []Option {
		if !o.target.OfFlow() || o.window != nil {
			return nil
		}
		return []Option{holdEverywhere(o.network, o.flow)}
	},
}

func holdEverywhere(n *network, i int) Option {
	var p Proposal
	var ports []string
	for h := n.Net.Flows[i].FirstHop; h < n.Net.Flows[i].EndHop; h++ {
		entries := entriesToHold(n, h)
		for _, entry := range entries {
			path := n.text.editor.PathTo(entry.For.Span)
			if path == nil {
				return Option{}
			}
			beside := slices.Clone(path[:len(path)-1])
			p.addOnce(schema.Change{Path: append(beside, "hold"), Value: "true"})
		}
		if len(entries) > 0 {
			ports = append(ports, n.Spec.Servers[n.Net.Hops[h].Server].Name)
		}
	}
	if len(ports) == 0 || !n.text.canWrite(p.Changes...) {
		return Option{}
	}
	p.Message = fmt.Sprintf("hold preemptable frames during %s's windows: write hold: true in the gates of %s",
		n.Spec.Flows[i].Name, wording.List(ports, mostSettingsNamed))
	return Option{Kind: Shaper, Steps: 1, Likely: true, Propose: func(int) (Proposal, bool) { return p, true }}
}

// entriesToHold lists those without a hold that open a hop's queue, and none of its port's preemptable ones.
func entriesToHold(n *network, h int32) (entries []schema.GateEntry) {
	j := n.Net.Hops[h].Server
	gates := n.Spec.Servers[j].Gates
	if gates == nil {
		return nil
	}
	var preemptable []int
	for _, q := range n.Net.Ports[j].Queues {
		if q.Gate != nil && q.Gate.Preemptable != nil {
			preemptable = append(preemptable, q.Priority)
		}
	}
	if len(preemptable) == 0 {
		return nil
	}
	isPreemptable := func(queue int) bool { return slices.Contains(preemptable, queue) }
	for _, entry := range gates.Entries {
		if !entry.Hold && slices.Contains(entry.Open, n.Net.QueueOf(h).Priority) && !slices.ContainsFunc(entry.Open, isPreemptable) {
			entries = append(entries, entry)
		}
	}
	return entries
}
