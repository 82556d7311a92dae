package simulation

import (
	"cmp"
	"fmt"
	"math"
	"slices"
	"strconv"
	"strings"

	"nclint/checker"
	"nclint/cmd/nclint/internal/bounds"
	"nclint/cmd/nclint/internal/printable"
	"nclint/cmd/nclint/internal/terminal"
	"nclint/internal/wording"
)

// How says in a sentence and a table how the Run gets to what it reached.
func (c *Case) How(style terminal.Style) string {
	if c.isPolicer() {
		return c.meterText(style)
	}
	if !c.Subject.IsTime {
		return c.backlogText(style)
	}
	table := &terminal.Table{Columns: []terminal.Column{{Heading: "AT"}, {Heading: "FOR", Right: true}, {Heading: "THE FRAME"}}}
	story := c.Story()
	for _, stop := range story {
		name := c.network.Servers[stop.Server].Name
		for _, step := range stop.Steps {
			table.Add(name, Duration(step.Seconds), step.Text)
			name = ""
		}
	}
	text := printable.Lead(c.Opening()) + "\n\n" + table.Render(style)
	if slices.ContainsFunc(story, Stop.alternates) {
		text += "\nThe lines of a port are totals, not a timeline: the frame goes back and forth between these waits.\n"
	}
	if remarks := c.Remarks(); len(remarks) > 0 {
		text += "\n" + printable.Text(strings.Join(remarks, " ")) + "\n"
	}
	return text
}

// Opening is a sentence on the frame that has the delay.
func (c *Case) Opening() string {
	first := &c.Run.Passages[c.Run.Way[0]]
	text := fmt.Sprintf("Frame %d of %s is released at %s us", first.Frame, c.Sender(first), Micros(first.Arrived-first.Waited))
	if c.Stuck() {
		return text + ", and never arrives."
	}
	delay := c.delayIn(c.Run)
	text += fmt.Sprintf(", and takes %s us", Micros(delay))
	if to := c.Destination(); to != "" {
		text += " to " + to
	}
	if c.isArrival() {
		text += fmt.Sprintf("; by the clock there, it arrives %s us into its period", Micros(c.Reached))
	}
	if c.Quickest != nil {
		text += fmt.Sprintf("; in another run, a frame takes %s us", Micros(c.delayIn(c.Quickest)))
	}
	return text + "."
}

func (c *Case) delayIn(run *checker.Run) float64 {
	// A jitter's two frames have the same way after their last port.
	last := &run.Passages[run.Way[len(run.Way)-1]]
	first := &run.Passages[run.Way[0]]
	delay := first.Waited + last.Ended - first.Arrived
	for _, step := range c.onward(c.Last()) {
		delay += step.Seconds
	}
	return delay
}

// backlogText lists whose frames are there when the backlog is greatest.
func (c *Case) backlogText(style terminal.Style) string {
	const mostFlows = 15
	last := c.Last()
	var flows []int
	frames, bits := map[int]int{}, map[int]int64{}
	for k := range c.Run.Passages {
		if p := &c.Run.Passages[k]; p.Server == last.Server && p.Arrived <= last.Arrived && p.Ended > last.Arrived && c.counts(p) {
			if frames[p.Flow] == 0 {
				flows = append(flows, p.Flow)
			}
			frames[p.Flow], bits[p.Flow] = frames[p.Flow]+1, bits[p.Flow]+p.Bits
		}
	}
	slices.SortStableFunc(flows, func(a, b int) int { return int(bits[b] - bits[a]) })
	table := &terminal.Table{Columns: []terminal.Column{{Heading: "FLOW"}, {Heading: "FRAMES", Right: true}, {Heading: "SIZE", Right: true}}}
	size := func(i int) bounds.Amount { return bounds.Size(float64(bits[i]), nil) }
	shown := flows[:min(len(flows), mostFlows)]
	sizes := bounds.ColumnOf(shown, size)
	for _, i := range shown {
		table.Add(c.network.Flows[i].Name, strconv.Itoa(frames[i]), sizes.Text(size(i)))
	}
	if len(flows) > mostFlows {
		table.Add(fmt.Sprintf("and %d more", len(flows)-mostFlows))
	}
	return fmt.Sprintf("At %s us, %s holds these frames.\n\n%s", Micros(last.Arrived), printable.Text(c.network.Servers[last.Server].Name), table.Render(style))
}

// counts says whether a frame at the right server is part of the backlog.
func (c *Case) counts(p *checker.Passage) bool {
	switch c.Target.Kind {
	case checker.FlowBacklog:
		return p.Flow == c.Target.Index
	case checker.GroupBacklog:
		return slices.Contains(c.network.Groups[c.Target.Index].Flows, p.Flow)
	case checker.QueueBacklog:
		return p.Flow >= 0 && c.queueOf(p) == c.queueOf(c.Last())
	default:
		return p.Flow >= 0
	}
}

// schedule lists the frames at each port of the way, in the order in which they are sent.
func (c *Case) schedule(style terminal.Style) string {
	const mostAtPort, mostBefore = 40, 4
	table := &terminal.Table{Columns: []terminal.Column{
		{Heading: "AT"}, {Heading: "FLOW"}, {Heading: "FRAME", Right: true}, {Heading: "QUEUE", Right: true}, {Heading: "BYTES", Right: true},
		{Heading: "ARRIVES", Right: true}, {Heading: "STARTS", Right: true}, {Heading: "ENDS", Right: true}, {},
	}}
	shown := 0
	for _, at := range c.Run.Way {
		own := &c.Run.Passages[at]
		name, frames := c.network.Servers[own.Server].Name, c.sentUpTo(own)
		gone := slices.IndexFunc(frames, func(p *checker.Passage) bool { return p.Ended > own.Arrived })
		if skipped := max(len(frames)-mostAtPort, gone-mostBefore); skipped > 1 {
			table.Add(name, "("+wording.Count(skipped, "earlier frame")+")")
			name, frames = "", frames[skipped:]
		}
		for _, p := range frames {
			mark := ""
			if p == own {
				mark = "<- this frame"
			} else if p.Server != own.Server {
				mark = "sent by " + c.network.Servers[p.Server].Name
			}
			table.Add(name, c.Sender(p), strconv.Itoa(p.Frame), strconv.Itoa(c.queueOf(p)), strconv.FormatFloat(float64(p.Bits)/8, 'f', -1, 64),
				Micros(p.Arrived), Micros(p.Started), Micros(p.Ended), mark)
			name = ""
		}
		shown += len(frames)
	}
	text := "The frames on its way. Times are in us, and bytes include the overhead.\n\n" + table.Render(style)
	if all := len(c.Run.Passages); shown < all {
		text += fmt.Sprintf("\nThese are %d of the run's %d rows; --format json has all.\n", shown, all)
	}
	return text
}

// sentUpTo lists the frames that start on a port's wire before one has left, or that it never starts if that never leaves.
func (c *Case) sentUpTo(own *checker.Passage) (frames []*checker.Passage) {
	for k := range c.Run.Passages {
		if p := &c.Run.Passages[k]; c.sharesWire(p, own) && (p.Started < own.Ended || math.IsInf(own.Ended, 1)) {
			frames = append(frames, p)
		}
	}
	slices.SortStableFunc(frames, func(a, b *checker.Passage) int { return cmp.Compare(a.Started, b.Started) })
	return frames
}
