package checker_test

import (
	"math"
	"testing"

	"nclint/checker"
)

// A few flows round many servers make a ring too long for one tree, and yet quick to read.
func TestARingTooLongForOneTreeIsProvedAndExplained(t *testing.T) {
	const servers = 2500
	var paths [][]int
	for k := range 3 {
		paths = append(paths, around(servers, 811*k, servers, 1))
	}
	network := parse(t, drafted(servers, paths).at(0.8).String())
	for _, method := range []checker.Method{checker.Best, checker.AG} {
		var unproven [][]int
		rule := checker.Rule{Severity: checker.Error, Run: func(pass *checker.Pass) { unproven = pass.UnprovenCycles() }}
		if _, err := checker.Check(t.Context(), network, []checker.Rule{rule}, checker.Options{Method: method}); err != nil || len(unproven) > 0 {
			t.Errorf("%s leaves %d cycles unproven, with the error %v", method, len(unproven), err)
		}
	}
	solved, err := checker.Solve(t.Context(), network, checker.Options{Method: checker.AG})
	if err != nil {
		t.Fatal(err)
	}
	explained, err := solved.Explain([]checker.Target{{Kind: checker.FlowDelay}})
	if err != nil {
		t.Fatal(err)
	}
	// Each latency and each burst has a share.
	if x := explained[0]; math.IsInf(x.Bound.Value, 1) || len(x.Shares) != servers+len(paths) {
		t.Errorf("the delay is %v, with %d shares", x.Bound.Value, len(x.Shares))
	}
}
