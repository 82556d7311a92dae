package remedy

import (
	"strings"
	"testing"
)

func TestAValueThatServesAnotherFieldIsLeftAlone(t *testing.T) {
	const spec = "servers: {s: {rate: 1Mbps, latency: &both 8ms}}\nflows: {f: {path: [s], rate: 1kbps, burst: 1000b, budget: {delay: *both}}}"
	requireCures(t, &improveDevice, spec)
	requireCures(t, &improveDevice, strings.Replace(spec, "*both", "8ms", 1), "lower s's latency to 7ms")
}

func TestAnAnchorChangesWithItsAliases(t *testing.T) {
	anchored := strings.Replace(periodic("f", "budget: {delay: 35us}"), "{", "&f {", 1)
	requireCures(t, &changePriorities, oneLink+flows(anchored, "f2: *f", periodic("g", "packets: 4")), "give f priority 1 (and the flows that share its text)")
}
