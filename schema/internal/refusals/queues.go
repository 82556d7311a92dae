package refusals

import (
	"fmt"
	"slices"

	"nclint/schema/internal/resolved"
	"nclint/schema/internal/source"
)

// A Checker reports what is refused in one network, whose flows are all there.
type Checker struct {
	network *resolved.Network
	report  *source.Report
	// frames is nil until a port asks, as few do.
	frames []frameSizes
}

// frameSizes are a flow's, in bits, and 0 where it states none.
type frameSizes struct{ shortest, longest float64 }

// NewChecker gives a Checker that adds to a report.
func NewChecker(network *resolved.Network, report *source.Report) *Checker {
	return &Checker{network: network, report: report}
}

// framesOf reads the sizes once, and not at each port of a flow.
func (c *Checker) framesOf(flow int) frameSizes {
	if c.frames == nil {
		c.frames = make([]frameSizes, len(c.network.Flows))
		for i := range c.frames {
			stated := &c.network.Flows[i]
			c.frames[i] = frameSizes{shortest: stated.MinPacket().Value, longest: stated.MaxPacket().Value}
		}
	}
	return c.frames[flow]
}

// Queue checks the settings of one queue alone.
func (c *Checker) Queue(q *resolved.Queue) {
	stated := resolved.Mechanisms(q.Settings)
	for _, mix := range clashes {
		if slices.Contains(stated, mix.first) && slices.Contains(stated, mix.second) {
			c.report.Add(q.KeySpan(mix.second), fmt.Sprintf("%s cannot be given with %s", mix.second, mix.first), mix.help)
		}
	}
	for _, setting := range mustBePositive {
		value := resolved.Measure(q.Settings.Get(setting.key), setting.dimension)
		if value.IsZero() {
			c.report.Add(value.Node.Span, setting.key+" must be above zero", "the queue would never send; give its real value, or remove the field")
		}
	}
	if q.Settings.Get("cqf") != nil && c.network.Doc.Root.Get("clock") == nil {
		c.report.Add(q.KeySpan("cqf"), "cqf needs a clock", "say at the top how well the nodes agree on the time, as in clock: {precision: 1us}")
	}
}

// Neighbours checks two adjacent queues of one round.
func (c *Checker) Neighbours(above, below *resolved.Queue) {
	refuse := func(difference, help string) {
		c.report.Add(below.Settings.Span, fmt.Sprintf("queues %d and %d take turns, but %s", above.Number, below.Number, difference), help)
	}
	if (above.Weight() > 0) != (below.Weight() > 0) {
		refuse("one has a quantum and the other a weight", "give both a quantum, or both a weight")
	}
	if above.Preemptable() != below.Preemptable() {
		refuse("only one is preemptable", "make both preemptable, or neither")
	}
}
