package remedy

import (
	"slices"
	"testing"
)

func TestFramesAreSpreadOverThePeriod(t *testing.T) {
	requireCures(t, &pace, oneLink+behindBurst, "pace g: send 2 frames every 5ms")
}

func TestABurstShrinksAtTheSameRate(t *testing.T) {
	spec := oneLink + flows(periodic("f", "budget: {delay: 50us}"), bucket("g", "rate: 1Mbps, burst: 1000B"))
	requireCures(t, &pace, spec, "pace g: lower its burst to 500B at the same rate")
}

func TestPacingAFlowForItsOwnSakeIsALastResort(t *testing.T) {
	spec := oneLink + flows(periodic("f", "packets: 4, budget: {delay: 25us}"))
	requireCures(t, &pace, spec, "pace f: send 2 frames every 5ms (its data may then wait 5 ms at the source, which its budget does not count)")
	options, _ := planFirst(t, spec, Alone)
	k := slices.IndexFunc(options, func(o Option) bool { return o.Kind == Pace })
	if turn := options[k].Turn(); turn != LastResortTurn {
		t.Errorf("its turn is %q", turn)
	}
}
