package remedy

import "nclint/checker/internal/model"

// moveLaterGates opens the window that a frame may miss later, and with it all gates further on its way.
var moveLaterGates = remedy{forWindow: func(w *missedWindow) []Option {
	servers := appendGatedFrom(nil, w.network, w.miss.Hop)
	if len(servers) < 2 {
		return nil
	}
	return []Option{shiftGates(w.network, servers, w.miss.Short)}
}}

// appendGatedFrom appends the gated servers of a hop and of all that follow it.
func appendGatedFrom(servers []int, n *network, h int32) []int {
	if j := int(n.Net.Hops[h].Server); n.Spec.Servers[j].Gates != nil {
		servers = append(servers, j)
	}
	for next := n.Net.Hops[h].Child; next != model.None; next = n.Net.Hops[next].Sibling {
		servers = appendGatedFrom(servers, n, next)
	}
	return servers
}
