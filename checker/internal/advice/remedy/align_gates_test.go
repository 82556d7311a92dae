package remedy

import (
	"strings"
	"testing"
)

func TestGatesOpenAsTheFrameComes(t *testing.T) {
	spec := timedLine + gated("s->b", "offset: 300us, "+snug, "b->c", "offset: 700us, "+snug) + flows(timed("f", "a, s, b, c", "30us"))
	requireCures(t, &alignGates, spec, "open the gates as f comes: move s->b to offset 10us and b->c to offset 20us")
}

func TestAGateTakesOutJitter(t *testing.T) {
	flow := strings.Replace(timed("f", "a, s, b", "30us"), "budget: {", "budget: {jitter: 6us, ", 1)
	spec := strings.Replace(timedLine, "s: {}", "s: {latency: 8us}", 1) + gated("s->b", tenth) + flows(flow)
	requireCures(t, &alignGates, spec, "open the gates as f comes: move s->b to offset 18us")
}
