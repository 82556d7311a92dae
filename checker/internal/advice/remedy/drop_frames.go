package remedy

import (
	"fmt"
	"slices"
	"strconv"

	"nclint/checker/internal/advice/blame"
	"nclint/internal/wording"
	"nclint/schema"
)

// dropFrames has a periodic flow send fewer frames each time.
var dropFrames = remedy{forShare: func(o *overrun, share blame.Share) []Option {
	flow := o.periodicBurst(share)
	if flow == nil {
		return nil
	}
	left := growingCounts(flow.Packets - 1)
	slices.Reverse(left)
	option := Option{Kind: Traffic, Steps: len(left), guess: len(left) - 1, Harmless: true, Propose: func(step int) (Proposal, bool) {
		return Proposal{
			Changes: []schema.Change{ownField(flow, "packets", strconv.Itoa(left[step]))},
			Message: fmt.Sprintf("have %s send only %s in each period", flow.Name, wording.Count(left[step], "frame")),
		}, true
	}}
	return []Option{asLessData(o.network, share.Index, option)}
}}
