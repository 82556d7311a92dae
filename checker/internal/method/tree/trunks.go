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
	// depths is, by server, the most arcs from a vertex to that root.
	depths []int32
	// branched says, by root, whether there is a second tree: the trunk with all
	// that is upstream hung on it. It may be nil.
	branched []bool
	// cut, if set, names arcs that no tree keeps.
	cut func(from, to int32) bool
}

// crowded is the number of arcs into a server past which a tree ends there.
// Rows need a term for each arc into a server that they go through.
const crowded = 64

// anyDepth is for trees that may be as deep as they come.
const anyDepth = math.MaxInt32 - 1

// NewTrunks makes bare trunks, as long as the size of each island allows.
func NewTrunks(net *contract.Network) *Trunks {
	islands, count := net.Islands()
	ages := make([]int32, len(net.Hops))
	hopsByAge := make([][]int, count)
	for h, hop := range net.Hops {
		if hop.Parent != none {
			ages[h] = ages[hop.Parent] + 1
		}
		counts := &hopsByAge[islands[hop.Server]]
		if int(ages[h]) == len(*counts) {
			*counts = append(*counts, 0)
		}
		(*counts)[ages[h]]++
	}
	byIsland := make([]int32, count)
	for k := range byIsland {
		byIsland[k] = affordableDepth(hopsByAge[k])
	}
	p := &Trunks{net: net, depths: make([]int32, len(net.Servers))}
	for j, island := range islands {
		p.depths[j] = byIsland[island]
	}
	return p
}

// affordableDepth is given the number of hops that have 0, 1, … before them.
func affordableDepth(hopsByAge []int) int32 {
	const termsToShare, termsPerHop = 1_000_000, 32
	deeper := 0
	for _, hops := range hopsByAge {
		deeper += hops
	}
	budget := termsToShare + termsPerHop*deeper
	for depth, hops := range hopsByAge {
		// One more arc in a trunk of d servers adds up to d terms to its row.
		deeper -= hops
		budget -= deeper * (depth + 2)
		if budget < 0 {
			return int32(depth)
		}
	}
	// No flow is longer, so trees of any depth cost no more to follow.
	return anyDepth
}

// Branched is the Plan that takes, in each row, the better of the bare trunk
// and a whole tree around it. Neither is always the better. A root whose cone
// is too large for that gets only the trunk, as a few branches gain nothing. It
// is false if there are no other roots where branches can be.
func (p *Trunks) Branched() (*Trunks, bool) {
	// A cone has at least as many hops as servers, so few enough visits mean few servers.
	const mostVisits, mostServers = 250_000, 500
	net := p.net
	plan := &Trunks{net: net, depths: p.depths, branched: make([]bool, len(net.Servers))}
	servers := net.ConeSums(mostServers, func(int32) int { return 1 })
	hops := net.ConeSums(mostVisits, func(j int32) int {
		if servers[j] > mostServers {
			return mostVisits + 1
		}
		return len(net.Servers[j].Hops)
	})
	for j := range net.Servers {
		plan.branched[j] = servers[j] > 2 && p.depths[j] == anyDepth && servers[j]*hops[j] <= mostVisits
	}
	return plan, slices.Contains(plan.branched, true)
}

func (p *Trunks) choices(root int32) int {
	if p.branched != nil && p.branched[root] {
		return 2
	}
	return 1
}

func (p *Trunks) grow(t *tree, hops []int32, choice int) {
	t.hops = append(t.hops[:0], hops...)
	for int32(len(t.vertices)) <= p.depths[t.vertices[0].server] {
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
	return &Trunks{p.net, p.depths, p.branched, cut}
}

func (p *Trunks) mayCut(int32) bool      { return true }
func (p *Trunks) reach(from int32) int32 { return p.depths[from] }
func (p *Trunks) longest(g ring) int32   { return p.depths[g.servers[0]] + 1 }
func (p *Trunks) shared() bool           { return false }
