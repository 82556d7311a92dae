package remedy

import "testing"

func TestAFlowIsSentSoonerRoundItsPeriod(t *testing.T) {
	spec := timedLine + gated("s->b", early) + flows(timed("f", "a, s, b", "20us"))
	requireEdit(t, &sendSooner, spec, "send f 100ns sooner, at offset 999.9us", "offset: 999.9us, period")
}
