package audit

import (
	"nclint/checker/internal/sim"
	"nclint/schema"
)

// pacing has a source hand over the frames of a period at even steps.
var pacing = mechanism{
	fields:     []string{"Flow.Paced"},
	checkTrace: (*audit).checkPacing,
}

func isPaced(f *schema.Flow) bool { return f.Packets > 1 && duration(f.Paced) > 0 }

// checkPacing requires that a frame either begins a period, and has not waited,
// or comes one step after the frame before it, and has waited for one step more.
func (a *audit) checkPacing() error {
	for _, r := range a.rows {
		if r.waited > 0 && (r.hop == nil || r.from != sim.Source || !isPaced(&a.Flows[r.flow])) {
			return a.fault(r, "has waited %v, but does not come from a paced source", r.waited)
		}
	}
	for i, route := range a.routes {
		f := &a.Flows[i]
		pace := duration(f.Paced)
		for k, r := range route.released {
			if r.waited == 0 {
				continue
			}
			if k == 0 || r.arrived != route.released[k-1].arrived+pace || r.waited != route.released[k-1].waited+pace {
				return a.fault(r, "has waited %v at %v, which is not %v after the frame before it", r.waited, r.arrived, pace)
			}
			if r.waited/pace >= picos(f.Packets) {
				return a.fault(r, "is one more than the %d frames of a period", f.Packets)
			}
		}
	}
	return nil
}
