package fixpoint

// A Node is one row of a System, and the value that it bounds. The first
// nodes are the parameters.
type Node = int32

// A Term is a node's value times a weight. No weight is zero, since a value
// may be infinite.
type Term struct {
	Node   Node
	Weight float64
}

// Add appends a term to terms, unless its weight is zero.
func Add(terms []Term, node Node, weight float64) Terms {
	if weight == 0 {
		return terms
	}
	return append(terms, Term{node, weight})
}

// AddIfAny is Add for a node that may be absent, and is then negative.
func AddIfAny(terms []Term, node Node, weight float64) Terms {
	if node < 0 {
		return terms
	}
	return Add(terms, node, weight)
}

// Terms is a sum that reads from left to right, as in Of(burst).Plus(delay, rate).
type Terms []Term

// Of starts a sum with one node.
func Of(node Node) Terms { return Terms{{node, 1}} }

// Plus is Add.
func (t Terms) Plus(node Node, weight float64) Terms { return Add(t, node, weight) }

// PlusIfAny is AddIfAny.
func (t Terms) PlusIfAny(node Node, weight float64) Terms { return AddIfAny(t, node, weight) }
