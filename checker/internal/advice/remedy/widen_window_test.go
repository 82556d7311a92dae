package remedy

import "testing"

func TestAWindowClosesLater(t *testing.T) {
	const message = "widen that window of s->b by 100ns, and shorten the next entry by as much"
	f := flows(timed("f", "a, s, b", "20us"))
	requireEdit(t, &widenWindow, timedLine+gated("s->b", early)+f, message, "offset: 9.9us, entries: [{open: [7], for: 10.1us}, {open: [], for: 989.9us}]")
	// The window ends the list, so the cycle starts later too.
	requireEdit(t, &widenWindow, timedLine+gated("s->b", "offset: 19.9us, entries: [{open: [], for: 990us}, {open: [7], for: 10us}]")+f,
		message, "offset: 20us, entries: [{open: [], for: 989.9us}, {open: [7], for: 10.1us}]")
}

func TestAWindowGrowsToItsLoad(t *testing.T) {
	// 18 Mbps are 90% of a window of 200 us.
	spec := oneLink + gated("a->b", tenth) + flows(bucket("f", "priority: 7, rate: 18Mbps, burst: 125B"))
	requireEdit(t, &widenWindow, spec, "widen the longest window of queue 7 of a->b by 100us, and shorten the next entry by as much", "for: 200us}, {open: [0], for: 800us}")
}

func TestAnotherWindowKeepsHalfItsTime(t *testing.T) {
	spec := oneLink + gated("a->b", tenth) + flows(bucket("f", "priority: 7, rate: 60Mbps, burst: 125B"))
	requireCures(t, &widenWindow, spec)
}

func TestAWiderWindowKeepsItsHold(t *testing.T) {
	const held = "entries: [{open: [7], for: 100us, hold: true}, {open: [0], for: 900us}]"
	spec := oneLink + "background: {max_packet: 1500B}\nqueues: {0: {preemptable: true}}\n" + gated("a->b", held) +
		flows(bucket("f", "priority: 7, rate: 18Mbps, burst: 125B"))
	requireEdit(t, &widenWindow, spec, "widen the longest window of queue 7 of a->b by 100us, and shorten the next entry by as much", "for: 200us, hold: true}, {open: [0], for: 800us}")
}
