package checker_test

import (
	"strings"
	"testing"

	"nclint/checker"
)

// A frame of 1250B takes 100 us, and its header 10.
const (
	cutting = "{cut_through: 125B, latency: 2us, min_latency: 1us}"
	drive   = "priority: 7, period: 1ms, max_packet: 1250B, min_packet: 1250B"
)

func TestCutThrough(t *testing.T) {
	line := wired("as st tb", "s: "+cutting, "t: "+cutting)
	clocked := line + "clock: {precision: 0}\n"
	first := "f: {path: [a, s, t, b], offset: 0, " + drive + "}"
	second := func(offset string) string { return "g: {path: [a, s, t, b], offset: " + offset + ", " + drive + "}" }
	const (
		cut      = (100 + 2*12) * us
		stored   = (100 + 2*102) * us
		quickest = (100 + 2*11) * us
	)
	for name, c := range map[string]struct {
		spec string
		want values
	}{
		"a header for each hop": {clocked + flows(first), values{"delay f": cut, "least f": quickest, "jitter f": 2 * us}},
		"without a clock":       {line + flows(first), values{"delay f": stored, "least f": quickest}},
		"frames that are apart": {clocked + flows(first, second("102us")), values{"delay f": cut, "delay g": cut}},
		// At t, f may leave at 124, and g be ready at 123.
		"frames that may touch": {clocked + flows(first, second("101us")), values{"delay f": cut, "delay g": (100 + 12 + 102) * us}},
		"a burst":               {clocked + flows("f: {path: [a, s, t, b], offset: 0, packets: 2, "+drive+"}"), values{"delay f": stored + 100*us}},
		"background in the way": {clocked + "ports: {t->b: {background: {max_packet: 125B}}}" + flows(first), values{"delay f": (100 + 12 + 112) * us}},
		"background that is held": {
			clocked + "background: {max_packet: 1500B}\nqueues: {0: {preemptable: true}}\n" +
				"gates: {entries: [{open: [7], for: 124us, hold: true}, {open: [0], for: 876us}]}" + flows(first),
			values{"delay f": cut},
		},
		"a preemptable frame": {clocked + "ports: {s->t: {queues: {7: {preemptable: true}}}}" + flows(first), values{"delay f": stored}},
		// The last bit needs only the node's latency.
		"a faster port": {clocked + "ports: {t->b: {rate: 1Gbps}}" + flows(first), values{"delay f": (100 + 12 + 12) * us, "least f": (100 + 11 + 1) * us}},
		"a slower port": {clocked + "ports: {t->b: {rate: 50Mbps}}" + flows(first), values{"delay f": cut + 100*us, "least f": quickest + 100*us}},
		"a frame no longer than a header": {
			clocked + flows("f: {path: [a, s, t, b], offset: 0, "+oneFrame+"}"), values{"delay f": 34 * us, "least f": 32 * us},
		},
		// Only a long frame can be far ahead of its last bit, and that takes long to send.
		"regulators": {
			line + "queues: {7: {ats: true}}" + flows("f: {path: [a, s, t, b], priority: 7, "+oneFrame+"}", "g: {path: [a, s, t, b], "+drive+"}"),
			values{"least f": 32 * us, "least g": quickest},
		},
		// It may start as the gate opens, or be stored until 114.
		"an early arrival at a gate": {
			clocked + "ports: {t->b: {gates: {offset: 50us, entries: [{open: [7], for: 500us}, {open: [], for: 500us}]}}}" + flows(first),
			values{"delay f": 214 * us, "least f": 150 * us},
		},
	} {
		t.Run(name, func(t *testing.T) { requireValues(t, analyze(t, c.spec, checker.Best), c.want) })
	}
}

// Two frames of g follow each other on their link. The first is stored, and the second starts early, just before f has come.
func TestCutThroughLetsAnotherLinkOvertake(t *testing.T) {
	spec := wired("as cs sb", "s: {cut_through: 125B}") +
		flows("f: {path: [a, s, b], priority: 7, "+oneFrame+"}", "g: {path: [c, s, b], packets: 2, "+drive+"}")
	requireValues(t, analyze(t, spec, checker.Best), values{"delay f": (10 + 190 + 10) * us})
	requireValues(t, analyze(t, strings.Replace(spec, "cut_through: 125B", "", 1), checker.Best), values{"delay f": (10 + 100 + 10) * us})
}

// g's long frames are behind each other on their link, and only f's short one can get ahead early.
func TestAFrameIsNotOvertakenOnItsOwnLink(t *testing.T) {
	spec := wired("as cs sb", "s: {cut_through: 25B}") +
		flows("f: {path: [a, s, b], "+oneFrame+"}", "g: {path: [c, s, b], packets: 2, "+drive+"}")
	requireValues(t, analyze(t, spec, checker.Best), values{"wait g s->b": (100 + 10) * us})
}
