package rules_test

import (
	"slices"
	"testing"
)

func TestFindingsOnFrames(t *testing.T) {
	const link = "scheduler: priority\nnodes: {a: {}, b: {}}\nlinks: [{between: [a, b], rate: 100Mbps}]\n"
	const ethernet = link + "overhead: 20B\n"
	sending := func(size string) string {
		return "flows: {f: {from: a, to: b, period: 1s, max_packet: " + size + "}}\n"
	}
	for spec, want := range map[string][]string{
		ethernet + sending("2000B"):                      nil,
		ethernet + sending("2001B"):                      {"5:53 warning frame-size: f's frame of 2001B is longer than Ethernet carries, which is 2000B"},
		ethernet + sending("9kB") + "max_frame: 9kB":     nil,
		ethernet + sending("1600B") + "max_frame: 1522B": {"5:53 warning frame-size: f's frame of 1600B is above the max_frame of 1522B"},
		ethernet + sending("64B") + "background: {max_packet: 9kB, priority: -1}": {
			"6:26 warning frame-size: the background's frame of 9kB is longer than Ethernet carries, which is 2000B",
		},
		ethernet + sending("64B") + "min_frame: 3kB":                                         {"6:12 warning frame-size: a padded frame of 3kB is longer than Ethernet carries, which is 2000B"},
		"servers: {s: {rate: 1Mbps}}\nflows: {f: {path: [s], period: 1s, max_packet: 60kB}}": nil,
		ethernet + sending("8B") + "gates: {guard_band: 3us, entries: [{open: [0], for: 1ms}, {open: [], for: 1ms}]}": {
			`6:21 error unmodelled: guard_band 3us is shorter than the longest frame of "a->b", which takes 6.72 us with its padding`,
		},
		ethernet + sending("8B") + "gates: {entries: [{open: [0], for: 3us}, {open: [], for: 1ms}]}": {
			"6:36 error gate-window: f's frame of 8B takes 6.72us and fits no window of queue 0 of a->b: the longest is 3us",
		},
		link + "min_frame: 84B\nflows: {f: {from: a, to: b, rate: 1Mbps, burst: 1kB, max_packet: 1kB}}": {
			`5:66 error unmodelled: flow "f" pays the padding as if all its frames were full-size; smaller frames would pay more`,
		},
	} {
		if got := lint(t, spec, nil); !slices.Equal(got, want) {
			t.Errorf("got  %q\nwant %q\nin\n%s", got, want, spec)
		}
	}
}
