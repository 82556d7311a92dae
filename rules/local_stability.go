package rules

import (
	"fmt"
	"math"
	"slices"

	"nclint/checker"
	"nclint/internal/longterm"
	"nclint/schema"
)

func localStability() checker.Rule {
	return checker.Rule{
		Name:     "local-stability",
		Summary:  "A port or a queue cannot keep up with its flows.",
		Severity: checker.Error,
		Doc: `Flags a port or a queue that cannot keep up with its flows, or is not proved to:

- A port is overloaded if its flows together send more than its rate. Its queue
  then grows without end.
- A port is critical if they send exactly its rate. Its queue may then never
  empty.
- A queue's flows need all of the rate that the queue is sure to get, or more.
  That rate is its idle slope, its share of a round robin, or what higher queues
  leave. Outside a cycle, flows may need exactly their idle slope.
- A port on a bus needs all of the bus's time, or more: for its own frames, and
  for the turns that the other nodes may take between them.
- Background traffic, which has no limit, can starve a queue.
- A queue's flows need more time than its gate is open.
- A gate is open for long enough in total, but its windows are not proved to be
  enough. The end of a window may be too short for the next frame, and a frame
  that misses its window may push back all later ones.

The finding names the heaviest flows, and lists the budgets that cannot be
checked until this is mended. If one value is at fault for several ports, the
finding is about the worst and lists the others.

Raise the port's rate or the queue's share of it, or slow or reroute a flow.`,
		Run: func(pass *checker.Pass) {
			for j := range pass.Network.Servers {
				if load := pass.Load(j); load.Overloaded || load.Critical {
					pass.Report(saturation(pass, j, load))
				}
			}
			unfit := pass.UnfitFrames() // Rule gate-window has those.
			for k := range pass.Network.Queues {
				if finding, ok := queueSaturation(pass, k); ok && !slices.ContainsFunc(unfit, func(frame checker.UnfitFrame) bool { return frame.Queue == k }) {
					pass.Report(finding)
				}
			}
			for _, unproven := range pass.UnprovenQueues() {
				pass.Report(unprovenQueue(pass, unproven))
			}
		},
	}
}

func saturation(pass *checker.Pass, j int, load checker.Load) checker.Finding {
	if pass.Network.BusOf(j) != nil {
		finding := busLoad(pass, j, load, "is overloaded")
		finding.Goal = &checker.Goal{Target: checker.Target{Kind: checker.ServerBacklog, Index: j}}
		return finding
	}
	server := &pass.Network.Servers[j]
	rate := longterm.Rate(server)
	heaviest, related := heaviestFlows(pass, rate.Format, pass.Demands(j))
	message := fmt.Sprintf("%s is overloaded: its flows send %s, over its rate of %s", server.Name, rate.Format(load.Rate), rate)
	if load.Critical {
		message = fmt.Sprintf("%s is critical: its flows send exactly its rate of %s, so its queue may never empty", server.Name, rate)
	}
	return checker.Finding{
		Span: rate.Span, Entries: entries(schema.ServerEntry, j), Measure: load.Utilization, Related: related,
		Message: fmt.Sprintf("%s (heaviest: %s)", message, heaviest),
		Help:    fmt.Sprintf("raise the rate above %s, or slow or reroute a flow", rate.Format(load.Rate)),
		Goal:    &checker.Goal{Target: checker.Target{Kind: checker.ServerBacklog, Index: j}},
	}
}

func queueSaturation(pass *checker.Pass, k int) (_ checker.Finding, saturated bool) {
	load, q := pass.QueueLoad(k), &pass.Network.Queues[k]
	if !load.Overloaded && !load.Critical {
		return checker.Finding{}, false
	}
	server, whole := &pass.Network.Servers[q.Server], pass.Load(q.Server)
	finding, name := queueFinding(pass.Network, k)
	heaviest, related := heaviestFlows(pass, schema.FormatRate, pass.QueueDemands(k))
	finding.Span, finding.Measure, finding.Related = q.Span, load.Utilization, related
	rate, sends, how := longterm.Rate(server), schema.FormatRate(load.Rate), "over"
	if load.Critical {
		how = "all of"
	}
	switch background := server.Background; {
	case background != nil && load.Capacity == 0 && server.QueueFor(background.Priority) >= q.Priority:
		finding.Span, finding.Measure = background.MaxPacket.Span, math.Inf(1)
		finding.Message = fmt.Sprintf("%s can be starved by the background in queue %d, which has no limit", name, server.QueueFor(background.Priority))
		finding.Help = "give these flows a priority above the background's, or declare that traffic as flows"
		if q.Priority == 0 {
			finding.Help += "; a flow without a `priority` has 0"
		}
	case server.Gates != nil && q.IdleSlope != nil:
		finding.Span = q.IdleSlope.Span
		finding.Message = fmt.Sprintf("the flows of %s send %s, over the %s that its idle_slope of %s reserves", name, q.IdleSlope.Format(load.Rate), q.IdleSlope.Format(load.Capacity), q.IdleSlope)
		finding.Help = fmt.Sprintf("credit grows only while the gate is open, which is %s of the time; raise the idle_slope above %s",
			percent(load.Capacity/q.IdleSlope.Value), q.IdleSlope.Format(q.IdleSlope.Value*load.Utilization))
	case server.Gates != nil && isHeld(q, server):
		finding.Span = server.Gates.Span
		finding.Message = fmt.Sprintf("the flows of %s need %s of the port's time, and its gate and the holds leave it at most %s", name, percent(load.Rate/rate.Value), percent(load.Capacity/rate.Value))
		finding.Help = "widen its windows, shorten the entries with hold, or slow or reroute a flow"
	case server.Gates != nil:
		finding.Span = server.Gates.Span
		finding.Message = fmt.Sprintf("the flows of %s need %s of the port's time, and its gate is open for %s", name, percent(load.Rate/rate.Value), percent(load.Capacity/rate.Value))
		finding.Help = "widen its windows, or slow or reroute a flow"
	case q.IdleSlope != nil && load.Capacity == q.IdleSlope.Value:
		finding.Span = q.IdleSlope.Span
		finding.Message = fmt.Sprintf("the flows of %s send %s, %s its idle_slope of %s", name, q.IdleSlope.Format(load.Rate), how, q.IdleSlope)
		finding.Help = fmt.Sprintf("raise the idle_slope above %s: a shaper keeps to it however idle the link is", q.IdleSlope.Format(load.Rate))
	case whole.Overloaded || whole.Critical:
		return finding, false // The server's own finding says it all.
	case q.Quantum != nil || q.Weight > 0:
		finding.Message = fmt.Sprintf("the flows of %s send %s, %s the %s that its turns guarantee", name, sends, how, schema.FormatRate(load.Capacity))
		finding.Help = "give it a larger quantum or weight than now, or slow or reroute a flow"
	default:
		finding.Message = fmt.Sprintf("the flows of %s send %s, %s the %s that higher queues leave", name, sends, how, schema.FormatRate(load.Capacity))
		finding.Help = "raise the port's rate, lower the idle slopes above it, or slow or reroute a flow"
	}
	finding.Message += " (heaviest: " + heaviest + ")"
	return finding, true
}

// isHeld says that an entry of a server's gates keeps the frames of a queue off the wire.
func isHeld(q *schema.Queue, server *schema.Server) bool {
	return q.Preemptable && slices.ContainsFunc(server.Gates.Entries, func(entry schema.GateEntry) bool { return entry.Hold })
}

func unprovenQueue(pass *checker.Pass, unproven checker.UnprovenQueue) checker.Finding {
	q, load := &pass.Network.Queues[unproven.Queue], pass.QueueLoad(unproven.Queue)
	server := &pass.Network.Servers[q.Server]
	finding, name := queueFinding(pass.Network, unproven.Queue)
	finding.Span, finding.Measure = unproven.Span, load.Utilization
	share := func(rate float64) string { return percent(rate / longterm.Rate(server).Value) }
	needs := fmt.Sprintf("its flows need %s of the port's time, and its windows are sure to give %s", share(load.Rate), share(unproven.Sure))
	finding.Message = fmt.Sprintf("%s is not proved to keep up: %s", name, needs)
	switch {
	case unproven.Miss != "":
		finding.Message = unproven.Miss
		finding.Help = fmt.Sprintf("%s has no time to spare, so all later frames may be pushed back for ever: %s", name, needs)
	case q.IdleSlope != nil && load.Rate < unproven.Sure:
		finding.Span = q.IdleSlope.Span
		finding.Message = fmt.Sprintf("%s is not proved to keep up: its idle_slope reserves %s of the port's time, and its windows are sure to give %s", name, share(load.Capacity), share(unproven.Sure))
		finding.Help = "credit grows while a frame does not fit, here perhaps without limit; keep what the slope reserves between those of its flows and of its windows"
	case q.Preemptable:
		finding.Help = "the end of a window may be too short for the next frame, and other queues, holds and a frame that was cut may take from it too; widen a window, or shorten the frames of the preemptable queues"
	case pass.Network.Precision == nil:
		finding.Help = "the end of a window may be too short for the next frame, and other queues may use it too; widen a window or, if frames are sent in step with the gates, state the `clock` and their `offset`"
	default:
		finding.Help = "the end of a window may be too short for the next frame, and other queues may use it too; widen a window, and see that its flows state `offset` and `min_packet`"
	}
	_, finding.Related = heaviestFlows(pass, schema.FormatRate, pass.QueueDemands(unproven.Queue))
	return finding
}
