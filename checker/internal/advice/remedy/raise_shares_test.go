package remedy

import "testing"

func TestAQueueGetsTheShareThatItsLoadNeeds(t *testing.T) {
	// 27 Mbps are 90% of 30, and more than a quarter of the link.
	heavy := "background: {max_packet: 125B}\n" + flows(bucket("f", "priority: 1, rate: 27Mbps, burst: 125B"))
	for queues, want := range map[string]string{
		"1: {idle_slope: 20Mbps}":                "raise the idle_slope of queue 1 of a->b to 30Mbps",
		"1: {quantum: 125B}, 0: {quantum: 375B}": "raise the quantum of queue 1 of a->b to 150B",
		"1: {weight: 1}, 0: {weight: 3}":         "raise the weight of queue 1 of a->b to 2",
	} {
		requireCures(t, &raiseShares, oneLink+"queues: {"+queues+"}\n"+heavy, want)
	}
}
