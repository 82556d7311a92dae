package checker_test

import (
	"fmt"
	"math"
	"strings"
	"testing"

	"nclint/checker"
)

// Ten rates of 0.1 add up to a little less than 1 in floats.
func TestNoMethodFindsRoomInAFullPort(t *testing.T) {
	for name, last := range map[string]string{
		"overloaded":             "priority: 1, rate: 0.00000000000000001bps",
		"filled by higher flows": "rate: 0",
	} {
		var spec strings.Builder
		spec.WriteString("scheduler: priority\nservers: {s: {rate: 1bps}}\nflows:\n")
		for k := range 10 {
			fmt.Fprintf(&spec, "  h%d: {path: [s], rate: 0.1bps, burst: 1b, max_packet: 1b, priority: 1}\n", k)
		}
		fmt.Fprintf(&spec, "  f: {path: [s], burst: 1b, max_packet: 1b, %s}\n", last)
		for _, method := range checker.Methods() {
			if got := analyze(t, spec.String(), method).value("delay f"); !math.IsInf(got, 1) {
				t.Errorf("%s: %s gives the delay %v", name, method, got)
			}
		}
	}
}
