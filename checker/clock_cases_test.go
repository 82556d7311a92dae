package checker_test

import (
	"testing"

	"nclint/checker"
)

func TestAFrameFromASecondLinkDelaysATrain(t *testing.T) {
	const frames = "priority: 7, period: 10ms, offset: 0, max_packet: 1250B, min_packet: 1250B}"
	for gates, want := range map[string]float64{
		// Eleven frames of 100 us are sent from 100 on.
		"": 1200 * us,
		// The last of them does not fit, and is sent from 5000.
		"ports: {s->z: {gates: {entries: [{open: [7], for: 1150us}, {open: [], for: 3850us}]}}}": 5100 * us,
	} {
		spec := wired("as bs sz") + "clock: {precision: 0}\n" + gates +
			flows("train: {path: [a, s, z], packets: 10, "+frames, "one: {path: [b, s, z], "+frames)
		requireValues(t, analyze(t, spec, checker.Best), values{"delay train": want})
	}
}

// With the source on s1's clock and s2's ahead, the frame just misses its window, and waits a cycle.
func TestASourceCannotAgreeWithTwoClocks(t *testing.T) {
	requireValues(t, analyze(t, `
scheduler: priority
clock: {precision: 100ns}
servers:
  s1: {rate: 100Mbps}
  s2: {rate: 100Mbps, gates: {entries: [{open: [0], for: 10us}, {open: [], for: 990us}]}}
flows:
  f: {paths: [[s1], [s2]], period: 2ms, offset: 0, max_packet: 125B, min_packet: 125B}`, checker.Best), values{"delay f": 1010 * us})
}

func TestTheClockFollowsALongPeriod(t *testing.T) {
	const frame = "path: [a, b], period: 900s, max_packet: 125B"
	spec := wired("ab") + "clock: {precision: 0}" + flows("f: {offset: 0, "+frame+"}", "g: {offset: 1ms, "+frame+"}")
	requireValues(t, analyze(t, spec, checker.Best), values{"delay f": 10 * us, "delay g": 10 * us})
}
