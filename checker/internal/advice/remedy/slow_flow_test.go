package remedy

import (
	"slices"
	"strings"
	"testing"
)

func TestAHeavyFlowMakesTheLoadComfortable(t *testing.T) {
	spec := oneLink + flows(bucket("f", "rate: 80Mbps, burst: 125B"), "g: {path: [a, b], period: 25us, max_packet: 125B}")
	requireCures(t, &slowFlow, spec, "lower f's rate to 50Mbps", "raise g's period to 100us")
}

func TestALongerPeriodIsOfferedForADelayOnlyAsOneChangeOfSeveral(t *testing.T) {
	for use, want := range map[Use]bool{Alone: false, Combined: true} {
		options, _ := planFirst(t, oneLink+behindBurst, use)
		offered := slices.ContainsFunc(options, func(option Option) bool {
			p, _ := option.Propose(0)
			return strings.HasPrefix(p.Message, "raise g's period")
		})
		if offered != want {
			t.Errorf("for use %d, it is offered: %t", use, offered)
		}
	}
}
