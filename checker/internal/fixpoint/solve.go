package fixpoint

import (
	"context"
	"math"
	"slices"

	"nclint/checker/internal/graph"
)

const (
	// floor is added to each row of a cycle, since a certificate must be
	// positive even where all bursts and latencies are zero. What it leaves in
	// a bound is below negligible, and is reported as 0.
	floor      = 1e-150
	negligible = 1e-100

	// padding lifts each row while iterating from below, so that the iteration
	// ends on a certificate rather than just short of one.
	padding = 1e-11
	// patience is how many sweeps are worth more than a Newton step.
	patience = 120
	// buildCost is the Work of writing a term and finding its component.
	buildCost = 25
)

// room is the relative error that rounding may leave in a row: in its weights,
// which come from a few operations for each term, and in adding them up.
func (r *row) room() float64 {
	return float64(256+8*int(r.count)) * 0x1p-53
}

type inputs struct{ *System }

func (g inputs) Len() int { return len(g.rows) }

func (g inputs) Edge(node Node, i int) (Node, bool) {
	if r := &g.rows[node]; i < int(r.count) {
		return g.reads(r)[i], true
	}
	return 0, false
}

// Solve bounds every node. Components are solved in order, so one that has no
// certificate leaves +Inf in its own nodes and in those that need them, only.
// It fails only if ctx is done.
func (s *System) Solve(ctx context.Context) error {
	s.position = make([]int32, len(s.rows))
	solver := cycleSolver{System: s, done: ctx.Done()}
	next := int32(0)
	graph.Components(inputs{s}, func(nodes []Node) bool {
		if first := nodes[0]; len(nodes) == 1 && !s.readsItself(first) {
			s.x[first] = s.eval(first, s.x)
		} else {
			nodes = s.inSweepOrder(nodes)
			s.cycles = append(s.cycles, nodes)
			solver.solve(nodes)
		}
		for _, node := range nodes {
			s.work += s.rows[node].cost() + buildCost*int64(4+s.rows[node].count)
			s.position[node] = next
			next++
		}
		return len(nodes) == 1 || ctx.Err() == nil
	})
	return ctx.Err()
}

func (s *System) readsItself(node Node) bool {
	return slices.Contains(s.reads(&s.rows[node]), node)
}

func (s *System) inSweepOrder(nodes []Node) []Node {
	keys := make([]int64, len(nodes))
	for i, node := range nodes {
		keys[i] = int64(s.rows[node].stage)<<33 | int64(node)
		if s.rows[node].unknown {
			keys[i] |= 1 << 32
		}
	}
	slices.Sort(keys)
	sorted := make([]Node, len(nodes))
	for i, key := range keys {
		sorted[i] = Node(key)
	}
	return sorted
}

// A cycleSolver looks for a certificate of one component. How it searches
// affects only how tight and how quick the result is: certified has the last word.
type cycleSolver struct {
	*System
	done      <-chan struct{}
	nodes     []Node
	sweepCost int64
	// growth is what the last sweep added to each of nodes.
	growth []float64
	// ray and local are scratch space, by Node.
	ray   []float64
	local []int32
}

func (c *cycleSolver) solve(nodes []Node) {
	c.nodes = nodes
	c.growth = make([]float64, len(nodes))
	c.sweepCost = 0
	for _, node := range nodes {
		c.x[node] = 0
		c.sweepCost += c.rows[node].cost()
	}
	if !c.search() && !c.searchSmoothed() {
		for _, node := range nodes {
			c.x[node] = math.Inf(1)
		}
	}
}

// search iterates from below for as long as that is about to succeed.
func (c *cycleSolver) search() bool {
	const stride = 8
	before := math.Inf(1)
	for sweeps := 1; !c.cancelled(); sweeps++ {
		change := c.sweep(padding)
		if change < padding && c.certified() {
			return true
		}
		if sweeps%stride != 0 {
			continue
		}
		if sweeps > stride {
			needed := stride * math.Log(padding/change) / math.Log(change/before)
			if change >= before || float64(sweeps)+needed > patience || sweeps >= patience {
				return c.newton()
			}
		} else if change > 0.05 && c.diverges() {
			return false
		}
		before = change
	}
	return false
}

// searchSmoothed looks for a certificate without the steps of Stepped rows, which
// Newton's method cannot follow. Each sweep with them then gives a tighter bound.
func (c *cycleSolver) searchSmoothed() bool {
	stepped := map[address]Function{}
	for _, node := range c.nodes {
		if r := &c.rows[node]; r.kind == function {
			if f, ok := c.functions[r.extra].(Stepped); ok {
				c.functions[r.extra] = f.Smooth()
				stepped[r.extra] = f
			}
		}
		c.x[node] = 0
	}
	found := len(stepped) > 0 && c.search()
	for k, f := range stepped {
		c.functions[k] = f
	}
	for sweeps := 0; found && sweeps < patience && c.sweep(0) > padding; {
		sweeps++
	}
	return found
}

func (c *cycleSolver) cancelled() bool {
	select {
	case <-c.done:
		return true
	default:
		return false
	}
}

// lifted is a row raised by twice what the certificate asks for, and by pad.
func (c *cycleSolver) lifted(node Node, pad float64) float64 {
	return c.eval(node, c.x)*(1+2*c.rows[node].room()+pad) + floor
}

// sweep is one Gauss-Seidel iteration. It gives the largest relative change.
func (c *cycleSolver) sweep(pad float64) float64 {
	change := 0.0
	c.work += c.sweepCost
	for i, node := range c.nodes {
		value := c.lifted(node, pad)
		growth := value - c.x[node]
		if math.IsInf(value, 1) && !math.IsInf(c.x[node], 1) {
			change = 1
		} else if math.Abs(growth) > change*value {
			change = math.Abs(growth) / value
		}
		c.x[node] = value
		c.growth[i] = growth
	}
	return change
}

// certified says whether H(x) < x, with room for rounding, wherever x is finite.
func (c *cycleSolver) certified() bool {
	for _, node := range c.nodes {
		holds := c.eval(node, c.x)*(1+c.rows[node].room()) < c.x[node]
		if !holds && !math.IsInf(c.x[node], 1) {
			return false
		}
	}
	return true
}

// diverges looks for a direction z ≥ 0 with H(z) ≥ z when the parameters are
// zero. Along it, x ≤ H(x) has no end, and so there is no certificate.
func (c *cycleSolver) diverges() bool {
	if c.ray == nil {
		c.ray = make([]float64, len(c.x))
	}
	for _, node := range c.nodes {
		for _, input := range c.reads(&c.rows[node]) {
			c.ray[input] = 0
			if math.IsInf(c.x[input], 1) {
				c.ray[input] = math.Inf(1)
			}
		}
	}
	for i, node := range c.nodes {
		if !math.IsInf(c.x[node], 1) {
			c.ray[node] = max(c.growth[i], 0)
		}
	}
	// Later tries drop the rows that shrink, to find growth in a part of the cycle.
	const tries, plainTries = 6, 2
	for try := range tries {
		shrank := false
		alive := false
		for _, node := range c.nodes {
			if math.IsInf(c.x[node], 1) {
				continue
			}
			value := c.eval(node, c.ray) * (1 + c.rows[node].room())
			if value < c.ray[node] {
				shrank = true
				if try >= plainTries {
					value = 0
				}
			}
			c.ray[node] = value
			alive = alive || value > 0
		}
		if !shrank {
			return alive
		}
	}
	return false
}
