package search

import (
	"slices"

	"nclint/checker/internal/advice/remedy"
	"nclint/checker/internal/advice/variant"
	"nclint/checker/internal/solved"
	"nclint/internal/loops"
	"nclint/internal/wording"
	"nclint/schema"
)

// A state is the network after some steps.
type state struct {
	steps []Step
	// engine is nil for a state that was only estimated.
	engine     *solved.Network
	shortfalls []shortfall
	// unshaped are the flows that have left a shaper or their gates.
	unshaped []int
}

func (s *state) faults() (count int) {
	for _, short := range s.shortfalls {
		if short.isFault() {
			count++
		}
	}
	return count
}

// harms lists the shortfalls that an earlier state did not have. A cycle that
// is judged only once an overload is gone is not one of them.
func (s *state) harms(earlier *state) []shortfall {
	known := map[goalName]bool{anyCycle: earlier.faults() > 0}
	for _, short := range earlier.shortfalls {
		known[short.name] = true
	}
	return slices.DeleteFunc(slices.Clone(s.shortfalls), func(short shortfall) bool { return known[short.name] })
}

// isAsGoodAs is false for a state that is nil.
func (s *state) isAsGoodAs(other *state) bool {
	return s != nil && len(s.harms(other)) == 0 && len(s.shortfalls) <= len(other.shortfalls)
}

// notedSteps gives the steps, and warns of each that takes a flow out of its shaper, and of routes that close a loop.
func (s *state) notedSteps(before *schema.Network) []Step {
	steps := slices.Clone(s.steps)
	for k, step := range steps {
		if !step.Kind.MovesFlows() {
			continue
		}
		path := step.Changes[0].Path
		mayMove := func(i int) bool { return path[0] != "flows" || path[1] == before.Flows[i].Name }
		if at := slices.IndexFunc(s.unshaped, mayMove); at >= 0 {
			steps[k].Message += variant.UnshapedNote(before, s.unshaped[at])
		}
	}
	if loops.Closes(before, s.engine.Spec) {
		for k, step := range slices.Backward(steps) {
			if step.Kind == remedy.Route {
				steps[k].Message += wording.ClosesLoop
				break
			}
		}
	}
	return steps
}
