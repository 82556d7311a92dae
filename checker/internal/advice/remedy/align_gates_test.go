package remedy

import "testing"

func TestGatesOpenAsTheFrameComes(t *testing.T) {
	spec := timedLine + gated("s->b", "offset: 300us, "+snug, "b->c", "offset: 700us, "+snug) + flows(timed("f", "a, s, b, c", "30us"))
	requireCures(t, &alignGates, spec, "open the gates as f comes: move s->b to offset 10us and b->c to offset 20us")
}
