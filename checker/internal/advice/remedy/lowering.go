package remedy

import (
	"cmp"
	"slices"

	"nclint/schema"
)

// margins multiply the fraction that should be enough, for the steps to try if it is not.
var margins = []float64{1, 1.1, 1.3, 2}

// lowerValues lists, from the highest, values for q that are about a fraction lower, or more, down to a floor.
func lowerValues(n *network, q *schema.Quantity, fraction, floor float64) []float64 {
	use := n.text.uses[q.Span]
	if use == nil {
		return nil
	}
	var values []float64
	for _, margin := range margins {
		values = append(values, q.Value*(1-fraction*margin))
	}
	// Where one value serves many entries, it has their shares too.
	if use.owners > 1 && fraction < float64(use.owners) {
		for _, factor := range factors {
			values = append(values, q.Value/factor)
		}
	} else if fraction >= 1 && n.combines {
		values = append(values, q.Value/2) // It can be one change of several.
	}
	values = slices.DeleteFunc(values, func(v float64) bool { return v <= floor })
	if floor > 0 && floor < q.Value && (n.combines || fraction < 1) {
		values = append(values, floor)
	}
	slices.SortFunc(values, func(a, b float64) int { return cmp.Compare(b, a) })
	return values
}

// lowerAbove takes about a fraction off a quantity, and stays above a limit.
func lowerAbove(n *network, kind Kind, what string, q *schema.Quantity, fraction, limit float64) Option {
	values := slices.DeleteFunc(lowerValues(n, q, fraction, limit), func(v float64) bool { return v == limit })
	return Option{Kind: kind, Steps: len(values), Propose: func(step int) (Proposal, bool) {
		return n.text.propose(what, q, values[step])
	}}
}
