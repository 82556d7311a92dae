package blame_test

import (
	"slices"
	"testing"

	"nclint/checker/internal/advice/blame"
	"nclint/checker/internal/engine"
	"nclint/checker/internal/testing/testspec"
)

func TestFaultsTellAQueueFromItsPort(t *testing.T) {
	for rate, want := range map[string][]engine.TargetKind{"10Mbps": nil, "30Mbps": {engine.QueueBacklog}, "100Mbps": {engine.ServerBacklog, engine.QueueBacklog}} {
		e, _ := testspec.Open(t, testspec.Ethernet("ab")+"queues: {0: {idle_slope: 20Mbps}}\n"+testspec.Flows("f: {path: [a, b], burst: 125B, max_packet: 125B, rate: "+rate+"}"))
		var got []engine.TargetKind
		for _, goal := range blame.Faults(e) {
			got = append(got, goal.Target.Kind)
			if !blame.HasFault(e, goal) || !blame.IsFull(blame.LoadOf(e, goal)) {
				t.Errorf("at %s, %+v is listed but not full", rate, goal)
			}
		}
		if !slices.Equal(got, want) {
			t.Errorf("at %s the faults are of the kinds %v, want %v", rate, got, want)
		}
	}
}
