package trial

import (
	"testing"

	"nclint/checker"
	"nclint/checker/internal/sim"
	"nclint/schema"
)

// A run counts whole picoseconds and bits, so it may pass a true bound by this much.
const (
	// timeRounding is a picosecond at each of some hundred frames.
	timeRounding = 250e-12
	bitRounding  = 0.25
)

// A Claim is what one method says of one quantity. With Jitter, it is of the
// difference between that delay and the least one.
type Claim struct {
	sim.Quantity
	Jitter bool
	Method checker.Method
	Bound  float64
}

// ClaimsOf lists all that some methods say of a network.
func ClaimsOf(t *testing.T, network *schema.Network, methods ...checker.Method) (claims []Claim) {
	t.Helper()
	for _, method := range methods {
		analysis, err := checker.Analyze(t.Context(), network, checker.Options{Method: method})
		if err != nil {
			t.Fatal(err)
		}
		claims = append(claims, claimsIn(network, analysis, method)...)
	}
	return claims
}

func claimsIn(network *schema.Network, analysis *checker.Analysis, method checker.Method) (claims []Claim) {
	add := func(q sim.Quantity, bound float64) { claims = append(claims, Claim{q, false, method, bound}) }
	for i, flow := range analysis.Flows {
		for p, path := range flow.Paths {
			delay := sim.Quantity{Kind: sim.Delay, Flow: i, Path: p}
			add(delay, min(path.Value, flow.Delay.Value))
			add(sim.Quantity{Kind: sim.LeastDelay, Flow: i, Path: p}, flow.LeastDelay)
			claims = append(claims, Claim{delay, true, method, flow.Jitter.Value})
			if flow.Arrival != nil {
				add(sim.Quantity{Kind: sim.Arrival, Flow: i, Path: p}, flow.Arrival.Value)
			}
		}
		for k, need := range flow.Policers {
			add(sim.Quantity{Kind: sim.MeteredBurst, Flow: i, Node: network.Flows[i].Policers[k].Node}, need.Value)
		}
		for _, hop := range flow.Hops {
			add(sim.Quantity{Kind: sim.HopDelay, Flow: i, Server: hop.Server}, hop.Delay)
			add(sim.Quantity{Kind: sim.HopBacklog, Flow: i, Server: hop.Server}, min(hop.Backlog.Value, flow.Backlog.Value))
		}
	}
	for j, server := range analysis.Servers {
		add(sim.Quantity{Kind: sim.ServerBacklog, Server: j}, server.Backlog.Value)
	}
	for g, group := range analysis.Groups {
		add(sim.Quantity{Kind: sim.GroupBacklog, Group: g}, group.Value)
	}
	for _, q := range analysis.Queues {
		of := func(kind sim.Kind) sim.Quantity { return sim.Quantity{Kind: kind, Server: q.Server, Queue: q.Priority} }
		add(of(sim.QueueDelay), q.Delay)
		add(of(sim.QueueBacklog), q.Backlog.Value)
		if q.Credit != nil {
			add(of(sim.MaxCredit), q.Credit.Max)
			add(of(sim.MinCredit), q.Credit.Min)
		}
	}
	return claims
}

// reached gives what a search found of the claim's quantity.
func (c Claim) reached(result *Result) (value float64, measured bool) {
	value, measured = result.Reached(c.Quantity)
	if c.Jitter {
		least, _ := result.Reached(sim.Quantity{Kind: sim.LeastDelay, Flow: c.Flow, Path: c.Path})
		value -= least
	}
	return value, measured
}

// Holds says that a value is within the bound, but for rounding. A NaN is not.
func (c Claim) Holds(value float64) bool {
	rounding := bitRounding
	if c.Kind.IsTime() {
		rounding = timeRounding
	}
	if c.Kind.Falls() {
		return value >= c.Bound-rounding
	}
	return value <= c.Bound+rounding
}
