package clock

import (
	"cmp"
	"slices"

	"nclint/checker/internal/contract"
	"nclint/checker/internal/gate"
)

// A shortcut is for parcels of one frame each, which are sure to cut through
// if they find their port free. A late is still that of a frame that is stored.
type shortcut struct {
	// least and most are the leads of the shortest frame and of the longest.
	least, most gate.Time
	// stored is by parcel. Like the intervals it starts hopeful: a parcel counts as cut until it may not be.
	stored []bool
}

// allowForCuts settles how much sooner than whole a hop's frames may, and must, be forwarded.
func (s *Run) allowForCuts(h int32) {
	p := s.passages[h]
	c := p.class
	before := p.before.class
	if s.portOf(c).CutThrough == nil {
		return
	}
	// A longer frame has more lead, but takes at least that much longer to come.
	p.sooner = p.before.sending
	if before.rate > 0 {
		p.sooner = min(p.sooner, gate.Up(s.net.Lead(h, p.flow.MinPacket)))
	}
	single := p.slice == 0 && p.frames(1) == 1
	if !single || !c.followed || c.rate > before.rate || !s.isExpress(c) || !s.isExpress(before) {
		return
	}
	p.cut = &shortcut{
		least:  gate.Down(s.net.Lead(h, p.flow.Shortest)),
		most:   gate.Down(s.net.Lead(h, p.flow.Packet)),
		stored: make([]bool, p.first.countIn(c.hyperperiod)),
	}
	c.cuts = true
}

func (s *Run) isExpress(c *class) bool {
	if c.queue == nil {
		return s.portOf(c).Has(contract.Uninterrupted)
	}
	return c.queue.Has(contract.Uninterrupted)
}

// leastLatency is from the earliest that a parcel arrives to its early.
func (p *passage) leastLatency() gate.Time { return p.class.minLatency - p.sooner }

// leastStay is from a parcel's late to its gone, if nothing is in its way.
func (p *passage) leastStay() gate.Time {
	if p.cut == nil {
		return p.frame
	}
	return p.frame - p.cut.most
}

func (p *passage) cutsThrough(parcel int) bool {
	if p.cut == nil {
		return false
	}
	_, k := gate.Time(parcel).Split(gate.Time(len(p.cut.stored)))
	return !p.cut.stored[k]
}

// findStored marks the parcels that may find the port taken, and gives the members
// whose gone it has raised for that. It goes in order of time, as each may be in the next one's way.
func (c *class) findStored() (raised map[*passage]bool) {
	if !c.cuts {
		return nil
	}
	// A class that keeps changing must leave most of its changes to the other proofs.
	hopeful := c.followed && !c.lost() && c.changes < mostChanges/4
	readings := c.readings()
	raised = map[*passage]bool{}
	c.cuts = false
	for _, t := range c.cutParcels() {
		if hopeful && c.cutSteps <= turnShares*c.share && t.findsFree(t.parcel, readings) {
			c.cuts = true
			continue
		}
		t.cut.stored[t.parcel] = true
		if gone := &t.gone.times[t.parcel]; *gone < t.latest {
			*gone = t.latest
			raised[t.passage] = true
		}
	}
	for p := range raised {
		p.gone.ascend()
	}
	return raised
}

// cutParcels lists those that still count as cut. The latest of each is its least gone if it is stored.
func (c *class) cutParcels() (turns []turn) {
	for _, p := range c.members {
		for k, late := range p.late.times {
			if p.cutsThrough(k) {
				_, joins := late.Split(c.hyperperiod)
				turns = append(turns, turn{p, k, joins, min(late+p.frame, horizon)})
			}
		}
	}
	slices.SortStableFunc(turns, func(a, b turn) int { return cmp.Compare(a.joins, b.joins) })
	return turns
}

// findsFree says that nothing can keep a parcel off the wire, whenever the latency of its header ends.
func (p *passage) findsFree(parcel int, readings []reading) bool {
	c := p.class
	from := p.early.at(parcel)
	until := max(from, p.late.at(parcel)-p.cut.least)
	end := max(p.late.at(parcel)+p.leastStay(), until+c.guard)
	c.cutSteps += len(c.members)
	if end >= horizon || p.gone.at(parcel-1) > from {
		return false
	}
	for _, q := range c.members {
		if q != p && q.mayStay(from, until) && q.gone.from(from+1) < p.firstBehind(parcel, q) {
			return false
		}
	}
	isOpen := func(r reading) bool {
		w := r.windows.At(r.windows.After(from))
		inTheWay := func(q *passage) bool { return q.mayStay(from, until) }
		return (r.windows.Endless() || w.Open <= from && end <= w.Close) && !slices.ContainsFunc(r.counted, inTheWay)
	}
	return slices.ContainsFunc(readings, isOpen) && c.blocks(from, until+1) == 0
}

// mayStay says that some parcel may be in its queue, or on the wire, at an instant from one time to another.
func (p *passage) mayStay(from, until gate.Time) bool {
	return p.gone.from(from+1) < p.early.from(until+1)
}
