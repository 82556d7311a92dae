package contract

import (
	"nclint/checker/internal/fixpoint"
	"nclint/checker/internal/model"
)

// DelayTo appends the greatest delay from a flow's source to the end of the
// link after a hop, which may be none.
func (r *Rows) DelayTo(hop int32, terms fixpoint.Terms) fixpoint.Terms {
	terms, start := r.DelaySince(hop, terms)
	if start == none {
		return terms
	}
	return terms.Plus(r.Before[start], 1)
}

// DelaySince is DelayTo from the last Entrance on. It gives the hop of that, or
// none if it has gone back to the source.
func (r *Rows) DelaySince(hop int32, terms fixpoint.Terms) (_ fixpoint.Terms, start int32) {
	net := r.net
	for hop != none {
		terms = terms.Plus(r.SpanOf(hop), 1)
		if server := &net.Servers[net.Hops[hop].Server]; server.Propagation > 0 {
			terms = terms.Plus(server.PropagationParam(), 1)
		}
		first := net.Timings[hop].Since
		if net.Timings[first].Renewed() {
			return terms, first
		}
		hop = net.Hops[first].Parent
	}
	return terms, none
}

// SpanOf is a hop's Span. Only if the network Remembers may it be asked before the hop is settled.
func (r *Rows) SpanOf(hop int32) fixpoint.Node {
	if r.spans == nil {
		return r.Hops[hop].Span
	}
	return r.spans[hop]
}

// JitterBefore appends the most by which two delays differ from the source to
// where a hop's own span begins. The network must be one that Remembers.
func (r *Rows) JitterBefore(h int32, terms fixpoint.Terms) fixpoint.Terms {
	if r.Before[h] == none {
		terms = r.DelayTo(r.net.Hops[h].Parent, terms)
	} else {
		terms = terms.Plus(r.Before[h], 1)
	}
	return terms.Plus(model.One, -r.net.LeastBefore(h))
}
