package advice

import (
	"errors"
	"maps"
	"slices"
	"sync"

	"nclint/checker/internal/engine"
	"nclint/schema"
)

// A remedy is one way to change the network, in steps from mild to drastic.
type remedy struct {
	kind Kind
	// first is the step that is likeliest to be just enough.
	steps, first int
	// step is false where there is no such change.
	step func(int) (proposal, bool)
	// harmless says that the change can only lower bounds, unless frames are timed by a clock.
	harmless bool
	// urgent puts it before all kinds: it mends what looks like a slip.
	urgent bool
	// lastResort puts it after all that cost nothing, as it comes close to hiding the finding.
	lastResort bool
	// likely puts it ahead where trials are scarce.
	likely bool
}

// factors are the steps by which rates are raised or lowered.
var factors = []float64{1.02, 1.05, 1.1, 1.2, 1.3, 1.4, 1.5, 1.75, 2, 2.5, 3, 4, 5, 7, 10}

// firstFew are the steps of a remedy that changes the first few of n things.
func firstFew(n int) []int {
	var counts []int
	for count := 1; count < n; count += (count + 1) / 2 {
		counts = append(counts, count)
	}
	if n > 0 {
		counts = append(counts, n)
	}
	return counts
}

// A planner lists remedies for the network of its Engine.
type planner struct {
	*engine.Engine
	editor *schema.Editor
	uses   map[schema.Span]*use
	// combines says that a change may be one of several, and need not be enough alone.
	combines bool
	// made are the changes that lead from the editor's text to the network.
	made  []schema.Change
	roads func() *roads
}

func newPlanner(e *engine.Engine, editor *schema.Editor, uses map[schema.Span]*use, combines bool) *planner {
	return &planner{e, editor, uses, combines, nil, sync.OnceValue(func() *roads { return roadsOf(e.Spec) })}
}

// on plans for another network of the same spec, which may use values that this one does not.
func (s *planner) on(other *engine.Engine, made []schema.Change) *planner {
	uses := usesOf(other.Spec)
	maps.Copy(uses, s.uses)
	there := newPlanner(other, s.editor, uses, s.combines)
	there.made = made
	return there
}

// engineAfter gives the network that the changed text would state.
func (s *planner) engineAfter(changes []schema.Change, quick bool) (*engine.Engine, error) {
	spec, err := s.editor.Network(s.Context(), changes)
	if err != nil {
		return nil, err
	}
	for i := range spec.Flows {
		if burstBelowPacket(&spec.Flows[i]) && !burstBelowPacket(&s.Spec.Flows[i]) {
			return nil, errors.New("a burst would fall below its packet")
		}
	}
	if len(spec.Unmodelled) > len(s.Spec.Unmodelled) {
		return nil, errors.New("the bounds would leave something out")
	}
	if outruns(s.Spec, spec) {
		return nil, errors.New("that is another network, and no fix for this one")
	}
	if escapesCheck(s.Spec, spec) {
		return nil, errors.New("a backlog would no longer be checked")
	}
	return s.For(spec, quick)
}

func burstBelowPacket(flow *schema.Flow) bool {
	return flow.MaxPacket != nil && slices.ContainsFunc(flow.Arrival, func(piece schema.TokenBucket) bool { return piece.Burst.Value < flow.MaxPacket.Value })
}
