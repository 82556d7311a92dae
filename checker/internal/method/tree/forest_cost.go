package tree

import "nclint/checker/internal/contract"

// islands are the parts of a network between which no traffic runs. Each has a budget of its own.
type islands struct {
	all []island
	// of is by server.
	of []int32
}

type island struct {
	hops int
	// cyclic says that it has cycles, and branching that one is no unidirectional ring.
	cyclic, branching bool
}

func listIslands(net *contract.Network) islands {
	of, count := net.Islands()
	all := make([]island, count)
	for j := range net.Servers {
		onward := 0
		for _, a := range net.Servers[j].Out {
			if inCycle(net, a) {
				onward++
			}
		}
		at := &all[of[j]]
		at.hops += len(net.Servers[j].Hops)
		at.cyclic = at.cyclic || onward > 0
		at.branching = at.branching || onward > 1
	}
	return islands{all, of}
}

// A cost is what the trees of one island take, and the size of the largest.
type cost struct{ visits, steps, stored, largest int }

// affords keeps time and memory linear in the size of large islands. The fixed
// parts come to about a second. limited says that its trees have been made smaller.
func (i island) affords(c cost, limited bool) bool {
	// A ring in one piece has far lower bounds than by stretches, which is worth a wait.
	generosity := 1
	if i.cyclic && !i.branching && !limited {
		generosity = 10
	}
	return c.visits <= generosity*12_000_000+32*i.hops &&
		c.steps <= generosity*300_000_000+64*i.hops &&
		c.stored <= generosity*100_000+4*i.hops
}

// costs is given the sizes that forestOf gave.
func (f *Forest) costs(islands islands, sizes []int) []cost {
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
	costs := make([]cost, len(islands.all))
	for j := range f.net.Servers {
		c := &costs[islands.of[j]]
		c.visits += visits[j] * len(f.net.Servers[j].Hops)
		c.steps += steps[j] * len(f.net.Servers[j].Hops)
		c.largest = max(c.largest, sizes[j])
	}
	for a, arc := range f.net.Arcs {
		if f.mayCut(int32(a)) {
			costs[islands.of[arc.From]].stored += visits[arc.From] * len(arc.Hops)
		}
	}
	return costs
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
