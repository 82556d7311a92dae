package port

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
	return system.Function(d, addParam(fixpoint.Add(nil, d.burst, 1), d.ahead, 1))
}

func (d gateWait) Smooth() fixpoint.Function {
	d.smooth = true
	return d
}

func (d gateWait) work(x []float64) (own, ahead float64) {
	if d.ahead != none {
		ahead = x[d.ahead] / d.speed
	}
	return x[d.burst] / d.speed, ahead
}

func (d gateWait) Value(x []float64) float64 {
	switch own, ahead := d.work(x); {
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
	value, share := d.Value(x), 1.0
	// Where a burst needs more than one cycle, it is the burst that could be less.
	if d.smooth || own+ahead > d.service.Left()*x[d.cycle] {
		share = max(d.service.Left(), (own+ahead)/value)
	}
	terms = addParam(fixpoint.Add(terms, d.burst, 1/share/d.speed), d.ahead, 1/share/d.speed)
	return fixpoint.Add(terms, d.cycle, max(value-(own+ahead)/share, 0)/x[d.cycle])
}
