package remedy

import "testing"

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
