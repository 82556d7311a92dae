package remedy

import "testing"

func TestAFlowIsSentSoonerButNotBeforeItsPeriod(t *testing.T) {
	due := func(offset, deadline string) string {
		return "scheduler: fifo\nclock: {precision: 1us}\nservers: {s: {rate: 100Mbps, link_rate: 100Mbps}}\n" +
			"flows: {f: {path: [s], period: 1ms, offset: " + offset + ", max_packet: 125B, budget: {arrive_by: " + deadline + "}}}"
	}
	requireEdit(t, &sendInTime, due("245us", "250us"), "send f 6us sooner, at offset 239us", "offset: 239us, max_packet: 125B, budget: {arrive_by: 250us}")
	requireCures(t, &sendInTime, due("5us", "10us"))
}
