package remedy

import "nclint/checker/internal/advice/blame"

// improveDevice asks for better hardware: a lower latency, less jitter at a source,
// or less of any setting that bounds grow with and that no other remedy is for.
var improveDevice = remedy{forShare: func(o *overrun, share blame.Share) []Option {
	switch share.Kind {
	case blame.BurstShare:
		return lowerJitter(o, share)
	case blame.PropagationShare, blame.BackgroundShare:
		return nil // These are given.
	case blame.PacketShare, blame.GatesShare, blame.QuantumShare, blame.SlotShare, blame.PaceShare, blame.OpportunityShare, blame.OffsetShare:
		return nil // These have remedies of their own.
	}
	option := lowerAbove(o.network, device, share.Name+"'s "+string(share.Kind), share.Stated, o.fractionOf(share), 0)
	option.Harmless = share.Kind == blame.LatencyShare
	return []Option{option}
}}

func lowerJitter(o *overrun, share blame.Share) []Option {
	flow := o.periodicBurst(share)
	if flow == nil || flow.Jitter == nil || flow.Jitter.Value <= 0 {
		return nil
	}
	// The burst grows with the sum of jitter and period.
	fraction := o.fractionOf(share) * (flow.Jitter.Value + flow.Period.Value) / flow.Jitter.Value
	option := lowerAbove(o.network, device, share.Name+"'s jitter", flow.Jitter, fraction, 0)
	option.Harmless = true
	return []Option{option}
}
