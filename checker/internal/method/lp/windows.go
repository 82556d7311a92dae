package lp

import (
	"math"
	"slices"

	"nclint/checker/internal/fixpoint"
	"nclint/checker/internal/model"
	"nclint/checker/internal/simplex"
)

// A window limits runs that came to node u by one arc, with a curve b + r·t.
// For nodes w and v on the way from u to the root, let Y be what they all serve of them:
//
//	in u's own queue:   Y ≤ b + r·(t(u, depth(v) − 1) − t(u, depth(w)))
//	otherwise:          Y ≤ b + r·(s(after v) − s(u)), for w = u only
type window struct {
	node int
	// visits has the runs, among others that own and higher sort out.
	visits      []visit
	own, higher bool
	curves      []limit
	// widest says that the curves hold only from u to the node where the one run leaves.
	widest bool
}

func (p *program) listWindows() {
	p.windows = p.windows[:0]
	p.pieces = p.pieces[:0]
	for visits := range model.Runs(p.visits, func(v visit) [2]int { return [2]int{v.node, int(v.arc)} }) {
		k := visits[0].node
		find := func(feeds []*feed) *feed {
			if m := slices.IndexFunc(feeds, func(f *feed) bool { return f.arc == visits[0].arc }); m >= 0 {
				return feeds[m]
			}
			return nil
		}
		own := find(p.nodes[k].own)
		higher := find(p.nodes[k].higher)
		if own != nil {
			p.addFeed(window{node: k, visits: visits, own: true}, own, own.packet, true)
		}
		if higher != nil {
			p.addFeed(window{node: k, visits: visits, higher: true}, higher, higher.packet, true)
		}
		if own != nil && higher != nil {
			p.addFeed(window{node: k, visits: visits, own: true, higher: true}, own, p.net.Larger(own.packet, higher.packet), false)
		}
		for m, v := range visits {
			if g := &p.runs[v.run]; g.first == k {
				w := window{node: k, visits: visits[m : m+1], own: !g.higher, higher: g.higher}
				p.pieces = append(p.pieces, limit{parts: g.parts, slope: g.rate})
				p.addWindow(w, len(p.pieces)-1)
				w.widest = true
				p.addWindow(w, p.addHull(g))
			}
		}
	}
}

// addFeed adds the window of all that comes by an arc: its link's cap, and perhaps its burst.
func (p *program) addFeed(w window, f *feed, packet int32, burst bool) {
	start := len(p.pieces)
	if burst {
		p.pieces = append(p.pieces, limit{parts: f.parts, slope: f.rate})
	}
	if !math.IsInf(f.link, 1) {
		p.pieces = append(p.pieces, limit{fixed: [3]fixpoint.Term{{Node: packet, Weight: f.frames}}, slope: f.link})
	}
	p.addWindow(w, start)
}

// addWindow gives a window the pieces from start on, if there are any.
func (p *program) addWindow(w window, start int) {
	w.curves = p.pieces[start:]
	for c := range w.curves {
		w.curves[c].slip = w.curves[c].slope * p.nodes[w.node].slip
	}
	if len(w.curves) > 0 {
		p.windows = append(p.windows, w)
	}
}

// addHull appends the concave hull of a run's staircases, up to the sum of the
// busy periods that it crosses. It gives the index of the first piece.
func (p *program) addHull(g *run) (start int) {
	start = len(p.pieces)
	if !p.anyPeriodic(g.parts) {
		return start
	}
	horizon := p.nodes[g.first].ago - p.nodes[g.last].ago + p.nodes[g.last].busy + p.nodes[g.first].slip
	base, steps, until := p.climb(g.parts, horizon)
	if until < horizon {
		return start
	}
	corners := p.corners[:0]
	bits := base.Value
	corners = append(corners, step{0, bits})
	slope := func(a, b step) float64 { return (b.bits - a.bits) / (b.time - a.time) }
	for _, next := range steps {
		bits += next.bits
		next.bits = bits
		for n := len(corners); n > 0 && (corners[n-1].time == next.time || n > 1 && slope(corners[n-2], corners[n-1]) <= slope(corners[n-1], next)); n-- {
			corners = corners[:n-1]
		}
		corners = append(corners, next)
	}
	for k, corner := range corners {
		rise := 0.0
		if k+1 < len(corners) {
			rise = slope(corner, corners[k+1])
		}
		if burst := (corner.bits - rise*corner.time) * (1 + aboveCorners); burst > 0 {
			p.pieces = append(p.pieces, limit{parts: g.parts, hull: burst, slope: rise + base.Slope})
		}
	}
	p.corners = corners
	return start
}

func (w *window) has(g *run) bool { return g.higher && w.higher || !g.higher && w.own }

// length is the most nodes that a run of a window crosses from there on.
func (p *program) length(w *window) (length int) {
	for _, v := range w.visits {
		if g := &p.runs[v.run]; w.has(g) {
			length = max(length, p.nodes[w.node].depth-p.nodes[g.last].depth+1)
		}
	}
	return length
}

// addLikelyWindows adds the rows that are tight as a rule: each run's widest
// window, and each arc's narrowest. That spares most of the solver's steps.
func (p *program) addLikelyWindows() {
	for n := range p.windows {
		w := &p.windows[n]
		switch {
		case len(w.visits) > 1:
			p.addWindowRow(w, &w.curves[len(w.curves)-1], 0, 1)
		case p.runs[w.visits[0].run].first == w.node:
			p.addWindowRow(w, &w.curves[0], 0, p.length(w))
		}
	}
}

// addWindows adds, for each window, curve and node at which it may end, the row that is violated most.
func (p *program) addWindows() {
	x := p.X()
	for n := range p.windows {
		w := &p.windows[n]
		// served[i] is what the first i nodes on the way serve.
		length := p.length(w)
		served := slices.Grow(p.amounts[:0], length+1)[:length+1]
		clear(served)
		for _, v := range w.visits {
			if g := &p.runs[v.run]; w.has(g) {
				for i, y := range x[p.amount(g, w.node) : p.amount(g, g.last)+1] {
					served[i+1] += y
				}
			}
		}
		for i := range length {
			served[i+1] += served[i]
		}
		for c := range w.curves {
			p.addViolated(w, &w.curves[c], served)
		}
		p.amounts = served
		p.Work += int64(20 + length*(len(w.visits)+8*len(w.curves)))
	}
}

func (p *program) addViolated(w *window, curve *limit, served []float64) {
	burst := p.sizeOf(curve) / p.bits
	slope := curve.slope / p.nodes[0].Rate
	// The best start so far is that with the greatest credit.
	start := 0
	credit := -slope * p.at(p.begins(w.node))
	for end := 1; end < len(served); end++ {
		date := p.at(p.endOf(w, end))
		if served[end]+slope*date+credit-burst > violated*max(slope, 1) && (!w.widest || end == len(served)-1) {
			p.addWindowRow(w, curve, start, end)
		}
		if later := -served[end] - slope*date; later > credit && !w.higher && !w.widest {
			start = end
			credit = later
		}
	}
}

// endOf is the last date of a window that takes in so many nodes.
func (p *program) endOf(w *window, nodes int) int32 {
	if !w.higher {
		return p.date(w.node, p.nodes[w.node].depth-nodes)
	}
	after := w.node
	for range nodes {
		after = p.nodes[after].next
	}
	return p.begins(after)
}

// addWindowRow limits what the nodes from start up to, but without, end serve. They count from the window's own.
func (p *program) addWindowRow(w *window, curve *limit, start, end int) {
	row := between(p.row[:0], p.date(w.node, p.nodes[w.node].depth-start), p.endOf(w, end), -curve.slope/p.nodes[0].Rate)
	for _, v := range w.visits {
		if g := &p.runs[v.run]; w.has(g) {
			for y := p.amount(g, w.node) + int32(start); y < min(p.amount(g, w.node)+int32(end), p.amount(g, g.last)+1); y++ {
				row = append(row, simplex.Term{Variable: y, Weight: 1})
			}
		}
	}
	p.add(row, *curve)
}
