// Package remedy proposes changes to a spec that might meet a goal. It verifies
// none: that is for package search. Each remedy has a file, and a line in the list below.
package remedy

import "nclint/checker/internal/advice/blame"

// all lists the remedies. Options are tried by their Turn, and within a turn in this order.
var all = []*remedy{
	&changePriorities,
	&leaveQueue,
	&reroute,
	&holdWindow,
	&moveGates,
	&lowerReserve,
	&raiseShares,
	&lowerSlopes,
	&widenWindow,
	&sendSooner,
	&moveLaterGates,
	&widenAlong,
	&sendInOtherCycle,
	&sendInTime,
	&lengthenSlot,
	&shortenSlot,
	&lowerQuantum,
	&startPriorities,
	&alignGates,
	&pace,
	&paceCloser,
	&raiseRates,
	&improveDevice,
	&dropFrames,
	&slowFlow,
	&shrinkFrames,
}

// A remedy is one way to change a network. It has a function for each problem
// that it can help with, and leaves the others nil.
type remedy struct {
	// forWindow is for a frame that may miss the window of its gate. Its options are urgent and likely.
	forWindow func(*missedWindow) []Option
	// forOverrun is for a finite bound over its budget, and forShare for each of that bound's largest shares.
	forOverrun func(*overrun) []Option
	forShare   func(*overrun, blame.Share) []Option
	// forFlow is for a flow over a budget in the intact network, whether or not it has a bound.
	forFlow     func(*lateFlow) []Option
	forQueue    func(*failingQueue) []Option
	forOverload func(*overload) []Option
	forCycle    func(*unprovenCycle) []Option
}

// An Option is a remedy applied to one place, in steps from mild to drastic.
// One without steps is dropped, so the zero value means that there is none.
type Option struct {
	Kind  Kind
	Steps int
	// Propose is false where there is no such change.
	Propose func(step int) (Proposal, bool)
	// Harmless says that the change can only lower bounds, unless frames are timed by a clock.
	Harmless bool
	// Urgent puts it before all kinds: it mends what looks like a slip.
	Urgent bool
	// LastResort puts it after all that cost nothing, as it comes close to hiding the finding.
	LastResort bool
	// Likely puts it ahead where trials are scarce.
	Likely bool
	// fallback puts it after the others of its turn.
	fallback bool
	// guess is the step that is likeliest to be just enough. It may lie past the last.
	guess int
}

// FirstStep is the step to try first.
func (o *Option) FirstStep() int { return min(o.guess, o.Steps-1) }

func (o Option) urgently() Option {
	o.Urgent = true
	return o
}

// factors are the steps by which rates are raised or lowered.
var factors = []float64{1.02, 1.05, 1.1, 1.2, 1.3, 1.4, 1.5, 1.75, 2, 2.5, 3, 4, 5, 7, 10}

// The loads that a fix aims at.
const (
	// comfortableLoad is the most that rule utilization accepts.
	comfortableLoad = 0.9
	// bareLoad is just stable.
	bareLoad = 0.99
)

// The factors to try first where no bound says how much is needed.
const (
	guessForMany = 1.5
	guessForOne  = 2
)

// growingCounts are the steps of an option that changes the first few of n things.
func growingCounts(n int) []int {
	var counts []int
	for count := 1; count < n; count += (count + 1) / 2 {
		counts = append(counts, count)
	}
	if n > 0 {
		counts = append(counts, n)
	}
	return counts
}

// firstOf cuts a list short.
func firstOf[T any](list []T, most int) []T { return list[:min(len(list), most)] }
