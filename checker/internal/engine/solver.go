package engine

import (
	"math"
	"sync"

	"nclint/checker/internal/contract"
	"nclint/checker/internal/fixpoint"
)

// A solution bounds any quantity once a method's unknowns are solved. Both
// queries append a sum over System's nodes, and say whether it is exact.
type solution interface {
	System() *fixpoint.System
	Backlog(hops []int32, terms []fixpoint.Term) ([]fixpoint.Term, bool)
	Delay(last int32, terms []fixpoint.Term) ([]fixpoint.Term, bool)
}

// A solver is a method that is solved when first needed.
type solver struct {
	key  SolverKey
	name Method
	net  *contract.Network
	// covers says, by server, where its bounds count. It is nil for everywhere.
	// A solver that is run for the sake of one part of a network must not change those of the rest.
	covers []bool
	// solve fails only once the context is done.
	solve func() (solution, error)
	// backlogs keeps what BoundBy found, by server. The search for fixes asks again for each flow.
	backlogs sync.Map
}

// A SolverKey names a solver in every Engine. Most are the name of a method.
type SolverKey string

// The keys of the solvers.
const (
	sd        = SolverKey(SD)
	td        = SolverKey(TD)
	ag        = SolverKey(AG)
	twoStage  = SolverKey(TwoStage)
	coupled   = SolverKey(Coupled)
	path      = SolverKey(Path)
	totalFlow = SolverKey(TFA)
	programs  = SolverKey(LP)
	// bareTrunks is Path without branches: cheaper, and nearly as tight.
	bareTrunks SolverKey = "trunks"
	// ringSums and ringBoth are AG and Coupled with every ring bounded by stretches,
	// for rings too long to be one tree.
	ringSums SolverKey = "long rings, by sums"
	ringBoth SolverKey = "long rings"
	// refinement goes over the others' results with whole curves. Its bounds
	// carry the name of the method that was asked for, or that of TFA.
	refinement SolverKey = "refinement"
	// staircases is LP without its programs, from the bounds of TFA alone: far cheaper.
	staircases SolverKey = "staircases"
	// trains follows a frame with those ahead of it, at and after ports that are more than plain queues. Its bounds carry the name of LP.
	trains SolverKey = "trains"
	// clocked follows each frame through time. Its bounds carry the name of TFA.
	clocked SolverKey = "clock"
)

func (s *solver) bound(q query, scratch *[]fixpoint.Term) result {
	// An exact schedule has no jitter, not this part of its delay.
	const rounding = 1e-14
	r := result{Bound{Value: math.Inf(1), Method: s.name}, s, q}
	if len(q.hops) > 0 && !s.coversHop(q.hops[0]) {
		return r
	}
	solved, err := s.solve()
	if err != nil {
		return r
	}
	expr, exact := q.ask(s.net, solved, (*scratch)[:0])
	*scratch = expr.Terms
	r.Value = expr.Value()
	if r.Value < rounding*q.least {
		r.Value = 0
	}
	r.Exact = exact && !math.IsInf(r.Value, 1)
	return r
}

func (s *solver) coversHop(h int32) bool { return s.covers == nil || s.covers[s.net.Hops[h].Server] }

// expr is a bound that the solver has found finite, as a sum.
func (s *solver) expr(q query) fixpoint.Expr {
	solved, _ := s.solve()
	expr, _ := q.ask(s.net, solved, nil)
	return expr
}

// boundsServer says that the solver has a finite bound on a server's backlog.
func (s *solver) boundsServer(j int, scratch *[]fixpoint.Term) bool {
	return !math.IsInf(s.bound(query{hops: s.net.Servers[j].Hops}, scratch).Value, 1)
}

func keysOf(solvers []*solver) []SolverKey {
	keys := make([]SolverKey, len(solvers))
	for i, s := range solvers {
		keys[i] = s.key
	}
	return keys
}
