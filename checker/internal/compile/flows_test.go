package compile_test

import (
	"testing"

	"nclint/checker/internal/compile"
	"nclint/checker/internal/testing/testnet"
)

// f's frames of 1000 b take 10 us. They can be 512 b at the least, and 25 us at the most.
func TestAScheduledFlowGrowsByItsFramesWhileItCan(t *testing.T) {
	spec := testnet.Parse(t, testnet.Links("ab")+"min_frame: 64B\nclock: {precision: 0}\n"+
		"gates: {guard_band: 25us, entries: [{open: [0], for: 900us}, {open: [], for: 100us}]}\n"+
		testnet.Flows("f: {path: [a, b], period: 1ms, offset: 0, "+testnet.Small+"}"))
	for _, test := range []struct {
		factor, packet, shortest float64
		timed                    bool
	}{{1, 1000, 1000, true}, {2, 2000, 1000, true}, {0.75, 750, 750, true}, {3, 1000, 1000, false}, {0.5, 1000, 1000, false}} {
		net, _, err := compile.Network(spec, compile.Growth{Factor: test.factor})
		if err != nil {
			t.Fatal(err)
		}
		f := net.Flows[0]
		if f.Timed != test.timed || f.Packet != test.packet || f.Shortest != test.shortest {
			t.Errorf("grown by %v, it has frames of %v to %v b, and Timed is %v", test.factor, f.Shortest, f.Packet, f.Timed)
		}
		testnet.Require(t, "its rate", f.Arrival[0].Rate, 1e6*test.factor)
	}
}
