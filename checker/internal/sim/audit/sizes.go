package audit

import "nclint/schema"

// frameSizes keep each flow's frames within what it states.
var frameSizes = mechanism{
	fields:     []string{"Flow.MaxPacket", "Flow.MinPacket", "Network.Overhead"},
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

// checkSize takes sizes that leave out the overhead.
func (a *audit) checkSize(r *row, leastPacket, mostPacket float64) error {
	least := max(1, leastPacket+amount(a.Overhead))
	most := mostPacket + amount(a.Overhead)
	if r.bits < least || r.bits > most {
		return a.fault(r, "has %.0f bits, outside its sizes of %v to %v with the overhead", r.bits, least, most)
	}
	return nil
}

// leastPacket leaves out the overhead. Where that is charged for each frame of
// a token bucket, frames without a min_packet are taken to be full.
func (a *audit) leastPacket(f *schema.Flow) float64 {
	if f.MinPacket == nil && f.Period == nil && amount(a.Overhead) > 0 {
		return amount(f.MaxPacket)
	}
	return amount(f.MinPacket)
}
