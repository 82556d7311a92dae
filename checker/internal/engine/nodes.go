package engine

import (
	"math"
	"slices"

	"nclint/checker/internal/fixpoint"
	"nclint/internal/tolerance"
	"nclint/schema"
)

// All ports of a node may be at their worst at once, so its backlog is the sum of theirs.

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
		sum.Value = sum.Value + part.Value
		sum.Exact = part.Exact && sum.parts == nil
		sum.parts = append(sum.parts, part)
	}
	return sum
}

func (e *Engine) nodeWithin(node int, limit float64) bool {
	return slices.ContainsFunc(e.Solvers.screening, func(s *solver) bool { return e.sumOf(node, s.bound).Value <= limit }) ||
		tolerance.Within(e.sumOf(node, e.Solvers.best).Value, limit)
}

// traceParts gives each parameter once.
func traceParts(parts []result, effort fixpoint.Effort) []fixpoint.Term {
	var terms []fixpoint.Term
	places := map[fixpoint.Node]int{}
	for _, part := range parts {
		for _, term := range part.solver.expr(part.query).Trace(effort) {
			if k, seen := places[term.Node]; seen {
				terms[k].Weight += term.Weight
			} else {
				places[term.Node] = len(terms)
				terms = append(terms, term)
			}
		}
	}
	return terms
}
