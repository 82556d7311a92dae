package remedy

import (
	"strings"
	"testing"
)

func TestALatencyIsLowered(t *testing.T) {
	const spec = "servers: {s: {rate: 1Mbps, latency: 8ms}}\nflows: {f: {path: [s], rate: 1kbps, burst: 1000b, budget: {delay: 5ms}}}"
	requireCures(t, &improveDevice, spec, "lower s's latency to 4ms")
}

func TestACableIsNotShortened(t *testing.T) {
	spec := strings.Replace(oneLink, "100Mbps", "100Mbps, propagation: 50us", 1) + flows(periodic("f", "budget: {delay: 35us}"))
	requireCures(t, &improveDevice, spec)
}
