package audit

// shareCopies lets each port of a node take a copy that came by any path.
func (a *audit) shareCopies(hops []*hop) {
	ports, feeders := map[int][]*hop{}, map[int][]*hop{}
	for _, h := range hops {
		node := a.nodeOf(h.server)
		ports[node], feeders[node] = append(ports[node], h), append(feeders[node], h.feeders...)
	}
	for _, h := range hops {
		h.siblings, h.feeders = ports[a.nodeOf(h.server)], feeders[a.nodeOf(h.server)]
	}
}

// checkCopy requires that all ports of a node send the same copy. Any copy may be
// lost on its link, so the first to arrive need not be the first that was sent.
func (a *audit) checkCopy(r *row) error {
	for _, h := range r.hop.siblings {
		switch other := h.rows[r.frame]; {
		case other == nil:
			return a.fault(r, "has reached the node, but %s does not send it", a.serverName(h.server))
		case other.arrived < r.arrived:
			return a.fault(r, "is a later copy than the one that came for %s at %v", a.serverName(h.server), other.arrived)
		}
	}
	return nil
}
