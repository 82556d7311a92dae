package checker_test

import (
	"math"
	"testing"

	"nclint/checker"
)

func TestArrival(t *testing.T) {
	const clock = "clock: {precision: 1us}\n"
	due := func(fields string) string {
		return flows("f: {" + fields + ", budget: {arrive_by: 2ms}, " + oneFrame + "}")
	}
	window := "ports: {s->b: {gates: {offset: 300us, entries: [{open: [0], for: 10us}, {open: [], for: 990us}]}}}"
	for name, c := range map[string]struct {
		spec string
		want float64
	}{
		"offset, frames and precision": {wired("as sb") + clock + due("path: [a, s, b], offset: 100us"), 121},
		"jitter counts once":           {wired("ab") + clock + due("path: [a, b], offset: 100us, jitter: 30us"), 141},
		"receive_latency":              {wired("ab", "b: {receive_latency: 7us}") + clock + due("path: [a, b], offset: 0"), 18},
		"the last of paced frames":     {wired("ab") + clock + due("path: [a, b], offset: 100us, packets: 3, paced: 50us"), 211},
		"the farthest destination":     {wired("as sb sc cd") + clock + due("from: a, to: [b, d], offset: 100us"), 131},
		"a gate decides":               {wired("as sb") + clock + window + due("path: [a, s, b], offset: 100us, jitter: 30us"), 311},
		"whenever it is sent":          {wired("as sb") + clock + window + due("path: [a, s, b], offset: 200us"), 311},
		"the next period":              {wired("as sb") + clock + window + due("path: [a, s, b], offset: 900us"), 1311},
		// The clock does not follow replicas, so this is a delay for any phases.
		"the slower copy": {wired("ab as sb") + clock + due("replicas: [[a, b], [a, s, b]], offset: 100us, jitter: 30us"), 151},
	} {
		t.Run(name, func(t *testing.T) {
			if got := analyze(t, c.spec, checker.Best).Flows[0].Arrival.Value; math.Abs(got-c.want*us) > 1e-12 {
				t.Errorf("arrives by %g us, want %g", got/us, c.want)
			}
		})
	}
}
