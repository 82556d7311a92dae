package train

import (
	"math"

	"nclint/checker/internal/gate"
	"nclint/checker/internal/piecewise"
)

// A shaper is what a queue with a credit needs besides. From a time at which it
// was empty with no credit, it has earned I for as long as its gate was open, and
// spent what it has sent. So a frame has started once that is more than the
// work ahead of it and the greatest credit.
type shaper struct {
	slope float64
	// credit is the greatest, and unclosed the greatest that is reached without the gate closing.
	credit, unclosed float64
	// tail is the time of a frame, if that can be interrupted. Its credit then grows until it ends.
	tail float64
	// backlog is the most, with the rivals', that is sent before a frame while the credit stays above 0.
	backlog, size gate.Time
	// In the long run it sends at reserved, after lag at most.
	reserved, lag float64
	// windows is nil unless its gate closes or it is held.
	windows *gate.Windows
}

// creditOf is the greatest credit of queue k of a server.
func (s *solver) creditOf(j int32, k int) float64 {
	credit := s.start.Value(s.start.Queue(j, k).Credit.Node)
	if found := s.ports[j].credits; found != nil {
		credit = min(credit, found[k])
	}
	return credit
}

func (s *solver) addShaper(v *service, j int32, k int) {
	onWire := s.sizesOf(v.hops, bits)
	credit, work := v.greatestCredit(onWire)
	s.ports[j].credits[k] = min(credit, s.creditOf(j, k))
	c := &shaper{slope: v.queue.Credit.Slope, credit: credit}
	if v.interruptible() {
		c.tail = onWire.most / v.rate
	} else {
		c.credit = s.creditOf(j, k)
	}
	c.reserved = c.slope
	c.unclosed = c.credit
	if v.devices != nil {
		c.windows = v.queue.Gate.Windows
		c.reserved *= float64(c.windows.Open()) / float64(c.windows.Cycle)
		c.lag = c.windows.Lag().Seconds() + c.tail*(c.slope/c.reserved-1)
	}
	if v.devices != nil && finite(work) {
		c.unclosed, _ = v.unclosed.greatestCredit(onWire)
		c.backlog = v.timeOf(work + v.respond(request{work, onWire.most}).others)
		c.size = v.timeOf(onWire.most)
	}
	v.shaper = c
	v.speed = c.slope
}

// greatestCredit also gives the most that the queue sends before a frame while it has some.
//
// Since it last had none, and no higher queue had anything to send, the queue has sent as
// if it were not shaped. A frame that starts after some work thus finds what was
// earned in the wait behind that work, less that work. It never finds less than none.
func (v *service) greatestCredit(onWire sizes) (credit, work float64) {
	const mostTries, partsOfFrame, partsOfWork = 48, 4, 8
	slope := v.queue.Credit.Slope
	credit = slope * v.respond(request{0, onWire.most}).open
	from := onWire.least
	for range mostTries {
		to := max(onWire.whole(from+max(onWire.most/partsOfFrame, from/partsOfWork)), from)
		// No work from one amount to the other finds more than the first, if its wait is shorter only by the wire.
		found := slope*(v.respond(request{to, onWire.most}).open-(to-from)/v.rate) - from
		if found >= -sameSize*from {
			credit = max(credit, found)
			work = to
		} else if to-work >= onWire.most {
			// No frame can leap over so much.
			return credit, work
		}
		from = to + onWire.grain
	}
	return math.Inf(1), math.Inf(1)
}

// paying is the open time until a frame starts with some credit or, if it has a tail, until it ends.
func (c *shaper) paying(ahead, credit float64) float64 {
	open := (ahead+credit)/c.slope + c.tail
	if open < longestWait {
		return open
	}
	return math.Inf(1)
}

func (c *shaper) wait(ahead float64) float64 {
	open := c.paying(ahead, c.credit)
	if c.windows == nil || !finite(open) {
		return open - c.tail
	}
	return c.windows.LongestWith(gate.Up(open)).Seconds() - c.tail
}

// startOfOld is how long after a visit's frame joins another can start, which has some work
// behind it, if its busy period is older than some age. A queue that gets no more than it
// needs may never be empty, and yet it has been paid for all but the excess over its rate.
func (c *shaper) startOfOld(ahead piecewise.Line, behind, age float64) float64 {
	// sameRate is the rounding of rates, whose exact values the contract has compared.
	const sameRate = 1 + 1e-13
	return (ahead.Excess(c.reserved, age, sameRate)-behind+c.credit)/c.reserved + c.lag
}

// startBy needs the credit that a closing gate can add only if the queue has had some ever since.
func (c *shaper) startBy(from, ahead float64, devices []device) float64 {
	open := c.paying(ahead, c.credit)
	if c.windows == nil || !finite(open) {
		return from + open - c.tail
	}
	latest := c.windows.AfterOpen(gate.Up(from), gate.Up(open))
	if c.unclosed >= c.credit || latest == gate.Forever {
		return latest.Seconds() - c.tail
	}
	tail := gate.Down(c.tail)
	usual := c.windows.AfterOpen(gate.Up(from), gate.Up(c.paying(ahead, c.unclosed))) - tail
	start := usual
	for _, d := range devices {
		start = max(start, d.caughtUp(usual, c.backlog, c.size))
	}
	return min(latest-tail, start).Seconds()
}
