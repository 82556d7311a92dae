package remedy

// lengthenSlot gives a cyclic queue a longer slot, in which a burst weighs less.
var lengthenSlot = remedy{forQueue: func(q *failingQueue) []Option {
	slot := q.Spec.Queues[q.queue].Slot
	if slot == nil {
		return nil
	}
	return []Option{{Kind: Shaper, Urgent: true, Steps: len(factors), guess: len(factors) / 2, Propose: func(step int) (Proposal, bool) {
		return q.text.propose(describeField(q.Spec, q.queue, "slot"), slot, slot.Value*factors[step])
	}}}
}}
