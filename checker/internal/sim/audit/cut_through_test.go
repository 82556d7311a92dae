package audit

import "testing"

func TestCutThrough(t *testing.T) {
	const spec = `
scheduler: fifo
servers:
  r: {rate: 8Mbps}
  s: {rate: 8Mbps, latency: 5us, min_latency: 2us, cut_through: 10B}
flows:
  a: {path: [r, s], rate: 1Mbps, burst: 1MB, max_packet: 100B, min_packet: 1B}
  b: {path: [s], rate: 1Mbps, burst: 1MB, max_packet: 100B, min_packet: 1B}
`
	const first = "a0 r 100: 0 0 0 100; "
	allows(t, spec, first+"a0 s<r 100: 100 12 12 112").
		refuses("joins its queue after 1us, and min_latency is 2us", "12 12 112", "11 11 111").
		refuses("in that order", ", cut_through: 10B", "").
		refuses("though it could cut through by 15", "12 12 112", "105 105 205").
		refuses("before its last bit can have crossed the node", "s: {rate: 8Mbps", "s: {rate: 80Mbps", "12 12 112", "12 12 22")

	// Behind another frame it may be stored, whole or in part.
	allows(t, spec, first+"b0 s 20: 0 2 2 22; a0 s<r 100: 100 105 105 205").
		andAllows(first+"b0 s 20: 0 2 2 22; a0 s<r 100: 100 50 50 150").
		refuses("though it could cut through", "b0 s 20: 0 2 2 22", "b0 s 5: 0 2 2 7")
}
