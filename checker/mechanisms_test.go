package checker_test

import (
	"fmt"
	"strings"
	"testing"

	"nclint/checker"
)

// The comments here count in bits and microseconds. A link sends 100 bits in
// each, and a frame of 125B takes 10. A frame stays in its queue until its last
// bit has left, so a service (R, T) gives the backlog α(T + L/R).
const (
	us = 1e-6

	oneFrame = "period: 1ms, max_packet: 125B, min_packet: 125B"
	// small completes a flow whose frames all have 1000 bits.
	small = "max_packet: 125B, min_packet: 125B"
)

// wired is a spec with a link of 100Mbps for each pair of letters, which are its
// nodes. A node may have fields, given as in "a: {latency: 1us}".
func wired(pairs string, nodes ...string) string {
	var links []string
	for pair := range strings.FieldsSeq(pairs) {
		links = append(links, fmt.Sprintf("{between: [%c, %c], rate: 100Mbps}", pair[0], pair[1]))
		for _, name := range pair {
			if !strings.Contains(" "+strings.Join(nodes, " "), fmt.Sprintf(" %c: {", name)) {
				nodes = append(nodes, fmt.Sprintf("%c: {}", name))
			}
		}
	}
	return fmt.Sprintf("scheduler: priority\nnodes: {%s}\nlinks: [%s]\n", strings.Join(nodes, ", "), strings.Join(links, ", "))
}

func flows(each ...string) string { return "\nflows:\n  " + strings.Join(each, "\n  ") + "\n" }

type values = map[string]float64

var (
	preempting = flows("e: {path: [a, b], priority: 7, "+oneFrame+"}", "p: {path: [a, b], rate: 10Mbps, burst: 1000B, max_packet: 1000B, min_packet: 1000B}")
	cycling    = wired("as sb") + "clock: {precision: 1us}\nbackground: {max_packet: 250B}\nqueues: {7: {cqf: 100us}}"
)

var byHand = []struct {
	name, spec string
	want       values
}{
	// β = 100·(t − 80). d = 80 + 3000/100 + 10, and the backlog is α(80 + 20).
	{"background", wired("ab") + "background: {max_packet: 1000B}" +
		flows("f: {path: [a, b], priority: 1, rate: 10Mbps, burst: 500B, max_packet: 250B, min_packet: 125B}"),
		values{"delay f": 120 * us, "least f": 10 * us, "jitter f": 110 * us, "queue a->b 1": 4000 + 10*100, "queue a->b 0": unbounded}},
	// 8200 + 1200 bits are sent, but the least delay leaves the overhead out.
	{"background with overhead", wired("ab") + "overhead: 25B\nbackground: {max_packet: 1000B}" + flows("f: {path: [a, b], priority: 1, "+oneFrame+"}"),
		values{"delay f": 94 * us, "least f": 10 * us}},
	{"background starves its queue and lower ones", wired("ab") + "background: {max_packet: 1000B, priority: 1}" +
		flows("f: {path: [a, b], priority: 2, "+oneFrame+"}", "g: {path: [a, b], priority: 1, "+oneFrame+"}", "h: {path: [a, b], "+oneFrame+"}"),
		values{"delay f": 90 * us, "delay g": unbounded, "delay h": unbounded}},
	// The second server has nothing but background, which its shaper keeps to 1000·0.8 below zero.
	{"background on an idle server", "scheduler: priority\nbackground: {max_packet: 125B}\nservers: {s: {rate: 100Mbps}, idle: {rate: 100Mbps, queues: {0: {idle_slope: 20Mbps}}}}" +
		flows("f: {path: [s], priority: 1, "+oneFrame+"}"),
		values{"delay f": 20 * us, "server idle": 0, "min credit idle 0": -800}},
	// f goes first though its priority is lower: one frame of g, and its own.
	{"priority_map and priority_at", wired("ab") + "priority_map: {1: 5}" +
		flows("f: {path: [a, b], priority_at: {a->b: 1}, "+oneFrame+"}", "g: {path: [a, b], priority: 3, packets: 5, "+oneFrame+"}"),
		values{"delay f": 20 * us}},

	// J = 10. hi: 50 + (1000 + 2000)/100. lo: 50 + (2000 + 20·10 + 3000)/80 + 10.
	{"min_latency shifts other queues", wired("ab", "a: {latency: 50us, min_latency: 40us}") +
		flows("hi: {path: [a, b], priority: 1, rate: 20Mbps, burst: 250B, "+small+"}", "lo: {path: [a, b], rate: 10Mbps, burst: 500B, "+small+"}"),
		values{"delay hi": 80 * us, "delay lo": 125 * us, "least lo": 50 * us, "jitter lo": 75 * us}},
	// The first hop takes 50 to 70, so min(2020 + t, 1000 + 100·t) meets a rate of 10. Its knee is at 1020/99.
	{"min_latency keeps a burst from growing", wired("as sb", "a: {latency: 50us, min_latency: 40us}") + "ports: {s->b: {rate: 10Mbps, propagation: 1us}}" +
		flows("f: {path: [a, s, b], rate: 1Mbps, burst: 250B, "+small+"}"),
		values{"delay f": (70 + 202 - 0.9*1020/99 + 1) * us, "least f": 151 * us, "wait f a->s": 70 * us}},

	// c_max = 25·80 and c_min = −2000·0.75. f: 80 + 2000/25 + 20. g is left 75·t − 1500 − 8000.
	{"idle_slope", wired("ab") + "background: {max_packet: 1000B}\nqueues: {6: {idle_slope: 25Mbps}}" +
		flows("f: {path: [a, b], priority: 6, rate: 10Mbps, burst: 500B, max_packet: 250B, min_packet: 250B}", "g: {path: [a, b], priority: 1, "+oneFrame+"}"),
		values{"delay f": 180 * us, "max credit a->b 6": 2000, "min credit a->b 6": -1500, "queue a->b 6": 4000 + 10*(80+80), "delay g": (9500.0/75 + 10) * us}},
	// 80 + 18000/25 + 20 at a. Then min(2000 + 100·t, 4000 + 25·t) meets a rate of 50, with its knee at 80/3.
	{"idle_slope caps the next port", wired("as sb", "a: {background: {max_packet: 1000B}, queues: {6: {idle_slope: 25Mbps}}}") + "ports: {s->b: {rate: 50Mbps}}" +
		flows("f: {path: [a, s, b], priority: 6, rate: 10Mbps, burst: 2500B, max_packet: 250B, min_packet: 250B}"),
		values{"wait f a->s": 820 * us, "delay f": (820 + 40 + 80.0/3) * us}},
	// The background takes 20·t + 8000·0.8, so f waits 6400/80.
	{"idle_slope holds the background", wired("ab") + "background: {max_packet: 1000B, priority: 6}\nqueues: {6: {idle_slope: 20Mbps}}" +
		flows("f: {path: [a, b], "+oneFrame+"}"),
		values{"delay f": 90 * us, "max credit a->b 6": 200, "min credit a->b 6": -6400}},

	// D = 60 + 10, and then both declared bursts again. The regulator holds 6000 + 20·(70 − 10), the queue 6000 + 20·10.
	{"ats", wired("as sb", "s: {latency: 10us, queues: {0: {ats: true}}}") +
		flows("f: {path: [a, s, b], rate: 10Mbps, burst: 500B, "+small+"}", "g: {path: [a, s, b], rate: 10Mbps, burst: 250B, "+small+"}"),
		values{"delay f": 130 * us, "delay g": 130 * us, "least f": 20 * us, "queue s->b 0": 7200 + 6200}},
	// Under h, f takes 2000/50 + 20 and g 3000/50 + 10. The regulator may hold f behind g, so both have D = 70, and then 30.
	{"ats gives its flows the delay of the slowest", wired("as sb", "s: {queues: {0: {ats: true}}}") + flows(
		"f: {path: [a, s, b], rate: 1Mbps, burst: 250B, max_packet: 250B, min_packet: 250B}",
		"g: {path: [a, s, b], rate: 1Mbps, burst: 125B, "+small+"}",
		"h: {path: [a, s], priority: 1, rate: 50Mbps, burst: 125B, "+small+"}"),
		values{"delay f": 100 * us, "delay g": 100 * us}},

	// e waits for 143B. Each of its frames costs p 24B more, so A = 1192 + 1.192·t; p has l = 0.
	{"preemptable", wired("ab") + "queues: {0: {preemptable: true}}" + preempting,
		values{"delay e": 21.44 * us, "delay p": 9192 / 98.808 * us}},
	// e waits for 143B + 3·64B.
	{"min_fragment", wired("ab", "a: {min_fragment: 256B}") + "queues: {0: {preemptable: true}}" + preempting,
		values{"delay e": 36.8 * us}},
	// B = 2000 of the lower express frame, plus all 800 of a frame too short to cut.
	{"preemptable below two express queues", wired("ab") + "queues: {0: {preemptable: true}}\nbackground: {max_packet: 100B}" +
		flows("e: {path: [a, b], priority: 7, "+oneFrame+"}", "f: {path: [a, b], priority: 6, period: 1ms, max_packet: 250B}"),
		values{"delay e": 38 * us}},
	// Express frames that bunch by some time w take 1.192·(1000 + w + t), with their cuts. Here w is the latency of a.
	{"preemptable below frames that come late", wired("as sb", "a: {latency: 500us}") + "ports: {s->b: {queues: {0: {preemptable: true}}}}" +
		flows("e: {path: [a, s, b], priority: 7, "+oneFrame+"}", "p: {path: [s, b], rate: 10Mbps, burst: 1000B, max_packet: 1000B}"),
		values{"delay p": (8000 + 1.192*1500) / 98.808 * us}},
	// w is e's own delay.
	{"preemptable below an idle_slope", wired("ab") + "queues: {7: {idle_slope: 20Mbps}, 0: {preemptable: true}}" + preempting,
		values{"delay e": 21.44 * us, "delay p": (8000 + 1.192*1021.44) / 98.808 * us}},
	// w is a slot.
	{"preemptable below cqf", wired("ab") + perfectClock + "queues: {7: {cqf: 100us}, 0: {preemptable: true}}" + preempting,
		values{"delay p": (8000 + 1.192*1100) / 98.808 * us}},

	// a = 1/2, e = 1000 + 1000 + 500 and B = 1000, so β = (100·t − 3500)/1.5.
	{"quantum", wired("ab") + "background: {max_packet: 125B}\nqueues: {1: {quantum: 250B}, 0: {quantum: 125B}}" +
		flows("f: {path: [a, b], priority: 1, rate: 10Mbps, burst: 500B, "+small+"}"),
		values{"delay f": 90 * us, "queue a->b 1": 4000 + 10*(35+15)}},
	// a = 2, e = 2000 + 1000 + 2·1000 and B = 1000, so β = (100·t − 6000)/3.
	{"quantum next to a larger one", wired("ab") + "background: {max_packet: 125B}\nqueues: {1: {quantum: 125B}, 0: {quantum: 250B}}" +
		flows("f: {path: [a, b], priority: 1, rate: 10Mbps, burst: 500B, "+small+"}"),
		values{"delay f": 160 * us}},
	// What g leaves, 90·t − 1000, is more than f's turns guarantee.
	{"quantum next to a light queue", wired("ab") + "queues: {1: {quantum: 250B}, 0: {quantum: 125B}}" +
		flows("f: {path: [a, b], priority: 1, rate: 10Mbps, burst: 500B, "+small+"}", "g: {path: [a, b], rate: 10Mbps, burst: 125B, "+small+"}"),
		values{"delay f": (4000.0/90 + 10) * us}},
	// a = 3000/(3·1000) and e = B = 3000, so β = 50·(t − 60).
	{"weight", wired("ab") + "background: {max_packet: 375B}\nqueues: {1: {weight: 3}, 0: {weight: 1}}" +
		flows("f: {path: [a, b], priority: 1, rate: 10Mbps, burst: 500B, max_packet: 250B, min_packet: 125B}"),
		values{"delay f": 130 * us, "queue a->b 1": 4000 + 10*(60+40)}},

	// A slot holds one frame, so e = 20 + 10. The delay is from 100 − 1 + 10 to 2·100 + e + 1.
	// A queue holds no more than joins the run within the delay up to there.
	{"cqf", cycling + flows("f: {path: [a, s, b], priority: 7, "+oneFrame+"}"),
		values{"delay f": 231 * us, "least f": 109 * us, "jitter f": 122 * us, "queue s->b 7": 1000 + 231}},
	// Without min_packet the first hop is early: x = 1000 + 10·101 at a, and 1000 + 10·201 at s.
	{"cqf with an early hop", cycling + flows("f: {path: [a, s, b], priority: 7, rate: 10Mbps, burst: 125B, max_packet: 125B}"),
		values{"delay f": 251.1 * us, "least f": 0, "queue a->s 7": 1000 + 10*141.1, "queue s->b 7": 1000 + 10*251.1}},
	// e = 20 + 90 is over the slot.
	{"cqf with an overfull slot", cycling + flows("f: {path: [a, s, b], priority: 7, packets: 9, "+oneFrame+"}", "g: {path: [s, b], priority: 1, "+oneFrame+"}"),
		values{"delay f": unbounded, "delay g": unbounded}},
	// The frame leaves a at 110, and must reach s before 200.
	{"cqf before a long link", wired("as sb") + perfectClock + "queues: {7: {cqf: 100us}}\nports: {a->s: {propagation: 89us}}" +
		flows("f: {path: [a, s, b], priority: 7, "+oneFrame+"}"),
		values{"delay f": 210 * us}},
	{"cqf before too long a link", wired("as sb") + perfectClock + "queues: {7: {cqf: 100us}}\nports: {a->s: {propagation: 91us}}" +
		flows("f: {path: [a, s, b], priority: 7, "+oneFrame+"}"),
		values{"delay f": unbounded}},
	// h may have piled up behind a frame of the slot before, so e = (1000 + 1000 + 1000)/50.
	{"cqf below a higher queue", wired("ab") + perfectClock + "queues: {1: {cqf: 100us}}" +
		flows("f: {path: [a, b], priority: 1, "+oneFrame+"}", "h: {path: [a, b], priority: 2, rate: 50Mbps, burst: 125B, "+small+"}"),
		values{"delay f": 160 * us}},

	// A copy reaches m after 20 to 120, so the flow leaves with a burst of 1000 + 100.
	{"replicas", wired("ax ay xm ym mb", "y: {latency: 100us}") + flows("f: {replicas: [[a, x, m, b], [a, y, m, b]], "+oneFrame+"}"),
		values{"delay f": 131 * us, "least f": 30 * us, "jitter f": 101 * us}},
	// Neither path has both slow nodes, but a frame can take y and then u: 120 + 11 + 210.
	{"a ladder of replicas", wired("ax ay xm ym mu mv ub vb", "y: {latency: 100us}", "u: {latency: 200us}") +
		flows("f: {replicas: [[a, x, m, u, b], [a, y, m, v, b]], "+oneFrame+"}"),
		values{"delay f": 341 * us, "wait f m->u": 11 * us, "wait f m->v": 11 * us, "least f": 40 * us}},
	// Neither path has both quick nodes, but a frame can take x and then v.
	{"a ladder of steady replicas", wired("ax ay xm ym mu mv ub vb", "y: {latency: 100us, min_latency: 100us}", "u: {latency: 200us, min_latency: 200us}") +
		flows("f: {replicas: [[a, x, m, u, b], [a, y, m, v, b]], "+oneFrame+"}"),
		values{"delay f": 341 * us, "least f": 40 * us}},
}

func TestMechanismsByHand(t *testing.T) {
	for _, test := range byHand {
		t.Run(test.name, func(t *testing.T) {
			formulas, best := analyze(t, test.spec, checker.TFA), analyze(t, test.spec, checker.Best)
			requireValues(t, formulas, test.want)
			requireNoneAbove(t, best, formulas, "tfa")
			requireConsistent(t, test.spec, formulas)
			requireConsistent(t, test.spec, best)
		})
	}
}

func requireValues(t *testing.T, got outcome, want values) {
	t.Helper()
	for name, value := range want {
		// near takes no negative values.
		if ratio := got.value(name) / value; got.value(name) != value && !near(ratio, 1, 1e-6) {
			t.Errorf("%s is %v, want %v", name, got.value(name), value)
		}
	}
}

// requireConsistent holds the bounds of one analysis against each other.
func requireConsistent(t *testing.T, spec string, got outcome) {
	t.Helper()
	network := parse(t, spec)
	atMost := func(what string, low, high float64) {
		if !(0 <= low && low <= high*(1+1e-7)) {
			t.Errorf("%s: want 0 <= %v <= %v", what, low, high)
		}
	}
	for i, flow := range got.Flows {
		name := network.Flows[i].Name
		atMost(name+": least delay and delay", flow.LeastDelay, flow.Delay.Value)
		atMost(name+": jitter and the range of delays", flow.Jitter.Value, flow.Delay.Value-flow.LeastDelay)
		for _, hop := range flow.Hops {
			at := name + " at " + network.Servers[hop.Server].Name
			atMost(at+": its backlog and the server's", hop.Backlog.Value, got.Servers[hop.Server].Backlog.Value)
			if !network.Flows[i].Replicated {
				atMost(at+": its delay there and in all", hop.Delay, flow.Delay.Value)
			}
			for _, queue := range got.Queues {
				if queue.Server == hop.Server && queue.Priority == network.QueueOf(i, hop.Server) {
					atMost(at+": its delay and the queue's", hop.Delay, queue.Delay)
					atMost(at+": its backlog and the queue's", hop.Backlog.Value, queue.Backlog.Value)
				}
			}
		}
	}
}

func TestFramesOvertakeInANodeThatReorders(t *testing.T) {
	const spec = `scheduler: fifo
nodes: {a: {}, b: {}, sw: {latency: 10us, reorders: true}, c: {}}
links: [{between: [a, sw], rate: 1Gbps}, {between: [b, sw], rate: 1Gbps}, {between: [sw, c], rate: 1Gbps}]
flows:
  single: {path: [a, sw, c], period: 1ms, max_packet: 125B}
  train: {path: [b, sw, c], period: 1ms, packets: 11, max_packet: 125B}`
	// While single is held for 10 us, all of the train can be queued before it: 1 + 10 + 11 + 1 us.
	for _, method := range checker.Methods() {
		if got := analyze(t, spec, method).value("delay single"); !(got >= 23*us) {
			t.Errorf("%s: the delay is %v, but 23 us can happen", method, got)
		}
	}
	// Counting whole frames gives just that, and 10 us less if they keep their order.
	requireValues(t, analyze(t, spec, checker.Best), values{"delay single": 23 * us})
	requireValues(t, analyze(t, strings.Replace(spec, "true", "false", 1), checker.Best), values{"delay single": 13 * us})
}

func TestSharesOfMechanismsAddUp(t *testing.T) {
	for _, test := range byHand {
		network := parse(t, test.spec)
		var targets []checker.Target
		for i := range network.Flows {
			targets = append(targets, checker.Target{Kind: checker.FlowDelay, Index: i}, checker.Target{Kind: checker.FlowJitter, Index: i})
		}
		for k := range network.Queues {
			targets = append(targets, checker.Target{Kind: checker.QueueBacklog, Index: k})
		}
		explanations, err := checker.Explain(t.Context(), network, targets, checker.Options{})
		if err != nil {
			t.Fatal(err)
		}
		for k, explanation := range explanations {
			sum := 0.0
			for _, share := range explanation.Shares {
				sum += share.Value
			}
			if explanation.Cause != nil {
				sum = unbounded
			}
			if !near(sum, explanation.Bound.Value, 1e-6) {
				t.Errorf("%s: %v is %v, but its shares are %+v", test.name, targets[k].Subject(network), explanation.Bound.Value, explanation.Shares)
			}
		}
	}
}
