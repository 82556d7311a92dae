package lp

import (
	"cmp"
	"math"
	"slices"

	"nclint/checker/internal/model"
)

// A node is a queue in the tree of a program. The root is the last of the
// route, and has the depth 1. A queue may stand in the tree more than once.
type node struct {
	*queue
	// next is the node after this one, or none.
	next, depth int
	// weight is about how much a delay here adds to the route's.
	weight float64
	// dates is the variable of its firstLine. No flow here stays in the tree long enough to meet an earlier one.
	dates     int32
	firstLine int
	// onward is the largest frame that goes on to next, or none.
	onward int32
	// ago is the most by which its busy period begins before the end.
	ago float64
}

// A run is flows that enter the tree at one node by one arc, and leave it at one node.
type run struct {
	parts []*set
	rate  float64
	// higher says that they are above the queue of each node.
	higher bool
	// first and last are nodes. amounts is the variable of the first, and those of the next ones follow.
	first, last int
	amounts     int32
}

// A visit is a run at a node, to which it comes by some arc.
type visit struct {
	node, run int
	arc       int32
}

// plant makes the tree of a route, with up to so many more nodes as branches. They
// find that cross traffic cannot be at its worst everywhere at once.
func (p *program) plant(r *route, branches int) {
	p.nodes = p.nodes[:0]
	for part := r; part != nil; part = part.head {
		p.nodes = append(p.nodes, node{queue: part.last, next: len(p.nodes) - 1, depth: len(p.nodes) + 1, weight: 1})
	}
	for range branches {
		best := node{}
		most := 0.0
		for k := range p.nodes {
			at := &p.nodes[k]
			for _, f := range at.own {
				if gain := at.weight * p.burstOf(f.parts) / at.Rate; gain > most && f.arc != none {
					from := p.hops[p.net.Hops[f.parts[0].hops[0]].Parent].queue
					if from.inPrograms() && !math.IsInf(from.busy, 1) && p.childAt(k, from.server) == none {
						best = node{queue: from, next: k, depth: at.depth + 1, weight: at.weight * f.rate / at.Rate}
						most = gain
					}
				}
			}
		}
		if most == 0 {
			return
		}
		p.nodes = append(p.nodes, best)
	}
}

// childAt is the node of a server that leads to node k, or none.
func (p *program) childAt(k int, server int32) int {
	for m := k + 1; m < len(p.nodes); m++ {
		if p.nodes[m].next == k && p.nodes[m].server == server {
			return m
		}
	}
	return none
}

// isAt says that a hop is in a node's queue or, if higher, in one above it.
func (p *program) isAt(h int32, at *node, higher bool) bool {
	if p.net.Hops[h].Server != at.server {
		return false
	}
	if higher {
		return p.net.Timings[h].Queue < at.place
	}
	return p.hops[h].queue == at.queue
}

// follow gives the last node that a hop's flow gets to from node k.
func (p *program) follow(h int32, k int, higher bool) int {
	for p.nodes[k].next != none {
		at := &p.nodes[k]
		next := p.net.Hops[h].Child
		for next != none && !p.isAt(next, &p.nodes[at.next], higher) {
			next = p.net.Hops[next].Sibling
		}
		if next == none {
			break
		}
		if flow := p.net.FlowOf(h); flow.Packet > 0 {
			at.onward = p.net.Larger(at.onward, flow.PacketParam())
		}
		h = next
		k = at.next
	}
	return k
}

// listRuns parts all traffic of the nodes' queues, and of those above them, into runs.
func (p *program) listRuns() {
	p.runs = p.runs[:0]
	p.visits = p.visits[:0]
	p.parts = p.parts[:0]
	for k := range p.nodes {
		p.nodes[k].onward = none
		p.nodes[k].firstLine = p.nodes[k].depth - 1
	}
	for k := range p.nodes {
		for _, f := range p.nodes[k].own {
			p.addRuns(k, f, false)
		}
		for _, f := range p.nodes[k].higher {
			p.addRuns(k, f, true)
		}
	}
	// A line goes on to the root.
	for k := len(p.nodes) - 1; k > 0; k-- {
		at := &p.nodes[k]
		p.nodes[at.next].firstLine = min(p.nodes[at.next].firstLine, at.firstLine)
	}
	slices.SortFunc(p.visits, func(a, b visit) int { return cmp.Or(a.node-b.node, int(a.arc-b.arc), a.run-b.run) })
}

// An entrant is a hop that enters the tree, and the node at which its flow leaves it.
type entrant struct {
	hop  int32
	last int
}

func (p *program) addRuns(k int, f *feed, higher bool) {
	child := none
	if f.arc != none {
		child = p.childAt(k, p.net.Arcs[f.arc].From)
	}
	entrants := p.entrants[:0]
	for _, part := range f.parts {
		for _, h := range part.hops {
			if child == none || !p.isAt(p.net.Hops[h].Parent, &p.nodes[child], higher) {
				entrants = append(entrants, entrant{h, p.follow(h, k, higher)})
			}
		}
		p.system.Spend(int64(20 * len(part.hops)))
	}
	slices.SortStableFunc(entrants, func(a, b entrant) int { return a.last - b.last })
	p.entrants = entrants
	for together := range model.Runs(entrants, func(e entrant) int { return e.last }) {
		r := run{higher: higher, first: k, last: together[0].last}
		start := len(p.parts)
		for alike := range model.Runs(together, func(e entrant) int32 { return p.net.Timings[e.hop].Queue }) {
			p.members = p.members[:0]
			for _, e := range alike {
				p.members = append(p.members, e.hop)
			}
			part := p.refresh(p.intern(p.members), p.depth, true)
			p.parts = append(p.parts, part)
			r.rate += part.rate
		}
		r.parts = p.parts[start:len(p.parts):len(p.parts)]
		for at, arc := k, f.arc; ; at = p.nodes[at].next {
			if !higher {
				p.nodes[at].firstLine = min(p.nodes[at].firstLine, p.nodes[r.last].depth-1)
			}
			p.visits = append(p.visits, visit{at, len(p.runs), arc})
			if at == r.last {
				break
			}
			arc = p.arcBetween(at)
		}
		p.runs = append(p.runs, r)
	}
}

// arcBetween is the arc from a node to the next.
func (p *program) arcBetween(k int) int32 {
	out := p.net.Servers[p.nodes[k].server].Out
	return out[slices.IndexFunc(out, func(a int32) bool { return p.net.Arcs[a].To == p.nodes[p.nodes[k].next].server })]
}
