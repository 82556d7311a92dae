package advice

import "fmt"

// lengthenSlot gives a cyclic queue a longer slot, in which a burst weighs less.
func (s *planner) lengthenSlot(k int) remedy {
	q := &s.Spec.Queues[k]
	if q.Slot == nil {
		return remedy{}
	}
	return remedy{kind: Shaper, steps: len(factors), first: len(factors) / 2, step: func(step int) (proposal, bool) {
		return s.setting(fmt.Sprintf("the slot of queue %d of %s", q.Priority, s.Spec.Servers[q.Server].Name), q.Slot, q.Slot.Value*factors[step])
	}}
}
