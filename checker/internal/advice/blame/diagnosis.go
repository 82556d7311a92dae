// Package blame says why a bound is what it is, and how much room is left. It changes nothing in a spec.
package blame

import (
	"math"

	"nclint/checker/internal/diagnosis"
	"nclint/checker/internal/engine"
	"nclint/checker/internal/fixpoint"
	"nclint/checker/internal/solved"
)

// A Diagnosis says why a goal is not met.
type Diagnosis struct {
	Goal engine.Goal
	// Worst is the bound that is over the goal's budget, and Shares are its largest parts.
	Worst  engine.Result
	Shares []Share
	// Window is set if a frame may be too late for the window of its gate.
	Window *diagnosis.Miss
	// unclocked is set if the bound makes no use of some offsets.
	unclocked *Cause
}

// A BoundFunc gives the bound of a target that a Diagnosis goes by.
type BoundFunc func(*solved.Network, engine.Target) engine.Result

// Efforts for tracing the shares of a Diagnosis.
var (
	// CloseEffort finds shares that are right to the two digits that a finding shows.
	CloseEffort = fixpoint.Effort{Tolerance: 2e-5, Work: 40_000}
	// RoughEffort is for a network with so many findings that even that is too dear.
	RoughEffort = fixpoint.Effort{Tolerance: 2e-3, Work: 40_000, Width: 200}
)

// sharesWorthLowering is how many shares a Diagnosis keeps. Smaller ones seldom make a fix.
const sharesWorthLowering = 8

// Diagnose finds out why a goal is not met. For a goal after a failure, it looks at the worst one.
func Diagnose(e *solved.Network, goal engine.Goal, bound BoundFunc, effort fixpoint.Effort) *Diagnosis {
	d := &Diagnosis{Goal: goal}
	network, target := Locate(e, goal.Target)
	if network == nil {
		d.Worst.Value = math.Inf(1)
		return d
	}
	d.Window = diagnosis.MissFor(network.Engine, target)
	if reason, unused := network.UnclockedFor(target); reason != "" {
		d.unclocked = &Cause{unused.Span, "not all offsets are used for this bound, since " + reason}
	}
	if goal.Budget == nil {
		return d
	}
	d.Worst = bound(network, target)
	if !d.Unbounded() {
		d.Shares = topShares(network, d.Worst, sharesWorthLowering, effort)
	}
	return d
}

// Unbounded says that the goal's quantity has no finite bound.
func (d *Diagnosis) Unbounded() bool { return math.IsInf(d.Worst.Value, 1) }
