package rules

import (
	"fmt"

	"nclint/checker"
	"nclint/internal/tolerance"
	"nclint/schema"
)

func cqfSlot() checker.Rule {
	return checker.Rule{
		Name:     "cqf-slot",
		Summary:  "A cyclic queue may get more traffic than a slot can send.",
		Severity: checker.Error,
		Doc: `Flags a queue with cyclic queuing and forwarding (cqf) that may collect more in
one slot than it can send in the next. If the following port uses cqf too, the
last frame must also get there before the slot ends.

Frames that do not fit slip into later slots, so nclint has no bound for them or
for lower queues. The finding lists the budgets that cannot be checked until
this is mended, and other queues for which the same slot is too short.

Lengthen the slot, send smaller bursts, reroute a flow, or raise the port's
rate.`,
		Run: func(pass *checker.Pass) {
			for _, slot := range pass.OverfullSlots() {
				q := &pass.Network.Queues[slot.Queue]
				finding, name := queueFinding(pass.Network, slot.Queue)
				has := fmt.Sprintf("its slot of %s", q.Slot)
				if !tolerance.Within(q.Slot.Value, slot.Has) {
					has = fmt.Sprintf("the %s that its slot of %s leaves for getting to the next cyclic queue", q.Slot.Format(slot.Has), q.Slot)
				}
				// Of the queues that share a slot, the worst is the one that lacks the most time.
				finding.Span, finding.Measure = q.Slot.Span, 1+(slot.Needs-slot.Has)/q.Slot.Value
				finding.Message = fmt.Sprintf("%s may get %s in one slot; sending that takes %s, too long for %s", name, schema.FormatBits(slot.Load), q.Slot.Format(slot.Needs), has)
				finding.Help = "lengthen the slot, spread or reroute the flows, or raise the port's rate"
				_, finding.Related = heaviestFlows(pass, schema.FormatRate, pass.QueueDemands(slot.Queue))
				pass.Report(finding)
			}
		},
	}
}
