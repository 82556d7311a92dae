package tree

import (
	"cmp"
	"math"
	"slices"

	"nclint/checker/internal/contract"
	"nclint/checker/internal/model"
)

// Trunks is the Plan that gives each bound a tree of its own. Its trunk
// follows the traffic of interest backwards, so a flow is not cut on its way.
type Trunks struct {
	net *contract.Network
	// depth is the most arcs from a vertex to the root.
	depth int32
	// branched offers a second tree: the trunk with all that is upstream hung on it.
	branched bool
	// cut, if set, names arcs that no tree keeps.
	cut func(from, to int32) bool
}

// crowded is the number of arcs into a server past which a tree ends there.
// Rows need a term for each arc into a server that they go through.
const crowded = 64

// NewTrunks makes bare trunks, as long as the size of the network allows.
func NewTrunks(net *contract.Network) *Trunks {
	depths := make([]int32, len(net.Hops))
	hopsAtDepth := make([]int, len(net.Servers))
	deepest := int32(0)
	for h, hop := range net.Hops {
		if hop.Parent != none {
			depths[h] = depths[hop.Parent] + 1
		}
		hopsAtDepth[depths[h]]++
		deepest = max(deepest, depths[h])
	}
	// One more arc in a trunk of d servers adds up to d terms to its row.
	p := &Trunks{net: net}
	budget := 1_000_000 + 32*len(net.Hops)
	deeper := len(net.Hops)
	for ; p.depth < deepest; p.depth++ {
		deeper -= hopsAtDepth[p.depth]
		budget -= deeper * int(p.depth+2)
		if budget < 0 {
			return p
		}
	}
	// No flow is longer, so trees of any depth cost no more to follow.
	p.depth = int32(len(net.Servers))
	return p
}

// Branched is the Plan that takes, in each row, the better of the bare trunk
// and a whole tree around it. Neither is always the better. It is false for a
// network too large for that: a few branches gain nothing.
func (p *Trunks) Branched() (*Trunks, bool) {
	const mostVisits = 250_000
	servers := len(p.net.Servers)
	return &Trunks{net: p.net, depth: p.depth, branched: true}, int(p.depth) == servers && servers*len(p.net.Hops) <= mostVisits
}

func (p *Trunks) choices() int {
	if p.branched {
		return 2
	}
	return 1
}

func (p *Trunks) grow(t *tree, hops []int32, choice int) {
	t.hops = append(t.hops[:0], hops...)
	for int32(len(t.vertices)) <= p.depth {
		a, along := p.busiestWayIn(t, t.hops)
		if a == none {
			break
		}
		t.attach(a)
		t.hops = t.hops[:len(along)]
		for i, h := range along {
			t.hops[i] = p.net.Hops[h].Parent
		}
	}
	if choice > 0 {
		p.hang(t)
	}
}

// busiestWayIn picks the arc that brings the most of hops from outside the
// tree, and gives those hops. It reorders hops.
func (p *Trunks) busiestWayIn(t *tree, hops []int32) (busiest int32, along []int32) {
	if len(hops) > 1 {
		slices.SortFunc(hops, func(a, b int32) int {
			x := &p.net.Hops[a]
			y := &p.net.Hops[b]
			return cmp.Or(cmp.Compare(x.Arc, y.Arc), cmp.Compare(x.Rate, y.Rate))
		})
	}
	busiest = none
	most := float32(-1)
	for run := range model.Runs(hops, func(h int32) int32 { return p.net.Hops[h].Arc }) {
		a := p.net.Hops[run[0]].Arc
		rate := model.Coarse(p.net.Rate(run))
		if a != none && rate > most && p.canAttach(t, a) {
			busiest = a
			along = run
			most = rate
		}
	}
	return busiest, along
}

// hang adds the servers around the trunk, each by its busiest arc into the tree.
func (p *Trunks) hang(t *tree) {
	// frontier holds the arcs into each vertex that are yet to be tried.
	t.frontier = t.frontier[:0]
	for seen := 0; ; {
		for ; seen < len(t.vertices); seen++ {
			t.frontier = append(t.frontier, p.net.Servers[t.vertices[seen].server].In)
		}
		open := t.frontier[:0]
		busiest := int32(math.MaxInt32)
		for _, in := range t.frontier {
			for len(in) > 0 && !p.canAttach(t, in[0]) {
				in = in[1:]
			}
			if len(in) > 0 {
				// Arcs are numbered busiest first.
				open = append(open, in)
				busiest = min(busiest, in[0])
			}
		}
		t.frontier = open
		if len(open) == 0 {
			return
		}
		t.attach(busiest)
	}
}

func (p *Trunks) canAttach(t *tree, a int32) bool {
	return t.at[p.net.Arcs[a].From] == none && p.mayKeep(a)
}

func (p *Trunks) mayKeep(a int32) bool {
	arc := &p.net.Arcs[a]
	return p.net.KeepsUp(arc.From) && len(p.net.Servers[arc.To].In) <= crowded && (p.cut == nil || !p.cut(arc.From, arc.To))
}

func (p *Trunks) without(cut func(from, to int32) bool) Plan {
	return &Trunks{p.net, p.depth, p.branched, cut}
}

func (p *Trunks) mayCut(int32) bool  { return true }
func (p *Trunks) reach() int32       { return p.depth }
func (p *Trunks) longest(ring) int32 { return p.depth + 1 }
func (p *Trunks) shared() bool       { return false }
