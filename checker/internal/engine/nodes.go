package engine

import (
	"math"
	"slices"

	"nclint/checker/internal/contract"
	"nclint/checker/internal/fixpoint"
	"nclint/checker/internal/model"
	"nclint/internal/tolerance"
	"nclint/schema"
)

// All ports of a node may be at their worst at once, so its backlog is the sum of
// theirs. A frame counts at a port once it has come whole, and takes memory before that.

// portsByNode lists the servers that each node sends on.
func portsByNode(spec *schema.Network) [][]int {
	ports := make([][]int, len(spec.Nodes))
	for j := range spec.Servers {
		if port := spec.Servers[j].Port; port != nil {
			ports[port.From] = append(ports[port.From], j)
		}
	}
	return ports
}

// PortsOf lists the servers that a node sends on.
func (e *Engine) PortsOf(node int) []int { return e.ports[node] }

// sumOf adds up the bounds of a node's ports. The largest lends its place and its method.
func (e *Engine) sumOf(node int, bound func(query, *[]fixpoint.Term) result) Result {
	scratch := scratches.Get().(*[]fixpoint.Term)
	defer scratches.Put(scratch)
	sum := Result{Bound: Bound{Method: e.Method(), Exact: true}}
	largest := math.Inf(-1)
	for _, j := range e.ports[node] {
		part := bound(query{hops: e.Net.Servers[j].Hops}, scratch)
		if part.Value > largest {
			largest = part.Value
			sum.Server = j
			sum.Method = part.Method
			sum.solver = part.solver
			sum.query = part.query
		}
		sum.Value += part.Value
		sum.Exact = part.Exact && sum.parts == nil
		sum.parts = append(sum.parts, part)
	}
	sum.frames = e.arriving()[node]
	if len(sum.frames) > 0 {
		sum.Value += fixpoint.Dot(sum.frames, e.Net.Values)
		sum.Exact = false
	}
	return sum
}

// nodeBound is the lesser of sumOf, and of all that the node's flows can have
// under way. The next frame of a rare flow does not come while one waits.
func (e *Engine) nodeBound(node int) Result {
	sum := e.sumOf(node, e.Solvers.best)
	if len(sum.frames) == 0 {
		return sum
	}
	var underWay fixpoint.Terms
	for _, j := range e.ports[node] {
		for _, h := range e.Net.Servers[j].Hops {
			flow := e.Net.FlowOf(h)
			if flow.Frames == 0 || flow.Packet == 0 || flow.Replicated {
				return sum
			}
			periods := (flow.Jitter + e.delaysSoFar()[h]) / flow.Period
			underWay = underWay.Plus(flow.PacketParam(), flow.FramesIn(periods*(1+tolerance.Relative)))
		}
	}
	if value := fixpoint.Dot(underWay, e.Net.Values); value < sum.Value {
		sum.Value = value
		sum.parts = nil
		sum.frames = underWay
	}
	return sum
}

// boundDelaysSoFar bounds the time from the release of each frame to the end
// of the link after each hop. It is of no use for replicas.
func (e *Engine) boundDelaysSoFar() []float64 {
	delays := slices.Clone(e.Solvers.hopDelays())
	for h, hop := range e.Net.Hops {
		delays[h] += e.Net.Servers[hop.Server].Propagation
		if hop.Parent != model.None {
			delays[h] += delays[hop.Parent]
		}
	}
	return delays
}

// listArriving gives, for each node, the frames that may be coming in to be sent
// on: the largest on each link, and one more where frames can be interrupted.
func (e *Engine) listArriving() []fixpoint.Terms {
	net := e.Net
	arriving := make([]fixpoint.Terms, len(e.Spec.Nodes))
	for j := range net.Servers {
		port := e.Spec.Servers[j].Port
		if port == nil || port.To == schema.AnyNode {
			continue
		}
		whole := int32(model.None)
		interrupted := int32(model.None)
		for k, h := range net.Servers[j].Hops {
			if !goesOn(net, h) {
				continue
			}
			packet := net.LargestPacket(net.Servers[j].Hops[k : k+1])
			if q := net.QueueOf(h); q != nil && !q.Has(contract.Uninterrupted) {
				interrupted = net.Larger(interrupted, packet)
			} else {
				whole = net.Larger(whole, packet)
			}
		}
		arriving[port.To] = arriving[port.To].PlusIfAny(whole, 1).PlusIfAny(interrupted, 1)
	}
	e.addArrivingByBus(arriving)
	return arriving
}

// A tap is where a node receives from a bus.
type tap struct{ link, node int }

// addArrivingByBus adds the largest frame that each bus brings to each node, to be sent on.
func (e *Engine) addArrivingByBus(arriving []fixpoint.Terms) {
	// places holds that of each tap's frame among its node's.
	places := map[tap]int{}
	for i := range e.Spec.Flows {
		packet := e.Net.Flows[i].PacketParam()
		for _, path := range e.Spec.Flows[i].Paths {
			for k, next := range path.Servers[1:] {
				if e.Spec.BusOf(path.Servers[k]) == nil {
					continue
				}
				at := tap{e.Spec.Servers[path.Servers[k]].Port.Link, e.Spec.Servers[next].Port.From}
				if _, known := places[at]; !known {
					places[at] = len(arriving[at.node])
					arriving[at.node] = arriving[at.node].Plus(packet, 1)
				}
				frame := &arriving[at.node][places[at]]
				frame.Node = e.Net.Larger(frame.Node, packet)
			}
		}
	}
}

// goesOn says that a hop's frames are for a further port.
func goesOn(net *contract.Network, h int32) bool {
	for _, feeders := range net.FlowOf(h).Before {
		if slices.Contains(feeders, int(net.Hops[h].Server)) {
			return true
		}
	}
	return net.Hops[h].Child != model.None
}

func (e *Engine) nodeWithin(node int, limit float64) bool {
	return slices.ContainsFunc(e.Solvers.screening, func(s *solver) bool { return e.sumOf(node, s.bound).Value <= limit }) ||
		tolerance.Within(e.nodeBound(node).Value, limit)
}

// traceSum is Trace for a node.
func (r Result) traceSum(effort fixpoint.Effort) []fixpoint.Term {
	var terms []fixpoint.Term
	for _, part := range r.parts {
		terms = append(terms, part.solver.expr(part.query).Trace(effort)...)
	}
	return merged(append(terms, r.frames...))
}

// merged gives each parameter of a sum once.
func merged(all []fixpoint.Term) (terms []fixpoint.Term) {
	places := map[fixpoint.Node]int{}
	for _, term := range all {
		if k, seen := places[term.Node]; seen {
			terms[k].Weight += term.Weight
		} else {
			places[term.Node] = len(terms)
			terms = append(terms, term)
		}
	}
	return terms
}
