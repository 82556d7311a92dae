package diagnosis

import (
	"slices"

	"nclint/checker/internal/contract"
	"nclint/checker/internal/engine"
	"nclint/checker/internal/model"
)

// A Verdict says whether one method proves the network stable.
type Verdict struct {
	Method         engine.Method
	Stable         bool
	SpectralRadius *float64
}

// Verdicts solves the methods side by side.
func (s *Stability) Verdicts() []Verdict {
	cyclic := len(s.e.Net.Cycles()) > 0
	methods := s.e.Solvers.Compared()
	verdicts := make([]Verdict, len(methods))
	s.e.Solvers.SolveBeside(len(methods), func(k int) { verdicts[k] = s.verdict(methods[k], cyclic) })
	return verdicts
}

func (s *Stability) verdict(method engine.Method, cyclic bool) Verdict {
	net := s.e.Net
	linear := !slices.ContainsFunc(net.Ports, func(p contract.Port) bool { return !p.Linear() })
	overloaded := slices.ContainsFunc(net.Servers, func(server model.Server) bool { return server.Slack < 0 })
	hasMatrix := method == engine.SD || method == engine.TD || method == engine.AG
	v := Verdict{Method: method, Stable: s.loads.LocallyStable() && (!cyclic && (linear || s.unstopped(method)) || s.provedBy(method))}
	switch {
	case !hasMatrix || !linear || overloaded:
	case cyclic:
		v.SpectralRadius = s.e.Solvers.SpectralRadius(method)
	default:
		v.SpectralRadius = new(0.0)
	}
	return v
}

// unstopped says that a tree method is stopped by no port.
func (s *Stability) unstopped(method engine.Method) bool {
	return !method.CrossesAll() && len(s.Uncrossed()) == 0
}

// provedBy says whether a method alone bounds the backlog of every server.
func (s *Stability) provedBy(method engine.Method) bool {
	switch {
	case method == engine.TwoStage && (s.provedBy(engine.TD) || s.provedBy(engine.AG)):
		return true
	case method == engine.LP:
		return s.FirstUnstable() == model.None
	case method != engine.TFA && len(s.Uncrossed()) > 0, len(s.faults.OverfullSlots()) > 0:
		return false
	default:
		return s.e.Solvers.BoundsAll(method)
	}
}
