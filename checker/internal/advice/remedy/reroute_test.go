package remedy

import (
	"strings"
	"testing"

	"nclint/checker/internal/testing/testspec"
)

func TestAFlowOrItsRivalTakesADetour(t *testing.T) {
	requireCures(t, &reroute, triangle+behindBurst, "route f along a, c, b", "route g along a, c, b")
}

func TestAComputedRouteStaysComputed(t *testing.T) {
	spec := triangle + flows(strings.Replace(periodic("f", "budget: {delay: 35us}"), "path: [a, b]", "from: a, to: b", 1), periodic("g", "packets: 4"))
	requireEdit(t, &reroute, spec, "route f along a, c, b", "via: [")
}

func TestNoDetourCrossesAnEndStation(t *testing.T) {
	spec := triangle + behindBurst + "  h: {from: c, to: a, period: 1ms, max_packet: 64B}"
	requireCures(t, &reroute, spec)
	requireCures(t, &reroute, strings.Replace(spec, "c: {}", "c: {forwards: true}", 1), "route f along a, c, b", "route g along a, c, b")
}

func TestNoDetourCrossesWhatAFlowAvoids(t *testing.T) {
	spec := triangle + flows("f: {from: a, to: b, avoid: [c], period: 1ms, max_packet: 125B, budget: {delay: 35us}}", periodic("g", "packets: 4"))
	requireCures(t, &reroute, spec, "route g along a, c, b")
}

func TestATieIsSettledAnewWithPrefer(t *testing.T) {
	computed := func(name, fields string) string {
		return strings.Replace(periodic(name, fields), "path: [a, b]", "from: a, to: b, prefer: c", 1)
	}
	spec := testspec.Ethernet("ac cb ad db") + flows(computed("f", "budget: {delay: 35us}"), computed("g", "packets: 4"))
	requireEdit(t, &reroute, spec, "route g along a, d, b", "prefer: [d]")
}

func TestNoDetourCrossesABlockedLink(t *testing.T) {
	requireCures(t, &reroute, strings.Replace(triangle, "[c, b]", "[c, b], blocked: true", 1)+behindBurst)
}
