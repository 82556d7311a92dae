package advice

import (
	"cmp"
	"slices"

	"nclint/schema"
)

// lowerShare takes about a fraction off the value behind a share. A bound is
// concave in it, so the fraction that its tangent asks for is enough.
func (s *planner) lowerShare(share Share, fraction float64) []remedy {
	const shortestFrame = 64 * 8
	lower := func(kind Kind, field string, q *schema.Quantity, fraction, floor float64, harmless bool) remedy {
		// The floor is a limit here, and nothing to aim at.
		values := slices.DeleteFunc(s.lowerValues(q, fraction, floor), func(v float64) bool { return v == floor })
		return remedy{kind: kind, steps: len(values), harmless: harmless, step: func(step int) (proposal, bool) {
			return s.setting(share.Name+"'s "+field, q, values[step])
		}}
	}
	switch share.Kind {
	case PropagationShare, "background", "gates":
		return nil
	case "quantum":
		return []remedy{s.lowerQuantum(share.Stated, fraction)}
	case "cqf":
		return []remedy{lower(Shaper, "cqf", share.Stated, fraction, 0, false)}
	case BurstShare, PacketShare:
	default:
		return []remedy{lower(device, string(share.Kind), share.Stated, fraction, 0, share.Kind == LatencyShare)}
	}
	flow := &s.Spec.Flows[share.Index]
	var remedies []remedy
	if share.Kind == BurstShare {
		if flow.Period == nil {
			return []remedy{s.paceBurst(share.Index, share.Stated, fraction)}
		}
		if remedies = append(remedies, s.paceFrames(share.Index), s.withSharers(s.paceFrames(share.Index)), s.dropFrames(share.Index)); flow.Jitter != nil && flow.Jitter.Value > 0 {
			remedies = append(remedies, lower(device, "jitter", flow.Jitter, fraction*(flow.Jitter.Value+flow.Period.Value)/flow.Jitter.Value, 0, true))
		}
	}
	if s.combines && share.Kind == BurstShare {
		remedies = append(remedies, s.slowFlow(share.Index, factors))
	}
	framed := s.Net.Flows[share.Index].Packet / flow.MaxPacket.Value
	return append(remedies, lower(Traffic, "max_packet", flow.MaxPacket, fraction*framed, shortestFrame, false))
}

// lowerValues lists, from the highest, values for q that are about a fraction lower, or more.
func (s *planner) lowerValues(q *schema.Quantity, fraction, floor float64) []float64 {
	use := s.uses[q.Span]
	if use == nil {
		return nil
	}
	var values []float64
	for _, times := range []float64{1, 1.1, 1.3, 2} {
		values = append(values, q.Value*(1-fraction*times))
	}
	// Where one value serves many entries, it has their shares too.
	if use.owners > 1 && fraction < float64(use.owners) {
		for _, factor := range factors {
			values = append(values, q.Value/factor)
		}
	} else if fraction >= 1 && s.combines {
		values = append(values, q.Value/2) // It can be one change of several.
	}
	if values = slices.DeleteFunc(values, func(v float64) bool { return v <= floor }); floor > 0 && floor < q.Value && (s.combines || fraction < 1) {
		values = append(values, floor)
	}
	slices.SortFunc(values, func(a, b float64) int { return cmp.Compare(b, a) })
	return values
}
