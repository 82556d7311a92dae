package schema_test

import (
	"errors"
	"regexp"
	"strings"
	"testing"

	"nclint/schema"
)

// here marks the place in a spec at which a problem or a remark must start.
const here = "»"

// unmark gives a spec without its mark, and the mark's line and column.
func unmark(marked string) (spec string, line, column int) {
	before, after, _ := strings.Cut(marked, here)
	return before + after, strings.Count(before, "\n") + 1, len(before) - strings.LastIndex(before, "\n")
}

const (
	frames      = "period: 1ms, max_packet: 125B, min_packet: 125B"
	gateCycle   = "entries: [{open: [1, 2], for: 1ms}]"
	reorders    = "latency: 5us, reorders: true"
	clocked     = "clock: {precision: 1us}\n"
	twoPriority = "scheduler: priority\nflows:\n  f: {path: [s], priority: 2, " + frames + "}\n  g: {path: [s], priority: 1, " + frames + "}\n"
)

// onServer has flows of priorities 2 and 1 on a server with the given fields.
func onServer(fields string) string { return twoPriority + "servers:\n  s: {" + fields + "}\n" }

func withQueues(queues string) string { return onServer("rate: 100Mbps, queues: {" + queues + "}") }

func behindGates(queue string) string {
	return clocked + onServer("rate: 100Mbps, gates: {"+gateCycle+"}, queues: {1: {"+queue+"}}")
}

// onMesh has the links a-m, x-m, a-x, m-n, n-b and n-c.
func onMesh(ports string, flows ...string) string {
	spec := `scheduler: priority
nodes: {a: {}, x: {}, m: {}, n: {}, b: {}, c: {}}
links: [{between: [a, m], rate: 1Gbps}, {between: [x, m], rate: 1Gbps}, {between: [a, x], rate: 1Gbps},
  {between: [m, n], rate: 1Gbps}, {between: [n, b], rate: 1Gbps}, {between: [n, c], rate: 1Gbps}]
ports: {` + ports + "}\nflows:\n"
	for i, flow := range flows {
		spec += "  f" + string(rune('1'+i)) + ": {" + flow + ", " + frames + "}\n"
	}
	return spec
}

func TestWhatIsNotModelledIsRefusedAtItsPlace(t *testing.T) {
	const (
		regulated = "{queues: {0: {»ats: true}}}"
		copies    = "replicas: [[a, m, n, b], [a, x, m, n, b]]"
		curve     = "service: [{rate: 10Mbps}, {rate: 100Mbps, latency: 1ms}], "
		fastLink  = "rate: 100Mbps, link_rate: 1Gbps, "
	)
	tests := []struct{ spec, want string }{
		{withQueues("2: {idle_slope: 1Mbps, »quantum: 1kB}"), "quantum cannot be given with idle_slope"},
		{withQueues("2: {idle_slope: 1Mbps, »weight: 1}"), "weight cannot be given with idle_slope"},
		{withQueues("2: {quantum: 1kB, »weight: 1}"), "weight cannot be given with quantum"},
		{clocked + withQueues("2: {idle_slope: 1Mbps, »cqf: 1ms}"), "cqf cannot be given with idle_slope"},
		{clocked + withQueues("2: {quantum: 1kB, »cqf: 1ms}"), "cqf cannot be given with quantum"},
		{clocked + withQueues("2: {weight: 1, »cqf: 1ms}"), "cqf cannot be given with weight"},
		{clocked + withQueues("2: {ats: true, »cqf: 1ms}"), "cqf cannot be given with ats"},
		{withQueues("2: {»cqf: 1ms}"), "cqf needs a clock"},

		{clocked + withQueues("1: {cqf: 1ms, »preemptable: true}"), "preemptable cannot be given with cqf"},
		{withQueues("2: {»preemptable: true}"), "preemptable queue 2 is above express queue 1"},
		{"background: {max_packet: 1kB}\n" + withQueues("1: {»preemptable: true}"), "preemptable queue 1 is above express queue 0"},
		{onServer("rate: 100Mbps, min_fragment: »100B, queues: {1: {preemptable: true}}"), "must be 64B, 128B, 192B or 256B"},

		{withQueues("2: {quantum: 1kB}, 1: »{weight: 1}"), "one has a quantum and the other a weight"},
		{withQueues("2: {weight: 1}, 1: »{weight: 1, preemptable: true}"), "only one is preemptable"},
		{strings.Replace(withQueues("2: {weight: 1}, 1: {weight: 1}"), "g: {path: [s], priority: 1, "+frames, "»g: {path: [s], priority: 1, period: 1ms, max_packet: 125B", 1), "needs min_packet"},

		{withQueues("2: {idle_slope: »0}"), "idle_slope must be above zero"},
		{withQueues("2: {quantum: »0B}"), "quantum must be above zero"},
		{withQueues("2: {weight: »0}"), "from 1 to"},
		{clocked + withQueues("2: {cqf: »0us}"), "cqf must be above zero"},
		{withQueues("2: {idle_slope: »101Mbps}"), "is above the rate 100Mbps"},
		{onServer("rate: 100Mbps, background: {max_packet: »0}"), "must be above zero"},
		{onServer("rate: 100Mbps, latency: 1us, min_latency: »2us"), "is above the latency"},
		{"clock: {precision: 0}\n" + dueFlow + "budget: {»arrive_by: 1ms}}}", "needs an offset"},
		{dueFlow + "offset: 0, budget: {»arrive_by: 1ms}}}", "needs a clock"},
		{"clock: {precision: 0}\n" + dueFlow + "offset: »1ms, budget: {arrive_by: 2ms}}}", "must be below its period of 1ms"},
		{onServer("rate: 100Mbps, cut_through: »0"), "cut_through must be above zero"},
		{onServer("rate: 100Mbps, min_latency: »2us"), "is above the latency"},

		{onMesh("n->b: "+regulated, "path: [a, m, n, b]", "path: [x, m, n, b]"), "may overtake each other"},
		{onMesh("n->b: {queues: {0: {ats: true}}}, n->c: "+regulated, "path: [a, m, n, b]", "path: [x, m, n, c]"), "may overtake each other"},
		{onMesh("n->b: "+regulated, "path: [a, m, n, b]", "path: [a, m, n, b], priority_at: {a->m: 1}"), "may overtake each other"},
		{onMesh("a->m: {scheduler: arbitrary}, n->b: "+regulated, "path: [a, m, n, b]"), "may overtake each other"},
		{onMesh("a->m: {"+reorders+"}, m->n: "+regulated, "path: [a, m, n]", "path: [a, m, n]"), `as "a->m" reorders`},
		{onMesh("a->m: {"+reorders+"}, n->b: {queues: {0: {ats: true}}}, n->c: "+regulated, "path: [a, m, n, b]", "path: [a, m, n, c]"), `as "a->m" reorders`},
		{onMesh("a->m: {"+reorders+", queues: {0: {»ats: true}}}", "path: [a, m]", "path: [a, m]"), `as "a->m" reorders`},
		{onMesh("a->m: {latency: 5us, queues: {0: {»ats: true}}}, a->x: {"+reorders+", queues: {0: {ats: true}}}", "paths: [[a, m], [a, x]]", "path: [a, m]"), `as "a->x" reorders`},
		{onServer("rate: 100Mbps, " + reorders + ", priority_map: {2: 1}, queues: {1: {»ats: true}}"), `as "s" reorders`},
		{onMesh("m->n: "+regulated, copies), "its replicas have met"},
		{onMesh("n->b: "+regulated, copies), "its replicas have met"},
		{`servers: {p: {rate: 1Gbps}, q: {rate: 1Gbps}, r: {rate: 1Gbps}, s: {rate: 1Gbps}}
flows: {f: {replicas: »[[p, q, r, s], [p, r, q, s]], ` + frames + "}}", "together form a cycle"},
		{onMesh("", "replicas: [[a, m, n], [»x, m, n]]"), "but the flow starts at"},
		{onMesh("", "path: [a, m], priority_at: {»m->n: 1}"), "m->n"},

		{onServer("rate: 100Mbps, scheduler: fifo, queues: {1: »{ats: true}}"), "queues needs scheduler: priority"},
		{onServer("rate: 100Mbps, scheduler: fifo, background: »{max_packet: 1kB}"), "background needs scheduler: priority"},
		{onServer("rate: 100Mbps, scheduler: arbitrary, priority_map: »{1: 2}"), "priority_map needs scheduler: priority"},
		{onServer("rate: 100Mbps, scheduler: fifo, gates: »{" + gateCycle + "}"), "gates needs scheduler: priority"},
		{withQueues("»high: {ats: true}"), "is not a whole number"},

		{onServer("rate: 100Mbps, gates: {hold_advance: »0.0001ns, " + gateCycle + "}"), "not a whole number of picoseconds"},
		{behindGates("»ats: true"), "ats is not modelled on a port with gates"},
		{behindGates("»cqf: 1ms"), "cqf is not modelled on a port with gates"},
		{behindGates("»quantum: 1kB"), "quantum is not modelled on a port with gates"},
		{behindGates("»weight: 1"), "weight is not modelled on a port with gates"},
		{onServer(curve + "gates: {»" + gateCycle + "}"), "has a general service curve"},
		{onServer(fastLink + "gates: {»" + gateCycle + "}"), "has a link_rate above its rate"},
		{onServer("rate: 100Mbps, gates: {guard_band: »9us, " + gateCycle + "}"), "shorter than the longest frame"},
		{onServer("rate: 100Mbps, gates: {entries: [{open: [1], for: »0}]}"), "takes no time"},
	}
	for _, field := range []string{"idle_slope: 1Mbps", "ats: true", "preemptable: true", "quantum: 1kB", "weight: 1", "cqf: 1ms"} {
		queue := "queues: {1: {»" + field + "}}"
		tests = append(tests, []struct{ spec, want string }{
			{clocked + onServer(curve+queue), "has a general service curve"},
			{clocked + onServer(fastLink+queue), "has a link_rate above its rate"},
		}...)
	}
	for _, test := range tests {
		t.Run(test.want, func(t *testing.T) {
			spec, line, column := unmark(test.spec)
			got := problems(t, "a.yaml", spec)
			if len(got) != 1 || !strings.Contains(got[0].Message, test.want) || got[0].Span.Line != line || got[0].Span.Column != column || got[0].Help == "" {
				t.Errorf("got %+v, want only this at %d:%d, with help, in\n%s", got, line, column, test.spec)
			}
		})
	}
}

func TestWhatIsNextToARefusalIsAccepted(t *testing.T) {
	const regulated = "{queues: {0: {ats: true}}}"
	for _, spec := range []string{
		withQueues("2: {idle_slope: 100Mbps, ats: true}, 1: {idle_slope: 100Mbps, preemptable: false}"),
		withQueues("2: {preemptable: true}, 1: {preemptable: true}, 0: {buffer: 1kB}"),
		withQueues("2: {quantum: 1kB}, 0: {weight: 1}"),
		clocked + withQueues("2: {cqf: 1ms, ats: false}, 1: {preemptable: true}"),
		onServer("rate: 100Mbps, link_rate: 100Mbps, latency: 1us, min_latency: 1us, queues: {1: {ats: true}}"),
		onServer("rate: 100Mbps, link_rate: 1Gbps, queues: {1: {buffer: 1kB}}"),
		onServer("rate: 100Mbps, scheduler: fifo, background: none, gates: none"),
		onServer("rate: 100Mbps, gates: {guard_band: 10us, " + gateCycle + "}"),
		behindGates("idle_slope: 10Mbps, buffer: 1kB"),
		withQueues("1: {idle_slope: 1Mbps, preemptable: true}"),
		onServer("rate: 100Mbps, background: {max_packet: 1500B}, queues: {0: {preemptable: true}}, gates: {guard_band: 10us, " + gateCycle + "}"),
		onServer("rate: 100Mbps") + "  idle: {rate: 100Mbps, gates: {" + gateCycle + "}}",
		onMesh("m->n: "+regulated+", n->b: "+regulated, "path: [a, m, n, b]", "path: [x, m, n, b]"),
		onMesh("a->m: {"+reorders+"}, m->n: "+regulated, "path: [a, m, n]", "path: [a, m]"),
		onMesh("a->m: {"+reorders+"}, n->b: "+regulated+", n->c: "+regulated, "paths: [[a, m, n, b], [a, m, n, c]]"),
		onMesh("m->n: {"+reorders+"}, n->b: "+regulated, "path: [a, m, n, b]", "path: [a, m, n, b]"),
		onMesh("m->n: {"+reorders+", queues: {0: {ats: true}}}, n->b: "+regulated, "path: [a, m, n, b]", "path: [x, m, n, b]"),
		onServer("rate: 100Mbps, " + reorders + ", queues: {2: {ats: true}, 1: {ats: true}}"),
		onMesh("x->m: "+regulated, "replicas: [[a, m, n], [a, x, m, n]]"),
	} {
		parse(t, "a.yaml", spec)
	}
}

func TestSettingsOfPortsThatChangeNoBound(t *testing.T) {
	const own = "rate: 100Mbps, background: none, gates: none, priority_map: {}, queues: {1: {}}"
	for marked, want := range map[string]string{
		withQueues("»5: {idle_slope: 1Mbps}"):                                                "no traffic joins it",
		withQueues("2: {»quantum: 1kB}"):                                                     "no queue next to it has one",
		withQueues("»3: {weight: 1}, 2: {weight: 1}, 1: {weight: 1}"):                        "no traffic joins it",
		withQueues("2: {»weight: 1}"):                                                        "no queue next to it has one",
		onServer("rate: 100Mbps, »min_fragment: 128B"):                                       "no queue with traffic is preemptable",
		onServer("rate: 100Mbps, gates: {entries: [{open: [1, 2], for: 1ms, »hold: true}]}"): "no queue with traffic is preemptable",
		onServer("rate: 100Mbps, gates: {»hold_advance: 1us, " + gateCycle + "}"):            "no entry has hold",
		onServer("rate: 100Mbps, »reorders: true"):                                           "no time in which frames could overtake",
		onServer("rate: 100Mbps, latency: 1us, min_latency: 1us, »reorders: true"):           "no time in which frames could overtake",
		"»" + clocked + onServer(own):                                                        "nothing is timed by it",
		"»background: {max_packet: 1kB}\n" + onServer(own):                                   "has its own",
		"»gates: {" + gateCycle + "}\n" + onServer(own):                                      "has its own",
		"»priority_map: {1: 2}\n" + onServer(own):                                            "has its own",
		"queues: {»1: {ats: true}}\n" + onServer(own):                                        "no traffic joins it where it holds",
		onMesh("»m->a: {latency: 1us}", "path: [a, m]"):                                      "no flow is sent in that direction",
		onMesh("", "path: [a, m], »offset: 1us"):                                             "the spec has no clock",
		onMesh("", "path: [a, m], »priority: 1, priority_at: {a->m: 2}"):                     "no server on its way looks at it",
		onMesh("a->m: {scheduler: fifo}", "path: [a, m, n], »priority_at: {a->m: 2}"):        "does not look at priorities",
		strings.Replace(onMesh("", "path: [a, m]"), "m: {}", "m: {»reorders: true}", 1):      "the node only receives",
	} {
		spec, line, column := unmark(marked)
		got := parse(t, "a.yaml", spec).Unused
		if len(got) != 1 || !strings.Contains(got[0].Message, want) || got[0].Span.Line != line || got[0].Span.Column != column {
			t.Errorf("got %+v, want only %q at %d:%d in\n%s", got, want, line, column, marked)
		}
	}
	for name, spec := range map[string]string{"layered.yaml": layeredSpec, "every.json": everyMechanismSpec} {
		if got := parse(t, name, spec).Unused; len(got) != 1 || !strings.HasPrefix(got[0].Message, "the background does not count") {
			t.Errorf("all of %s is in use, though the background shares a buffer, but got %+v", name, got)
		}
	}
}

func TestAnIdleQueueThatJoinsARoundIsInUse(t *testing.T) {
	spec := strings.Replace(withQueues("3: {quantum: 1kB}, 2: {quantum: 1kB}, 1: {quantum: 1kB}"), "priority: 2", "priority: 3", 1)
	if network := parse(t, "a.yaml", spec); len(network.Unused) > 0 || network.Queues[0].Round != network.Queues[1].Round {
		t.Errorf("without queue 2, queues 3 and 1 would not take turns; got %+v", network.Unused)
	}
}

func TestAnyWrongValueAmongPortsIsAProblemWithItsPlace(t *testing.T) {
	servers := clocked + onServer("rate: 100Mbps, latency: 1us, min_latency: 1us, background: {max_packet: 1kB, priority: 0}, "+
		"gates: {guard_band: 1ms, "+gateCycle+"}, queues: {2: {idle_slope: 1Mbps}}") +
		"  t: {rate: 1Gbps, min_fragment: 64B, queues: {2: {ats: true}, 1: {weight: 1, preemptable: true}, 0: {weight: 1, preemptable: true}}}"
	servers = strings.ReplaceAll(servers, "[s]", "[s, t]")
	// A scalar, or a list or a mapping of nothing but scalars.
	values := []*regexp.Regexp{regexp.MustCompile(`"[^"\s,:]+"|[\w>-]+`), regexp.MustCompile(`\{[^][{}]*\}|\[[^][{}]*\]`)}
	for _, spec := range []string{layeredSpec, everyMechanismSpec, servers} {
		parse(t, "a.yaml", spec)
		for _, value := range values {
			for _, at := range value.FindAllStringIndex(spec, -1) {
				for _, wrong := range []string{"null", "0", "x", "[]", "{}"} {
					_, err := schema.Parse(t.Context(), "a.yaml", []byte(spec[:at[0]]+wrong+spec[at[1]:]))
					if invalid, ok := errors.AsType[*schema.InvalidError](err); ok {
						checkProblems(t, invalid)
					} else if err != nil {
						t.Fatalf("with %s after %q: %v", wrong, spec[max(at[0]-40, 0):at[0]], err)
					}
				}
			}
		}
	}
}

func TestBuffersThatMislead(t *testing.T) {
	const (
		shaped     = "queues: {1: {idle_slope: 1Mbps, ats: true}}\n"
		background = "background: {max_packet: 1kB}\n"
		// On other, what the top states is in use.
		other = "  t: {rate: 1Gbps}"
	)
	both := func(fields string) string {
		return strings.ReplaceAll(onServer("rate: 100Mbps, "+fields), "[s]", "[s, t]") + other
	}
	onNode := func(fields, ports string) string {
		return strings.Replace(onMesh(ports, "paths: [[m, n, b], [m, n, c]], priority: 1"), "n: {}", "n: {"+fields+"}", 1)
	}
	for marked, want := range map[string]string{
		shaped + both("queues: {0x1: {»buffer: 8kB}}"):                                  "write 1: {idle_slope: 1Mbps, ats: true, buffer: 8kB}",
		shaped + onNode("queues: {1: {»buffer: 8kB}}", ""):                              "n's queue 1 states only a buffer, and so loses the idle_slope and ats",
		onNode("queues: {1: {ats: true}}", "n->b: {queues: {1: {»buffer: 8kB}}}"):       "n->b's queue 1 states only a buffer, and so loses the ats",
		shaped + both("queues: {1: {}}"):                                                "",
		shaped + both("queues: {1: {idle_slope: 2Mbps, buffer: 8kB}}"):                  "",
		"queues: {1: {buffer: 1kB, ats: false}}\n" + both("queues: {1: {buffer: 8kB}}"): "",
		shaped + onNode("queues: {1: {}}", "n->b: {queues: {1: {buffer: 8kB}}}"):        "",

		background + both("»buffer: 8kB"):                                              "the background does not count against s's buffer",
		background + both("»buffer: 8kB, queues: {2: {buffer: 1kB}}"):                  "give each queue with flows a buffer of its own",
		background + onNode("»buffer: 8kB", ""):                                        "against n's buffer",
		background + both("buffer: 8kB, queues: {2: {buffer: 1kB}, 1: {buffer: 1kB}}"): "",
		background + both("buffer: 8kB, background: none"):                             "",
	} {
		spec, line, column := unmark(marked)
		got := parse(t, "a.yaml", spec).Unused
		if want == "" && len(got) == 0 {
			continue
		}
		if len(got) != 1 || !strings.Contains(got[0].Message+got[0].Help, want) || got[0].Span.Line != line || got[0].Span.Column != column {
			t.Errorf("got %+v, want only %q at %d:%d in\n%s", got, want, line, column, marked)
		}
	}
}

func TestAPortBetweenNodesWithoutALink(t *testing.T) {
	for spec, want := range map[string]string{
		onMesh("m->b: {}", "path: [a, m]"):                 `no link joins "m" and "b"`,
		onMesh("", "path: [a, m], priority_at: {a->n: 1}"): `no link joins "a" and "n"`,
		onMesh("m->nn: {}", "path: [a, m]"):                `did you mean "m->n"`,
	} {
		if got := problems(t, "a.yaml", spec); len(got) != 1 || !strings.HasPrefix(got[0].Help, want) {
			t.Errorf("got %+v, want only %q", got, want)
		}
	}
}

func TestAServerThatBorrowsItsMinLatencyIsNamedOnce(t *testing.T) {
	got := problems(t, "a.yaml", onServer("rate: 1Gbps, latency: 5us, min_latency: &least 2us")+"  t: {rate: 1Gbps, min_latency: *least}")
	if want := `min_latency 2us is above the latency of server "t"`; len(got) != 1 || got[0].Message != want {
		t.Errorf("got %+v, want only %q", got, want)
	}
}

func TestTheWordsOfTcLeadToOurFields(t *testing.T) {
	const schedule = "write gates: {entries: [{open: [7], for: 100us}, {open: [0, 1], for: 900us}]}"
	inGates := func(field string) string { return onServer("rate: 1Gbps, gates: {" + gateCycle + ", " + field + "}") }
	want := map[string]string{
		withQueues("1: {idleslope: 20000}"):       "write idle_slope: 20000kbps; tc's idleslope is in kbit/s",
		withQueues("1: {idleslope: 20Mbps}"):      "write idle_slope: 20Mbps",
		withQueues("1: {idleSlope: 20000}"):       "write idle_slope: 100Mbps",
		onServer("rate: 1Gbps, idleslope: 20000"): "write queues: {N: {idle_slope: 20000kbps}}",
		onServer("rate: 1Gbps, cycle: 1ms"):       schedule + "; the cycle is the sum",
	}
	for _, word := range []string{"sendslope", "hicredit", "locredit", "cbs"} {
		want[withQueues("1: {"+word+": 30}")] = "write idle_slope: 100Mbps"
		want[onServer("rate: 1Gbps, "+word+": 30")] = "write queues: {N: {idle_slope: 100Mbps}}"
		want[inGates(word+": 30")] = "write queues: {N: {idle_slope: 100Mbps}} beside gates"
	}
	for _, word := range []string{"gcl", "taprio", "tas", "cycle", "duration", "interval"} {
		want[withQueues("1: {"+word+": 1ms}")] = schedule + " beside queues"
		want[inGates(word+": 1ms")] = "write entries: [{open: [7], for: 100us}"
	}
	for spec, help := range want {
		if got := problems(t, "a.yaml", spec); !strings.HasPrefix(got[0].Help, help) {
			t.Errorf("got %+v, want %q first in\n%s", got, help, spec)
		}
	}
}

// dueFlow lacks the end of its flow.
const dueFlow = "servers: {s: {rate: 1Gbps}}\nflows: {f: {path: [s], period: 1ms, max_packet: 100B, "
