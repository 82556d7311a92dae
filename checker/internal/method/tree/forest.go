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
	islands := listIslands(net)
	limits := slices.Repeat([]int{len(net.Servers)}, len(islands.all))
	for limited := false; ; limited = true {
		f, sizes := forestOf(net, candidates, func(j int32) int { return limits[islands.of[j]] })
		f.limited = limited
		settled := true
		for k, cost := range f.costs(islands, sizes) {
			if cost.largest > 1 && !islands.all[k].affords(cost, limits[k] < len(net.Servers)) {
				limits[k] = cost.largest * 2 / 3
				settled = false
			}
		}
		if settled {
			return f
		}
	}
}

// forestOf keeps each candidate that still leaves a forest, with no tree of
// more servers than their limit. It also gives sizes, of which one server in each tree has that of the whole.
func forestOf(net *contract.Network, candidates []int32, limit func(server int32) int) (*Forest, []int) {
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
	for _, a := range candidates {
		arc := &net.Arcs[a]
		from := find(arc.From)
		to := find(arc.To)
		if f.kept[arc.From] == none && from != to && size[from]+size[to] <= limit(to) {
			f.kept[arc.From] = a
			leader[from] = to
			size[to] += size[from]
		}
	}
	return f, size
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

func (f *Forest) choices(int32) int    { return 1 }
func (f *Forest) mayKeep(a int32) bool { return f.kept[f.net.Arcs[a].From] == a }
func (f *Forest) mayCut(a int32) bool  { return !f.mayKeep(a) }
func (f *Forest) reach(int32) int32    { return int32(len(f.kept)) }
func (f *Forest) shared() bool         { return true }
