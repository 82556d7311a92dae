package audit

import (
	"slices"

	"nclint/schema"
)

// arbitraryOrder lets a port send in any order.
var arbitraryOrder = mechanism{
	checkPort: (*port).checkArbitrary,
}

func (p *port) isArbitrary() bool { return p.spec.Scheduler == schema.Arbitrary }

// checkArbitrary asks only that the wire never idles while a frame waits. A bus has its own check of that.
func (p *port) checkArbitrary() error {
	if !p.isArbitrary() || p.isOnBus() {
		return nil
	}
	// Of the frames that are still to be sent, this one joined first.
	var oldest *row
	for k, r := range slices.Backward(p.rows) {
		if oldest == nil || r.joined < oldest.joined {
			oldest = r
		}
		idle := oldest.joined
		if k > 0 {
			idle = max(idle, p.rows[k-1].ended)
		}
		if idle < r.started {
			return p.idleFault(oldest, idle)
		}
	}
	return nil
}
