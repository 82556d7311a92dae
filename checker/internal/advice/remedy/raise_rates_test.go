package remedy

import "testing"

func TestALinkGetsTheNextSpeed(t *testing.T) {
	requireCures(t, &raiseRates, oneLink+behindBurst, "raise the rate of a<->b to 1Gbps")
}

func TestAServerGetsAnyRate(t *testing.T) {
	const spec = "servers: {s: {rate: 8kbps}}\nflows: {f: {path: [s], rate: 9kbps, burst: 1000b}}"
	requireCures(t, &raiseRates, spec, "raise the rate of s to 10kbps")
}
