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
	if share.Kind != blame.BurstShare || o.includesSource(i) {
		return nil
	}
	// Where its text is shared, the change paces other flows too.
	alsoHides := func(shares func(other *schema.Flow) bool) bool {
		for k := range o.Spec.Flows {
			if o.includesSource(k) && shares(&o.Spec.Flows[k]) {
				return true
			}
		}
		return false
	}
	if o.Spec.Flows[i].Period == nil {
		hasBurst := func(piece schema.TokenBucket) bool { return piece.Burst.Span == share.Stated.Span }
		if alsoHides(func(other *schema.Flow) bool { return slices.ContainsFunc(other.Arrival, hasBurst) }) {
			return nil
		}
		return []Option{paceBurst(o.network, i, share.Stated, o.fractionOf(share))}
	}
	alone := paceFrames(o.network, i)
	// A delay counts the wait of a periodic flow, so only a backlog can be hidden.
	isBacklog := !o.target.OfFlow() || o.target.Kind == engine.FlowBacklog
	if isBacklog && alsoHides(func(other *schema.Flow) bool { return other.Packets > 1 }) {
		return []Option{alone}
	}
	return []Option{alone, o.text.withSharers(alone)}
}

// includesSource says that the budget is a flow's own, or one for the node that
// sends it. To pace that flow would only have the same data wait beside the queue.
func (o *overrun) includesSource(i int) bool {
	if o.target.OfFlow() {
		return i == o.flow
	}
	first := o.Spec.Servers[o.Spec.Flows[i].Paths[0].Servers[0]].Port
	return first != nil && slices.ContainsFunc(o.servers, func(j int) bool { return o.Spec.Servers[j].Port.From == first.From })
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
