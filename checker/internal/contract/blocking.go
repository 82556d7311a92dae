package contract

import (
	"slices"

	"nclint/checker/internal/gate"
)

// Blocks is how long other frames that have started can hold up a queue behind a gate, given
// its place, if it is ready from some time between y and z on. It leaves out those of
// the higher queues at the counted places, whose traffic the caller allows for.
func (p *Port) Blocks(place int, counted []int, y, z gate.Time) gate.Time {
	if p.Queues[place].Gate.Preemptable == nil {
		return p.blocksExpress(place, y, z)
	}
	// A preemptable frame ends before another starts, even if its gate has long been closed.
	var most gate.Time
	for k := range p.Queues {
		if g := p.Queues[k].Gate; g.Preemptable != nil && k != place && !slices.Contains(counted, k) {
			most = max(most, g.Preemptable.UnderWay.Blocks(y, z, g.Frames.Longest))
		}
	}
	return most + p.Queues[place].Gate.Preemptable.Edge
}

// blocksExpress allows for a lower express frame that keeps its turn while it waits for a piece to end.
func (p *Port) blocksExpress(place int, y, z gate.Time) gate.Time {
	var piece, most gate.Time
	// The preemptable queues are the lowest.
	for k := len(p.Queues) - 1; k > place; k-- {
		if g := p.Queues[k].Gate; g.Preemptable != nil {
			piece = max(piece, g.Preemptable.OnWire.Blocks(y, z, g.Preemptable.Piece))
		} else {
			most = max(most, g.Windows.Blocks(y, z, g.Frames.Longest+piece))
		}
	}
	return max(most, piece)
}
