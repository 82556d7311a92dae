package fixpoint

import (
	"cmp"
	"container/heap"
	"math"
	"slices"
	"sync"
)

// Effort limits a Trace.
type Effort struct {
	// Tolerance is the fraction of the bound below which a node is not followed.
	Tolerance float64
	// Work is about the most terms that are visited in one System.
	Work int
	// Width, unless 0, is how many of a sum's terms are followed: the largest.
	Width int
}

// Trace rewrites a finite bound as a sum over parameters alone, by following
// each row's tangent back through cuts and cycles. No parameter repeats. The
// sum falls short of the bound by what effort leaves untraced.
func (e Expr) Trace(effort Effort) []Term {
	s := e.System
	bound := e.Value()
	if bound == 0 {
		return nil
	}
	t := s.tracers.get(s)
	terms := t.trace(e.Terms, bound, effort)
	s.tracers.Put(t)

	var sources []Expr
	for _, imported := range terms {
		if int(imported.Node) < s.params {
			continue
		}
		origin := s.originOf(imported.Node)
		i := slices.IndexFunc(sources, func(l Expr) bool { return l.System == origin.System })
		if i < 0 {
			i = len(sources)
			sources = append(sources, Expr{System: origin.System})
		}
		for _, term := range origin.Terms {
			sources[i].Terms = Add(sources[i].Terms, term.Node, term.Weight*imported.Weight)
		}
	}
	if len(sources) > 0 {
		terms = slices.DeleteFunc(terms, func(term Term) bool { return int(term.Node) >= s.params })
		for _, source := range sources {
			terms = append(terms, source.Trace(effort)...)
		}
		// Tracing parameters only adds up those that repeat.
		return Expr{s, terms}.Trace(effort)
	}
	// Less than this is rounding, left by a node that was taken back out.
	const noise = 1e-14
	return slices.DeleteFunc(terms, func(term Term) bool { return term.Weight*s.x[term.Node] <= noise*bound })
}

// A tracer pushes weight from rows to their inputs, in rounds that each go
// against the order of solving. Its slices are by Node, and are all zero
// between uses, so that a trace costs what it visits and no more.
type tracer struct {
	*System
	pending []float64
	queued  []bool
	// touched lists the nodes to clear, and arrived the given ones among them.
	touched, arrived []Node
	// round and next hold position<<32 | node.
	round, next latestFirst
	buffer      []Term
	work        int
	// ranked holds the terms of wide sums, largest first.
	ranked map[Node][]Term
}

type tracerPool struct{ sync.Pool }

func (p *tracerPool) get(s *System) *tracer {
	if t, ok := p.Get().(*tracer); ok {
		return t
	}
	return &tracer{System: s, pending: make([]float64, len(s.x)), queued: make([]bool, len(s.x)), ranked: map[Node][]Term{}}
}

// trace gives the weight that reaches each parameter and imported value.
func (t *tracer) trace(terms []Term, bound float64, effort Effort) []Term {
	threshold := effort.Tolerance * bound
	t.work = 0
	t.push(terms, 1, math.MaxInt32, threshold)
	var halfway []Term
	for len(t.round) > 0 && (t.work < effort.Work || halfway == nil) {
		if halfway == nil && t.work > effort.Work/2 {
			halfway = t.arrivals()
		}
		for len(t.round) > 0 {
			node := Node(t.round.take())
			weight := t.pending[node]
			t.pending[node] = 0
			t.queued[node] = false
			t.push(t.followed(node, effort.Width), weight, t.position[node], threshold)
		}
		t.round, t.next = t.next, t.round
	}
	arrivals := t.arrivals()
	if len(t.round) > 0 {
		t.extrapolate(arrivals, halfway)
	}
	for _, node := range t.touched {
		t.pending[node] = 0
		t.queued[node] = false
	}
	t.touched = t.touched[:0]
	t.arrived = t.arrived[:0]
	t.round = t.round[:0]
	return arrivals
}

func (t *tracer) followed(node Node, width int) []Term {
	r := &t.rows[node]
	if width == 0 || r.kind != sum || int(r.count) <= width {
		return t.tangent(node, t.x, &t.buffer)
	}
	if t.ranked[node] == nil {
		t.ranked[node] = slices.SortedStableFunc(slices.Values(t.appendTerms(nil, r)), func(a, b Term) int {
			return cmp.Compare(b.Weight*t.x[b.Node], a.Weight*t.x[a.Node])
		})
	}
	return t.ranked[node][:width]
}

func (t *tracer) push(terms []Term, weight float64, from int32, threshold float64) {
	t.work += len(terms)
	for _, term := range terms {
		node := term.Node
		if t.pending[node] == 0 {
			t.touched = append(t.touched, node)
		}
		t.pending[node] += weight * term.Weight
		switch {
		case t.queued[node] || t.x[node] == 0:
		case int(node) < t.params || t.rows[node].kind == given:
			t.queued[node] = true
			t.arrived = append(t.arrived, node)
		case math.Abs(t.pending[node])*t.x[node] > threshold:
			t.queued[node] = true
			queue := &t.round
			if t.position[node] >= from {
				queue = &t.next
			}
			queue.put(int64(t.position[node])<<32 | int64(node))
		}
	}
}

func (t *tracer) arrivals() []Term {
	terms := make([]Term, len(t.arrived))
	for k, node := range t.arrived {
		terms[k] = Term{node, t.pending[node]}
	}
	return terms
}

// extrapolate shares out the weight that still circles a nearly unstable
// cycle. By now each round delivers it in the same proportions as the last.
func (t *tracer) extrapolate(arrivals, halfway []Term) {
	circling := 0.0
	for _, key := range t.round {
		circling += t.pending[Node(key)] * t.x[Node(key)]
	}
	recent := Dot(arrivals, t.x) - Dot(halfway, t.x)
	if recent <= 0 {
		return
	}
	for k := range arrivals {
		gained := arrivals[k].Weight
		if k < len(halfway) {
			gained -= halfway[k].Weight
		}
		arrivals[k].Weight += gained * circling / recent
	}
}

// latestFirst is a max-heap. put and take spare heap.Push and heap.Pop their
// allocation for each item.
type latestFirst []int64

func (h latestFirst) Len() int           { return len(h) }
func (h latestFirst) Less(i, j int) bool { return h[i] > h[j] }
func (h latestFirst) Swap(i, j int)      { h[i], h[j] = h[j], h[i] }
func (h *latestFirst) Push(any)          {}
func (h *latestFirst) Pop() any          { return nil }

func (h *latestFirst) put(key int64) {
	*h = append(*h, key)
	heap.Fix(h, len(*h)-1)
}

func (h *latestFirst) take() int64 {
	top := (*h)[0]
	last := len(*h) - 1
	(*h)[0] = (*h)[last]
	*h = (*h)[:last]
	if last > 0 {
		heap.Fix(h, 0)
	}
	return top
}
