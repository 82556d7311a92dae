package fixpoint

import "slices"

type rowKind uint8

const (
	given rowKind = iota
	sum
	least
	function
)

// A row is kept small, as a large network has tens of millions. Most weigh
// each input by 1, and keep no weights.
type row struct {
	inputs address
	// extra is the address of the weights of a weighted row, or a function's index.
	extra        address
	count, stage int32
	kind         rowKind
	weighted     bool
	// unknown tells a row of the paper's matrix from a subtotal.
	unknown bool
}

// newRow keeps the nodes of terms. Their weights only count in a sum.
func (s *System) newRow(kind rowKind, terms ...Term) row {
	r := row{kind: kind, count: int32(len(terms))}
	var nodes []Node
	r.inputs, nodes = s.nodes.reserve(len(terms))
	for k, term := range terms {
		nodes[k] = term.Node
	}
	r.weighted = kind == sum && slices.ContainsFunc(terms, func(t Term) bool { return t.Weight != 1 })
	if r.weighted {
		var weights []float64
		r.extra, weights = s.weights.reserve(len(terms))
		for k, term := range terms {
			weights[k] = term.Weight
		}
	}
	return r
}

func (s *System) reads(r *row) []Node {
	if r.count == 0 {
		return nil
	}
	return s.nodes.run(r.inputs, r.count)
}

// appendTerms gives the terms of a sum.
func (s *System) appendTerms(terms []Term, r *row) []Term {
	start := len(terms)
	for _, node := range s.reads(r) {
		terms = append(terms, Term{node, 1})
	}
	if r.weighted {
		for k, weight := range s.weights.run(r.extra, r.count) {
			terms[start+k].Weight = weight
		}
	}
	return terms
}

// cost is the Work of evaluating a row.
func (r *row) cost() int64 {
	if r.kind == function {
		return 150 + 60*int64(r.count)
	}
	return 4 + int64(r.count)
}

// eval is row node of H at x.
func (s *System) eval(node Node, x []float64) float64 {
	r := &s.rows[node]
	switch r.kind {
	case sum:
		if value := s.total(r, x); !(value < 0) {
			return value
		}
		return 0
	case least:
		return x[s.lesser(r, x)]
	case function:
		return s.functions[r.extra].Value(x)
	default:
		return x[node]
	}
}

// total is Dot for a row that is a sum.
func (s *System) total(r *row, x []float64) (total float64) {
	nodes := s.reads(r)
	if !r.weighted {
		for _, node := range nodes {
			total += x[node]
		}
		return total
	}
	weights := s.weights.run(r.extra, r.count)[:len(nodes)]
	for k, node := range nodes {
		total += weights[k] * x[node]
	}
	return total
}

func (s *System) lesser(r *row, x []float64) Node {
	both := s.nodes.run(r.inputs, 2)
	if x[both[0]] <= x[both[1]] {
		return both[0]
	}
	return both[1]
}

// tangent is the sum that row node equals at x, in buffer's memory.
func (s *System) tangent(node Node, x []float64, buffer *[]Term) []Term {
	r := &s.rows[node]
	empty := (*buffer)[:0]
	switch r.kind {
	case least:
		*buffer = Add(empty, s.lesser(r, x), 1)
	case function:
		*buffer = s.functions[r.extra].Tangent(x, empty)
	default:
		*buffer = s.appendTerms(empty, r)
	}
	return *buffer
}
