// Package trial lets tests hold the bounds of a network against searches of the
// frame simulator, and the simulator's runs against the audit.
package trial

import (
	"fmt"
	"math"
	"slices"
	"strings"
	"testing"

	"nclint/checker"
	"nclint/checker/internal/sim"
	"nclint/checker/internal/sim/audit"
	"nclint/checker/internal/sim/play"
	"nclint/schema"
)

// A Trial holds claims against searches of one network.
type Trial struct {
	t         *testing.T
	network   *schema.Network
	simulator *play.Simulator
	claims    []Claim
}

// New fails the test if the network cannot be simulated.
func New(t *testing.T, network *schema.Network, claims []Claim) *Trial {
	t.Helper()
	simulator, err := play.New(network)
	if err != nil {
		t.Fatal(err)
	}
	return &Trial{t, network, simulator, claims}
}

// Quantities lists all that a run measures.
func (tr *Trial) Quantities() []sim.Quantity { return tr.simulator.Quantities }

// Goals lists the finite claims of the best method that a search can aim at.
func (tr *Trial) Goals() []Claim {
	return slices.DeleteFunc(slices.Clone(tr.claims), func(c Claim) bool {
		_, measured := tr.simulator.Find(c.Quantity)
		return c.Method != checker.Best || c.Jitter || math.IsInf(c.Bound, 0) || !measured
	})
}

// Breach tells of the first claim that did not hold in a search, with the run that shows it.
func (tr *Trial) Breach(result *Result) error {
	for _, c := range tr.claims {
		value, measured := c.reached(result)
		if !measured || c.Holds(value) {
			continue
		}
		what := sim.Describe(tr.network, c.Quantity)
		if c.Jitter {
			what = "the jitter in " + what
		}
		return fmt.Errorf("%s reaches %.9g, but %s bounds it by %.9g\n%s", what, value, c.Method, c.Bound, tr.tell(result.trace(c.Quantity)))
	}
	return nil
}

// Audit checks that the spec allows the run that took a quantity furthest, if
// any measured it, and that the audit works out the same delay.
func (tr *Trial) Audit(result *Result, q sim.Quantity) error {
	reached, measured := result.Reached(q)
	if !measured {
		return nil
	}
	trace := result.trace(q)
	err := audit.Check(tr.network, trace)
	if err == nil && q.Kind == sim.Delay {
		err = tr.auditDelay(trace, q, reached)
	}
	if err != nil {
		return fmt.Errorf("the run for %s fails its audit: %w\n%s", sim.Describe(tr.network, q), err, tr.tell(trace))
	}
	return nil
}

func (tr *Trial) auditDelay(trace sim.Trace, delay sim.Quantity, reached float64) error {
	worst, err := audit.WorstDelays(tr.network, trace, delay.Flow)
	if err == nil && worst[delay.Path].Seconds != reached {
		return fmt.Errorf("the search has %v, and the audit %v", reached, worst[delay.Path])
	}
	return err
}

func (tr *Trial) tell(trace sim.Trace) string {
	const us = 1e-6
	var out strings.Builder
	for j, behind := range trace.Clocks {
		if behind > 0 {
			fmt.Fprintf(&out, "the clock of %s is %.6f us behind\n", tr.network.Servers[j].Name, behind/us)
		}
	}
	for _, p := range trace.Passages {
		name := "background"
		if p.Flow != sim.Background {
			name = tr.network.Flows[p.Flow].Name
		}
		fmt.Fprintf(&out, "%s #%d, %g B, at %s: arrived %.6f, joined %.6f, started %.6f, ended %.6f us\n",
			name, p.Frame, float64(p.Bits)/play.Octet, tr.network.Servers[p.Server].Name, p.Arrived/us, p.Joined/us, p.Started/us, p.Ended/us)
	}
	return out.String()
}
