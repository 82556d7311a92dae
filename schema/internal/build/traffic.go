package build

import (
	"fmt"
	"math/big"

	"nclint/internal/wording"
	"nclint/schema/internal/resolved"
	"nclint/schema/internal/source"
)

// A trafficCheck holds the period and the frames of a flow against each other and its way.
type trafficCheck struct {
	network *resolved.Network
	report  *source.Report
	// surcharge names what short frames pay more of, or is empty.
	surcharge string
}

func newTrafficCheck(network *resolved.Network, report *source.Report) trafficCheck {
	c := trafficCheck{network: network, report: report}
	switch {
	case network.Overhead().IsPositive():
		c.surcharge = "overhead"
	case network.MinFrame() > 0:
		c.surcharge = "padding"
	}
	return c
}

func (c trafficCheck) check(flow *resolved.Flow) {
	period := flow.Value.Get("period")
	if resolved.Time(period).IsZero() {
		c.report.Add(period.Span, "period must be above zero", "give the time between two sendings, as in period: 1ms")
	}
	shortest := flow.MinPacket()
	if shortest.Stated() && flow.MaxPacket().IsBelow(shortest) {
		c.report.Add(shortest.Node.Span,
			fmt.Sprintf("min_packet %s is above max_packet %s", shortest, flow.MaxPacket()),
			"lower min_packet or raise max_packet")
	}
	if period == nil && c.surcharge != "" {
		c.checkSurcharge(flow, shortest)
	}
	c.checkPace(flow, resolved.Time(period))
	c.checkArriveBy(flow, resolved.Time(period))
	if flow.Value.Get("max_packet") == nil {
		c.requireMaxPacket(flow)
	}
}

// checkPace requires room for the gap after the last frame too, or the source would fall ever further behind.
func (c trafficCheck) checkPace(flow *resolved.Flow, period resolved.Quantity) {
	pace := resolved.Time(flow.Value.Get("paced"))
	if !pace.IsPositive() || !period.IsPositive() {
		return
	}
	frames := flow.Value.Get("packets").IntOr(1)
	takes := new(big.Rat).Mul(pace.Amount.Exact(), big.NewRat(int64(frames), 1))
	if frames <= 1 || takes.Cmp(period.Amount.Exact()) <= 0 {
		return
	}
	help := "send fewer frames, or lower paced"
	if longest, _, ok := pace.Amount.Rewrite(period.Value/float64(frames), false); ok {
		help += " to " + longest.String()
	}
	c.report.Add(pace.Node.Span, fmt.Sprintf("%d frames that are paced %s apart do not fit a period of %s", frames, pace, period), help)
}

// checkArriveBy refuses a time in the period where it is not known when in that period the flow sends.
func (c trafficCheck) checkArriveBy(flow *resolved.Flow, period resolved.Quantity) {
	deadline := flow.Value.Get("budget").Field("arrive_by")
	if deadline == nil {
		return
	}
	name := wording.Quote(flow.Key)
	stated := flow.Value.Get("offset")
	offset := resolved.Time(stated)
	switch {
	case stated == nil:
		c.report.Add(deadline.KeySpan, fmt.Sprintf("arrive_by needs an offset, and flow %s has none", name),
			"give it a period and the offset at which it sends, or write delay for a time since sending")
	case c.network.Doc.Root.Get("clock") == nil:
		c.report.Add(deadline.KeySpan, "arrive_by needs a clock, and the spec has none",
			"add one at the top, as in clock: {precision: 1us}, or write delay for a time since sending")
	case offset.Stated() && period.IsPositive() && !offset.IsBelow(period):
		c.report.Add(stated.Span, fmt.Sprintf("flow %s has an arrive_by, so its offset must be below its period of %s", name, period),
			"both count from the start of the period in which it sends; take whole periods off both")
	}
}

// checkSurcharge is for a flow with a rate, which pays the more the shorter its frames are.
func (c trafficCheck) checkSurcharge(flow *resolved.Flow, shortest resolved.Quantity) {
	longest := flow.MaxPacket()
	switch {
	case !longest.IsPositive():
	case shortest.IsZero():
		c.report.Add(shortest.Node.Span, "min_packet must be above zero in a network with "+c.surcharge,
			"any number of empty frames would fit the flow's rate; give the smallest frame, as in min_packet: 64B")
	case !shortest.Stated():
		c.network.Unmodelled = append(c.network.Unmodelled, source.Problem{
			Span:    longest.Node.Span,
			Message: fmt.Sprintf("flow %s pays the %s as if all its frames were full-size; smaller frames would pay more", wording.Quote(flow.Key), c.surcharge),
			Help:    "state the size of its smallest frame too (min_packet), even if all its frames have one size",
		})
	}
}

func (c trafficCheck) requireMaxPacket(flow *resolved.Flow) {
	reason := c.needForMaxPacket(flow)
	if reason == "" {
		return
	}
	help := "add its largest frame, as in max_packet: 1500B"
	if flow.Value.Get("period") == nil {
		help += ", or 0 for a fluid"
	}
	c.report.Add(flow.KeySpan, fmt.Sprintf("flow %s needs max_packet because %s", wording.Quote(flow.Key), reason), help)
}

// needForMaxPacket says why a bound would be too low without the flow's
// largest frame, or is empty.
func (c trafficCheck) needForMaxPacket(flow *resolved.Flow) string {
	body := flow.Value
	switch {
	case body.Get("period") != nil && body.Get("burst") == nil && body.Get("arrival") == nil:
		return "it is periodic"
	case flow.MinPacket().IsPositive():
		return "it has a min_packet"
	case c.network.Topology != nil:
		return "links carry whole frames"
	case c.surcharge != "":
		return "the network adds " + c.surcharge + " to each frame"
	}
	for _, path := range flow.Paths {
		for _, j := range path.Servers {
			server := &c.network.Servers[j]
			switch {
			case server.LinkRate.Stated():
				return fmt.Sprintf("server %s has a link_rate", wording.Quote(server.Name))
			case server.Scheduler == resolved.Priority:
				return fmt.Sprintf("server %s schedules by priority", wording.Quote(server.Name))
			}
		}
	}
	return ""
}
