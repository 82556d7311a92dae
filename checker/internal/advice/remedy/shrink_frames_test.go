package remedy

import "testing"

func TestFramesShrinkButNotBelowEthernets(t *testing.T) {
	within := func(budget string) string {
		return oneLink + flows("f: {path: [a, b], period: 10ms, max_packet: 1000B, budget: {delay: "+budget+"}}")
	}
	requireCures(t, &shrinkFrames, within("40us"), "lower f's max_packet to 500B (it must have less to send, not send the rest later)")
	requireCures(t, &shrinkFrames, within("4us"))
}
