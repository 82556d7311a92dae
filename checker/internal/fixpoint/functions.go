package fixpoint

import (
	"cmp"
	"math"
	"slices"
)

// Max gives a node for the greatest of some, of which there is at least one.
func (s *System) Max(nodes []Node) Node {
	if len(nodes) == 1 {
		return nodes[0]
	}
	return s.Function(greatest(nodes), inputsOf(nodes))
}

type greatest []Node

func (g greatest) at(x []float64) Node {
	return slices.MaxFunc(g, func(a, b Node) int { return cmp.Compare(x[a], x[b]) })
}

func (g greatest) Value(x []float64) float64 { return x[g.at(x)] }

func (g greatest) Tangent(x []float64, terms []Term) []Term { return Add(terms, g.at(x), 1) }

// Provided gives a node that equals another as long as that is within limit,
// and all of needs are finite. Otherwise it is +Inf.
func (s *System) Provided(node Node, limit float64, needs ...Node) Node {
	return s.Function(provided{node, limit, needs}, Add(inputsOf(needs), node, 1))
}

type provided struct {
	node  Node
	limit float64
	needs []Node
}

func (p provided) Value(x []float64) float64 {
	if x[p.node] > p.limit || slices.ContainsFunc(p.needs, func(need Node) bool { return math.IsInf(x[need], 1) }) {
		return math.Inf(1)
	}
	return x[p.node]
}

func (p provided) Tangent(_ []float64, terms []Term) []Term { return Add(terms, p.node, 1) }

func inputsOf(nodes []Node) []Term {
	terms := make([]Term, len(nodes), len(nodes)+1)
	for k, node := range nodes {
		terms[k] = Term{node, 1}
	}
	return terms
}
