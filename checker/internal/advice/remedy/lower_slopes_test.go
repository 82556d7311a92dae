package remedy

import "testing"

func TestASlopeAboveLeavesMoreTime(t *testing.T) {
	// The steeper the slope, the more credit g gains behind a background frame, and spends before f.
	spec := oneLink + "queues: {2: {idle_slope: 80Mbps}}\nbackground: {max_packet: 1250B}\n" +
		flows(periodic("f", "priority: 1, budget: {delay: 300us}"), periodic("g", "priority: 2, packets: 50"))
	requireEdit(t, &lowerSlopes, spec, "lower the idle_slope of queue 2 of a->b to ", "idle_slope")
}
