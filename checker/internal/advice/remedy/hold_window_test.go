package remedy

import "testing"

const preempting = "background: {max_packet: 1500B}\nqueues: {0: {preemptable: true}}\n"

// The frame takes 10 us on each link, and may wait 1.144 us more for a piece of the background.
func TestAWindowIsHeld(t *testing.T) {
	const message = "hold preemptable frames during f's windows: write hold: true in the gates of a->s and s->b"
	for name, test := range map[string]struct{ gates, piece string }{
		"of each port":   {gated("a->s", tenth, "s->b", tenth), "s->b: {gates: {entries: [{open: [7], for: 100us, hold: true}, {open: [0], for: 900us}]"},
		"at the top":     {"gates: {" + tenth + "}\n", "[{open: [7], for: 100us, hold: true}, {open: [0], for: 900us}]"},
		"that is missed": {"gates: {entries: [{open: [7], for: 20us}, {open: [0], for: 980us}]}\n", "for: 20us, hold: true}"},
	} {
		t.Run(name, func(t *testing.T) {
			requireEdit(t, &holdWindow, timedLine+preempting+test.gates+flows(timed("f", "a, s, b", "20us")), message, test.piece)
		})
	}
}

func TestAWindowThatPreemptableFramesShareIsNotHeld(t *testing.T) {
	const shared = "gates: {entries: [{open: [7, 0], for: 100us}, {open: [0], for: 900us}]}\n"
	requireCures(t, &holdWindow, timedLine+preempting+shared+flows(timed("f", "a, s, b", "20us")))
}
