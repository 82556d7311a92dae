package checker

import (
	"cmp"
	"errors"
	"math"
	"slices"

	"nclint/checker/internal/sim"
	"nclint/checker/internal/witness"
	"nclint/schema"
)

// A Search says how to simulate. The same Search gives the same result, on any number of cores.
type Search struct {
	Seed uint64
	// Effort multiplies the work, and 0 means 1. That is about half a second for
	// one path, and grows with the root of their number. More never reaches less.
	Effort float64
}

// A Witness is the worst that a search found for a target. It can really
// happen, while what the search did not find may happen all the same.
type Witness struct {
	// Run is nil if there is none to show: see Refusal and Fault.
	Run *Run
	// Reached is in bits or seconds, and +Inf for a frame that can never leave.
	// For a jitter, it is by how much the delay in Run passes that in Quickest.
	Reached  float64
	Quickest *Run
	Bound    Bound
	// Budget is nil if the spec has none for the target. Exceeded says that Reached is over it.
	Budget   *schema.Quantity
	Exceeded bool
	// Refusal, if set, says why a flow was left silent: the target's own if
	// there is no Run, and otherwise one that it meets.
	Refusal *schema.Problem
	// Fault, unless empty, is a bug in this package, in a clause: a run passes
	// a bound, or is not one that the spec allows. No result can then be trusted.
	Fault string
}

// A Run is all that happens in a network, which starts empty.
type Run struct {
	// Passages are in order of arrival. Way indexes those of the frame that
	// has the delay, or that completes the backlog or the burst, from its source on.
	Passages []Passage
	Way      []int
	// Clocks says, by server, how many seconds its gates, slots and offsets
	// come later than the spec has them. It leaves out 0.
	Clocks map[int]float64
}

// A Passage is one frame at one server.
type Passage struct {
	// Flow is -1 for the background. Frame numbers a flow's frames in order of
	// release, and those of the background at each server.
	Flow, Frame, Server int
	// Bits includes the padding and the overhead.
	Bits int64
	// These are when it reached the node, joined its queue, and put its first and
	// last bit on the wire. They are in seconds, and +Inf for what never happened.
	// It has Arrived with its last bit, so a frame that cuts through has Joined before.
	Arrived, Joined, Started, Ended float64
	// Pauses are where it was preempted. Closed, on the Way alone, is when its gate was closed while it waited.
	Pauses, Closed []Interval
	// Waited is how many seconds a paced source held it back before it Arrived.
	// That counts in its delay, and is 0 at later servers.
	Waited float64
	// Held, on the Way alone, is when an entry with hold kept preemptable frames back, if it is one.
	Held []Interval
	// DroppedAt has the nodes after the link whose policers dropped it.
	DroppedAt []int
}

// Simulate plays the network frame by frame, and searches for the worst of each target.
// It refuses a NodeBacklog. For a target AfterFailure, solve the Rerouted network.
func (s *Solved) Simulate(targets []Target, search Search) ([]Witness, error) {
	if search.Effort < 0 || math.IsNaN(search.Effort) {
		return nil, errors.New("the effort must be above zero")
	}
	if slices.ContainsFunc(targets, func(t Target) bool { return t.Kind == NodeBacklog || t.Kind&AfterFailure != 0 }) {
		return nil, errors.New("a node's backlog and the failure of a link cannot be simulated")
	}
	found := witness.Find(s.engine.Engine, each(targets, Target.internal), search.Seed, cmp.Or(search.Effort, 1))
	return unlessCancelled(s, each(found, func(w witness.Witness) Witness {
		return Witness{runFrom(w.Worst), w.Reached, runFrom(w.Quickest), boundFrom(w.Bound), w.Budget, w.Exceeded, w.Refusal, w.Fault}
	}))
}

func runFrom(r *witness.Run) *Run {
	if r == nil {
		return nil
	}
	run := &Run{Clocks: map[int]float64{}, Passages: each(r.Trace.Passages, func(p sim.Passage) Passage {
		return Passage{p.Flow, p.Frame, p.Server, p.Bits, p.Arrived, p.Joined, p.Started, p.Ended, each(p.Pauses, intervalFrom), nil, p.Waited, nil, droppedAt(p)}
	})}
	for _, stop := range r.Way {
		run.Way = append(run.Way, stop.Passage)
		run.Passages[stop.Passage].Closed = each(stop.Closed, intervalFrom)
		run.Passages[stop.Passage].Held = each(stop.Held, intervalFrom)
	}
	for _, p := range run.Passages {
		if behind := r.Trace.Clocks[p.Server]; behind != 0 {
			run.Clocks[p.Server] = behind
		}
	}
	return run
}

func droppedAt(p sim.Passage) (nodes []int) {
	for _, verdict := range p.Verdicts {
		if verdict.Dropped {
			nodes = append(nodes, verdict.Node)
		}
	}
	return nodes
}

func intervalFrom(pause sim.Pause) Interval { return Interval(pause) }
