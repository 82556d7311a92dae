package remedy

import (
	"fmt"
	"math"
	"slices"

	"nclint/checker/internal/advice/blame"
	"nclint/checker/internal/advice/variant"
	"nclint/checker/internal/engine"
	"nclint/checker/internal/gate"
	"nclint/internal/quantity"
	"nclint/schema"
)

// pace has a flow send the same data in smaller bursts. The data then waits at
// its source, and only paced can say so: a burst that is merely lowered hides it.
var pace = remedy{forShare: paceForShare, forQueue: paceForQueue}

func paceForShare(o *overrun, share blame.Share) []Option {
	i := share.Index
	switch {
	case share.Kind != blame.BurstShare:
		return nil
	case i == o.flow && o.target.Kind != engine.FlowBacklog:
		return nil // Its last frame would only wait elsewhere.
	case o.Spec.Flows[i].Period == nil:
		return []Option{paceBurst(o.network, i, share.Stated, o.fractionOf(share))}
	}
	alone := paceFrames(o.network, i)
	return []Option{alone, o.text.withSharers(alone)}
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
			options = append(options, paceFrames(q.network, i))
		} else {
			burst := flow.Arrival[q.Net.Flows[i].LongTerm].Burst
			options = append(options, paceBurst(q.network, i, burst, burstCutForQueue))
		}
	}
	return options
}

// paceFrames spreads the frames of a periodic flow over more and more of its period.
func paceFrames(n *network, i int) Option {
	flow := &n.Spec.Flows[i]
	gaps := slices.DeleteFunc(gapsFor(n, i), func(gap gate.Time) bool { return gap.Seconds() <= quantity.Value(flow.Paced) })
	return Option{Kind: Pace, Steps: len(gaps), guess: len(gaps) - 1, Propose: func(step int) (Proposal, bool) {
		return proposeGap(flow, gaps[step]), true
	}}
}

func proposeGap(flow *schema.Flow, gap gate.Time) Proposal {
	wait := schema.FormatSeconds(float64(flow.Packets-1) * gap.Seconds())
	return Proposal{
		Changes: []schema.Change{ownField(flow, "paced", exactly(gap))},
		Message: fmt.Sprintf("pace %s: send its frames %s apart (the last waits %s)", flow.Name, exactly(gap), wait),
	}
}

// spreads are the parts of its room that a flow's frames are spread over.
var spreads = []float64{0.05, 0.1, 0.2, 0.35, 0.5, 0.65, 0.8, 0.9, 1}

// gapsFor lists, from the shortest, times between a periodic flow's frames that
// fit its period, and with which the wait alone does not use up its budgets.
func gapsFor(n *network, i int) (gaps []gate.Time) {
	flow := &n.Spec.Flows[i]
	if flow.Packets <= 1 {
		return nil
	}
	frames := float64(flow.Packets)
	room := min(flow.Period.Value/frames, deadlineOf(n.Spec, i)/frames)
	if jitter := flow.Budget.Jitter; jitter != nil {
		room = min(room, jitter.Value/frames)
	}
	for _, spread := range spreads {
		if gap := threeDigitsDown(gate.Down(room * spread)); gap > 0 {
			gaps = append(gaps, gap)
		}
	}
	return slices.Compact(gaps)
}

// paceBurst takes about a fraction off a token bucket's burst, or all but one
// packet. No bound counts the wait that follows, so it is not for a flow that minds.
func paceBurst(n *network, i int, burst *schema.Quantity, fraction float64) Option {
	if variant.MindsDelay(n.Spec, i) {
		return Option{}
	}
	flow := &n.Spec.Flows[i]
	packet := quantity.Value(flow.MaxPacket)
	values := lowerValues(n, burst, fraction, packet)
	return Option{Kind: Pace, Steps: len(values), Harmless: true, Propose: func(step int) (p Proposal, ok bool) {
		roundUp := values[step] == packet // Or the packet would not fit.
		if !n.text.set(&p, burst, values[step], roundUp) {
			return p, false
		}
		wait := (burst.Value - p.after(burst).value) / flow.Arrival[n.Net.Flows[i].LongTerm].Rate.Value
		p.Message = fmt.Sprintf("pace %s: lower its burst to %s at the same rate (its data may wait %s at the source)%s",
			flow.Name, p.after(burst).text, schema.FormatSeconds(wait), n.text.sharedNote(burst.Span))
		return p, !math.IsInf(wait, 1)
	}}
}
