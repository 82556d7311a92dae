package engine

import (
	"math"
	"slices"

	"nclint/checker/internal/fixpoint"
	"nclint/checker/internal/method/tree"
	"nclint/checker/internal/model"
)

// A Verdict says whether one method proves the network stable.
type Verdict struct {
	Method         Method
	Stable         bool
	SpectralRadius *float64
}

// Verdicts solves the methods side by side.
func (e *Engine) Verdicts() []Verdict {
	cyclic := len(e.Cycles()) > 0
	methods := []Method{e.method}
	if e.method == Best {
		methods = []Method{SD, TD, AG, TwoStage, Coupled, Path}
		if len(e.refining) > 0 {
			methods = append(methods, TFA)
		}
	}
	verdicts := make([]Verdict, len(methods))
	leading := slices.Concat(e.leading(), e.refining)
	// The dearest go first.
	e.Each(len(leading)+len(methods), func(k int) {
		if k < len(leading) {
			_, _ = leading[len(leading)-1-k].solve()
		} else {
			verdicts[k-len(leading)] = e.verdict(methods[k-len(leading)], cyclic)
		}
	})
	return verdicts
}

func (e *Engine) verdict(method Method, cyclic bool) Verdict {
	linear := true
	overloaded := false
	for j := range e.Net.Servers {
		linear = linear && e.Net.Ports[j].Linear()
		overloaded = overloaded || e.Net.Servers[j].Slack < 0
	}
	v := Verdict{Method: method, Stable: e.LocallyStable() && (!cyclic && linear || e.proves(method))}
	if hasMatrix := method == SD || method == TD || method == AG; !hasMatrix || !linear || overloaded {
		return v
	}
	if !cyclic {
		v.SpectralRadius = new(0.0)
		return v
	}
	for _, s := range e.solversOf(method) {
		solved, err := s.solve()
		if trees, ok := solved.(*tree.Solution); err != nil || !ok || trees.Abandoned() {
			continue
		}
		if radius := solved.System().SpectralRadius(); v.SpectralRadius == nil || radius < *v.SpectralRadius {
			v.SpectralRadius = &radius
		}
	}
	return v
}

// proves says whether a method alone bounds the backlog of every server.
func (e *Engine) proves(method Method) bool {
	if method == TwoStage && (e.proves(TD) || e.proves(AG)) {
		return true
	}
	if method == LP {
		return e.FirstUnstable() == model.None
	}
	if method != TFA && len(e.uncrossed()) > 0 || len(e.OverfullSlots()) > 0 {
		return false
	}
	var scratch []fixpoint.Term
	// That for long rings, if there is one, is the cheaper.
	solvers := e.solversOf(method)
	slices.Reverse(solvers)
	for j := range e.Net.Servers {
		bounds := func(s *solver) bool {
			return !math.IsInf(s.bound(query{hops: e.Net.Servers[j].Hops}, &scratch).Value, 1)
		}
		if !slices.ContainsFunc(solvers, bounds) && (method != TFA || !e.Clocked() || !bounds(e.solvers[clocked])) {
			return false
		}
	}
	return true
}
