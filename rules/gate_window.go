package rules

import (
	"fmt"

	"nclint/checker"
	"nclint/internal/quantity"
	"nclint/internal/wording"
	"nclint/schema"
)

func gateWindow() checker.Rule {
	return checker.Rule{
		Name:     "gate-window",
		Summary:  "A frame fits no window of its queue's gate.",
		Severity: checker.Error,
		Doc: `Flags a queue whose gate never stays open long enough to send its largest frame,
overhead included. If the gates have a guard_band, a window must be as long as
that.

Such a frame is never sent, and blocks all frames behind it in its queue. The
finding lists the budgets that cannot be checked until this is mended, and other
queues for which the same window is too short.

Widen a window, lower the flow's max_packet, or give the flow another priority.`,
		Run: func(pass *checker.Pass) {
			for _, unfit := range pass.UnfitFrames() {
				pass.Report(unfitFrame(pass, unfit))
			}
		},
	}
}

func unfitFrame(pass *checker.Pass, unfit checker.UnfitFrame) checker.Finding {
	q, flow := &pass.Network.Queues[unfit.Queue], &pass.Network.Flows[unfit.Flow]
	finding, name := queueFinding(pass.Network, unfit.Queue)
	finding.Span, finding.Measure = unfit.Span, unfit.Needs/max(unfit.Window, 1e-12)
	if unfit.Window == 0 {
		finding.Message = fmt.Sprintf("the gate of %s never opens, so %s is never sent", name, flow.Name)
		finding.Help = fmt.Sprintf("add %d to the `open` of an entry, or give %s another priority", q.Priority, flow.Name)
		finding.Related = []checker.Related{{Span: flow.Span, Message: flow.Name + " joins that queue"}}
		return finding
	}
	exactly := func(seconds float64) string {
		if seconds > 1 {
			return schema.FormatSeconds(seconds)
		}
		return wording.Picoseconds(int64(seconds*1e12 + 0.5))
	}
	if band := pass.Network.Servers[q.Server].Gates.GuardBand; band != nil && band.Value > 0 {
		finding.Message = fmt.Sprintf("no frame of %s can start in %s: its longest window of %s lies within the guard_band of %s", flow.Name, name, exactly(unfit.Window), band)
		finding.Help = "widen a window to more than the guard band"
		finding.Related = []checker.Related{{Span: band.Span, Message: "no frame starts this long before a gate closes"}}
		return finding
	}
	finding.Message = fmt.Sprintf("%s's frame of %s takes %s and fits no window of %s: the longest is %s", flow.Name, flow.MaxPacket, exactly(unfit.Needs), name, exactly(unfit.Window))
	finding.Help = "it is never sent, and holds up its queue; widen a window, or lower its max_packet"
	size := flow.Name + "'s longest frame"
	if padded := quantity.Padded(pass.Network, flow.MaxPacket); padded != flow.MaxPacket {
		finding.Help = "it is never sent, and holds up its queue; widen a window"
		size += ", which is padded to " + schema.FormatBits(padded.Value)
	}
	if overhead := pass.Network.Overhead; overhead != nil && overhead.Value > 0 {
		size += fmt.Sprintf(", to which the overhead adds %s", overhead)
	}
	finding.Related = []checker.Related{{Span: flow.MaxPacket.Span, Message: size}}
	return finding
}
