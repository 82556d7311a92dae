package compile_test

import (
	"testing"

	"nclint/checker/internal/compile"
	"nclint/checker/internal/testing/testnet"
)

func TestAGrownFlowLosesItsOffset(t *testing.T) {
	spec := testnet.Parse(t, testnet.Links("ab")+"clock: {precision: 0}"+
		testnet.Flows("f: {path: [a, b], period: 1ms, offset: 0, "+testnet.Small+"}"))
	for growth, want := range map[float64]bool{0.5: false, 1: true, 2: false} {
		net, _, err := compile.Network(spec, growth)
		if err != nil {
			t.Fatal(err)
		}
		if got := net.Flows[0].Timed; got != want {
			t.Errorf("grown by %v, Timed is %t", growth, got)
		}
	}
}
