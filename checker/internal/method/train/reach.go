package train

import (
	"math"
	"slices"
)

// A chain is the busy periods that hold a frame up, from some hop to the end of its
// path. From when one is handed its first frame by the one before, its port works on
// frames that no other busy period of the chain has counted, or spends its overhead.
// So the chain lasts no longer than all overheads and all the work that it is given.
//
// A higher frame that joins later than that, less its quickest transit, would be
// the first to lengthen the chain, and would find it over.
type chain struct {
	// overhead is that of all its hops, less the least time in which the company can cross them.
	overhead, transit float64
	// joining is the work that joins it after the first hop, and rate that of its slowest link.
	joining, rate float64
}

var noChain = chain{rate: math.Inf(1)}

// boundReaches finds, for each stop of the company, a time in which a chain from there has
// sent all that joins in that time. A frame that joins later is too late to be in it.
func (w *walk) boundReaches() {
	c := w.company
	visits := make([]*visit, len(c.path))
	for k, h := range c.path {
		if service := w.serviceOf(h, w.measure, c.stops[k].hops); service != nil {
			visits[k] = &visit{hop: h, service: service}
		}
	}
	rest := noChain
	for k, v := range slices.Backward(visits) {
		if v == nil {
			rest = noChain
			continue
		}
		rest = w.prepend(rest, v, &c.stops[k])
		reach := settle(func(reach float64) float64 {
			return rest.overhead + (rest.joining+w.joinsWithin(v, v.service.hops, reach, rest))/rest.rate
		}, rest.overhead)
		c.stops[k].reach = reach
		if k == 0 || visits[k-1] == nil || w.net.Timings[v.hop].Renewed() {
			rest = noChain
			continue
		}
		_, joining := w.through(v, visits[k-1])
		rest.joining += w.joinsWithin(v, joining, reach, rest)
		rest.overhead += w.latencyAt(v.hop) + w.net.Servers[w.net.Hops[c.path[k-1]].Server].Propagation
	}
}

// prepend makes a chain begin a hop sooner.
func (w *walk) prepend(rest chain, v *visit, at *stop) chain {
	transit := 0.0
	if finite(at.quickest) {
		transit = min(at.quickest, rest.overhead)
	}
	return chain{
		overhead: v.service.overhead + rest.overhead - transit,
		transit:  rest.transit + transit,
		joining:  rest.joining,
		rate:     min(rest.rate, v.service.rate),
	}
}

// joinsWithin is the work that some hops of a visit give to a chain that begins there.
func (w *walk) joinsWithin(v *visit, hops []int32, reach float64, c chain) float64 {
	if !finite(reach) {
		return reach
	}
	own, higher := w.part(hops, v.service.queue)
	reach += w.spreadAt(w.net.Hops[v.hop].Server) + instant
	return w.arrivals(own, w.measure).Most(reach+c.transit) + w.arrivals(higher, w.measure).Most(reach)
}
