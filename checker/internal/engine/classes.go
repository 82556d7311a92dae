package engine

import (
	"math"
	"slices"
	"sync"

	"nclint/checker/internal/contract"
	"nclint/checker/internal/fixpoint"
	"nclint/checker/internal/method/tree"
	"nclint/internal/tolerance"
)

// classes are the tree methods with a server for each class of a port. They are
// for what lies at or after a port that they cannot cross as a whole.
type classes struct {
	// blocked says, by server, that such a port is in its cone.
	blocked []bool
	// circled marks the servers at which the other methods start from their
	// bounds: those in or after a cycle. It is nil if there are none.
	circled []bool
	// keys has each method's solvers, the cheapest first.
	keys map[Method][]SolverKey
	// spared says that Best does without Path, as the forest gives the same.
	spared func() bool
	// hops keeps what classBursts gives. It is nil if circled is.
	hops func() []hopResult
}

// byClass is the key of a solver's counterpart.
func byClass(key SolverKey) SolverKey { return key + " by class" }

// addClasses sets those solvers up, if the network has a use for them.
func (s *Solvers) addClasses(trees trees) {
	if s.method == TFA || s.method == LP {
		return
	}
	net := s.net
	blocked := net.Downstream(func(j int32) bool { return !net.Ports[j].Linear() && len(net.Servers[j].Hops) > 0 })
	covers := blocked
	if s.method == Best && trees.rings.Any() {
		// A class of a ring need not pay for the load below it.
		covers = net.Downstream(func(j int32) bool { return blocked[j] || trees.rings.Has(j) && hasClasses(&net.Ports[j]) })
	}
	if !slices.Contains(covers, true) {
		return
	}
	splits := sync.OnceValue(func() []*tree.Split {
		return tree.NewSplits(net, net.Upstream(func(j int32) bool { return covers[j] }), trees.cut)
	})
	add := func(key SolverKey, name Method, plan func(*tree.Split) tree.Plan, known tree.Knowledge) {
		addSolver(s, byClass(key), name, func() (*tree.ByClass, error) {
			return tree.SolveByClass(s.task.ctx, net, splits(), plan, known, s.leaving())
		})
		s.byKey[byClass(key)].covers = covers
	}
	const both = tree.Bursts | tree.Sums
	add(sd, SD, (*tree.Split).ByServers, tree.Bursts)
	add(td, TD, (*tree.Split).ByForest, tree.Bursts)
	add(ag, AG, (*tree.Split).ByForest, tree.Sums)
	add(coupled, Coupled, (*tree.Split).ByForest, both)
	add(ringSums, AG, (*tree.Split).ByStretches, tree.Sums)
	add(ringBoth, Coupled, (*tree.Split).ByStretches, both)
	spared := func() bool {
		return s.method == Best && !slices.ContainsFunc(splits(), func(split *tree.Split) bool { return !split.Whole() })
	}
	add(path, Path, func(split *tree.Split) tree.Plan {
		if spared() {
			return nil
		}
		return split.ByTrunks()
	}, both)

	s.classes = classes{blocked: blocked, spared: spared, keys: map[Method][]SolverKey{
		SD:       {byClass(sd)},
		TD:       {byClass(td)},
		AG:       {byClass(ringSums), byClass(ag)},
		TwoStage: {byClass(ringSums), byClass(ag), byClass(td)},
		Coupled:  {byClass(ringBoth), byClass(coupled)},
		Path:     {byClass(path)},
		Best:     {byClass(ringBoth), byClass(coupled), byClass(path)},
	}}
	circled := make([]bool, len(covers))
	for j := range circled {
		circled[j] = covers[j] && net.Servers[j].AfterCycle
	}
	if slices.Contains(circled, true) {
		s.classes.circled = circled
		s.classes.hops = sync.OnceValue(s.classBursts)
	}
}

// hasClasses says that a port has declared traffic in several queues.
func hasClasses(port *contract.Port) bool {
	used := 0
	for k := range port.Queues {
		used += min(len(port.Queues[k].Hops), 1)
	}
	return used > 1
}

// lineUpClasses has them asked last, unless the other refining solvers wait for them anyway.
func (s *Solvers) lineUpClasses() {
	if s.classes.circled == nil {
		s.refining = slices.Concat(s.refining, s.ofClasses())
	} else {
		s.refining = slices.Concat(s.ofClasses(), s.refining)
	}
}

// ofClasses lists the solvers by class of the engine's method.
func (s *Solvers) ofClasses() []*solver { return s.named(s.classes.keys[s.method]...) }

// provingClasses lists the solvers by class that give a method's verdict.
func (s *Solvers) provingClasses(method Method) []*solver {
	if method == Path && s.classes.keys != nil && s.classes.spared() {
		method = Coupled
	}
	return s.named(s.classes.keys[method]...)
}

// leaving lets Best take from tfa what leaves a class that has no strict curve.
func (s *Solvers) leaving() tree.Leaving {
	if s.method != Best {
		return nil
	}
	solved, err := s.totalFlow()
	if err != nil {
		return nil
	}
	return solved.Leaving
}

// classBursts gives the bounds by class on the backlog of each hop in or after
// a cycle, which is its burst after the server. The others are infinite.
func (s *Solvers) classBursts() []hopResult {
	hops := slices.Repeat([]hopResult{{Bound: Bound{Value: math.Inf(1)}}}, len(s.net.Hops))
	solvers := s.ofClasses()
	s.task.eachWithScratch(len(s.net.Servers), func(j int, scratch *[]fixpoint.Term) {
		if !s.classes.circled[j] {
			return
		}
		all := s.net.Servers[j].Hops
		for k, h := range all {
			r := solvers[0].bound(query{hops: all[k : k+1]}, scratch).improve(solvers[1:], scratch)
			hops[h] = hopResult{r.Bound, r.solver}
		}
	})
	return hops
}

// hopBacklog is best for the backlog of one hop, but asks no tree method twice.
func (s *Solvers) hopBacklog(q query, scratch *[]fixpoint.Term) Bound {
	h := q.hops[0]
	least := s.linearHops()[h]
	refining := s.refining
	if s.classes.circled != nil && s.classes.circled[s.net.Hops[h].Server] {
		refining = refining[len(s.classes.keys[s.method]):]
		if ofClass := s.classes.hops()[h]; ofClass.Value < least.Value {
			least = ofClass
		}
	}
	return result{least.Bound, least.solver, q}.improve(refining, scratch).Bound
}

// classSpan is the least bound by class on the delay of a hop in or after a cycle.
func (s *Solvers) classSpan(hop int32) (float64, func() fixpoint.Expr) {
	least := math.Inf(1)
	if !s.classes.circled[s.net.Hops[hop].Server] {
		return least, nil
	}
	var best *tree.ByClass
	for _, key := range s.classes.keys[s.method] {
		solved, err := s.byKey[key].solve()
		if err != nil {
			break
		}
		if delay := solved.(*tree.ByClass).HopDelay(hop); delay < least*(1-tolerance.Relative) {
			least = delay
			best = solved.(*tree.ByClass)
		}
	}
	return least, func() fixpoint.Expr { return best.Span(hop) }
}
