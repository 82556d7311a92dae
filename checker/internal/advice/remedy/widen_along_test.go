package remedy

import "testing"

func TestWindowsWidenAtEveryPort(t *testing.T) {
	const short = "entries: [{open: [7], for: 15us}, {open: [], for: 985us}]"
	spec := timedLine + gated("a->s", short, "s->b", "offset: 10us, "+short) + flows(timed("f", "a, s, b", "40us"), timed("g", "a, s, b", "40us"))
	requireCures(t, &widenAlong, spec, "widen the window of f by 5us at each of its 2 gated ports, and shorten the next entry by as much")
}
