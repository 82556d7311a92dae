package lp

import (
	"math"
	"slices"

	"nclint/checker/internal/fixpoint"
	"nclint/checker/internal/model"
	"nclint/checker/internal/simplex"
)

// A program bounds the delay of one route, over a tree of queues.
//
// Line k is a frame of no size that keeps its place in every queue. It enters
// node u at the date t(u, k), for k from 0 to u's depth, and line 0 is the bit
// whose delay is sought. The last date, s(u), begins the busy period of u that
// holds s of the next node. The amount y(g, u) is what u serves of run g between the two.
//
// Where frames overtake each other or cut through, a date is a whole latency before
// the line joins the queue. Frames that are ahead of it may then arrive up to the
// queue's slip later, so each row that ties a date to arrivals allows for that.
//
// A date's variable is how long before the end it is. Dates count in units of
// the route's delay so far, and amounts in what the root sends in that time.
type program struct {
	*solver
	simplex.Program

	nodes   []node
	runs    []run
	visits  []visit
	windows []window
	// limits says what the limit of each row is made of.
	limits     []limit
	unit, bits float64

	// The rest is memory that one program hands to the next.
	parts            []*set
	entrants         []entrant
	members          []int32
	objective, upper []float64
	row              []simplex.Term
	duals            []simplex.Dual
	pieces           []limit
	amounts          []float64
	corners          []step
}

// A limit is a sum of bounds, each of which may be absent.
type limit struct {
	route *route
	parts []*set
	fixed [3]fixpoint.Term
	// hull is a number of bits that is put down to the parts' flows, in place of their burst.
	hull float64
	// slope is the rate that goes with it, in a window.
	slope float64
	// slip is added to it, in seconds for a route and otherwise in bits.
	slip float64
}

// solve lowers a route's delay, and keeps the proof. It is false if there is no such program.
func (p *program) solve(r *route, branches int, into *proof) (solved bool) {
	const mostRounds, mostVariables = 30, 1200
	p.plant(r, branches)
	p.unit = p.value(r.delay)
	if !(p.unit > 0) || math.IsInf(p.unit, 1) || branches > 0 && len(p.nodes) == r.length ||
		slices.ContainsFunc(p.nodes, func(at node) bool { return math.IsInf(at.busy, 1) }) {
		return false
	}
	p.bits = p.unit * p.nodes[0].Rate
	p.listRuns()
	p.listVariables(r)
	if len(p.upper) > mostVariables {
		return false
	}
	p.Reset(p.objective, p.upper)
	p.limits = p.limits[:0]
	p.addService()
	p.addOrder()
	p.listWindows()
	p.addLikelyWindows()
	// Most other rows are slack, so they are added as they are found violated.
	for round, rows := 0, 0; round < mostRounds && len(p.limits) > rows && p.Solve(); round++ {
		rows = len(p.limits)
		p.addDelays()
		p.addWindows()
	}
	p.prove(r, into)
	return true
}

// date is the variable of t(k, line). That of the exit is 0, and has none.
func (p *program) date(k, line int) int32 {
	if k == none {
		return none
	}
	return p.nodes[k].dates + int32(line-p.nodes[k].firstLine)
}

// begins is the variable of s(k).
func (p *program) begins(k int) int32 {
	if k == none {
		return none
	}
	return p.date(k, p.nodes[k].depth)
}

// amount is the variable of y(g, k), for a node that the run crosses.
func (p *program) amount(g *run, k int) int32 {
	return g.amounts + int32(p.nodes[g.first].depth-p.nodes[k].depth)
}

func (p *program) listVariables(r *route) {
	upper := p.upper[:0]
	for k := range p.nodes {
		at := &p.nodes[k]
		at.dates = int32(len(upper))
		at.ago = at.busy
		if at.next != none {
			at.ago += p.nodes[at.next].ago
		}
		for range at.depth + 1 - at.firstLine {
			upper = append(upper, at.ago/p.unit)
		}
	}
	for g := range p.runs {
		run := &p.runs[g]
		first := &p.nodes[run.first]
		run.amounts = int32(len(upper))
		for range first.depth - p.nodes[run.last].depth + 1 {
			upper = append(upper, (p.burstOf(run.parts)+run.rate*(first.ago+first.slip))/p.bits)
		}
	}
	p.objective = slices.Grow(p.objective[:0], len(upper))[:len(upper)]
	p.upper = upper
	clear(p.objective)
	p.objective[p.date(r.length-1, 0)] = 1
}

// between appends the time from one date to a later one.
func between(row []simplex.Term, from, to int32, weight float64) []simplex.Term {
	if weight == 0 {
		return row
	}
	row = append(row, simplex.Term{Variable: from, Weight: weight})
	if to != none {
		row = append(row, simplex.Term{Variable: to, Weight: -weight})
	}
	return row
}

func (p *program) at(variable int32) float64 {
	if variable == none {
		return 0
	}
	return p.X()[variable]
}

// sizeOf is in seconds for a route, and otherwise in bits.
func (p *program) sizeOf(l *limit) float64 {
	switch {
	case l.route != nil:
		return p.value(l.route.delay) + l.slip
	case l.hull > 0:
		return l.hull + l.slip
	}
	size := p.burstOf(l.parts) + l.slip
	for _, term := range l.fixed {
		if term.Weight != 0 {
			size += term.Weight * p.value(term.Node)
		}
	}
	return size
}

func (p *program) unitOf(l *limit) float64 {
	if l.route != nil {
		return p.unit
	}
	return p.bits
}

func (p *program) add(row []simplex.Term, l limit) {
	p.Add(row, p.sizeOf(&l)/p.unitOf(&l))
	p.row = row[:0]
	p.limits = append(p.limits, l)
}

// addService adds, for each node u,
//
//	R·(s(next) − s(u) − T) ≤ Σ y(g, u) + the largest lower frame + the largest frame that goes on
func (p *program) addService() {
	for visits := range model.Runs(p.visits, func(v visit) int { return v.node }) {
		k := visits[0].node
		at := &p.nodes[k]
		row := between(p.row[:0], p.begins(k), p.begins(at.next), at.Rate/p.nodes[0].Rate)
		for _, v := range visits {
			row = append(row, simplex.Term{Variable: p.amount(&p.runs[v.run], k), Weight: -1})
		}
		p.add(row, limit{fixed: [3]fixpoint.Term{{Node: at.latency, Weight: at.Rate}, {Node: at.Blocking, Weight: 1}, {Node: at.onward, Weight: 1}}})
	}
}

// violated is by how much a row must be passed to be added. It is above the
// simplex's own, so that no row is added twice.
const violated = 100 * simplex.Tolerance

// addOrder adds t(u, k + 1) ≤ t(u, k) ≤ t(next, k) + its slip.
func (p *program) addOrder() {
	for k := range p.nodes {
		at := &p.nodes[k]
		for line := at.firstLine; line < at.depth; line++ {
			this := p.date(k, line)
			p.add(between(p.row[:0], this, p.date(k, line+1), 1), limit{})
			if next := p.date(at.next, line); next != none {
				p.add(between(p.row[:0], next, this, 1), limit{slip: p.nodes[at.next].slip * p.nodes[0].Rate})
			}
		}
	}
}

// addDelays adds t(v, k) − t(u, k) ≤ D(the route from u to before v) + the slip of u.
func (p *program) addDelays() {
	for k := range p.nodes {
		for line := p.nodes[k].firstLine; line < p.nodes[k].depth; line++ {
			from := p.date(k, line)
			most := violated
			worst := (*route)(nil)
			until := int32(none)
			for r, last := p.nodes[k].route, k; r != nil && p.nodes[last].depth > line; {
				next := p.nodes[last].next
				if excess := p.at(from) - p.at(p.date(next, line)) - (p.value(r.delay)+p.nodes[k].slip)/p.unit; excess > most {
					most = excess
					worst = r
					until = p.date(next, line)
				}
				p.Work += 10
				if next == none {
					break
				}
				r = r.then(p.nodes[next].queue)
				last = next
			}
			if worst != nil {
				p.add(between(p.row[:0], from, until, 1), limit{route: worst, slip: p.nodes[k].slip})
			}
		}
	}
}

// prove turns the checked duals into a proof, and keeps it if it is better than the last.
func (p *program) prove(r *route, into *proof) {
	duals, rest := p.Bound(p.duals[:0])
	p.duals = duals
	value := rest * p.unit
	made := proof{fixed: []fixpoint.Term{{Node: model.One, Weight: max(value, math.SmallestNonzeroFloat64)}}}
	for _, dual := range duals {
		l := &p.limits[dual.Row]
		weight := dual.Weight * p.unit / p.unitOf(l)
		value += weight * p.sizeOf(l)
		made.fixed[0].Weight += weight * l.slip
		switch {
		case l.route != nil:
			made.routes = append(made.routes, weighted[*route]{l.route, weight})
		case l.hull > 0:
			made.fixed = append(made.fixed, p.scale(p.declared(l.parts), weight*l.hull)...)
		default:
			for _, part := range l.parts {
				made.sets = append(made.sets, weighted[*set]{part, weight})
			}
			for _, term := range l.fixed {
				made.fixed = fixpoint.AddIfAny(made.fixed, term.Node, weight*term.Weight)
			}
		}
	}
	if value < p.unit*(1-leastProgramGain) {
		*into = made
		p.apply(r, into)
	}
}

// declared is the sum of the bursts that the flows of some sets declare.
func (p *program) declared(parts []*set) []fixpoint.Term {
	terms := p.terms[:0]
	for _, part := range parts {
		for _, h := range part.hops {
			terms = fixpoint.Add(terms, p.net.FlowOf(h).BurstParam(p.net.FlowOf(h).LongTerm), 1)
		}
	}
	return terms
}
