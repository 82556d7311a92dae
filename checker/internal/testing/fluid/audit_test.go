package fluid_test

import (
	"errors"
	"math"
	"testing"

	"nclint/checker/internal/testing/fluid"
)

// smallNetwork has a fluid and two flows of packets that cross two servers.
func smallNetwork(scheduler fluid.Scheduler) *fluid.Network {
	both := [][]int{{0, 1}}
	return &fluid.Network{
		Servers: []fluid.Server{
			{Service: []fluid.Piece{{Rate: 10, Latency: 1}}, Scheduler: scheduler, LinkRate: 10, Propagation: 0.5},
			{Service: []fluid.Piece{{Rate: 10, Latency: 1}}},
		},
		Flows: []fluid.Flow{
			{Paths: both, Arrival: []fluid.Bucket{{Rate: 1, Burst: 10}}},
			{Paths: both, Arrival: []fluid.Bucket{{Rate: 1, Burst: 8}}, MaxPacket: 4, Priority: 1},
			{Paths: both, Period: 3, Jitter: 1, Packets: 1, MaxPacket: 2, Priority: 2},
		},
	}
}

func smallPlan() fluid.Plan {
	lazy := fluid.Conduct{{Pace: fluid.Lazy, Order: []int{1, 0, 2}}}
	return fluid.Plan{
		Sources: []fluid.Timing{{Switches: []float64{0}}, {Switches: []float64{0.2}}, {Switches: []float64{0.4}, Late: []float64{1}}},
		Servers: []fluid.Conduct{lazy, lazy},
		Horizon: 12,
	}
}

// Each case plays a network, and then audits the trace against a stricter one.
func TestAuditCatchesCheating(t *testing.T) {
	t.Parallel()
	for name, test := range map[string]struct {
		played  fluid.Scheduler
		tighten func(*fluid.Network)
		want    error
	}{
		"fluid burst":  {fluid.FIFO, func(n *fluid.Network) { n.Flows[0].Arrival[0].Burst *= 0.999 }, fluid.ErrArrival},
		"fluid rate":   {fluid.FIFO, func(n *fluid.Network) { n.Flows[0].Arrival[0].Rate *= 0.999 }, fluid.ErrArrival},
		"packet rate":  {fluid.FIFO, func(n *fluid.Network) { n.Flows[1].Arrival[0].Rate *= 0.999 }, fluid.ErrArrival},
		"packet size":  {fluid.FIFO, func(n *fluid.Network) { n.Flows[1].MaxPacket *= 0.999 }, fluid.ErrArrival},
		"jitter":       {fluid.FIFO, func(n *fluid.Network) { n.Flows[2].Jitter *= 0.999 }, fluid.ErrArrival},
		"overhead":     {fluid.FIFO, func(n *fluid.Network) { n.Overhead = 0.001 }, fluid.ErrConservation},
		"propagation":  {fluid.FIFO, func(n *fluid.Network) { n.Servers[0].Propagation *= 0.999 }, fluid.ErrConservation},
		"latency":      {fluid.FIFO, func(n *fluid.Network) { n.Servers[1].Service[0].Latency *= 0.999 }, fluid.ErrService},
		"service rate": {fluid.FIFO, func(n *fluid.Network) { n.Servers[1].Service[0].Rate *= 1.001 }, fluid.ErrService},
		"link rate":    {fluid.FIFO, func(n *fluid.Network) { n.Servers[0].LinkRate *= 0.999 }, fluid.ErrLinkRate},
		"fifo":         {fluid.Priority, func(n *fluid.Network) { n.Servers[0].Scheduler = fluid.FIFO }, fluid.ErrOrder},
		"priority":     {fluid.Arbitrary, func(n *fluid.Network) { n.Servers[0].Scheduler = fluid.Priority }, fluid.ErrOrder},
	} {
		t.Run(name, func(t *testing.T) {
			network := smallNetwork(test.played)
			trace := fluid.Run(network, smallPlan())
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
	trace := fluid.Run(smallNetwork(fluid.FIFO), smallPlan())
	const fluidsLastHop = 1
	end := trace.Samples[len(trace.Samples)-1]
	end.Sent[fluidsLastHop] = end.Arrived[fluidsLastHop] + 0.001
	end.Left[fluidsLastHop] = end.Sent[fluidsLastHop]
	if err := trace.Audit(); !errors.Is(err, fluid.ErrConservation) {
		t.Errorf("got %v, want %v", err, fluid.ErrConservation)
	}
}

// The first server waits until 1, and ends the high packet at 1.2 and the low
// one at 1.6. They reach the second at 1.7 and 2.1. That one waits until 2.7,
// prefers the low packet, and ends it at 3.1 and the high one at 3.3.
func TestRunMatchesAWorkedExample(t *testing.T) {
	t.Parallel()
	network, plan := smallNetwork(fluid.Priority), smallPlan()
	network.Flows[1].Arrival[0] = fluid.Bucket{Burst: 4}
	network.Flows[2].Period = 100
	plan.Sources[0].Switches, plan.Sources[1].Switches = nil, []float64{0}
	trace := fluid.Run(network, plan)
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
