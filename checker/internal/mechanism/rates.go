package mechanism

import (
	"slices"

	"nclint/checker/internal/contract"
	"nclint/checker/internal/curve"
)

// margin is how near to its capacity a queue may come, where that is only known to rounding.
const margin = 1e-9

// shareRate hands the server's long-term rate down its levels.
func (p *port) shareRate() {
	server := p.server()
	left := server.Service[server.LongTerm].Rate
	cuts := 0.0
	for level := range p.levels {
		if !level[0].Has(contract.Uninterrupted) {
			left -= cuts
			cuts = 0
		}
		left -= level[0].discipline.share(p, level, max(left, 0))
		for k := range level {
			if q := &level[k]; p.mayInterrupt(q) {
				cuts += p.net.cutRate(q)
			}
		}
	}
}

// findSaturated holds each queue against its Capacity. Plain queues above any
// background instead get their slack from the server's, which is exact.
func (p *port) findSaturated() {
	server := p.server()
	plain := p.Has(contract.Plain)
	starved := false
	load := 0.0
	for k := range p.queues {
		q := &p.queues[k]
		starved = starved || q.Background
		load += q.Rate
		switch {
		case !plain || starved:
			q.slack = curve.Inexact
			q.Saturated = len(q.Hops) > 0 && (q.Background || q.Rate >= q.Capacity*(1-margin))
			if q.Saturated && q.Gate == nil && p.reservesEnough(q) {
				q.Saturated = false
				q.slack = 0
			}
		case server.Slack < 0:
			q.slack = roughSlack(server.Service[server.LongTerm].Rate, load)
		default:
			q.slack = server.Slack
		}
	}
	if !plain || server.Slack < 0 {
		return
	}
	// A queue does not wait for the load below it.
	below := 0.0
	for k := range slices.Backward(p.queues) {
		p.queues[k].slack += below
		below += p.queues[k].Rate
	}
}

// roughSlack is for the higher queues of an overloaded server. It is not
// exact, so it errs on the safe side where digits cancel.
func roughSlack(capacity, load float64) float64 {
	const (
		nearlyFull = 0.9
		// summing is more than adding up rates can lose.
		summing = 1e-10
	)
	if load > nearlyFull*capacity {
		load *= 1 + summing
	}
	return capacity - load
}
