package audit

import (
	"strings"
	"testing"
)

// A bit takes 1 us, so a round without frames takes 50 us.
const onBus = `
scheduler: priority
nodes: {x: {}, y: {}, z: {}}
buses: {w: {nodes: [x, y, z], rate: 1Mbps, opportunity: 10bit}}
flows:
  a: {path: [x, z], rate: 1kbps, burst: 1MB, max_packet: 100B, min_packet: 1B, priority: 1}
  b: {path: [y, z], rate: 1kbps, burst: 1MB, max_packet: 100B, min_packet: 1B}
  c: {path: [x, z], rate: 1kbps, burst: 1MB, max_packet: 100B, min_packet: 1B}
`

func TestTurnsOnABus(t *testing.T) {
	allows(t, onBus, "a0 x->w 10: 0 0 5 85; a1 x->w 10: 0 0 195 275; b0 y->w 10: 0 0 85 165").
		refuses("out of its node's turn", "85 165", "80 160").
		refuses("lets the turn go by", "195 275", "245 325").
		refuses("out of its node's turn", "195 275", "175 255").
		refuses("out of its node's turn", "[x, y, z]", "[x, z, y]").
		refuses("out of its node's turn", "10bit", "10bit, node_count: 4").
		refuses("out of its node's turn", "10bit", "10bit, propagation: 1us")

	// A frame that comes after its turn has begun waits for the next.
	allows(t, onBus, "a0 x->w 10: 0 0 5 85; b0 y->w 10: 86 86 135 215").
		refuses("lets the turn go by", "86 86", "85 85")
	allows(t, onBus, "a0 x->w 10: 0 0 49 129").refuses("lets the turn go by", "49 129", "50 130")

	allows(t, onBus, "c0 x->w 10: 0 0 125 205; a0 x->w 10: 5 5 5 85").
		refuses("goes first, from a lower queue", "125 205", "5 85", "5 5 5 85", "5 5 125 205")
}

func TestBurstsOnABus(t *testing.T) {
	const bursts = "10bit, burst: 1, burst_timer: 30bit"
	spec := strings.Replace(onBus, "10bit", bursts, 1)
	allows(t, spec, "a0 x->w 10: 0 0 5 85; b0 y->w 10: 0 0 180 260; a1 x->w 10: 100 100 100 180").
		refuses("out of its node's turn", bursts, "10bit, burst: 2").
		refuses("lets the turn go by", "30bit", "10bit").
		andAllows("a0 x->w 10: 0 0 5 85; b0 y->w 10: 0 0 115 195").
		refuses("out of its node's turn", "115 195", "85 165")
}
