package sim_test

import (
	"fmt"
	"math"
	"slices"
	"strings"
	"testing"

	"nclint/checker"
	"nclint/checker/internal/sim"
	"nclint/schema"
)

// A claim is what one method says of one quantity. With jitter, it is of the
// difference between that delay and the least one.
type claim struct {
	sim.Quantity
	jitter bool
	method checker.Method
	bound  float64
}

func claimsOf(t *testing.T, network *schema.Network, methods ...checker.Method) (claims []claim) {
	t.Helper()
	for _, method := range methods {
		analysis, err := checker.Analyze(t.Context(), network, checker.Options{Method: method})
		if err != nil {
			t.Fatal(err)
		}
		add := func(q sim.Quantity, bound float64) { claims = append(claims, claim{q, false, method, bound}) }
		for i, flow := range analysis.Flows {
			for p, path := range flow.Paths {
				delay := sim.Quantity{Kind: sim.Delay, Flow: i, Path: p}
				add(delay, min(path.Value, flow.Delay.Value))
				add(sim.Quantity{Kind: sim.LeastDelay, Flow: i, Path: p}, flow.LeastDelay)
				claims = append(claims, claim{delay, true, method, flow.Jitter.Value})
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
	}
	return claims
}

// reached gives what a search found of the claim's quantity.
func (c claim) reached(result *sim.Result) (value float64, measured bool) {
	value, measured = result.Reached(c.Quantity)
	if c.jitter {
		least, _ := result.Reached(sim.Quantity{Kind: sim.LeastDelay, Flow: c.Flow, Path: c.Path})
		value -= least
	}
	return value, measured
}

// holds allows for a picosecond of rounding at each of some hundred frames. A NaN does not hold.
func (c claim) holds(value float64) bool {
	rounding := 0.25
	if c.Kind.IsTime() {
		rounding = 250e-12
	}
	if c.Kind.Falls() {
		return value >= c.bound-rounding
	}
	return value <= c.bound+rounding
}

// A trial holds claims against searches of one network.
type trial struct {
	*sim.Simulator
	network *schema.Network
	claims  []claim
}

func newTrial(t *testing.T, network *schema.Network, claims []claim) trial {
	t.Helper()
	simulator, err := sim.New(network)
	if err != nil {
		t.Fatal(err)
	}
	return trial{simulator, network, claims}
}

// goals lists the finite claims of the best method that a search can aim at.
func (tr trial) goals() []claim {
	measured := tr.Quantities()
	return slices.DeleteFunc(slices.Clone(tr.claims), func(c claim) bool {
		return c.method != checker.Best || c.jitter || math.IsInf(c.bound, 0) || !slices.Contains(measured, c.Quantity)
	})
}

// attack searches for the extreme of one quantity, and tells of the first claim on any that did not hold.
func (tr trial) attack(t *testing.T, goal sim.Quantity, options sim.Options) (reached float64, breach string) {
	t.Helper()
	result, err := tr.Search(t.Context(), goal, options)
	if err != nil {
		t.Fatal(err)
	}
	reached, _ = result.Reached(goal)
	for _, c := range tr.claims {
		if value, measured := c.reached(result); measured && !c.holds(value) {
			what := tr.Describe(c.Quantity)
			if c.jitter {
				what = "the jitter in " + what
			}
			return reached, fmt.Sprintf("%s reaches %.9g, but %s bounds it by %.9g\n%s", what, value, c.method, c.bound, tr.tell(result.Trace(c.Quantity)))
		}
	}
	return reached, ""
}

func (tr trial) tell(trace sim.Trace) string {
	var out strings.Builder
	for j, behind := range trace.Clocks {
		if behind > 0 {
			fmt.Fprintf(&out, "the clock of %s is %.6f us behind\n", tr.network.Servers[j].Name, behind*1e6)
		}
	}
	for _, p := range trace.Passages {
		name := "background"
		if p.Flow != sim.Background {
			name = tr.network.Flows[p.Flow].Name
		}
		fmt.Fprintf(&out, "%s #%d, %g B, at %s: arrived %.6f, joined %.6f, started %.6f, ended %.6f us\n",
			name, p.Frame, float64(p.Bits)/8, tr.network.Servers[p.Server].Name, p.Arrived*1e6, p.Joined*1e6, p.Started*1e6, p.Ended*1e6)
	}
	return out.String()
}
