package remedy

import "nclint/checker/internal/advice/blame"

// shortenSlot gives a cyclic queue a shorter slot, so that each hop takes less time.
var shortenSlot = remedy{forShare: func(o *overrun, share blame.Share) []Option {
	if share.Kind != blame.SlotShare {
		return nil
	}
	return []Option{lowerAbove(o.network, Shaper, share.Name+"'s cqf", share.Stated, o.fractionOf(share), 0)}
}}
