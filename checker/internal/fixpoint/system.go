// Package fixpoint bounds the solutions of x ≤ H(x), where each row of H is
// non-decreasing, concave, and homogeneous in x and the parameters together.
//
// Every finite value in a cycle is backed by a certificate: a positive v with
// H(v) < v. If x ≤ H(x) and t > 1 were least with x ≤ t·v, then concavity
// would give x ≤ H(t·v) ≤ t·H(v) < t·v, against the choice of t. So x ≤ v.
//
// A row may also be merely non-decreasing, such as a maximum, if it relies only
// on what frames did earlier. Delays grow without jumps, so some frame would be
// the first to pass its part of v; until then its row keeps it below H(v) < v.
package fixpoint

import (
	"math"
	"slices"
	"sync"
)

// A Function is a row that is neither a sum nor a minimum.
type Function interface {
	Value(x []float64) float64
	// Tangent appends a sum that equals Value at x and, if the row is concave,
	// is nowhere below it. It is only asked for where Value is finite.
	Tangent(x []float64, terms []Term) []Term
}

// A Stepped Function is not concave, but Smooth gives one that is, and is nowhere below it.
type Stepped interface {
	Function
	Smooth() Function
}

// A System is built row by row, solved once, and then safe to read from many
// goroutines.
type System struct {
	// Stage is given to new rows. Rows in a cycle are iterated in order of
	// stage and, within one, of creation with the unknowns last. The better
	// that follows the traffic, the fewer the iterations.
	Stage int32

	rows      []row
	x         []float64
	params    int
	unbounded Node
	functions []Function
	// imports is in order of node.
	imports []imported
	// nodes and weights hold the rows' terms.
	nodes   arena[Node]
	weights arena[float64]

	// position is each node's place in the order of solving.
	position []int32
	cycles   [][]Node
	work     int64
	tracers  tracerPool
}

// New starts a System whose first nodes have the values of params, with room
// for about size more.
func New(params []float64, size int) *System {
	s, ok := released.Get().(*System)
	if !ok {
		s = new(System)
	}
	s.params = len(params)
	s.rows = slices.Grow(s.rows, len(params)+size+1)[:len(params)]
	s.x = append(slices.Grow(s.x, len(params)+size+1), params...)
	s.unbounded = s.add(row{kind: given}, math.Inf(1))
	return s
}

var released sync.Pool

// Release gives the System's memory to a later one. Neither it nor any Expr
// of it may be used again.
func (s *System) Release() {
	clear(s.rows)
	clear(s.functions)
	clear(s.imports)
	released.Put(&System{rows: s.rows[:0], x: s.x[:0], functions: s.functions[:0], imports: s.imports[:0], nodes: s.nodes.emptied(), weights: s.weights.emptied()})
	s.rows = nil
	s.x = nil
}

func (s *System) add(r row, value float64) Node {
	r.stage = s.Stage
	s.rows = append(s.rows, r)
	s.x = append(s.x, value)
	return Node(len(s.rows) - 1)
}

// Unbounded is a node that is always +Inf.
func (s *System) Unbounded() Node { return s.unbounded }

// Unknown adds a node that other rows can use before Define gives it its own.
func (s *System) Unknown() Node {
	return s.add(row{kind: given, unknown: true}, math.Inf(1))
}

// Define bounds an Unknown by a sum, as Sum takes it.
func (s *System) Define(unknown Node, terms []Term) {
	r := s.newRow(sum, terms...)
	r.stage = s.rows[unknown].stage
	r.unknown = true
	s.rows[unknown] = r
}

// Sum gives a node for a sum, or for 0 if that is more. Only a parameter may
// have a negative weight.
func (s *System) Sum(terms []Term) Node {
	if len(terms) == 1 && terms[0].Weight == 1 {
		return terms[0].Node
	}
	return s.add(s.newRow(sum, terms...), 0)
}

// Min gives a node for the lesser of two. A negative node is no bound at all.
func (s *System) Min(a, b Node) Node {
	if a < 0 || b < 0 {
		return max(a, b)
	}
	return s.add(s.newRow(least, Term{a, 1}, Term{b, 1}), 0)
}

// Function adds a row that reads only the nodes of inputs.
func (s *System) Function(f Function, inputs []Term) Node {
	r := s.newRow(function, inputs...)
	r.extra = address(len(s.functions))
	s.functions = append(s.functions, f)
	return s.add(r, 0)
}

// Import adds a value that another, solved System has proved. Only Trace
// asks for its origin.
func (s *System) Import(value float64, origin func() Expr) Node {
	node := s.add(row{kind: given}, value)
	s.imports = append(s.imports, imported{node, origin})
	return node
}

type imported struct {
	node   Node
	origin func() Expr
}

func (s *System) originOf(node Node) Expr {
	k, _ := slices.BinarySearchFunc(s.imports, node, func(i imported, node Node) int { return int(i.node - node) })
	return s.imports[k].origin()
}

// Values holds the bound of every node, once the System is solved.
func (s *System) Values() []float64 { return s.x }

// Work is the effort that building and solving took, counted in terms of a
// sum. Unlike a time, it is the same on every run.
func (s *System) Work() int64 { return s.work }

// Spend adds the Work of finding what was Imported.
func (s *System) Spend(work int64) { s.work += work }

// Dot is the value of a sum at x.
func Dot(terms []Term, x []float64) float64 {
	total := 0.0
	for _, term := range terms {
		total += term.Weight * x[term.Node]
	}
	return total
}

// An Expr is a bound, as a sum over the nodes of a solved System. A weight may
// be negative where it takes a finite node back out of a subtotal.
type Expr struct {
	System *System
	Terms  []Term
}

// Value is the bound. It is never negative and never NaN.
func (e Expr) Value() float64 {
	value := Dot(e.Terms, e.System.x)
	switch {
	case math.IsNaN(value):
		return math.Inf(1)
	case value < negligible:
		return 0
	default:
		return value
	}
}
