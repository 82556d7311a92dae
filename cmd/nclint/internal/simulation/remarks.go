package simulation

import (
	"fmt"
	"math"
	"slices"

	"nclint/checker"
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
	if !flow.Replicated {
		return nil
	}
	copies := map[int]*checker.Passage{}
	for k := range c.Run.Passages {
		if p := &c.Run.Passages[k]; p.Flow == own.Flow && p.Frame == own.Frame {
			copies[p.Server] = p
		}
	}
	for _, path := range flow.Paths {
		for k, j := range path.Servers {
			taken := c.received(own)
			if k+1 < len(path.Servers) {
				taken = math.Inf(1)
				if next := copies[path.Servers[k+1]]; next != nil {
					taken = next.Arrived
				}
			}
			if name := c.network.Servers[j].Name; copies[j] != nil && c.received(copies[j]) < taken-leastShown && !slices.Contains(ports, name) {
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
