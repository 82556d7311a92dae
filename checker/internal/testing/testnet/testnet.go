// Package testnet makes networks for the tests of the methods.
package testnet

import (
	"math"
	"testing"

	"nclint/checker/internal/contract"
	"nclint/checker/internal/engine"
	"nclint/checker/internal/fixpoint"
	"nclint/schema"
)

// Compile gives the model of a spec in YAML.
func Compile(t *testing.T, spec string) *contract.Network {
	t.Helper()
	network, err := schema.Parse(t.Context(), "test.nc.yaml", []byte(spec))
	if err != nil {
		t.Fatal(err)
	}
	e, err := engine.New(t.Context(), network, engine.Options{})
	if err != nil {
		t.Fatal(err)
	}
	return e.Net
}

// A Solution is that of any method.
type Solution interface {
	System() *fixpoint.System
	Backlog(hops []int32, terms []fixpoint.Term) ([]fixpoint.Term, bool)
	Delay(last int32, terms []fixpoint.Term) ([]fixpoint.Term, bool)
}

// Delay is the bound along the first path of a flow.
func Delay(s Solution, net *contract.Network, flow int) float64 {
	terms, _ := s.Delay(net.Flows[flow].Last[0], nil)
	return fixpoint.Expr{System: s.System(), Terms: terms}.Value()
}

// Backlog is the bound of a flow at the end of its first path.
func Backlog(s Solution, net *contract.Network, flow int) float64 {
	terms, _ := s.Backlog(net.Flows[flow].Last[:1], nil)
	return fixpoint.Expr{System: s.System(), Terms: terms}.Value()
}

// Require fails unless two values are the same but for rounding.
func Require(t *testing.T, what string, got, want float64) {
	t.Helper()
	if got != want && !(math.Abs(got/want-1) < 1e-8) {
		t.Errorf("%s is %v, want %v", what, got, want)
	}
}
