package report

import (
	"math"
	"slices"
	"testing"

	"nclint/schema"
)

// shaped blows a queue's buffer and a jitter budget. Video changes its queue on the way.
const shaped = `
scheduler: priority
overhead: 0
background: {max_packet: 1500B}
nodes: {plc: {}, sw: {latency: 4us, min_latency: 1us}, arm: {}}
links:
  - {between: [plc, sw], rate: 100Mbps}
  - {between: [sw, arm], rate: 100Mbps}
ports:
  sw->arm: {priority_map: {4: 5}, queues: {5: {idle_slope: 20Mbps, buffer: 1kB}}}
flows:
  video: {path: [plc, sw, arm], period: 2ms, packets: 2, max_packet: 1250B, priority: 4, budget: {delay: 1s}}
  control: {path: [plc, sw, arm], period: 1ms, max_packet: 100B, min_packet: 100B, priority: 7, budget: {jitter: 10us}}
`

// failingQueues has an overfull slot one way and too low an idle slope the other, both at a low load.
const failingQueues = `
scheduler: priority
overhead: 0
clock: {precision: 1us}
queues: {6: {cqf: 100us}, 5: {idle_slope: 1Mbps}}
nodes: {a: {}, b: {}, c: {}}
links: [{between: [a, b], rate: 100Mbps}, {between: [b, c], rate: 100Mbps}]
flows:
  lost: {path: [a, b], period: 10ms, packets: 4, max_packet: 1000B, priority: 6}
  starved: {path: [b, a], period: 4ms, max_packet: 1000B, priority: 5}
  fine: {path: [b, c], period: 10ms, max_packet: 100B, priority: 6}
`

const replicated = `
overhead: 0
nodes: {a: {}, x: {}, y: {}, b: {}}
links:
  - {between: [a, x], rate: 100Mbps}
  - {between: [a, y], rate: 10Mbps}
  - {between: [x, b], rate: 100Mbps}
  - {between: [y, b], rate: 100Mbps}
flows:
  trip: {replicas: [[a, x, b], [a, y, b]], period: 1ms, max_packet: 100B}
`

func TestQueueBuffersAndJitterBudgetsCount(t *testing.T) {
	doc := must(builderOf(t, shaped).build(t.Context()))
	expect(t, "verdict", verdictOf(doc), []string{"2 errors", "Proved stable", "2 may be exceeded"})
	expect(t, "tightest", doc.Flows[doc.Tightest].Name, "control")
	k := slices.IndexFunc(doc.Findings, func(f finding) bool { return f.Rule == "flow-jitter" })
	expect(t, "quantity", doc.Findings[k].Quantity, "jitter")

	q := doc.Queues[doc.Servers[1].Queues[1]]
	expect(t, "queue", []string{q.Name, q.ServedBy, q.LoadText}, []string{"sw->arm/5", "idle_slope 20Mbps", "50.0%"})
	expect(t, "over its buffer", q.Backlog.Budget.Over, true)
}

func TestAQueueCanBeFullerThanEveryServer(t *testing.T) {
	b := builderOf(t, shaped)
	b.scope.headroom = false
	doc := must(b.build(t.Context()))
	expect(t, "busiest", doc.Verdict[1].Details, []string{"Busiest: plc->sw, 10.8%", "Busiest queue: sw->arm/5, 50.0%"})
	expect(t, "the plot's limit", doc.Sweep.Limit, 2*doc.Sweep.Loads[doc.Sweep.Today])
}

func TestFailingQueuesShowWithoutTheirFindings(t *testing.T) {
	b := builderOf(t, failingQueues)
	b.spec.Rules = nil
	faults := map[string]string{}
	for _, s := range must(b.build(t.Context())).Servers {
		faults[s.Name] = s.Fault
	}
	expect(t, "faults", faults, map[string]string{"a->b": "queue 6: overfull slot", "b->a": "queue 5: cannot keep up", "b->c": ""})
}

func TestHopsHaveTheirOwnDelays(t *testing.T) {
	b := builderOf(t, replicated)
	trip := must(b.build(t.Context())).Flows[0]
	got, want := map[int]string{}, map[int]string{}
	for _, h := range trip.Hops {
		got[h.Server] = h.Delay
	}
	for _, h := range b.analysis.Flows[0].Hops {
		want[h.Server] = schema.FormatSeconds(h.Delay)
	}
	expect(t, "hops", got, want)
	expect(t, "delays of the paths", []string{trip.Paths[0].Delay, trip.Paths[1].Delay}, []string{"", ""})
}

func TestLeastDelayIsRoundedDown(t *testing.T) {
	for seconds, want := range map[float64]string{
		0: "0 s", 17e-6: "17 us", math.Nextafter(17e-6, 0): "17 us", 123.49e-6: "123.4 us", 999.99e-6: "999.9 us", 1.2349e-3: "1.234 ms",
	} {
		expect(t, "least delay", leastDelay(seconds).String(), want)
	}
}
