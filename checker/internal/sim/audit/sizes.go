package audit

import "nclint/schema"

// frameSizes keep each flow's frames within what it states.
var frameSizes = mechanism{
	fields:     []string{"Flow.MaxPacket", "Flow.MinPacket", "Network.Overhead", "Network.MinFrame"},
	checkTrace: (*audit).checkSizes,
}

func (a *audit) checkSizes() error {
	for _, r := range a.rows {
		if r.hop == nil {
			continue
		}
		f := &a.Flows[r.flow]
		if err := a.checkSize(r, a.leastPacket(f), amount(f.MaxPacket)); err != nil {
			return err
		}
	}
	return nil
}

// onWire pads a size, and adds the overhead.
func (a *audit) onWire(size float64) float64 {
	return max(size, amount(a.MinFrame)) + amount(a.Overhead)
}

// ownSize is the least that a flow's frame can have had before it was padded.
func (a *audit) ownSize(f *schema.Flow, r *row) float64 {
	size := r.bits - amount(a.Overhead)
	if size <= amount(a.MinFrame) {
		return a.leastPacket(f)
	}
	return size
}

// checkSize takes sizes that leave out the padding and the overhead.
func (a *audit) checkSize(r *row, leastPacket, mostPacket float64) error {
	least := max(1, a.onWire(leastPacket))
	most := a.onWire(mostPacket)
	if r.bits < least || r.bits > most {
		return a.fault(r, "has %.0f bits, outside its sizes of %v to %v with the overhead", r.bits, least, most)
	}
	return nil
}

// leastPacket leaves out padding and overhead. Where those are charged for each frame of
// a token bucket, frames without a min_packet are taken to be full.
func (a *audit) leastPacket(f *schema.Flow) float64 {
	if f.MinPacket == nil && f.Period == nil && a.onWire(0) > 0 {
		return amount(f.MaxPacket)
	}
	return amount(f.MinPacket)
}
