package remedy

import (
	"slices"

	"nclint/checker/internal/advice/blame"
	"nclint/checker/internal/gate"
)

// paceCloser shortens the wait at the source of a paced flow that is late.
var paceCloser = remedy{forShare: func(o *overrun, share blame.Share) []Option {
	if share.Kind != blame.PaceShare {
		return nil
	}
	flow := &o.Spec.Flows[o.flow]
	gaps := slices.DeleteFunc(gapsFor(o.network, o.flow), func(gap gate.Time) bool { return gap.Seconds() >= flow.Paced.Value })
	slices.Reverse(gaps)
	return []Option{{Kind: Pace, Steps: len(gaps), Propose: func(step int) (Proposal, bool) {
		return proposeGap(flow, gaps[step]), true
	}}}
}}
