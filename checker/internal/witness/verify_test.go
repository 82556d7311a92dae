package witness

import (
	"math"
	"strings"
	"testing"

	"nclint/checker/internal/sim"
	"nclint/checker/internal/sim/search"
	"nclint/schema"
)

func TestARunThatIsNotTrueIsDropped(t *testing.T) {
	spec, err := schema.Parse(t.Context(), "net.nc.yaml", []byte(`
servers: {s: {rate: 8Mbps}}
flows:
  fluid: {path: [s], rate: 1kbps, burst: 1B}
  f: {path: [s], period: 1ms, max_packet: 100B}`))
	if err != nil {
		t.Fatal(err)
	}
	for want, tamper := range map[string]func(*Run){
		"":                          func(*Run) {},
		`fails its audit: frame 0 `: func(r *Run) { r.Trace.Passages[0].Ended *= 2 },
		"its frames take up to":     func(r *Run) { r.Value *= 2 },
	} {
		r := &Run{Quantity: sim.Quantity{Kind: sim.Delay, Flow: 1}}
		r.Witness = search.Prepare(spec).Pursue(t.Context(), r.Quantity, search.Effort{Work: 1000, Shrinking: 1000})
		tamper(r)
		r.verify(spec, math.Inf(1))
		if sound := want == ""; !strings.Contains(r.fault, want) || sound != (r.fault == "") || sound != (r.Witness != nil) {
			t.Errorf("want the fault %q, got %q and the run %v", want, r.fault, r.Witness)
		}
	}
}
