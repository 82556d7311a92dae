package fluid_test

import (
	"errors"
	"math"
	"slices"
	"testing"

	"gonum.org/v1/gonum/mat"
	"gonum.org/v1/gonum/optimize/convex/lp"

	"nclint/checker/internal/testing/fluid"
)

// A program is the linear program over the trajectories of a fluid tree.
//
// Take a date at the root, and go upstream: each server's period runs from the
// start of its backlog to the start of its successor's period. The unknowns
// are each period's length and, for each flow and period on its path, what its
// source sends and what the server serves. Every trajectory gives a solution,
// so the optimum bounds the worst case; replay shows that it is reached.
type program struct {
	net  *fluid.Network
	root int
	// successor has the servers upstream of the root.
	successor map[int]int

	unknowns     int
	length       map[int]int
	sent, served [][]int
	rows         []inequality
}

// A linear form maps unknowns, which are never negative, to coefficients.
type linear map[int]float64

func (l linear) plus(coefficient float64, unknowns ...int) linear {
	for _, x := range unknowns {
		l[x] += coefficient
	}
	return l
}

type inequality struct {
	form   linear
	atMost float64
}

// newProgram returns false unless the servers that lead to root form a tree.
func newProgram(n *fluid.Network, root int) (*program, bool) {
	p := &program{net: n, root: root, successor: map[int]int{}, length: map[int]int{}}
	if !p.findTree() {
		return nil, false
	}
	for j := range n.Servers {
		if p.inTree(j) {
			p.length[j] = p.unknown()
		}
	}
	servedAt := make([][]int, len(n.Servers))
	for i, flow := range n.Flows {
		var lengths, sent, served []int
		for _, j := range p.path(i) {
			lengths, sent, served = append(lengths, p.length[j]), append(sent, p.unknown()), append(served, p.unknown())
			servedAt[j] = append(servedAt[j], served[len(served)-1])
			// Nothing is served before it is sent.
			p.require(linear{}.plus(1, served...).plus(-1, sent...), 0)
			for from := range sent {
				for _, bucket := range flow.Arrival {
					p.require(linear{}.plus(1, sent[from:]...).plus(-bucket.Rate, lengths[from:]...), bucket.Burst)
				}
			}
		}
		p.sent, p.served = append(p.sent, sent), append(p.served, served)
	}
	for j, server := range n.Servers {
		for _, piece := range server.Service {
			if p.inTree(j) {
				p.require(linear{p.length[j]: piece.Rate}.plus(-1, servedAt[j]...), piece.Rate*piece.Latency)
			}
		}
	}
	return p, true
}

func (p *program) findTree() bool {
	for pending := []int{p.root}; len(pending) > 0; pending = pending[1:] {
		for _, flow := range p.net.Flows {
			k := slices.Index(flow.Paths[0], pending[0])
			if k < 1 {
				continue
			}
			before := flow.Paths[0][k-1]
			if !p.inTree(before) {
				p.successor[before] = pending[0]
				pending = append(pending, before)
			} else if before == p.root || p.successor[before] != pending[0] {
				return false
			}
		}
	}
	return true
}

func (p *program) inTree(j int) bool {
	_, upstream := p.successor[j]
	return upstream || j == p.root
}

// path is the start of a flow's path that lies in the tree.
func (p *program) path(flow int) []int {
	return slices.DeleteFunc(slices.Clone(p.net.Flows[flow].Paths[0]), func(j int) bool { return !p.inTree(j) })
}

func (p *program) unknown() int {
	p.unknowns++
	return p.unknowns - 1
}

func (p *program) require(form linear, atMost float64) {
	p.rows = append(p.rows, inequality{form, atMost})
}

// worstBacklog counts all that is sent and not served, as the servers
// upstream may flush it into the root.
func (p *program) worstBacklog(t *testing.T, flows []int) (worst float64, solution []float64) {
	t.Helper()
	goal := linear{}
	for _, i := range flows {
		goal.plus(1, p.sent[i]...).plus(-1, p.served[i]...)
	}
	return p.maximize(t, goal)
}

// worstDelay is the age, at the root's date, of a bit that is not yet served.
func (p *program) worstDelay(t *testing.T, flow int) (worst float64, solution []float64) {
	t.Helper()
	birth := p.unknown()
	for _, bucket := range p.net.Flows[flow].Arrival {
		p.require(linear{birth: -bucket.Rate}.plus(1, p.served[flow]...), bucket.Burst)
	}
	var lengths []int
	for _, j := range p.path(flow) {
		lengths = append(lengths, p.length[j])
	}
	p.require(linear{birth: 1}.plus(-1, lengths...), 0)
	goal := linear{birth: -1}.plus(1, lengths...)
	return p.maximize(t, goal)
}

// maximize gives no solution if there is no limit.
func (p *program) maximize(t *testing.T, goal linear) (float64, []float64) {
	t.Helper()
	columns := p.unknowns + len(p.rows)
	a, b, cost := mat.NewDense(len(p.rows), columns, nil), make([]float64, len(p.rows)), make([]float64, columns)
	slacks := make([]int, len(p.rows))
	for r, row := range p.rows {
		for x, coefficient := range row.form {
			a.Set(r, x, coefficient)
		}
		slacks[r] = p.unknowns + r
		a.Set(r, slacks[r], 1)
		b[r] = row.atMost
	}
	for x, coefficient := range goal {
		cost[x] = -coefficient
	}
	least, solution, err := lp.Simplex(cost, a, b, 1e-11, slacks)
	if errors.Is(err, lp.ErrUnbounded) {
		return math.Inf(1), nil
	}
	if err != nil {
		t.Fatalf("the linear program failed: %v", err)
	}
	return -least, solution
}

// replay is the plan that keeps to a solution's periods. In its period a
// server is lazy and starves the victims, and outside it holds nothing back.
func (p *program) replay(solution []float64, victims []int) fluid.Plan {
	var lead func(j int) float64
	lead = func(j int) float64 {
		// A period ends a little early, so that the victims' last bit is still there.
		length := max(0, solution[p.length[j]]) * (1 - 1e-6)
		if j == p.root {
			return length
		}
		return length + lead(p.successor[j])
	}
	end := 0.0
	for j := range p.length {
		end = max(end, lead(j))
	}

	plan := fluid.Plan{Horizon: end}
	for _, flow := range p.net.Flows {
		var timing fluid.Timing
		if first := flow.Paths[0][0]; p.inTree(first) {
			timing.Switches = []float64{end - lead(first)}
		}
		plan.Sources = append(plan.Sources, timing)
	}
	for j := range p.net.Servers {
		order := p.nearestFirst(victims)
		conduct := fluid.Conduct{{Pace: fluid.Eager, Order: order}}
		if p.inTree(j) {
			conduct = append(conduct, fluid.Phase{Start: end - lead(j), Pace: fluid.Lazy, Order: order})
		}
		if next, upstream := p.successor[j]; upstream {
			conduct = append(conduct, fluid.Phase{Start: end - lead(next), Pace: fluid.Eager, Order: order})
		}
		plan.Servers = append(plan.Servers, conduct)
	}
	return plan
}

// nearestFirst orders the flows by how far from the root they leave the tree.
func (p *program) nearestFirst(victims []int) []int {
	order, distance := make([]int, len(p.net.Flows)), make([]int, len(p.net.Flows))
	for i := range order {
		order[i] = i
		if path := p.path(i); len(path) > 0 {
			for j := path[len(path)-1]; j != p.root; j = p.successor[j] {
				distance[i]++
			}
		}
	}
	for _, i := range victims {
		distance[i] = -1
	}
	slices.SortStableFunc(order, func(i, k int) int { return distance[k] - distance[i] })
	return order
}
