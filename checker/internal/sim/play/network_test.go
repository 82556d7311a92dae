package play

import (
	"math"
	"testing"

	"nclint/checker/internal/sim"
)

func TestWhatIsMeasured(t *testing.T) {
	s := newStage(t, `
scheduler: priority
overhead: 20B
min_frame: 0
nodes: {a: {}, sw: {latency: 5us, min_latency: 2us}, b: {receive_latency: 7us}, c: {}}
links:
  - {between: [a, sw], rate: 8Mbps, propagation: 3us}
  - {between: [sw, b], rate: 4Mbps}
  - {between: [sw, c], rate: 8Mbps}
flows:
  f: {from: a, to: [b, c], period: 1s, packets: 2, max_packet: 80B, priority: 1}
  g: {from: sw, to: b, period: 1s, max_packet: 10B}
groups: {both: {at: sw->b, flows: [f, g]}}`).startAt(0, 250)
	s.sends(0, "f 0..100, f 100..200").sends(1, "f 108..308, f 308..508, g 508..568").sends(2, "f 108..208, f 208..308")
	s.measures(sim.Quantity{Kind: sim.Delay}, 515).measures(sim.Quantity{Kind: sim.LeastDelay}, 315).measures(sim.Quantity{Kind: sim.Delay, Path: 1}, 308)
	s.measures(sim.Quantity{Kind: sim.HopDelay}, 200).measures(sim.Quantity{Kind: sim.HopDelay, Server: 1}, 305).measures(sim.Quantity{Kind: sim.QueueDelay, Server: 1}, 318)
	s.measures(sim.Quantity{Kind: sim.HopBacklog, Server: 2}, 200).measures(sim.Quantity{Kind: sim.QueueBacklog, Server: 1}, 30)
	s.measures(sim.Quantity{Kind: sim.ServerBacklog, Server: 1}, 230).measures(sim.Quantity{Kind: sim.GroupBacklog}, 230)
}

func TestPeriodicSources(t *testing.T) {
	s := onePort(t, "", "", "period: 100us, jitter: 150us, max_packet: 10B")
	f := s.Flows[0]
	s.choose(f.Length, 250*us).choose(f.Late, 150*us, 0, 0, 0, 20*us).choose(f.Size, 80, 80, 40, Absent, 80).
		sends(0, "a 150..160, a 160..170, a 200..205, a 420..430")

	const flow = "period: 100us, offset: 30us, max_packet: 10B"
	s = onePort(t, "clock: {precision: 2us}", "", flow)
	s.choose(s.Ports[0].Clock, 2*us).startAt(33).sends(0, "a 132..142")
	onePort(t, "", "", flow).startAt(33).sends(0, "a 33..43")
}

func TestTokenBucketSources(t *testing.T) {
	s := onePort(t, "", "", "rate: 800kbps, burst: 25B, max_packet: 10B, min_packet: 4B")
	f := s.Flows[0]
	s.choose(f.Length, 150*us).sends(0, "a 0..10, a 10..20, a 50..60, a 150..160")
	s.choose(f.Length, 40*us).choose(f.Size, TokensLeft).sends(0, "a 0..10, a 10..20, a 20..25, a 40..44")

	// The peak rate spaces frames by 20 us, until the slower bucket is empty.
	s = onePort(t, "", "", "arrival: [{rate: 4Mbps, burst: 10B}, {rate: 800kbps, burst: 26B}], max_packet: 10B")
	s.choose(s.Flows[0].Length, 140*us).sends(0, "a 0..10, a 20..30, a 40..50, a 140..150")
}

func TestANodeKeepsOrderUnlessItReorders(t *testing.T) {
	for reorders, want := range map[string]string{"false": "f 60..70, g 70..80", "true": "g 15..25, f 60..70"} {
		s := newStage(t, `
scheduler: fifo
nodes: {a: {}, c: {}, sw: {latency: 50us, min_latency: 4us, reorders: `+reorders+`}, b: {}}
links: [{between: [a, sw], rate: 8Mbps}, {between: [c, sw], rate: 8Mbps}, {between: [sw, b], rate: 8Mbps}]
flows:
  f: {from: a, to: b, period: 1s, max_packet: 10B}
  g: {from: c, to: b, period: 1s, max_packet: 10B}`)
		s.startAt(0, 1).choose(s.Flows[1].Hops[1].Latency, 4*us).sends(2, want)
	}
}

func TestARegulatorHoldsUpItsWholeGroup(t *testing.T) {
	// x delays f's first frame by 90 us, so the regulator delays the second as
	// much. g is behind it, though it leaves by another port. h came by another queue.
	s := newStage(t, `
scheduler: priority
nodes: {a: {}, sw: {queues: {1: {ats: true}}}, b: {}, c: {}}
links: [{between: [a, sw], rate: 8Mbps}, {between: [sw, b], rate: 8Mbps}, {between: [sw, c], rate: 8Mbps}]
flows:
  f: {from: a, to: b, period: 100us, max_packet: 10B, priority: 1}
  g: {from: a, to: c, period: 1s, max_packet: 10B, priority: 1}
  h: {from: a, to: c, period: 1s, max_packet: 10B, priority: 1, priority_at: {a->sw: 0}}
  x: {from: a, to: sw, period: 1s, max_packet: 90B, priority: 2}`)
	s.choose(s.Flows[0].Length, 100*us).startAt(0, 101, 102, 0)
	s.sends(0, "x 0..90, f 90..100, f 100..110, g 110..120, h 120..130")
	s.sends(1, "f 100..110, f 200..210").sends(2, "h 130..140, g 200..210")
}

func TestAQueueKeepsOrderOnTheWayToItsRegulators(t *testing.T) {
	s := newStage(t, `
scheduler: priority
nodes: {a: {}, c: {}, sw: {latency: 50us, queues: {0: {ats: true}}}, b: {}}
links: [{between: [a, sw], rate: 8Mbps}, {between: [c, sw], rate: 8Mbps}, {between: [sw, b], rate: 8Mbps}]
flows:
  f: {from: a, to: b, period: 1s, max_packet: 10B}
  g: {from: c, to: b, period: 1s, max_packet: 10B}`)
	s.startAt(0, 1).choose(s.Flows[1].Hops[1].Latency, 0).sends(2, "f 60..70, g 70..80")
}

func TestFlowsThatStartWhereFramesAreReorderedMayOvertake(t *testing.T) {
	s := onePort(t, "", "latency: 50us, reorders: true", burst(0, 1, 10), burst(0, 1, 10))
	s.startAt(0, 1).choose(s.Flows[1].Hops[0].Latency, 0).sends(0, "b 1..11, a 50..60")
}

func TestEachPortOfANodeSendsTheFirstCopy(t *testing.T) {
	s := newStage(t, `
scheduler: fifo
nodes: {a: {}, slow: {}, m: {}, y: {}, z: {}}
links:
  - {between: [a, m], rate: 8Mbps}
  - {between: [a, slow], rate: 8Mbps}
  - {between: [slow, m], rate: 8Mbps}
  - {between: [m, z], rate: 8Mbps}
  - {between: [m, y], rate: 8Mbps}
  - {between: [y, z], rate: 8Mbps}
flows:
  f: {replicas: [[a, m, z], [a, slow, m, y, z]], period: 1s, max_packet: 10B}`)
	s.sends(3, "f 10..20").sends(4, "f 10..20")
	s.choose(s.Flows[0].Hops[0].Next[0].lost, 1).sends(3, "f 20..30").sends(4, "f 20..30")
}

func TestAStuckCopyCountsOnlyIfNoOtherArrives(t *testing.T) {
	s := newStage(t, `
scheduler: priority
servers: {a: {rate: 8Mbps}, shut: {rate: 8Mbps, gates: {entries: [{open: [], for: 1ms}]}}, m: {rate: 8Mbps}}
flows:
  f: {replicas: [[a, m], [a, shut, m]], period: 1s, max_packet: 10B}`).measures(sim.Quantity{Kind: sim.Delay}, 20)
	s.choose(s.Flows[0].Hops[0].Next[0].lost, 1).measures(sim.Quantity{Kind: sim.Delay}, math.Inf(1))
}

func TestReplicas(t *testing.T) {
	s := newStage(t, `
scheduler: fifo
servers: {a: {rate: 8Mbps}, slow: {rate: 8Mbps, propagation: 95us}, m: {rate: 8Mbps}}
flows:
  f: {replicas: [[a, m], [a, slow, m]], period: 100us, max_packet: 10B}`)
	f := s.Flows[0]
	s.choose(f.Length, 100*us).sends(0, "f 0..10, f 100..110").sends(2, "f 10..20, f 110..120")
	// Without its quick copy, the first frame comes after the second.
	s.choose(f.Hops[0].Next[0].lost, 1, 0).sends(2, "f 110..120, f 120..130").measures(sim.Quantity{Kind: sim.Delay}, 130)
}

func TestMulticastPathsThatMeetAgainBothCarryTheFrame(t *testing.T) {
	newStage(t, `
servers: {a: {rate: 8Mbps}, x: {rate: 8Mbps}, m: {rate: 8Mbps}}
flows:
  f: {paths: [[a, m], [a, x, m]], period: 100us, max_packet: 10B}`).sends(0, "f 0..10").sends(2, "f 10..20, f 20..30")
}
