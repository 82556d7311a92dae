package audit

import "testing"

func TestWire(t *testing.T) {
	allows(t, onePort("", "", plenty(0)), "a0 s 10: 0 0 0 10; a1 s 10: 5 5 10 20").
		refuses("is on the wire for 10.001us, but its 80 bits take 10us", "10 20", "10 20.001").
		refuses("is on the wire for 9.999us", "10 20", "10 19.999").
		refuses(`frame 1 of "a" at "s" is on the wire at 9us, together with frame 0`, "10 20", "9 19")
	allows(t, onePort("", "link_rate: 16Mbps", plenty(0)), "a0 s 10: 0 0 0 5").refuses("is on the wire for 4us", "0 5", "0 4")
}

func TestArbitrary(t *testing.T) {
	allows(t, onePort("", "scheduler: arbitrary", plenty(1), plenty(0)), "a0 s 10: 0 0 0 10; a1 s 10: 1 1 20 30; b0 s 10: 2 2 10 20").
		refuses(`frame 1 of "a" at "s" could start at 10us, but the wire stays idle`, "2 2 10 20", "11 11 11 21", "20 30", "21 31").
		refuses("could start at 20us", "20 30", "inf inf").
		refuses("which came first", "b0", "a2").
		refuses("which came first", "arbitrary", "fifo").
		refuses("from a lower queue", "scheduler: arbitrary", "")
}

func TestFIFO(t *testing.T) {
	allows(t, onePort("", "scheduler: fifo, latency: 5us", plenty(0), plenty(1)), "a0 s 10: 0 5 5 15; b0 s 10: 1 5 15 25").
		refuses("which came first", "5 5 15", "5 15 25", "5 15 25", "5 5 15").
		refuses("could start at 15us, but the wire stays idle", "15 25", "16 26")
	allows(t, onePort("", "latency: 5us, reorders: true", plenty(0), plenty(0)), "a0 s 10: 0 0 0 10; a1 s 10: 1 6 20 30; b0 s 10: 2 2 10 20").
		refuses("joined their queue first", "20 30", "10 20", "10 20", "20 30")
}

func TestPriority(t *testing.T) {
	spec := onePort("", "priority_map: {}, background: {max_packet: 50B}", plenty(1), plenty(2)+", priority_at: {s: 2}")
	allows(t, spec, "-0 s 50: 0 0 0 50; a0 s 10: 1 1 60 70; b0 s 10: 50 50 50 60").
		refuses(`frame 0 of "a" at "s" could start at 50us, but frame 0 of "b" goes first`, "{s: 2}", "{s: 0}").
		refuses(`frame 0 of "b" goes first`, "map: {}", "map: {1: 3}").
		refuses(`frame 0 of "a" goes first`, "1 60 70", "1 50 60", "50 50 50 60", "50 50 60 70").
		refuses("frame 0 of the background goes first", "1 1 60", "0 0 60")
}

func TestCredit(t *testing.T) {
	// Behind b, the queue saves for two frames. It then waits for its third, and loses what it earns while empty.
	spec := onePort("", "queues: {1: {idle_slope: 2Mbps}}", plenty(1), plenty(0))
	allows(t, spec, `b0 s 31: 0 0 0 31; a0 s 10: 1 1 31 41; a1 s 10: 1 1 41 51; a2 s 10: 1 1 81 91;
		a3 s 10: 500 500 500 510; a4 s 10: 500 500 540 550`).
		refuses("starts at 80us, when the credit of queue 1 is -2 bits", "81 91", "80 90").
		refuses("could start at 81.0000", "81 91", "81.001 91.001").
		refuses("could start at 41us", "41 51", "42 52").
		refuses("is -60 bits", "540 550", "510 520")
	allows(t, spec, "b0 s 100: 0 0 0 100; a0 s 10: 1 1 100 110; a1 s 10: 111 111 111 121; a2 s 10: 111 111 151 161").
		refuses("is -60 bits", "151 161", "121 131")
}

func TestGates(t *testing.T) {
	// Queue 1 is open from 90 to 130 us of each cycle, across the end of its list.
	const gates = "gates: {offset: 10us, entries: [{open: [1], for: 20us}, {open: [0], for: 60us}, {open: [1], for: 20us}]}"
	allows(t, onePort("", gates, plenty(1)), "a0 s 40: 0 0 90 130; a1 s 10: 1 1 190 200; a2 s 30: 2 2 200 230; a3 s 41: 3 3 inf inf").
		refuses("starts at 0us, when the gate of queue 1 is not open for the next 40us", "90 130", "0 40").
		refuses("starts at 90us", "a0 s", "clock s: 1; a0 s").
		refuses("starts at 200us", "30: 2 2 200 230", "31: 2 2 200 231").
		refuses("starts at 200us, when the gate of queue 1 is not open for the next 40us", "offset:", "guard_band: 40us, offset:", "1000B", "40B", "s 41", "s 40").
		refuses("could start at 200us", "200 230", "290 320").
		refuses("could start at 290us", "s 41", "s 40")

	// Credit stands still from 130 to 190 us.
	allows(t, onePort("", gates+", queues: {1: {idle_slope: 2Mbps}}", plenty(1)), "a0 s 10: 110 110 110 120; a1 s 10: 110 110 210 220").
		refuses("the credit of queue 1 is -40 bits", "210 220", "190 200").
		refuses("could start at 210.0000", "210 220", "211 221")
}

func TestSlots(t *testing.T) {
	// The third frame does not fit its slot, and the fourth passes it.
	spec := onePort("clock: {precision: 5us}", "queues: {1: {cqf: 100us}}", plenty(1))
	allows(t, spec, "clock s: 5; a0 s 10: 4 4 5 15; a1 s 60: 5 5 105 165; a2 s 60: 6 6 305 365; a3 s 10: 110 110 205 215").
		refuses("is sent from 15us to 75us, which is not within a slot", "105 165", "15 75").
		refuses("is sent from 165us to 225us", "305 365", "165 225", "205 215", "225 235").
		refuses("could start at 105us", "105 165", "106 166")
}

func TestPreemption(t *testing.T) {
	spec := onePort("", "min_fragment: 64B, queues: {0: {preemptable: true}, 1: {preemptable: true}}", plenty(0), plenty(1), plenty(2), plenty(3))
	const rows = "a0 s 500: 0 0 0 84 184 624; c0 s 100: 1 1 84 184; b0 s 10: 2 2 624 634"
	allows(t, spec, rows).
		refuses("its 4192 bits take 524us", "184 624", "184 600").
		refuses("queue 0 is not preemptable", "0: {preemptable: true}, 1: {preemptable: true}", "").
		refuses("shorter than 148 bytes", "64B", "128B").
		refuses("has a fragment at 541us", "0 84 184 624", "0 441 541 624", "1 1 84 184", "440 440 441 541").
		refuses("is cut at 84us, when no express frame waits", "1 1 84", "84 84 84").
		refuses("could start at 184us", "184 624", "185 625", "624 634", "625 635").
		refuses(`is interrupted by frame 0 of "b"`, "184 624", "194 634", "624 634", "184 194").
		refuses(`frame 1 of "c" at "s" could start at 184us`, "b0 s 10: 2", "c1 s 10: 2").
		refuses("more than 143 bytes", "84 184", "145 245")
	allows(t, spec, "a0 s 143: 0 0 0 143; c0 s 10: 0.9 0.9 143 153").refuses("more than 143 bytes", "143: 0 0 0 143", "144: 0 0 0 144", "143 153", "144 154")

	// Either c keeps its turn, or d takes it.
	allows(t, spec, "a0 s 100: 0 0 0 100; c0 s 10: 1 1 110 120; d0 s 10: 2 2 100 110").
		andAllows("a0 s 100: 0 0 0 100; c0 s 10: 1 1 100 110; d0 s 10: 2 2 110 120").
		refuses("from a lower queue", "2 2 110", "1 1 110").
		refuses("an express frame has at least 512", ", min_packet: 1B", "")
}

func TestHold(t *testing.T) {
	// The MAC is held from 857 to 1200 us.
	const gates = "gates: {entries: [{open: [0], for: 1000us}, {open: [1], for: 200us, hold: true}]}"
	spec := onePort("", "queues: {0: {preemptable: true}}, "+gates, plenty(0), plenty(1))
	allows(t, spec, "a0 s 500: 500 500 500 873 1200 1351").
		refuses("goes on the wire at 1100us, when preemptable frames are held", "1200 1351", "1100 1251").
		refuses("could start at 1200us", "1200 1351", "1201 1352").
		refuses("is cut at 873us, when no express frame waits", "hold: true", "hold: false")
	// A frame that does not fit may wait, or start.
	allows(t, spec, "a0 s 500: 600 600 1200 1700").
		refuses("stays on the wire until 1100us", "1200 1700", "600 1100").
		refuses("when preemptable frames are held", "1200 1700", "900 1400").
		andAllows("a0 s 500: 600 600 600 873 1200 1451")
}

func TestALongPieceIsCutAtOnce(t *testing.T) {
	spec := onePort("", "queues: {0: {preemptable: true}}", plenty(0), plenty(1))
	allows(t, spec, "a0 s 500: 0 0 0 500; b0 s 10: 425 425 500 510").refuses("could be cut sooner", "425 425", "420 420")
}

func TestCreditOfAnInterruptedFrame(t *testing.T) {
	spec := onePort("", "queues: {0: {idle_slope: 2Mbps, preemptable: true}}", plenty(0), plenty(1))
	allows(t, spec, "a0 s 200: 0 0 0 116 216 324; a1 s 200: 0 0 800 1000; b0 s 100: 100 100 116 216").
		refuses("the credit of queue 0 is -1.9999", "800 1000", "799 999").
		refuses("could start at 800.0000", "800 1000", "801 1001")
}

func TestQuanta(t *testing.T) {
	// a saves 10 bytes in its first turn, so that its second has two frames. b needs two turns for its second.
	spec := onePort("", "queues: {1: {quantum: 30B}, 0: {quantum: 10B}}", plenty(1), plenty(0))
	allows(t, spec, "a0 s 20: 0 0 0 20; b0 s 10: 0 0 20 30; a1 s 20: 0 0 30 50; a2 s 20: 0 0 50 70; a3 s 20: 0 0 70 90; b1 s 20: 0 0 90 110").
		refuses(`starts at 70us, when it is the turn of frame 3 of "a"`, "70 90", "90 110", "90 110", "70 90").
		refuses("the turn of", "30B", "40B").
		refuses("the turn of", "10B}", "30B}").
		refuses("could start at 90us", "90 110", "91 111")
	// An empty queue keeps no deficit.
	allows(t, spec, "a0 s 10: 0 0 0 10; b0 s 10: 0 0 10 20; b1 s 10: 0 0 40 50; a1 s 20: 1 1 20 40; a2 s 20: 1 1 50 70").
		refuses("the turn of", "40 50", "60 70", "50 70", "40 60")
}

func TestWeights(t *testing.T) {
	spec := onePort("", "queues: {1: {weight: 3}, 0: {weight: 2}}", plenty(1), plenty(0))
	allows(t, spec, "a0 s 1: 0 0 0 1; a1 s 1: 0 0 1 2; a2 s 1: 0 0 2 3; b0 s 1: 0 0 3 4; b1 s 1: 0 0 4 5; a3 s 1: 0 0 5 6; b2 s 1: 0 0 6 7").
		refuses("the turn of", "weight: 3", "weight: 2").
		refuses("the turn of", "weight: 2", "weight: 3").
		andAllows("a0 s 1: 0 0 0 1; b0 s 1: 0 0 1 2; a1 s 1: 0 0 2 3; b1 s 1: 0 0 3 4; a2 s 1: 0 0 4 5; a3 s 1: 0 0 5 6; b2 s 1: 0 0 6 7").
		refuses("the turn of", "weight: 2", "weight: 3").
		refuses("the turn of", "weight: 3", "quantum: 3B", "weight: 2", "quantum: 2B")
}
