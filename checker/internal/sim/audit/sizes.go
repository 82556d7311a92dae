package audit

import "nclint/schema"

func (a *audit) checkSizes() error {
	overhead := amount(a.Overhead)
	for _, r := range a.rows {
		var least, most float64
		if r.hop == nil {
			most = amount(a.Servers[r.server].Background.MaxPacket)
		} else {
			least, most = a.leastPacket(&a.Flows[r.flow]), amount(a.Flows[r.flow].MaxPacket)
		}
		if least, most = max(1, least+overhead), most+overhead; r.bits < least || r.bits > most {
			return a.fault(r, "has %.0f bits, outside its sizes of %v to %v with the overhead", r.bits, least, most)
		}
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
