package diff

import (
	"cmp"
	"fmt"
	"math"
	"slices"

	"nclint/cmd/nclint/internal/printable"
	"nclint/internal/quantity"
	"nclint/internal/tolerance"
	"nclint/internal/wording"
	"nclint/schema"
)

// A delay counts from when a source sends. So it falls if the source sends less
// at once, or at another time, although the same data arrives no sooner. This file finds such gains.

// A sending is what a flow hands over at once, and the rate at which it goes on.
type sending struct{ bits, rate float64 }

func sendingOf(flow *schema.Flow) sending {
	if flow.Period != nil {
		bits := float64(flow.Packets) * quantity.Value(flow.MaxPacket)
		return sending{bits, bits / flow.Period.Value}
	}
	least := sending{math.Inf(1), math.Inf(1)}
	for _, bucket := range flow.Arrival {
		least.bits = min(least.bits, max(bucket.Burst.Value, quantity.Value(flow.MaxPacket)))
		least.rate = min(least.rate, bucket.Rate.Value)
	}
	return least
}

// timeToSend is how long a flow takes to hand over some bits.
func timeToSend(flow *schema.Flow, bits float64) (seconds float64) {
	if flow.Period != nil {
		periods := math.Ceil(bits / sendingOf(flow).bits * (1 - tolerance.Relative))
		return max(periods-1, 0) * flow.Period.Value
	}
	for _, bucket := range flow.Arrival {
		if rest := bits - max(bucket.Burst.Value, quantity.Value(flow.MaxPacket)); rest > 0 {
			seconds = max(seconds, rest/bucket.Rate.Value)
		}
	}
	return seconds
}

// heldBack says in a clause how a flow may now keep data at its source, or is empty.
func heldBack(was, is *schema.Flow) string {
	before := sendingOf(was)
	after := sendingOf(is)
	switch {
	case !tolerance.Within(before.bits, after.bits):
		return fmt.Sprintf("sends %s at once, not %s, so the same data would wait up to %s at its source",
			schema.FormatBits(after.bits), schema.FormatBits(before.bits), schema.FormatSeconds(timeToSend(is, before.bits)))
	case !tolerance.Within(before.rate, after.rate):
		return fmt.Sprintf("sends %s, not %s, so the same data would pile up at its source", schema.FormatRate(after.rate), schema.FormatRate(before.rate))
	case is.Offset == nil:
		return ""
	case was.Offset == nil:
		return fmt.Sprintf("sends only at offset %s, so data that is ready at another time would wait at its source", is.Offset)
	case was.Offset.Value != is.Offset.Value:
		return fmt.Sprintf("sends at offset %s, not %s, so data that is ready as before would wait at its source", is.Offset, was.Offset)
	default:
		return ""
	}
}

// markHeldBack gives each fall of a flow's delay or jitter the reason to doubt it, if there is one.
func (d *Diff) markHeldBack() {
	flows := map[string][2]*schema.Flow{}
	for was, is := range pairs(d.old.Network.Flows, d.new.Network.Flows, func(flow schema.Flow) string { return flow.Name }) {
		flows[cmp.Or(is, was).Name] = [2]*schema.Flow{was, is}
	}
	for k := range d.changes {
		c := &d.changes[k]
		if c.Kind != schema.FlowEntry || !c.IsTime || c.status() != "fell" {
			continue
		}
		was := *flows[c.Name][0]
		is := flows[c.Name][1]
		if c.Quantity == "arrival" {
			was.Offset = is.Offset // That counts the wait for the offset.
		}
		c.heldBack = heldBack(&was, is)
	}
}

// doubts has a sentence for each of the first few flows whose gain may be none.
func (d *Diff) doubts(quote func(string) string) []string {
	const mostFlows = 5
	var lines []string
	seen := map[string]bool{}
	for _, c := range d.changes {
		if c.heldBack != "" && !seen[c.Name] {
			seen[c.Name] = true
			lines = append(lines, fmt.Sprintf("Perhaps no gain: %s %s, which no bound counts.", quote(c.Name), printable.Text(c.heldBack)))
		}
	}
	if rest := len(lines) - mostFlows; rest > 1 {
		lines = append(slices.Clip(lines[:mostFlows]), fmt.Sprintf("The same holds for %s.", wording.Count(rest, "more flow")))
	}
	return lines
}
