package remedy

import (
	"strings"
	"testing"
)

func TestFramesAreSpreadOverThePeriod(t *testing.T) {
	requireCures(t, &pace, oneLink+behindBurst, "pace g: send its frames 125us apart (the last waits 375 us)")
	requireEdit(t, &pace, oneLink+behindBurst, "pace g", "period: 10ms, min_packet: 125B, max_packet: 125B, packets: 4, paced: 125us}")
}

func TestAPaceKeepsWithinTheFlowsOwnBudget(t *testing.T) {
	late := periodic("f", "budget: {delay: 25us}")
	requireCures(t, &pace, oneLink+flows(late, periodic("g", "packets: 4, budget: {delay: 80us}")), "pace g: send its frames 10us apart (the last waits 30 us)")
	requireCures(t, &pace, oneLink+flows(late, periodic("g", "packets: 4, budget: {delay: 45us}")))
}

func TestABurstShrinksAtTheSameRate(t *testing.T) {
	late := periodic("f", "budget: {delay: 50us}")
	requireCures(t, &pace, oneLink+flows(late, bucket("g", "rate: 1Mbps, burst: 1000B")), "pace g: lower its burst to 500B at the same rate (its data may wait 4 ms at the source)")
	// That wait would be in no bound.
	requireCures(t, &pace, oneLink+flows(late, bucket("g", "rate: 1Mbps, burst: 1000B, budget: {delay: 1ms}")))
}

func TestAFlowIsNotPacedForItsOwnDelay(t *testing.T) {
	requireCures(t, &pace, oneLink+flows(periodic("f", "packets: 4, budget: {delay: 25us}")))
	requireCures(t, &pace, oneLink+flows(bucket("f", "rate: 1Mbps, burst: 1000B, budget: {delay: 25us}")))
}

func TestAFlowIsNotPacedForItsOwnBacklog(t *testing.T) {
	requireCures(t, &pace, oneLink+flows(periodic("f", "packets: 4, budget: {backlog: 300B}")))
	requireCures(t, &pace, oneLink+flows(bucket("f", "rate: 1Mbps, burst: 1000B, budget: {backlog: 600B}")))
}

func TestAFlowIsNotPacedForTheRoomAtItsSource(t *testing.T) {
	// Only s sends more slowly than it receives.
	line := func(a, s string) string {
		return "scheduler: priority\noverhead: 0\nnodes: {a: {" + a + "}, s: {" + s + "}, b: {}}\n" +
			"links: [{between: [a, s], rate: 1Gbps}, {between: [s, b], rate: 100Mbps}]\n"
	}
	for _, traffic := range []string{periodic("f", "packets: 8"), bucket("f", "rate: 1Mbps, burst: 1000B")} {
		traffic = strings.Replace(traffic, "[a, b]", "[a, s, b]", 1)
		for _, limit := range []string{"memory: 600B", "buffer: 600B", "queues: {0: {buffer: 600B}}"} {
			requireCures(t, &pace, line(limit, "")+flows(traffic))
			if len(curesBy(t, &pace, line("", limit)+flows(traffic))) == 0 {
				t.Errorf("%s is not paced for a switch with %s", traffic, limit)
			}
		}
		requireCures(t, &pace, line("", "")+flows(traffic)+"groups: {g: {at: a->s, flows: [f], budget: {backlog: 600B}}}\n")
	}
}

func TestAFlowIsNotPacedForItsBacklogByWayOfAnother(t *testing.T) {
	shared := flows(bucket("g", "rate: 30Mbps, burst: &burst 1000B"), bucket("f", "rate: 30Mbps, burst: *burst, budget: {backlog: 800B}"))
	requireCures(t, &pace, oneLink+shared)
}
