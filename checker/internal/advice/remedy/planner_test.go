package remedy

import (
	"slices"
	"testing"

	"nclint/checker/internal/testing/testspec"
)

func TestAPlanPutsTheCheapestFirst(t *testing.T) {
	options, _ := planFirst(t, triangle+behindBurst, Alone)
	var turns []string
	for _, option := range options {
		turns = append(turns, string(option.Turn()))
	}
	testspec.RequireLines(t, slices.Compact(turns), "priority", "route", "pace", "rate", "traffic")
}

func TestAPlanForAFailureHasNoRoutes(t *testing.T) {
	spec := testspec.Ethernet("ab ac cb ad db") + flows("f: {from: a, to: b, period: 1ms, max_packet: 125B, budget: {delay: 15us, failures: 1}}")
	options, _ := planFirst(t, spec, Alone)
	has := func(kind Kind) bool {
		return slices.ContainsFunc(options, func(o Option) bool { return o.Kind == kind })
	}
	if has(Route) || !has(Rate) {
		t.Errorf("got %+v", options)
	}
}
