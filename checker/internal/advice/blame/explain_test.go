package blame_test

import (
	"fmt"
	"math"
	"testing"

	"nclint/checker/internal/advice/blame"
	"nclint/checker/internal/engine"
	"nclint/checker/internal/testing/testspec"
)

var firstDelay = engine.Target{Kind: engine.FlowDelay}

func TestSharesAreTheTermsOfTheBound(t *testing.T) {
	e, _ := testspec.Open(t, "servers: {s: {rate: 10bps, latency: 3s}}\nflows: {f: {path: [s], rate: 1bps, burst: 10b, budget: {delay: 2s}}}")
	x := blame.Explain(e, []engine.Target{firstDelay})[0]
	var got []string
	for _, share := range x.Shares {
		got = append(got, fmt.Sprintf("%s %s %.6g", share.Name, share.Kind, share.Value))
	}
	testspec.RequireLines(t, got, "s latency 3", "f burst 1")
	if !x.Exceeded || x.Cause != nil {
		t.Errorf("got %+v", x)
	}
}

func TestWithoutABoundThereIsACause(t *testing.T) {
	e, _ := testspec.Open(t, "servers: {r: {rate: 9bps}, s: {rate: 1bps}}\nflows: {f: {path: [r, s], rate: 2bps, burst: 10b}}")
	if x := blame.Explain(e, []engine.Target{firstDelay})[0]; x.Cause == nil || x.Cause.Server != 1 || x.Shares != nil || x.Exceeded {
		t.Errorf("got %+v", x)
	}
}

func TestABoundAfterAFailureIsThatOfTheDetour(t *testing.T) {
	e, _ := testspec.Open(t, testspec.Ethernet("ab ac cb")+testspec.Flows("f: {from: a, to: b, period: 1ms, max_packet: 125B, budget: {delay: 15us, failures: 1}}"))
	both := blame.Explain(e, []engine.Target{firstDelay, {Kind: engine.FlowDelay | engine.AfterFailure}})
	intact, failed := both[0], both[1]
	if intact.Exceeded || !failed.Exceeded || failed.Failure.Link != 0 || math.Abs(failed.Value-20e-6) > 1e-12 {
		t.Errorf("got %+v, and after a failure %+v", intact, failed)
	}
}
