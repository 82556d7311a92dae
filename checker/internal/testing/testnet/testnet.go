// Package testnet makes networks for the tests of the methods.
package testnet

import (
	"fmt"
	"math"
	"slices"
	"strings"
	"testing"

	"nclint/checker/internal/compile"
	"nclint/checker/internal/contract"
	"nclint/checker/internal/fixpoint"
	"nclint/schema"
)

// Parse reads a spec in YAML.
func Parse(t *testing.T, spec string) *schema.Network {
	t.Helper()
	network, err := schema.Parse(t.Context(), "test.nc.yaml", []byte(spec))
	if err != nil {
		t.Fatal(err)
	}
	return network
}

// Compile gives the model and the contracts of a spec in YAML.
func Compile(t *testing.T, spec string) *contract.Network {
	t.Helper()
	net, _, err := compile.Network(Parse(t, spec), compile.Growth{})
	if err != nil {
		t.Fatal(err)
	}
	return net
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

// rounding is the fraction by which two values may differ and count as the same.
const rounding = 1e-8

// Require fails unless two values are the same but for rounding.
func Require(t *testing.T, what string, got, want float64) {
	t.Helper()
	if got != want && !(math.Abs(got/want-1) < rounding) {
		t.Errorf("%s is %v, want %v", what, got, want)
	}
}

// RequireBetween fails unless a value is within a range, but for rounding.
func RequireBetween(t *testing.T, what string, got, low, high float64) {
	t.Helper()
	if !(low*(1-rounding) <= got && got <= high*(1+rounding)) {
		t.Errorf("%s is %v, want %v to %v", what, got, low, high)
	}
}

// Links starts a spec of priority ports, with links of 100 Mbps between nodes
// whose names are letters, as in "as sb". A frame of 125B takes 10 us on each.
// Any settings are those of the nodes, as in "s: {latency: 5us}".
func Links(pairs string, settings ...string) string {
	nodes := slices.Clone(settings)
	var links []string
	for pair := range strings.FieldsSeq(pairs) {
		for _, name := range []string{pair[:1], pair[1:]} {
			if !slices.ContainsFunc(nodes, func(node string) bool { return strings.HasPrefix(node, name+":") }) {
				nodes = append(nodes, name+": {}")
			}
		}
		links = append(links, fmt.Sprintf("{between: [%s, %s], rate: 100Mbps}", pair[:1], pair[1:]))
	}
	return fmt.Sprintf("scheduler: priority\nnodes: {%s}\nlinks: [%s]\n", strings.Join(nodes, ", "), strings.Join(links, ", "))
}

// Flows gives the flows of a spec.
func Flows(flows ...string) string { return "\nflows:\n  " + strings.Join(flows, "\n  ") + "\n" }

// Small is the fields of a flow whose frames all have 1000 bits.
const Small = "max_packet: 125B, min_packet: 125B"

// Micro is a microsecond.
const Micro = 1e-6
