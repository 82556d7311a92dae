package remedy

import (
	"slices"

	"nclint/checker/internal/advice/blame"
	"nclint/checker/internal/model"
	"nclint/schema"
)

// lowerQuantum shortens the turn of another queue, but not below one of its frames.
var lowerQuantum = remedy{forShare: func(o *overrun, share blame.Share) []Option {
	if share.Kind != blame.QuantumShare {
		return nil
	}
	quantum := share.Stated
	k := slices.IndexFunc(o.Spec.Queues, func(q schema.Queue) bool { return q.Quantum != nil && q.Quantum.Span == quantum.Span })
	if k < 0 {
		return nil
	}
	frame := 0.0
	if packet := o.StatedQueue(k).Largest; packet != model.None {
		frame = o.Net.Values[packet]
	}
	values := lowerValues(o.network, quantum, o.fractionOf(share), frame)
	return []Option{{Kind: Shaper, Steps: len(values), Propose: func(step int) (Proposal, bool) {
		return o.text.propose(describeField(o.Spec, k, "quantum"), quantum, values[step])
	}}}
}}
