package audit

import "slices"

// frameReplication sends copies along several paths (802.1CB). They change what
// a path is, so they are checked with the paths, as the trace is read.
var frameReplication = mechanism{
	fields: []string{"Flow.Replicated"},
}

// shareCopies lets each port of a node take a copy that came by any path, though not by its own link.
func (a *audit) shareCopies(hops []*hop) {
	for _, h := range hops {
		port := a.Servers[h.server].Port
		for _, other := range hops {
			if a.nodeOf(other.server) == a.nodeOf(h.server) {
				h.siblings = append(h.siblings, other)
			}
			in := a.Servers[other.server].Port
			if port != nil && in.To == port.From && in.Link != port.Link && !slices.Contains(h.feeders, other) {
				h.feeders = append(h.feeders, other)
			}
		}
	}
}

// checkCopy requires that no port of a node passes over a copy that another has taken. Any
// copy may be lost on its link, so the first to arrive need not be the first that was sent.
func (a *audit) checkCopy(r *row) error {
	for _, h := range r.hop.siblings {
		other := h.rows[r.frame]
		switch {
		case h.feederFrom(r.from) < 0:
		case other == nil:
			return a.fault(r, "has reached the node, but %s does not send it", a.serverName(h.server))
		case other.arrived > r.arrived:
			return a.fault(other, "is a later copy than the one that came for %s at %v", a.serverName(r.server), r.arrived)
		}
	}
	return nil
}
