package remedy

import "testing"

func TestAFlowLeavesAQueueThatCannotServeIt(t *testing.T) {
	spec := oneLink + "queues: {1: {idle_slope: 20Mbps}}\n" + flows(bucket("f", "priority: 1, rate: 30Mbps, burst: 125B"))
	requireCures(t, &leaveQueue, spec, "give f priority 2", "give f priority 0")
}
