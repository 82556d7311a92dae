package remedy

import "testing"

func TestAllLaterGatesMoveTogether(t *testing.T) {
	spec := timedLine + gated("a->s", snug, "s->b", early, "b->c", "offset: 19.9us, "+snug) + flows(timed("f", "a, s, b, c", "30us"))
	requireCures(t, &moveLaterGates, spec, "open the gates 100ns later: move s->b to offset 10us and b->c to offset 20us")
}
