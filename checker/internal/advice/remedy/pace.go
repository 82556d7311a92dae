package remedy

import (
	"fmt"
	"math"
	"strconv"

	"nclint/checker/internal/advice/blame"
	"nclint/checker/internal/engine"
	"nclint/checker/internal/gate"
	"nclint/internal/wording"
	"nclint/schema"
)

// pace has a flow send the same data in smaller bursts.
var pace = remedy{forShare: paceForShare, forQueue: paceForQueue}

func paceForShare(o *overrun, share blame.Share) (options []Option) {
	if share.Kind != blame.BurstShare {
		return nil
	}
	i := share.Index
	if o.Spec.Flows[i].Period == nil {
		options = []Option{paceBurst(o.network, i, share.Stated, o.fractionOf(share))}
	} else {
		alone := paceFrames(o.Spec, i)
		options = []Option{alone, o.text.withSharers(alone)}
	}
	for k := range options {
		// Pacing a flow for its own sake only moves its wait to the source.
		options[k].LastResort = i == o.flow && o.target.Kind != engine.FlowBacklog
	}
	return options
}

// burstCutForQueue is the fraction to take off a burst where no bound says how much is needed.
const burstCutForQueue = 0.25

// paceForQueue is for flows whose bursts fill a queue or a slot. It cannot help if their rates do.
func paceForQueue(q *failingQueue) (options []Option) {
	if blame.IsFull(q.load) {
		return nil
	}
	for _, i := range firstOf(flowsOfDemands(q.demands), q.breadth()) {
		flow := &q.Spec.Flows[i]
		if flow.Period != nil {
			options = append(options, paceFrames(q.Spec, i))
		} else {
			burst := flow.Arrival[q.Net.Flows[i].LongTerm].Burst
			options = append(options, paceBurst(q.network, i, burst, burstCutForQueue))
		}
	}
	return options
}

// paceFrames spreads the frames of a periodic flow over its period.
func paceFrames(spec *schema.Network, i int) Option {
	flow := &spec.Flows[i]
	divisors := divisorsOf(flow.Packets)
	return Option{Kind: Pace, Steps: len(divisors), guess: len(divisors) - 1, Propose: func(step int) (p Proposal, ok bool) {
		frames := flow.Packets / divisors[step]
		// Rounded down, the period carries no less data than before.
		period := gate.Nearest(flow.Period.Value) / gate.Time(divisors[step]) / nanosecond * nanosecond
		if period == 0 {
			return p, false
		}
		p.add(ownField(flow, "packets", strconv.Itoa(frames)))
		p.add(ownField(flow, "period", exactly(period)))
		if flow.Offset != nil && gate.Nearest(flow.Offset.Value) >= period {
			p.add(ownField(flow, "offset", exactly(gate.Nearest(flow.Offset.Value)%period)))
		}
		note := pacingNote(spec, i, flow.Period.Value-period.Seconds())
		p.Message = fmt.Sprintf("pace %s: send %s every %s%s", flow.Name, wording.Count(frames, "frame"), exactly(period), note)
		return p, true
	}}
}

// divisorsOf lists the first few divisors of a count of frames that are above 1, and the count itself.
func divisorsOf(frames int) (divisors []int) {
	const mostDivisors, largestTried = 12, 1000
	for d := 2; d < frames && d <= largestTried && len(divisors) < mostDivisors; d++ {
		if frames%d == 0 {
			divisors = append(divisors, d)
		}
	}
	if frames > 1 {
		divisors = append(divisors, frames)
	}
	return divisors
}

// paceBurst takes about a fraction off a token bucket's burst, or all but one packet.
func paceBurst(n *network, i int, burst *schema.Quantity, fraction float64) Option {
	flow := &n.Spec.Flows[i]
	packet := 0.0
	if flow.MaxPacket != nil {
		packet = flow.MaxPacket.Value
	}
	values := lowerValues(n, burst, fraction, packet)
	return Option{Kind: Pace, Steps: len(values), Harmless: true, Propose: func(step int) (p Proposal, ok bool) {
		roundUp := values[step] == packet // Or the packet would not fit.
		if !n.text.set(&p, burst, values[step], roundUp) {
			return p, false
		}
		wait := (burst.Value - values[step]) / n.Net.Flows[i].Rate()
		notes := n.text.sharedNote(burst.Span) + pacingNote(n.Spec, i, wait)
		p.Message = fmt.Sprintf("pace %s: lower its burst to %s at the same rate%s", flow.Name, p.after(burst).text, notes)
		return p, true
	}}
}

// pacingNote warns where a budget may have been meant for the whole burst.
func pacingNote(spec *schema.Network, i int, wait float64) string {
	if math.IsInf(deadlineOf(spec, i), 1) {
		return ""
	}
	return " (its data may then wait " + schema.FormatSeconds(wait) + " at the source, which its budget does not count)"
}
