package audit

// frameReplication sends copies along several paths (802.1CB). They change what
// a path is, so they are checked with the paths, as the trace is read.
var frameReplication = mechanism{
	fields: []string{"Flow.Replicated"},
}

// shareCopies lets each port of a node take a copy that came by any path.
func (a *audit) shareCopies(hops []*hop) {
	ports := map[int][]*hop{}
	feeders := map[int][]*hop{}
	for _, h := range hops {
		node := a.nodeOf(h.server)
		ports[node] = append(ports[node], h)
		feeders[node] = append(feeders[node], h.feeders...)
	}
	for _, h := range hops {
		h.siblings = ports[a.nodeOf(h.server)]
		h.feeders = feeders[a.nodeOf(h.server)]
	}
}

// checkCopy requires that all ports of a node send the same copy. Any copy may be
// lost on its link, so the first to arrive need not be the first that was sent.
func (a *audit) checkCopy(r *row) error {
	for _, h := range r.hop.siblings {
		other := h.rows[r.frame]
		switch {
		case other == nil:
			return a.fault(r, "has reached the node, but %s does not send it", a.serverName(h.server))
		case other.arrived < r.arrived:
			return a.fault(r, "is a later copy than the one that came for %s at %v", a.serverName(h.server), other.arrived)
		}
	}
	return nil
}
