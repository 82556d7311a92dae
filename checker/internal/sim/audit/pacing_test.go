package audit

import (
	"math"
	"testing"
)

func TestPacing(t *testing.T) {
	network := parse(t, onePort("", "", "period: 100us, packets: 2, paced: 30us, max_packet: 1B"))
	check := func(rows string, waits ...float64) error {
		trace := traceOf(t, network, rows)
		for k, wait := range waits {
			trace.Passages[k].Waited = wait * 1e-6
		}
		if err := Check(network, trace); err != nil {
			return err
		}
		if delays, err := WorstDelays(network, trace, 0); err != nil || delays[0] != (Delay{1, 31e-6}) {
			t.Errorf("the worst delays are %v, %v", delays, err)
		}
		return nil
	}
	const two = "a0 s 1: 0 0 0 1; a1 s 1: 30 30 30 31"
	if err := check(two+"; a2 s 1: 100 100 100 101", 0, 30, 0); err != nil {
		t.Error(err)
	}
	wantError(t, check(two, 0, 0), "leave no frame due")
	wantError(t, check(two, 0, 29), "not 30us after the frame before it")
	wantError(t, check(two, 30, 60), "not 30us after the frame before it")
	wantError(t, check(two, 0, math.NaN()), "has NaN for a time")
	wantError(t, check("a0 s 1: 0 0 0 1; a1 s 1: 29 29 29 30", 0, 30), "not 30us after the frame before it")
	wantError(t, check(two+"; a2 s 1: 60 60 60 61", 0, 30, 60), "one more than the 2 frames")
	network.Flows[0].Paced = nil
	wantError(t, check(two, 0, 30), "does not come from a paced source")
}
