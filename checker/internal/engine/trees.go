package engine

import (
	"sync"

	"nclint/checker/internal/fixpoint"
	"nclint/checker/internal/method/tree"
	"nclint/schema"
)

// trees is what the other methods learn from those of package tree.
type trees struct {
	forest func() *tree.Forest
	rings  *tree.Rings
	cut    func(from, to int32) bool
}

// addTrees sets up the methods of package tree. The forest keeps none of the cuts.
func (s *Solvers) addTrees(cuts []schema.Arc) trees {
	isCut := map[schema.Arc]bool{}
	for _, arc := range cuts {
		isCut[arc] = true
	}
	cut := func(from, to int32) bool { return isCut[schema.Arc{From: int(from), To: int(to)}] }
	forest := sync.OnceValue(func() *tree.Forest { return tree.NewForest(s.net, cut) })
	rings := tree.FindRings(s.net)
	trunks := tree.NewTrunks(s.net)

	byServers := func() tree.Plan { return rings.Sparing(tree.SingleServers(s.net)) }
	byForest := sync.OnceValue(func() tree.Plan { return rings.Sparing(forest()) })
	byTrunks := func() tree.Plan { return rings.Sparing(trunks) }
	byStretches := func() tree.Plan { return rings.ByStretches(cut) }
	add := func(key SolverKey, name Method, plan func() tree.Plan, known tree.Knowledge) func() (*tree.Solution, error) {
		return addSolver(s, key, name, func() (*tree.Solution, error) { return tree.Solve(s.task.ctx, s.net, plan(), known) })
	}
	const both = tree.Bursts | tree.Sums

	add(sd, SD, byServers, tree.Bursts)
	solveTD := add(td, TD, byForest, tree.Bursts)
	solveAG := add(ag, AG, byForest, tree.Sums)
	add(coupled, Coupled, byForest, both)
	add(ringSums, AG, byStretches, tree.Sums)
	add(ringBoth, Coupled, byStretches, both)
	solveBare := add(bareTrunks, Path, byTrunks, both)
	branched := sync.OnceValues(trunks.Branched)
	solveBranched := add(path, Path, func() tree.Plan {
		plan, _ := branched()
		return rings.Sparing(plan)
	}, both)
	s.byKey[path].solve = func() (solution, error) {
		if _, hasBranches := branched(); hasBranches {
			return solveBranched()
		}
		return solveBare()
	}
	addSolver(s, twoStage, TwoStage, func() (*tree.Solution, error) {
		bursts, err := solveTD()
		if err != nil {
			return nil, err
		}
		sums, err := solveAG()
		if err != nil {
			return nil, err
		}
		return tree.Combine(s.task.ctx, bursts, sums)
	})
	if rings.Any() && rings.SplitBy(forest()) {
		s.forLongRings = map[Method][]SolverKey{AG: {ringSums}, TwoStage: {ringSums}, Coupled: {ringBoth}}
	}
	return trees{forest, rings, cut}
}

// A hopResult is the result for the backlog of one hop. It leaves out the query,
// which is larger than the rest.
type hopResult struct {
	Bound
	solver *solver
}

// boundHops goes server by server, as the hops of one server share their tree.
func (s *Solvers) boundHops() []hopResult {
	hops := make([]hopResult, len(s.net.Hops))
	s.task.eachWithScratch(len(s.net.Servers), func(j int, scratch *[]fixpoint.Term) {
		all := s.net.Servers[j].Hops
		for k, h := range all {
			r := s.linear(query{hops: all[k : k+1]}, scratch)
			hops[h] = hopResult{r.Bound, r.solver}
		}
	})
	return hops
}
