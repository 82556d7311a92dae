package advice

import (
	"fmt"
	"math"
	"strconv"

	"nclint/checker/internal/gate"
	"nclint/internal/wording"
	"nclint/schema"
)

// paceFrames spreads the frames of a periodic flow over its period.
func (s *planner) paceFrames(i int) remedy {
	const mostSteps = 12
	flow := &s.Spec.Flows[i]
	if flow.Period == nil {
		return remedy{}
	}
	var divisors []int
	for d := 2; d < flow.Packets && d <= 1000 && len(divisors) < mostSteps; d++ {
		if flow.Packets%d == 0 {
			divisors = append(divisors, d)
		}
	}
	if flow.Packets > 1 {
		divisors = append(divisors, flow.Packets)
	}
	return remedy{kind: Pace, steps: len(divisors), first: len(divisors) - 1, step: func(step int) (p proposal, ok bool) {
		// Rounded down, the period carries no less data than before.
		frames, period := flow.Packets/divisors[step], gate.Nearest(flow.Period.Value)/gate.Time(divisors[step])/nanosecond*nanosecond
		if period == 0 {
			return p, false
		}
		p.changes = []schema.Change{s.ofFlow(i, "packets", strconv.Itoa(frames)), s.ofFlow(i, "period", exactly(period))}
		if flow.Offset != nil && gate.Nearest(flow.Offset.Value) >= period {
			p.changes = append(p.changes, s.ofFlow(i, "offset", exactly(gate.Nearest(flow.Offset.Value)%period)))
		}
		p.message = fmt.Sprintf("pace %s: send %s every %s%s", flow.Name, wording.Count(frames, "frame"), exactly(period), s.pacingNote(i, flow.Period.Value-period.Seconds()))
		return p, true
	}}
}

// paceBurst takes about a fraction off a token bucket's burst, or all but one packet.
func (s *planner) paceBurst(i int, burst *schema.Quantity, fraction float64) remedy {
	flow := &s.Spec.Flows[i]
	packet := 0.0
	if flow.MaxPacket != nil {
		packet = flow.MaxPacket.Value
	}
	values := s.lowerValues(burst, fraction, packet)
	return remedy{kind: Pace, steps: len(values), harmless: true, step: func(step int) (p proposal, ok bool) {
		if ok = s.set(&p, burst, values[step], values[step] == packet); ok {
			wait := (burst.Value - values[step]) / s.Net.Flows[i].Rate()
			p.message = fmt.Sprintf("pace %s: lower its burst to %s at the same rate%s%s", flow.Name, p.after(burst).text, s.sharedNote(burst.Span), s.pacingNote(i, wait))
		}
		return p, ok
	}}
}

// paceAll is for flows that fill a queue or a slot.
func (s *planner) paceAll(flows []int) (remedies []remedy) {
	for _, i := range s.few(flows) {
		if flow := &s.Spec.Flows[i]; flow.Period != nil {
			remedies = append(remedies, s.paceFrames(i))
		} else {
			remedies = append(remedies, s.paceBurst(i, flow.Arrival[s.Net.Flows[i].LongTerm].Burst, 0.25))
		}
	}
	return remedies
}

// pacingNote warns where a budget may have been meant for the whole burst.
func (s *planner) pacingNote(i int, wait float64) string {
	if math.IsInf(s.patience(i), 1) {
		return ""
	}
	return " (its data may then wait " + schema.FormatSeconds(wait) + " at the source, which its budget does not count)"
}
