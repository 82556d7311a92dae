package tree

import (
	"slices"

	"nclint/checker/internal/contract"
)

// A Forest is the Plan that computes every bound in the same trees.
type Forest struct {
	net *contract.Network
	// kept is the one arc that is kept out of each server, or none.
	kept []int32
	// limited says that trees were made smaller to be affordable.
	limited bool
}

// SingleServers is the Forest without arcs.
func SingleServers(net *contract.Network) *Forest {
	return &Forest{net: net, kept: slices.Repeat([]int32{none}, len(net.Servers))}
}

// NewForest keeps the busiest arcs that cut does not name. A tree loses no
// arc, and a ring one, unless they are too large to analyse in one piece.
func NewForest(net *contract.Network, cut func(from, to int32) bool) *Forest {
	// Arcs inside a cycle come first, since a proof of stability may need them.
	var cyclic, others []int32
	for a, arc := range net.Arcs {
		switch {
		case cut(arc.From, arc.To) || !net.KeepsUp(arc.From):
		case inCycle(net, int32(a)):
			cyclic = append(cyclic, int32(a))
		default:
			others = append(others, int32(a))
		}
	}
	candidates := slices.Concat(cyclic, others)
	// A ring in one piece has far lower bounds than by stretches, which is worth a wait.
	generosity := 1
	if onlyRings(net) {
		generosity = 10
	}
	for limit := len(net.Servers); ; generosity = 1 {
		f, largest := forestOf(net, candidates, limit)
		if largest <= 1 || f.affordable(generosity) {
			f.limited = limit < len(net.Servers)
			return f
		}
		limit = largest * 2 / 3
	}
}

// onlyRings says that there are cycles, and that each is a unidirectional ring.
func onlyRings(net *contract.Network) bool {
	onward := make([]bool, len(net.Servers))
	for a, arc := range net.Arcs {
		if inCycle(net, int32(a)) {
			if onward[arc.From] {
				return false
			}
			onward[arc.From] = true
		}
	}
	return slices.Contains(onward, true)
}

// forestOf keeps each candidate that still leaves a forest, with no tree of
// more than limit servers. It also gives the size of the largest tree.
func forestOf(net *contract.Network, candidates []int32, limit int) (*Forest, int) {
	f := SingleServers(net)
	leader := make([]int32, len(net.Servers))
	size := make([]int, len(net.Servers))
	for j := range leader {
		leader[j] = int32(j)
		size[j] = 1
	}
	find := func(j int32) int32 {
		for leader[j] != j {
			leader[j] = leader[leader[j]]
			j = leader[j]
		}
		return j
	}
	largest := 1
	for _, a := range candidates {
		arc := &net.Arcs[a]
		from := find(arc.From)
		to := find(arc.To)
		if f.kept[arc.From] == none && from != to && size[from]+size[to] <= limit {
			f.kept[arc.From] = a
			leader[from] = to
			size[to] += size[from]
			largest = max(largest, size[to])
		}
	}
	return f, largest
}

// affordable keeps time and memory linear in the size of large networks. The
// fixed parts, which generosity multiplies, come to about a second.
func (f *Forest) affordable(generosity int) bool {
	hops := len(f.net.Hops)
	visitBudget := generosity*12_000_000 + 32*hops
	stepBudget := generosity*300_000_000 + 64*hops
	storedBudget := generosity*100_000 + 4*hops

	// A row costs a visit for each vertex of its tree, and up to a step for
	// each arc that a flow follows from there.
	visits := make([]int, len(f.kept))
	steps := make([]int, len(f.kept))
	reach := f.longestRuns()
	var visit func(j int32)
	visit = func(j int32) {
		visits[j] = 1
		steps[j] = int(reach[j])
		for _, a := range f.net.Servers[j].In {
			if from := f.net.Arcs[a].From; f.mayKeep(a) {
				visit(from)
				visits[j] += visits[from]
				steps[j] += steps[from]
			}
		}
	}
	for j, arc := range f.kept {
		if arc == none {
			visit(int32(j))
		}
	}
	for j := range f.net.Servers {
		visitBudget -= visits[j] * len(f.net.Servers[j].Hops)
		stepBudget -= steps[j] * len(f.net.Servers[j].Hops)
	}
	for a, arc := range f.net.Arcs {
		if f.mayCut(int32(a)) {
			storedBudget -= visits[arc.From] * len(arc.Hops)
		}
	}
	return visitBudget >= 0 && stepBudget >= 0 && storedBudget >= 0
}

// longestRuns gives, for each server, the most kept arcs that a flow follows
// in a row to reach it.
func (f *Forest) longestRuns() []int32 {
	longest := make([]int32, len(f.kept))
	run := make([]int32, len(f.net.Hops))
	for h, hop := range f.net.Hops {
		if hop.Arc != none && f.mayKeep(hop.Arc) {
			run[h] = run[hop.Parent] + 1
			longest[hop.Server] = max(longest[hop.Server], run[h])
		}
	}
	return longest
}

// Whole says that no arc is cut, so that no other Plan can do better.
func (f *Forest) Whole() bool {
	for a := range f.net.Arcs {
		if f.mayCut(int32(a)) {
			return false
		}
	}
	return true
}

func (f *Forest) grow(t *tree, _ []int32, _ int) {
	for v := 0; v < len(t.vertices); v++ { //nolint:intrange // The slice grows.
		for _, a := range f.net.Servers[t.vertices[v].server].In {
			if f.mayKeep(a) {
				t.attach(a)
			}
		}
	}
}

func (f *Forest) longest(g ring) int32 {
	// Twice round, since a piece may go past the end of the list.
	longest := int32(1)
	run := int32(1)
	for k := range 2 * len(g.arcs) {
		run++
		if f.mayCut(g.arcs[k%len(g.arcs)]) {
			run = 1
		}
		longest = max(longest, run)
	}
	return longest
}

func (f *Forest) without(cut func(from, to int32) bool) Plan {
	less := &Forest{net: f.net, kept: slices.Clone(f.kept)}
	for j, a := range f.kept {
		if a != none && cut(int32(j), f.net.Arcs[a].To) {
			less.kept[j] = none
		}
	}
	return less
}

func (f *Forest) choices() int         { return 1 }
func (f *Forest) mayKeep(a int32) bool { return f.kept[f.net.Arcs[a].From] == a }
func (f *Forest) mayCut(a int32) bool  { return !f.mayKeep(a) }
func (f *Forest) reach() int32         { return int32(len(f.kept)) }
func (f *Forest) shared() bool         { return true }
