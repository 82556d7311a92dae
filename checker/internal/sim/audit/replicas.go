package audit

import (
	"slices"

	"nclint/internal/destination"
	"nclint/schema"
)

// frameReplication sends copies along several paths (802.1CB). They change what
// a path is, so they are checked with the paths, as the trace is read.
var frameReplication = mechanism{
	fields: []string{"Flow.Replicated"},
}

// shareCopies lets each port of a node take a copy that came by any path, though not by its own link.
func (a *audit) shareCopies(f *schema.Flow, hops []*hop) {
	for _, h := range hops {
		port := a.Servers[h.server].Port
		for _, other := range hops {
			if a.nodeOf(other.server) == a.nodeOf(h.server) {
				h.siblings = append(h.siblings, other)
			}
			if port == nil || a.Servers[other.server].Port.Link == port.Link {
				continue
			}
			if destination.Leads(a.Network, f, other.server, port.From) && !slices.Contains(h.feeders, other) {
				h.feeders = append(h.feeders, other)
			}
		}
	}
}

// checkCopy requires that no port of a node passes over a copy that another has taken. Any
// copy may be lost on its link, so the first to arrive need not be the first that was sent.
func (a *audit) checkCopy(r *row) error {
	if a.outranMeter(r) {
		return nil
	}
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

// outranMeter says that a port has cut a copy through, which the node's meter has then dropped for the others.
func (a *audit) outranMeter(r *row) bool {
	k := r.hop.feederFrom(r.from)
	if k < 0 || r.hop.feeders[k] == nil {
		return false
	}
	before := r.hop.feeders[k].rows[r.frame]
	return before != nil && before.droppedAt(a.nodeOf(r.server))
}
