package remedy

import "testing"

func TestGatesMoveToCatchAFrame(t *testing.T) {
	const (
		padded = "[{open: [], for: 9.9us}, {open: [7], for: 10us}, {open: [], for: 980.1us}]"
		later  = "open the gates 100ns later: move s->b to offset "
	)
	f := timed("f", "a, s, b", "20us")
	g := timed("g", "u, t, d", "5ms")
	for _, test := range []struct{ name, spec, message, piece string }{
		{"a window closes too soon", gated("s->b", early) + flows(f), later + "10us", "{offset: 10us, " + snug},
		{"the offset is missing", gated("s->b", "entries: "+padded) + flows(f), later + "100ns", "offset: 100ns"},
		{"a wide window", gated("s->b", "offset: 919.9us, "+tenth) + flows(f), later + "920us", "offset: 920us"},
		{"a guard_band", gated("s->b", "guard_band: 30us, offset: 939.9us, "+tenth) + flows(f), later + "940us", "offset: 940us"},
		{"the port before is late", gated("a->s", "offset: 5us, "+snug, "s->b", "offset: 14.9us, "+snug) + flows(timed("f", "a, s, b", "25us")),
			"open the gates 100ns sooner: move a->s to offset 4.9us", "offset: 4.9us"},
		{"ports share a schedule", "ports:\n  t->d: {gates: &all {entries: " + padded + "}}\n  s->b: {gates: *all}\n" + flows(f, g),
			later + "100ns (one other port shares this value)", "offset: 100ns"},
		{"ports share a list, and the offset is missing", gated("t->d", "offset: 100ns, entries: &list "+padded, "s->b", "entries: *list") + flows(f, g),
			later + "100ns", "*list, offset: 100ns"},
	} {
		t.Run(test.name, func(t *testing.T) { requireEdit(t, &moveGates, timedLine+test.spec, test.message, test.piece) })
	}
}
