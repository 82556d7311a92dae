package sim_test

import (
	"errors"
	"math"
	"testing"

	"nclint/checker/internal/sim"
)

// smallNetwork has a fluid and two flows of packets that cross two servers.
func smallNetwork(scheduler sim.Scheduler) *sim.Network {
	both := [][]int{{0, 1}}
	return &sim.Network{
		Servers: []sim.Server{
			{Service: []sim.Piece{{Rate: 10, Latency: 1}}, Scheduler: scheduler, LinkRate: 10, Propagation: 0.5},
			{Service: []sim.Piece{{Rate: 10, Latency: 1}}},
		},
		Flows: []sim.Flow{
			{Paths: both, Arrival: []sim.Bucket{{Rate: 1, Burst: 10}}},
			{Paths: both, Arrival: []sim.Bucket{{Rate: 1, Burst: 8}}, MaxPacket: 4, Priority: 1},
			{Paths: both, Period: 3, Jitter: 1, Packets: 1, MaxPacket: 2, Priority: 2},
		},
	}
}

func smallPlan() sim.Plan {
	lazy := sim.Conduct{{Pace: sim.Lazy, Order: []int{1, 0, 2}}}
	return sim.Plan{
		Sources: []sim.Timing{{Switches: []float64{0}}, {Switches: []float64{0.2}}, {Switches: []float64{0.4}, Late: []float64{1}}},
		Servers: []sim.Conduct{lazy, lazy},
		Horizon: 12,
	}
}

// Each case plays a network, and then audits the trace against a stricter one.
func TestAuditCatchesCheating(t *testing.T) {
	t.Parallel()
	for name, test := range map[string]struct {
		played  sim.Scheduler
		tighten func(*sim.Network)
		want    error
	}{
		"fluid burst":  {sim.FIFO, func(n *sim.Network) { n.Flows[0].Arrival[0].Burst *= 0.999 }, sim.ErrArrival},
		"fluid rate":   {sim.FIFO, func(n *sim.Network) { n.Flows[0].Arrival[0].Rate *= 0.999 }, sim.ErrArrival},
		"packet rate":  {sim.FIFO, func(n *sim.Network) { n.Flows[1].Arrival[0].Rate *= 0.999 }, sim.ErrArrival},
		"packet size":  {sim.FIFO, func(n *sim.Network) { n.Flows[1].MaxPacket *= 0.999 }, sim.ErrArrival},
		"jitter":       {sim.FIFO, func(n *sim.Network) { n.Flows[2].Jitter *= 0.999 }, sim.ErrArrival},
		"overhead":     {sim.FIFO, func(n *sim.Network) { n.Overhead = 0.001 }, sim.ErrConservation},
		"propagation":  {sim.FIFO, func(n *sim.Network) { n.Servers[0].Propagation *= 0.999 }, sim.ErrConservation},
		"latency":      {sim.FIFO, func(n *sim.Network) { n.Servers[1].Service[0].Latency *= 0.999 }, sim.ErrService},
		"service rate": {sim.FIFO, func(n *sim.Network) { n.Servers[1].Service[0].Rate *= 1.001 }, sim.ErrService},
		"link rate":    {sim.FIFO, func(n *sim.Network) { n.Servers[0].LinkRate *= 0.999 }, sim.ErrLinkRate},
		"fifo":         {sim.Priority, func(n *sim.Network) { n.Servers[0].Scheduler = sim.FIFO }, sim.ErrOrder},
		"priority":     {sim.Arbitrary, func(n *sim.Network) { n.Servers[0].Scheduler = sim.Priority }, sim.ErrOrder},
	} {
		t.Run(name, func(t *testing.T) {
			network := smallNetwork(test.played)
			trace := sim.Run(network, smallPlan())
			if err := trace.Audit(); err != nil {
				t.Fatalf("an honest trace fails: %v", err)
			}
			test.tighten(network)
			if err := trace.Audit(); !errors.Is(err, test.want) {
				t.Errorf("got %v, want %v", err, test.want)
			}
		})
	}
}

func TestAuditCatchesDataSentBeforeItArrives(t *testing.T) {
	t.Parallel()
	trace := sim.Run(smallNetwork(sim.FIFO), smallPlan())
	const fluidsLastHop = 1
	end := trace.Samples[len(trace.Samples)-1]
	end.Sent[fluidsLastHop] = end.Arrived[fluidsLastHop] + 0.001
	end.Left[fluidsLastHop] = end.Sent[fluidsLastHop]
	if err := trace.Audit(); !errors.Is(err, sim.ErrConservation) {
		t.Errorf("got %v, want %v", err, sim.ErrConservation)
	}
}

// The first server waits until 1, and ends the high packet at 1.2 and the low
// one at 1.6. They reach the second at 1.7 and 2.1. That one waits until 2.7,
// prefers the low packet, and ends it at 3.1 and the high one at 3.3.
func TestRunMatchesAWorkedExample(t *testing.T) {
	t.Parallel()
	network, plan := smallNetwork(sim.Priority), smallPlan()
	network.Flows[1].Arrival[0] = sim.Bucket{Burst: 4}
	network.Flows[2].Period = 100
	plan.Sources[0].Switches, plan.Sources[1].Switches = nil, []float64{0}
	trace := sim.Run(network, plan)
	for name, value := range map[string]struct{ got, want float64 }{
		"low delay":   {trace.Delay(1, 0), 3.1},
		"high delay":  {trace.Delay(2, 0), 3.3 - 0.4},
		"low backlog": {trace.Backlog(0, []int{1}), 4},
		"all backlog": {trace.Backlog(1, []int{0, 1, 2}), 6},
	} {
		if math.Abs(value.got-value.want) > 1e-9 {
			t.Errorf("%s is %v, want %v", name, value.got, value.want)
		}
	}
}
