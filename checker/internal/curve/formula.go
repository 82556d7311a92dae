package curve

import "nclint/checker/internal/fixpoint"

// A Formula is a curve that depends on the nodes of a System, and never falls
// when one of them grows.
type Formula interface {
	Curve(w *Workspace) Curve
	// Inputs appends the nodes that the curve depends on.
	Inputs(terms []fixpoint.Term) []fixpoint.Term
}

// Lines is the Formula of their minimum. Without any, it is infinite.
type Lines []Line

// Curve implements Formula.
func (l Lines) Curve(w *Workspace) Curve { return w.Of(l...) }

// Inputs implements Formula.
func (l Lines) Inputs(terms []fixpoint.Term) []fixpoint.Term {
	for _, line := range l {
		terms = input(terms, line.Node)
	}
	return terms
}

func input(terms []fixpoint.Term, node fixpoint.Node) []fixpoint.Term {
	if node < 0 {
		return terms
	}
	return append(terms, fixpoint.Term{Node: node, Weight: 1})
}

// An operation is a Formula made of others, and of one more node unless that is negative.
type operation struct {
	operands []Formula
	node     fixpoint.Node
	curve    func(w *Workspace) Curve
}

func (o *operation) Curve(w *Workspace) Curve { return o.curve(w) }

func (o *operation) Inputs(terms []fixpoint.Term) []fixpoint.Term {
	for _, operand := range o.operands {
		terms = operand.Inputs(terms)
	}
	return input(terms, o.node)
}

// Sum adds formulas. A nil one counts as 0, and so the sum of none is nil.
func Sum(formulas ...Formula) Formula {
	return fold(formulas, (*Workspace).Sum)
}

// Least is the minimum of some formulas.
func Least(formulas ...Formula) Formula { return fold(formulas, (*Workspace).Lesser) }

func fold(formulas []Formula, join func(w *Workspace, a, b Curve) Curve) Formula {
	var operands []Formula
	for _, f := range formulas {
		if f != nil {
			operands = append(operands, f)
		}
	}
	switch len(operands) {
	case 0:
		return nil
	case 1:
		return operands[0]
	}
	return &operation{operands, -1, func(w *Workspace) Curve {
		c := operands[0].Curve(w)
		for _, f := range operands[1:] {
			c = join(w, c, f.Curve(w))
		}
		return c
	}}
}

// Raised adds a multiple of a node, which may be negative for none.
func Raised(f Formula, node fixpoint.Node, weight float64) Formula {
	if node < 0 || weight == 0 {
		return f
	}
	return &operation{[]Formula{f}, node, func(w *Workspace) Curve { return w.Raise(f.Curve(w), node, weight) }}
}

// Shifted is f(t + x[node]), for arrivals. Either may be absent.
func Shifted(f Formula, node fixpoint.Node) Formula {
	if f == nil || node < 0 {
		return f
	}
	return &operation{[]Formula{f}, node, func(w *Workspace) Curve { return w.Shift(f.Curve(w), node) }}
}

// Scaled multiplies by a positive factor.
func Scaled(f Formula, factor float64) Formula {
	return &operation{[]Formula{f}, -1, func(w *Workspace) Curve { return w.Scale(f.Curve(w), factor) }}
}

// Of makes a Formula of a function that reads only f and node.
func Of(f Formula, node fixpoint.Node, curve func(w *Workspace) Curve) Formula {
	return &operation{[]Formula{f}, node, curve}
}
