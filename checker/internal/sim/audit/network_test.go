package audit

import (
	"math"
	"slices"
	"testing"

	"nclint/checker/internal/sim"
)

const (
	fork = `
scheduler: fifo
overhead: 20B
min_frame: 0
clock: {precision: 2us}
nodes: {x: {}, sw: {latency: 5us, min_latency: 2us}, y: {receive_latency: 7us}, z: {}}
links:
  - {between: [x, sw], rate: 8Mbps, propagation: 3us}
  - {between: [sw, y], rate: 4Mbps, propagation: 1us}
  - {between: [sw, z], rate: 8Mbps}
flows:
  a: {from: x, to: [y, z], period: 1ms, max_packet: 80B, min_packet: 10B}
  b: {from: sw, to: y, period: 1ms, max_packet: 80B}`
	forkRows = `clock x->sw: 2; a0 x->sw 100: 0 0 0 100; a0 sw->y<x->sw 100: 103 108 108 308; a0 sw->z<x->sw#1 100: 103 105 105 205`
)

func TestPaths(t *testing.T) {
	allows(t, fork, forkRows).
		refuses(`frame 0 of "a" at "x->sw" never comes to "sw->z"`, "a0 sw->z<x->sw#1 100: 103 105 105 205", "").
		refuses("is off its path", "#1", "#0").
		refuses("is there twice", "sw->z<x->sw#1", "sw->y<x->sw").
		refuses("is not numbered in order", "a0", "a1").
		refuses("comes by a way that is not its flow's", "sw->y<x->sw", "sw->y").
		refuses(`was never sent by "x->sw"`, "0 0 0 100", "0 0 inf inf").
		refuses(`was never sent by "x->sw"`, "a0 x->sw 100: 0 0 0 100", "").
		refuses(`arrives at 103us, but its last bit comes from "x->sw" at 104us`, "propagation: 3us", "propagation: 4us").
		refuses("has 792 bits, but had 800", "#1 100", "#1 99").
		refuses("the server has no background", "clock x->sw: 2", "-0 sw->z 30: 0 0 0 30")

	const meet = `
servers: {r: {rate: 8Mbps}, x: {rate: 8Mbps}, m: {rate: 8Mbps}}
flows: {a: {paths: [[r, m], [x, m]], period: 1ms, max_packet: 10B}}`
	allows(t, meet, "a0 r 10: 0 0 0 10; a0 x#1 10: 0 0 0 10; a0 m<r 10: 10 10 10 20; a0 m<x#1 10: 10 10 20 30").
		refuses(`never comes to "m"`, "a0 m<x#1 10: 10 10 20 30", "").
		refuses(`never comes to "x"`, "a0 x#1 10: 0 0 0 10", "", "a0 m<x#1 10: 10 10 20 30", "").
		refuses("arrives at 1us, but was released at 0us", "x#1 10: 0 0 0 10", "x#1 10: 1 1 1 10")
}

func TestMalformedTraces(t *testing.T) {
	allows(t, fork, forkRows).
		refuses("has NaN for a time", "105 205", "nan 205").
		refuses("has +Inf for a time", "103 105 105 205", "inf inf inf inf").
		refuses("in that order", "103 105 105", "103 105 104").
		refuses("never ends", "105 205", "105 inf").
		refuses("which the spec lacks", "a0 x->sw", "a0 nowhere").
		refuses("is off by NaN", "x->sw: 2", "x->sw: nan")
	network := parse(t, fork)
	wantError(t, Check(network, sim.Trace{}), "0 clocks for 3 servers")
	trace := traceOf(t, network, forkRows)
	slices.Reverse(trace.Passages)
	wantError(t, Check(network, trace), "before the row above it")
}

func TestUnknownMechanisms(t *testing.T) {
	allows(t, onePort("clock: {precision: 0}", "queues: {1: {cqf: 1ms}}", "period: 1s, max_packet: 10B", plenty(1)), "a0 s 10: 0 0 0 10").
		refuses("a slot below a picosecond", "cqf: 1ms", "cqf: 0.0001ns").
		refuses("a period below a picosecond", "period: 1s", "period: 0.0001ns").
		refuses("fluid traffic", "max_packet: 1000B, min_packet: 1B", "max_packet: 0")
	allows(t, onePort("", "", plenty(0)), "a0 s 10: 0 0 0 10").
		refuses("a general service curve", "rate: 8Mbps", "service: [{rate: 8Mbps}, {rate: 9Mbps, latency: 1ms}]")

	network := parse(t, fork)
	network.Servers[1].Scheduler = "lottery"
	wantError(t, Check(network, traceOf(t, network, forkRows)), `server "sw->y" has the scheduler "lottery"`)

	// A model that knows only the plain fields stands for one whose schema has gained more.
	all := known
	defer func() { known = all }()
	known = func() sim.Known { return sim.Know(plainFields) }
	network = parse(t, fork)
	wantError(t, Check(network, traceOf(t, network, forkRows)), "has the setting")
}

func TestClocks(t *testing.T) {
	allows(t, fork, forkRows).
		refuses("differ by 3us, and the precision is 2us", "x->sw: 2", "x->sw: 3").
		refuses("are ports of one node", "clock x->sw", "clock sw->y")
}

func TestSizes(t *testing.T) {
	allows(t, fork, forkRows).
		refuses("has 800 bits, outside its sizes of 240 to 792", "80B, min", "79B, min").
		refuses("outside its sizes of 808", "80B, min_packet: 10B", "90B, min_packet: 81B")
	allows(t, onePort("overhead: 20B", "background: {max_packet: 50B}", plenty(1)), "-0 s 70: 0 0 0 70; a0 s 30: 1 1 70 100").
		refuses(`frame 0 of the background at "s" has 560 bits`, "50B", "49B").
		refuses("outside its sizes of 8160 to 8160", ", min_packet: 1B", "")
}

func TestPadding(t *testing.T) {
	spec := onePort("overhead: 20B\nmin_frame: 64B", "", "rate: 8bps, burst: 16B, max_packet: 16B, min_packet: 8B")
	allows(t, spec, "a0 s 84: 0 0 0 84; a1 s 84: 0 0 84 168").
		refuses("has 664 bits, outside its sizes of 672 to 672", "a1 s 84: 0 0 84 168", "a1 s 83: 0 0 84 167").
		refuses("16 bits beyond its burst", "min_packet: 8B", "min_packet: 9B")
}

func TestTokenBuckets(t *testing.T) {
	spec := onePort("overhead: 1B", "", "arrival: [{rate: 4Mbps, burst: 1B}, {rate: 800kbps, burst: 26B}], max_packet: 10B, min_packet: 10B")
	allows(t, spec, "a0 s 11: 500 500 500 511; a1 s 11: 520 520 520 531; a2 s 11: 540 540 540 551; a3 s 11: 640 640 640 651").
		refuses(`frame 1 of "a" at "s" is released at 519us, 4 bits beyond`, "520 520 520 531", "519 519 519 530").
		refuses("beyond its burst of 26B", "640 640 640 651", "639.999 639.999 639.999 650.999")
}

func TestPeriods(t *testing.T) {
	// Only the phases from 60 to 70 us fit.
	spec := onePort("", "", "period: 100us, jitter: 30us, max_packet: 1B")
	allows(t, spec, "a0 s 1: 90 90 90 91; a1 s 1: 170 170 170 171; a2 s 1: 380 380 380 381").
		refuses("at any phase", "170 170 170 171", "159 159 159 160").
		refuses(`frame 2 of "a" at "s" is released at 401us`, "380 380 380 381", "401 401 401 402").
		refuses("at any phase", "380 380 380 381", "180 180 180 181")

	spec = onePort("clock: {precision: 2us}", "", "period: 100us, offset: 30us, jitter: 5us, packets: 2, max_packet: 1B")
	allows(t, spec, "clock s: 2; a0 s 1: 132 132 132 133; a1 s 1: 137 137 137 138").
		refuses(`frame 0 of "a" at "s" is released at 132us, when its offset`, "30us", "31us").
		refuses(`frame 1 of "a" at "s" is released at 137us`, "clock s: 2", "clock s: 1").
		refuses(`frame 1 of "a"`, "packets: 2", "packets: 1")
}

func TestLatency(t *testing.T) {
	allows(t, fork, forkRows).
		refuses("joins its queue after 2us, and min_latency is 3us", "min_latency: 2us", "min_latency: 3us").
		refuses("nothing holds it after the latency ends at 107us", "latency: 5us", "latency: 4us").
		refuses(`frame 0 of "b" at "sw->y" overtakes frame 0 of "a"`, "108 108 308", "108 166 366; b0 sw->y 30: 104 106 106 166")

	allows(t, onePort("", "latency: 50us, reorders: true", plenty(0), plenty(0)), "a0 s 10: 0 50 50 60; b0 s 10: 1 1 1 11").
		refuses("within the latency", "reorders: true", "").
		refuses("within the latency", "b0", "a1")

	const link = `
scheduler: fifo
servers: {r: {rate: 8Mbps}, x: {rate: 8Mbps}, s: {rate: 8Mbps, latency: 50us, reorders: true}}
flows: {a: {path: [r, s], period: 1s, max_packet: 10B}, b: {path: [x, s], period: 1s, max_packet: 10B}}`
	allows(t, link, "a0 r 10: 0 0 0 10; b0 x 10: 10 10 10 20; a0 s<r 10: 10 60 60 70; b0 s<x 10: 20 20 20 30").
		refuses("within the latency", "[x, s]", "[r, s]", "b0 x", "b0 r", "<x", "<r")
}

func TestRegulators(t *testing.T) {
	spec := `
scheduler: priority
servers:
  r: {rate: 8Mbps, latency: 90us}
  x: {rate: 8Mbps}
  s: {rate: 8Mbps, latency: 20us, queues: {0: {ats: true}}}
flows:
  a: {path: [r, s], period: 100us, max_packet: 10B}
  b: {path: [r, s], period: 1s, max_packet: 10B}
  c: {path: [x, s], period: 1s, max_packet: 10B}`
	// The second frame of a waits for its bucket, and b behind it. c has another regulator.
	allows(t, spec, `a0 r 10: 0 90 90 100; a1 r 10: 100 100 100 110; b0 r 10: 110 110 110 120; c0 x 10: 115 115 115 125;
		a0 s<r 10: 100 120 120 130; a1 s<r 10: 110 220 220 230; b0 s<r 10: 120 220 230 240; c0 s<x 10: 125 130 130 140`).
		refuses("when its bucket lacks 0.8 bits", "110 220 220 230", "110 219 219 229").
		refuses(`frame 1 of "a" at "s" joins its queue at 221us`, "220 220 230", "221 221 231", "220 230 240", "221 231 241").
		refuses(`overtakes frame 1 of "a" in their regulator`, "120 220 230 240", "120 140 140 150").
		refuses(`is sent before frame 1 of "a", which came first`, "220 220 230", "220 230 240", "220 230 240", "220 220 230").
		refuses(`frame 0 of "c" at "s" joins its queue at 220us`, "125 130 130 140", "125 220 240 250").
		refuses(`frame 0 of "c" at "s" overtakes`, "115 115 115 125", "95 95 95 105", "125 130 130 140", "105 105 105 115")
}

func TestRegulatorsAtTheSource(t *testing.T) {
	// With the overhead, a's slower bucket holds 30 bytes, and gains 1.5 in 10 us. b waits behind it.
	const flow = "arrival: [{rate: 8Mbps, burst: 1kB}, {rate: 800kbps, burst: 20B}], max_packet: 20B, min_packet: 10B"
	allows(t, onePort("overhead: 5B", "latency: 300us, queues: {0: {ats: true}}", flow, plenty(0)),
		"a0 s 25: 0 300 300 325; a1 s 20: 200 400 400 420; b0 s 10: 201 400 420 430").
		refuses("its bucket lacks 1.2 bits", "400 400 420", "399 399 419").
		refuses("in their regulator", "400 420 430", "350 350 360").
		refuses("nothing holds it", "400 400 420", "501 501 521", "400 420 430", "501 521 531")
}

func TestFramesReachTheirRegulatorInOrder(t *testing.T) {
	// a's latency ends at 60 us, so b's does not end sooner, and c may not pass b.
	const spec = `
scheduler: priority
queues: {0: {ats: true}}
servers: {r: {rate: 8Mbps}, x: {rate: 8Mbps}, s: {rate: 8Mbps, latency: 50us}, u: {rate: 8Mbps, latency: 50us}}
flows:
  a: {path: [r, s], period: 1s, max_packet: 10B}
  b: {path: [r, u], period: 1s, max_packet: 10B}
  c: {path: [x, u], period: 1s, max_packet: 10B}`
	allows(t, spec, `a0 r 10: 0 0 0 10; b0 r 10: 0 0 10 20; c0 x 10: 11 11 11 21;
		a0 s<r 10: 10 60 60 70; b0 u<r 10: 20 60 60 70; c0 u<x 10: 21 60 70 80`).
		refuses("within the latency", "60 70 80", "30 30 40")
}

const (
	ladder = `
scheduler: fifo
nodes: {x: {}, w: {}, m: {}, y: {}, z: {}}
links:
  - {between: [x, m], rate: 8Mbps}
  - {between: [x, w], rate: 8Mbps}
  - {between: [w, m], rate: 8Mbps}
  - {between: [m, z], rate: 8Mbps}
  - {between: [m, y], rate: 8Mbps}
  - {between: [y, z], rate: 8Mbps}
flows: {a: {replicas: [[x, m, z], [x, w, m, y, z]], period: 1s, max_packet: 10B}}`
	toTheMiddle = "a0 x->m 10: 0 0 0 10; a0 x->w#1 10: 0 0 0 10; a0 w->m<x->w#1 10: 10 10 10 20;"
)

func TestReplicas(t *testing.T) {
	allows(t, ladder, toTheMiddle+"a0 m->z<w->m 10: 20 20 20 30; a0 m->y<w->m#1 10: 20 20 20 30").
		andAllows(toTheMiddle+"a0 m->z<x->m 10: 10 10 10 20; a0 m->y<x->m#1 10: 10 10 10 20").
		refuses("is a later copy", "m->y<x->m#1 10: 10 10 10 20", "m->y<w->m#1 10: 20 20 20 30").
		refuses("is there twice", "m->y<x->m#1 10: 10 10 10 20", "m->z<w->m 10: 20 20 20 30").
		refuses(`"m->y" does not send it`, "a0 m->y<x->m#1 10: 10 10 10 20", "")
}

func TestWorstDelays(t *testing.T) {
	for _, c := range []struct {
		spec, rows string
		want       []Delay
	}{
		{fork, forkRows, []Delay{{0, 316e-6}, {0, 205e-6}}},
		{fork, "", []Delay{{Frame: -1}, {Frame: -1}}},
		{fork, "a0 x->sw 100: 0 0 inf inf", []Delay{{0, math.Inf(1)}, {0, math.Inf(1)}}},
		{onePort("", "", plenty(0)), "a0 s 10: 0 0 0 10; a1 s 10: 1 1 10 20; a2 s 10: 19 19 20 30", []Delay{{1, 19e-6}}},
		{ladder, toTheMiddle + "a0 m->z<w->m 10: 20 20 20 30; a0 m->y<w->m#1 10: 20 20 20 30", []Delay{{0, 30e-6}, {Frame: -1}}},
	} {
		network := parse(t, c.spec)
		if got, err := WorstDelays(network, traceOf(t, network, c.rows), 0); err != nil || !slices.Equal(got, c.want) {
			t.Errorf("%s\ngives %v, %v, want %v", c.rows, got, err, c.want)
		}
	}
}
