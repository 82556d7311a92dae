package contract

import (
	"slices"

	"nclint/checker/internal/fixpoint"
)

// A Class is the traffic of one queue, and the service that it gets as if it
// had a server to itself. Queues that take turns may be one Class, in the place
// of the first, and leave the others without Hops.
//
// Its amounts count each frame of a periodic flow as a full one, and count a
// frame as sent once its last bit has left.
type Class struct {
	Hops []int32
	// InOrder says that frames leave in the order in which they reach the node.
	InOrder bool
	// Curves each hold alone, and are faster than the traffic. There may be none.
	// Those that lean on the traffic of fewer other classes come first.
	Curves []Strict
}

// A Strict is a strict service curve. In any time t in which a class always has
// a frame, it sends at least Rate·t, less the Stall and the bursts that are Ahead.
//
// A round robin takes a queue for empty as soon as its last frame starts. Such a
// time may then end with that frame, provided that the next does not count it as sent.
type Strict struct {
	Rate float64
	// Stall is a sum of Params. It has Rate times the port's latency.
	Stall fixpoint.Terms
	Ahead []Ahead
}

// An Ahead is a multiple of the burst with which another class leaves the port.
type Ahead struct {
	// Class is a place among the port's.
	Class  int
	Weight float64
}

// Lacking says that the class has traffic, and no curve for it.
func (c Class) Lacking() bool { return len(c.Hops) > 0 && len(c.Curves) == 0 }

// Classes are as the port's Queues. They are worked out anew for each call.
func (p *Port) Classes() []Class {
	if p.Writer == nil {
		return nil
	}
	return p.Writer.Classes()
}

// Crossable says that the tree methods can cross the port, as a whole or class by class.
func (p *Port) Crossable() bool {
	if p.Linear() {
		return true
	}
	classes := p.Classes()
	return classes != nil && !slices.ContainsFunc(classes, Class.Lacking)
}
