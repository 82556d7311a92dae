package simulation

import (
	"cmp"
	"fmt"
	"slices"
	"strconv"

	"nclint/checker"
	"nclint/cmd/nclint/internal/printable"
	"nclint/cmd/nclint/internal/terminal"
	"nclint/internal/destination"
	"nclint/internal/quantity"
	"nclint/internal/wording"
)

// isPolicer says that the case is about the burst that a policer needs.
func (c *Case) isPolicer() bool { return c.Target.Kind == checker.PolicerBurst }

// meterText lists the frames that come to the policer, up to the one that asks the most of it.
func (c *Case) meterText(style terminal.Style) string {
	const mostFrames = 12
	last := c.Last()
	policer := c.Target.Policer(c.network)
	released := map[int]float64{}
	var frames []*checker.Passage
	for k := range c.Run.Passages {
		p := &c.Run.Passages[k]
		if p.Flow != last.Flow {
			continue
		}
		if _, known := released[p.Frame]; !known {
			released[p.Frame] = p.Arrived
		}
		if destination.Leads(c.network, &c.network.Flows[p.Flow], p.Server, policer.Node) && c.received(p) <= c.received(last) {
			frames = append(frames, p)
		}
	}
	slices.SortStableFunc(frames, func(a, b *checker.Passage) int { return cmp.Compare(c.received(a), c.received(b)) })
	table := &terminal.Table{Columns: []terminal.Column{
		{Heading: "FRAME", Right: true}, {Heading: "BY"}, {Heading: "BYTES", Right: true},
		{Heading: "RELEASED", Right: true}, {Heading: "ARRIVES", Right: true}, {Heading: "TAKES", Right: true}, {},
	}}
	if skipped := len(frames) - mostFrames; skipped > 1 {
		table.Add("", "("+wording.Count(skipped, "earlier frame")+")")
		frames = frames[skipped:]
	}
	for _, p := range frames {
		mark := ""
		if slices.Contains(p.DroppedAt, policer.Node) {
			mark = "<- dropped"
		}
		bytes := (float64(p.Bits) - quantity.Value(c.network.Overhead)) / 8
		table.Add(strconv.Itoa(p.Frame), c.network.Servers[p.Server].Name, strconv.FormatFloat(bytes, 'f', -1, 64),
			Micros(released[p.Frame]), Micros(c.received(p)), Micros(c.received(p)-released[p.Frame]), mark)
	}
	does := "passes"
	if c.Exceeded {
		does = "drops"
	}
	opening := fmt.Sprintf("The policer at %s %s frame %d of %s, which needs a burst of %s.", c.Subject.Destination, does, last.Frame, c.Subject.Name, c.ReachedText())
	return printable.Lead(opening) + " Times are in us, and bytes are as it counts them.\n\n" + table.Render(style)
}
