package search

import "nclint/checker/internal/solved"

// A rigour says how much of the analysis the allowance pays for in each trial of a fix.
type rigour struct {
	// allMethods is set where it pays for them all. Otherwise one solver decides a trial: what that proves, holds.
	allMethods bool
	// skipsPrograms is set where it pays for too few trials with the programs of method LP.
	skipsPrograms bool
	// triesFailures is set where it pays for failing every link.
	triesFailures bool
}

const (
	// trialsPerFinding is about what it takes to try each of a finding's options.
	trialsPerFinding = 20
	// fewestTrials is what a part of the analysis must leave room for, to be worth having in them.
	fewestTrials = 4
)

func rigourFor(e *solved.Network, findings int, allowance int64) rigour {
	failureWork := e.Failures.Overruns().Work
	r := rigour{triesFailures: failureWork < allowance/fewestTrials}
	work := e.Work()
	if !r.triesFailures {
		work -= failureWork
	}
	r.allMethods = work*int64(findings) < allowance/trialsPerFinding
	_, hasPrograms := e.Solvers.StandIn()
	r.skipsPrograms = hasPrograms && !r.allMethods && work > allowance/fewestTrials
	return r
}
