package advice

import (
	"cmp"
	"slices"

	"nclint/schema"
)

// lowerShare takes about a fraction off the value behind a share. A bound is
// concave in it, so the fraction that its tangent asks for is enough.
func (s *search) lowerShare(share Share, fraction float64) []remedy {
	const shortestFrame = 64 * 8
	// Where one value serves many entries, it has their shares too.
	if use := s.uses[share.Stated.Span]; use == nil || share.Kind == PropagationShare || share.Kind == "background" || share.Kind == "gates" || fraction >= float64(use.owners) {
		return nil
	}
	lower := func(field string, q *schema.Quantity, fraction, floor float64, harmless bool) []remedy {
		var values []float64
		for _, times := range []float64{1, 1.1, 1.3, 2} {
			values = append(values, q.Value*(1-fraction*times))
		}
		if s.uses[q.Span].owners > 1 {
			for _, factor := range factors {
				values = append(values, q.Value/factor)
			}
		}
		values = slices.DeleteFunc(values, func(v float64) bool { return v < floor || v <= 0 })
		if len(values) == 0 {
			return nil
		}
		slices.SortFunc(values, func(a, b float64) int { return cmp.Compare(b, a) })
		return []remedy{{steps: len(values), harmless: harmless, step: func(step int) (proposal, bool) {
			return s.setting(share.Name+"'s "+field, q, values[step])
		}}}
	}
	if share.Kind != BurstShare && share.Kind != PacketShare {
		return lower(string(share.Kind), share.Stated, fraction, 0, share.Kind == LatencyShare)
	}
	flow := &s.Spec.Flows[share.Index]
	if flow.Period == nil && share.Kind == BurstShare {
		packet := 0.0
		if flow.MaxPacket != nil {
			packet = flow.MaxPacket.Value
		}
		return lower("burst", share.Stated, fraction, packet, true)
	}
	var remedies []remedy
	if jitter := flow.Jitter; jitter != nil && jitter.Value > 0 && share.Kind == BurstShare {
		remedies = lower("jitter", jitter, fraction*(jitter.Value+flow.Period.Value)/jitter.Value, 0, true)
	}
	framed := s.Net.Flows[share.Index].Packet / flow.MaxPacket.Value
	return append(remedies, lower("max_packet", flow.MaxPacket, fraction*framed, shortestFrame, false)...)
}
