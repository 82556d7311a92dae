package mechanism

import (
	"math"

	"nclint/checker/internal/fixpoint"
	"nclint/checker/internal/gate"
)

// A gateWait is a fixpoint.Stepped row: the delay of a token bucket behind a gate.
type gateWait struct {
	service *gate.Service
	// rate is the bucket's, and speed that at which a slot sends.
	rate, speed float64
	// ahead may be none.
	burst, ahead fixpoint.Node
	cycle        int32
	// smooth takes the rate-latency curve below the slots in their place.
	smooth bool
}

func (d gateWait) row(system *fixpoint.System) fixpoint.Node {
	return system.Function(d, fixpoint.Of(d.burst).PlusIfAny(d.ahead, 1))
}

func (d gateWait) Smooth() fixpoint.Function {
	d.smooth = true
	return d
}

// work is the time that the bursts take to send.
func (d gateWait) work(x []float64) (own, ahead float64) {
	if d.ahead != none {
		ahead = x[d.ahead] / d.speed
	}
	return x[d.burst] / d.speed, ahead
}

func (d gateWait) Value(x []float64) float64 {
	own, ahead := d.work(x)
	switch {
	case x[d.cycle] == 0: // The solver asks how the row grows, without its parameters.
		return (own + ahead) / d.service.Left()
	case d.smooth || math.IsInf(own+ahead, 1):
		return d.service.Wait() + (own+ahead)/d.service.Left()
	default:
		return d.service.Delay(own, d.rate/d.speed, ahead)
	}
}

// Tangent gives the bursts the time that they take on the wire, and the gates the rest.
func (d gateWait) Tangent(x []float64, terms []fixpoint.Term) []fixpoint.Term {
	own, ahead := d.work(x)
	work := own + ahead
	value := d.Value(x)
	share := 1.0
	// Where a burst needs more than one cycle, it is the burst that could be less.
	if d.smooth || work > d.service.Left()*x[d.cycle] {
		share = max(d.service.Left(), work/value)
	}
	perBit := 1 / share / d.speed
	return fixpoint.Add(terms, d.burst, perBit).
		PlusIfAny(d.ahead, perBit).
		Plus(d.cycle, max(value-work/share, 0)/x[d.cycle])
}
