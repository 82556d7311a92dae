package simulation

import (
	"fmt"
	"math"
	"slices"

	"nclint/checker"
	"nclint/internal/destination"
	"nclint/internal/wording"
)

// Remarks are sentences on what the Run takes for granted.
func (c *Case) Remarks() (remarks []string) {
	if lost := c.lostCopies(); len(lost) > 0 {
		remarks = append(remarks, fmt.Sprintf("A copy of the frame is lost on %s.", wording.Join(lost, "and on")))
	}
	var late []string
	for _, k := range c.Run.Way {
		if j := c.Run.Passages[k].Server; c.Run.Clocks[j] >= leastShown {
			late = append(late, fmt.Sprintf("%s us at %s", Micros(c.Run.Clocks[j]), c.network.Servers[j].Name))
		}
	}
	switch {
	case len(late) == 0:
	case c.network.Precision == nil:
		remarks = append(remarks, fmt.Sprintf("With no clock, gates have any phase. Here they are late by %s.", wording.Join(late, "and")))
	default:
		remarks = append(remarks, fmt.Sprintf("Clocks are behind by %s.", wording.Join(late, "and")))
	}
	return remarks
}

// lostCopies names the ports whose copy of the frame would have got on sooner than any that does.
func (c *Case) lostCopies() (ports []string) {
	own := c.Last()
	flow := &c.network.Flows[own.Flow]
	if !flow.Replicated || c.path() < 0 {
		return nil
	}
	copies := map[int]*checker.Passage{}
	for k := range c.Run.Passages {
		if p := &c.Run.Passages[k]; p.Flow == own.Flow && p.Frame == own.Frame {
			copies[p.Server] = p
		}
	}
	// taken is when the last of the ports after each took a copy, or the destination did.
	taken := map[int]float64{}
	feeders := destination.Feeders(c.network, flow, c.path())
	for next, before := range c.network.Predecessors(flow) {
		for _, j := range before {
			switch {
			case !feeders[next]:
			case copies[next] == nil:
				taken[j] = math.Inf(1)
			default:
				taken[j] = max(taken[j], copies[next].Arrived)
			}
		}
	}
	for _, j := range destination.Ends(c.network, flow, c.path()) {
		taken[j] = max(taken[j], c.received(own))
	}
	for _, path := range flow.Paths {
		for _, j := range path.Servers {
			name := c.network.Servers[j].Name
			if copies[j] != nil && c.received(copies[j]) < taken[j]-leastShown && !slices.Contains(ports, name) {
				ports = append(ports, name)
			}
		}
	}
	return ports
}

// received is when a frame's last bit is at the other end of its link.
func (c *Case) received(p *checker.Passage) float64 {
	if propagation := c.network.Servers[p.Server].Propagation; propagation != nil {
		return p.Ended + propagation.Value
	}
	return p.Ended
}
