package remedy

// lowerReserve lowers an idle slope that reserves more than the windows are sure to give.
var lowerReserve = remedy{forQueue: func(failing *failingQueue) []Option {
	slope := failing.Spec.Queues[failing.queue].IdleSlope
	q := failing.StatedQueue(failing.queue)
	g := q.Gate
	if g == nil || slope == nil || g.Sure <= q.Rate || g.Sure >= q.Capacity {
		return nil
	}
	return []Option{{Kind: Shaper, Urgent: true, Steps: 1, Propose: func(int) (Proposal, bool) {
		return failing.text.propose(describeField(failing.Spec, failing.queue, "idle_slope"), slope, slope.Value*g.Sure/q.Capacity)
	}}}
}}
