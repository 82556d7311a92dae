package remedy

import "nclint/checker/internal/advice/variant"

// asLessData is for an option that has a flow send less. If the flow minds its
// delay, it says that the data must go: sent later, it would miss the budget unseen.
func asLessData(n *network, i int, option Option) Option {
	if option.Steps <= 0 || !variant.MindsDelay(n.Spec, i) {
		return option
	}
	propose := option.Propose
	option.Propose = func(step int) (Proposal, bool) {
		p, ok := propose(step)
		p.Message += " (it must have less to send, not send the rest later)"
		return p, ok
	}
	return option
}
