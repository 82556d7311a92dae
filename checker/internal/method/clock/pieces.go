package clock

import (
	"slices"

	"nclint/checker/internal/gate"
)

// pieceOf is how far past y a piece of a preemptable class can reach, if the
// wire is asked for by z. Only one that has just begun can be of the longest kind.
func (c *class) pieceOf(lower *class, y, z gate.Time) gate.Time {
	reach := lower.onWire.Blocks(y, z, min(lower.longest, lower.piece))
	if lower.queue.Gate == nil {
		return reach
	}
	times := lower.queue.Gate.Preemptable
	old := max(times.Tail, times.Fresh.Blocks(y, z, times.Piece))
	if reach <= old || c.mayResume(y-times.Piece+times.Tail, y, z) {
		return reach
	}
	return old
}

// mayResume says that a piece may begin between since and z, because an express frame
// has left or has asked for the wire in vain. The class is ready from y at the earliest.
func (c *class) mayResume(since, y, z gate.Time) bool {
	// Its own first frame may have asked at the end of the last window.
	if c.windows.Alternates() && c.windows.At(c.windows.After(y)-1).Close > since-c.longestPiece() {
		return true
	}
	// The frame that waits is one of them.
	const alone = 1
	frames := 0.0
	for _, express := range c.express {
		if !express.countable() {
			return true
		}
		for _, p := range express.members {
			c.steps++
			parcels := p.early.from(z+1) - p.gone.from(since)
			if parcels <= 0 {
				continue
			}
			if p.flow.Frames == 0 || express.queue != c.queue {
				return true
			}
			frames += p.frames(parcels)
		}
	}
	return frames > alone
}

// longestPiece is for a class with a preemptable one below it.
func (c *class) longestPiece() gate.Time { return c.lower[len(c.lower)-1].piece }

// introduce gives the express classes of a port each other, where their parcels decide how long a piece can be.
func introduce(classes []*class) {
	stales := func(c *class) bool {
		return c.piece > 0 && c.queue.Gate != nil && !c.queue.Gate.Preemptable.Fresh.Endless()
	}
	if !slices.ContainsFunc(classes, stales) {
		return
	}
	express := slices.DeleteFunc(slices.Clone(classes), func(c *class) bool { return c.piece > 0 })
	for _, c := range express {
		c.express = express
	}
}
