package play

import (
	"math"
	"testing"

	"nclint/checker/internal/sim"
)

func TestPriorityNeverInterruptsAFrame(t *testing.T) {
	s := onePort(t, "", "", burst(0, 2, 100), burst(1, 1, 30), burst(2, 1, 20))
	s.startAt(0, 1, 2).sends(0, "a 0..100, c 100..120, b 120..150, a 150..250")
	// A frame that comes as the wire falls free is in time.
	s.startAt(0, 1, 100).sends(0, "a 0..100, c 100..120, b 120..150, a 150..250")
	s.startAt(0, 0, 0).sends(0, "c 0..20, b 20..50, a 50..150, a 150..250")
}

func TestPrioritiesCanBeChangedAtAPort(t *testing.T) {
	onePort(t, "", "priority_map: {0: 5}", burst(0, 1, 10), burst(1, 1, 10), burst(2, 1, 10)+", priority_at: {s: -1}").
		sends(0, "a 0..10, b 10..20, c 20..30")
}

func TestFIFOHeedsRankOnlyInATie(t *testing.T) {
	s := onePort(t, "", "scheduler: fifo", burst(0, 2, 10), burst(7, 1, 20))
	s.choose(s.Flows[1].Hops[0].Rank, 0).sends(0, "b 0..20, a 20..30, a 30..40")
	s.startAt(0, 1).sends(0, "a 0..10, a 10..20, b 20..40")
}

func TestAnArbitraryPortLetsAFlowOvertake(t *testing.T) {
	s := onePort(t, "", "scheduler: arbitrary", burst(0, 3, 10), burst(0, 1, 20), burst(0, 1, 5))
	s.choose(s.Flows[1].Hops[0].Rank, 0).startAt(0, 1, 12).sends(0, "a 0..10, b 10..30, a 30..40, a 40..50, c 50..55")
}

func TestCredit(t *testing.T) {
	// Behind 100 B, credit grows to 25 B. Each frame then costs 30 B, which take 120 us to earn.
	s := onePort(t, "", "queues: {1: {idle_slope: 2Mbps}}", burst(0, 1, 100), burst(1, 3, 40), burst(1, 1, 8))
	s.choose(s.Flows[1].Start, 1).startAt(0).choose(s.Flows[2].Length, -1)
	s.sends(0, "a 0..100, b 100..140, b 160.000001..200.000001, b 320.000001..360.000001")
	s.measures(sim.Quantity{Kind: sim.MaxCredit, Queue: 1}, 25-0.25e-6).measures(sim.Quantity{Kind: sim.MinCredit, Queue: 1}, -30)

	// c leaves 14 B of credit, which an empty queue loses.
	s.choose(s.Flows[2].Length, 0).startAt(0, 109, 20).sends(0, "a 0..100, c 100..108, b 109..149, b 269..309, b 429..469")
}

func TestAnIdleSlopeOfTheLinkRateShapesNothing(t *testing.T) {
	onePort(t, "", "queues: {1: {idle_slope: 8Mbps}}", burst(1, 2, 40)).sends(0, "a 0..40, a 40..80")
}

func TestPreemption(t *testing.T) {
	const queues = "queues: {0: {preemptable: true}, 1: {preemptable: true}}"
	// A cut costs 16 B after the fragment and 8 B before the next.
	s := onePort(t, "", queues, burst(0, 1, 500), burst(2, 1, 10))
	s.startAt(0, 200).sends(0, "a 0..534, b 216..226")
	s.startAt(0, 1).sends(0, "a 0..534, b 84..94")
	s.startAt(0, 424).sends(0, "a 0..534, b 440..450")
	s.startAt(0, 425).sends(0, "a 0..500, b 500..510")

	onePort(t, "", queues, burst(0, 1, 143), burst(2, 1, 10)).startAt(0, 1).sends(0, "a 0..143, b 143..153")
	onePort(t, "", queues, burst(0, 1, 144), burst(2, 1, 10)).startAt(0, 1).sends(0, "a 0..178, b 84..94")
	onePort(t, "", queues+", min_fragment: 128B", burst(0, 1, 207), burst(2, 1, 10)).startAt(0, 1).sends(0, "a 0..207, b 207..217")
	onePort(t, "", queues+", min_fragment: 128B", burst(0, 1, 208), burst(2, 1, 10)).startAt(0, 1).sends(0, "a 0..242, b 148..158")

	// The second fragment has its own least length, and d waits for all of a.
	onePort(t, "", queues, burst(0, 1, 500), burst(2, 1, 10), burst(2, 1, 10), burst(1, 1, 10)).startAt(0, 1, 95, 2).
		sends(0, "a 0..568, b 84..94, c 178..188, d 568..578")
}

// heldGates holds the MAC from 857 to 1200 us of each cycle, if its entry has hold.
func heldGates(t *testing.T, hold string) *stage {
	t.Helper()
	gates := "gates: {entries: [{open: [0], for: 1000us}, {open: [2], for: 200us, hold: " + hold + "}]}"
	return onePort(t, "clock: {precision: 0}", "queues: {0: {preemptable: true}}, "+gates, burst(0, 1, 500), burst(2, 1, 10))
}

func TestHold(t *testing.T) {
	s := heldGates(t, "true")
	s.startAt(400, 0).sends(0, "a 400..900, b 1000..1010")
	s.startAt(500, 0).sends(0, "a 500..1351, b 1000..1010")
	s.startAt(600, 0).sends(0, "b 1000..1010, a 1200..1700")

	s.choose(s.Ports[0].Habits[1], 1)
	s.startAt(600, 0).sends(0, "a 600..1451, b 1000..1010")
	s.startAt(857, 0).sends(0, "b 1000..1010, a 1200..1700")
}

func TestAStartedFrameKnowsNoGates(t *testing.T) {
	s := heldGates(t, "false")
	s.choose(s.Ports[0].Habits[1], 1)
	s.startAt(900, 0).sends(0, "a 900..1434, b 1016..1026")
	// By the time of the cut, b no longer fits.
	s.startAt(900, 1185).sends(0, "a 900..1424, b 2200..2210")
}

func TestAnInterruptedFrameEarnsCredit(t *testing.T) {
	// Each half of the first frame costs 75 B, and the 124 us between them earn 31 B.
	s := onePort(t, "", "queues: {1: {idle_slope: 2Mbps, preemptable: true}}", burst(1, 2, 200), burst(2, 1, 100))
	s.startAt(0, 100).sends(0, "a 0..324, b 116..216, a 800..1000")

	// It saves 181 B though no other frame waits, and has 106 B when it ends.
	s = onePort(t, "", "queues: {1: {idle_slope: 2Mbps, preemptable: true}}", burst(1, 1, 200), burst(2, 1, 1000), burst(1, 2, 100))
	s.startAt(0, 100, 1200).sends(0, "a 0..1224, b 116..1116, c 1224..1324, c 1324..1424")
	s.measures(sim.Quantity{Kind: sim.MaxCredit, Queue: 1}, 181).measures(sim.Quantity{Kind: sim.MinCredit, Queue: 1}, -75)
}

func TestAnExpressFrameMayKeepItsTurn(t *testing.T) {
	s := onePort(t, "", "queues: {0: {preemptable: true}}", burst(0, 1, 143), burst(1, 1, 50), burst(2, 1, 10)).startAt(0, 1, 2)
	s.choose(s.Ports[0].Habits[0], 1).sends(0, "a 0..143, b 143..193, c 193..203")
	s.choose(s.Ports[0].Habits[0], 0).sends(0, "a 0..143, c 143..153, b 153..203")
}

func TestDeficitRoundRobin(t *testing.T) {
	// a has 50 B, then 20 + 50. b has 30 B, then 60, then 20 + 30.
	onePort(t, "", "queues: {1: {quantum: 50B}, 0: {quantum: 30B}}", burst(1, 4, 30), burst(0, 2, 40)).
		sends(0, "a 0..30, a 30..60, a 60..90, b 90..130, a 130..160, b 160..200")
	// b needs 40 rounds for each frame, and a 50.
	onePort(t, "", "queues: {1: {quantum: 2B}, 0: {quantum: 1B}}", burst(1, 2, 100), burst(0, 2, 40)).
		sends(0, "b 0..40, a 40..140, b 140..180, a 180..280")
}

func TestWeightedRoundRobin(t *testing.T) {
	s := onePort(t, "", "queues: {1: {weight: 3}, 0: {weight: 2}}", burst(1, 4, 10), burst(0, 3, 20))
	s.sends(0, "a 0..10, a 10..20, a 20..30, b 30..50, b 50..70, a 70..80, b 80..100")
	s.choose(s.Ports[0].Rounds[0].Style, 1).sends(0, "a 0..10, b 10..30, a 30..40, b 40..60, a 60..70, a 70..80, b 80..100")
}

func TestCyclicQueuing(t *testing.T) {
	s := onePort(t, "clock: {precision: 5us}", "queues: {1: {cqf: 100us}}", burst(1, 1, 60), burst(1, 1, 60), burst(0, 1, 30))
	s.startAt(99, 100, 90).sends(0, "c 90..120, a 120..180, b 200..260")
	// What does not fit waits until its queue opens again.
	s.startAt(0, 1, 0).sends(0, "c 0..30, a 100..160, b 300..360")
	s.choose(s.Ports[0].Clock, 5*us).startAt(104, 105, 0).sends(0, "c 0..30, a 105..165, b 205..265")
}

func TestGates(t *testing.T) {
	// Queue 1 is open from 90 to 130, in three entries and across the end of the cycle.
	const entries = "entries: [{open: [1], for: 10us}, {open: [0, 1], for: 20us}, {open: [0], for: 60us}, {open: [1], for: 10us}]"
	s := onePort(t, "", "gates: {"+entries+"}", burst(1, 2, 20), burst(0, 1, 50))
	s.startAt(50, 40).sends(0, "b 40..90, a 90..110, a 110..130")
	s.startAt(91, 141).sends(0, "a 91..111, a 190..210, b 210..260")
	s.choose(s.Ports[0].Clock, 7*us).startAt(50, 0).sends(0, "b 17..67, a 97..117, a 117..137")

	onePort(t, "", "gates: {guard_band: 25us, "+entries+"}", burst(1, 3, 15)).startAt(50).sends(0, "a 90..105, a 105..120, a 190..205")
	onePort(t, "clock: {precision: 0}", "gates: {offset: 3us, "+entries+"}", burst(1, 1, 40)).sends(0, "a 93..133")
}

func TestFramesFillAWindowExactlyAtAnyRate(t *testing.T) {
	newStage(t, `
scheduler: priority
servers: {s: {rate: 24Mbps, gates: {entries: [{open: [0], for: 2us}, {open: [], for: 8us}]}}}
flows: {a: {path: [s], period: 1s, packets: 3, max_packet: 2B}}`).measures(sim.Quantity{Kind: sim.Delay}, 1.999998)
}

func TestAFrameThatFitsNoWindowHoldsUpItsQueue(t *testing.T) {
	onePort(t, "", "gates: {entries: [{open: [0], for: 40us}, {open: [], for: 60us}]}", burst(0, 1, 41), burst(0, 1, 1)).
		startAt(0, 1).measures(sim.Quantity{Kind: sim.Delay, Flow: 1}, math.Inf(1))
}

func TestCreditBehindAGate(t *testing.T) {
	const settings = "queues: {0: {idle_slope: 2Mbps}}, gates: {entries: [{open: [0], for: 100us}, {open: [], for: 100us}]}"
	// A frame costs 30 B, or 120 us of open gate: 60 us in the first window, and 60 in the next.
	onePort(t, "", settings, burst(0, 2, 40)).sends(0, "a 0..40, a 260..300")
	// The first frame earns 7.5 B while it does not fit, and nothing while the gate is closed.
	onePort(t, "", settings, burst(0, 2, 40)).startAt(70).sends(0, "a 200..240, a 430..470").measures(sim.Quantity{Kind: sim.MaxCredit}, 7.5)
}

func TestBackground(t *testing.T) {
	s := onePort(t, "", "background: {max_packet: 100B}, queues: {1: {idle_slope: 4Mbps}}", burst(1, 1, 10)).startAt(200)
	bg := s.Ports[0].Background
	s.sends(0, "a 200..210")
	s.choose(bg.Size, 800).sends(0, "- 199.999999..299.999999, a 299.999999..309.999999").measures(sim.Quantity{Kind: sim.ServerBacklog}, 10)
	s.choose(bg.Lead, 30*us-1).sends(0, "- 170..270, a 270..280")

	s = onePort(t, "", "background: {max_packet: 100B}, queues: {1: {weight: 1}, 0: {weight: 2}}", burst(1, 2, 10))
	bg = s.Ports[0].Background
	s.choose(bg.Size, 800).choose(bg.Floods, 1).sends(0, "a 0..10, - 10..110, - 110..210, a 210..220, - 220..320")
}

func TestBackgroundKeepsToItsGate(t *testing.T) {
	s := onePort(t, "", "background: {max_packet: 100B}, gates: {entries: [{open: [0], for: 200us}, {open: [0, 1], for: 30us}, {open: [1], for: 70us}]}", burst(1, 1, 10))
	s.choose(s.Ports[0].Background.Size, Absent, 800).startAt(50).sends(0, "- 130..230, a 230..240")
}
