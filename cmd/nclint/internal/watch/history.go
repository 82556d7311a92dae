package watch

import (
	"slices"

	"nclint/checker"
	"nclint/cmd/nclint/internal/findings"
	"nclint/cmd/nclint/internal/lint"
)

// A Change is a finding that has come or gone.
type Change struct {
	checker.Finding
	fingerprint string
	// invalid marks a finding of a spec that could not be read.
	invalid bool
}

// history holds the findings that were last known of each spec.
type history map[string][]Change

// advance compares results with what was known. A spec that is missing,
// half-written or unchecked has fixed nothing: its findings wait for it.
func (h history) advance(results []lint.Result) (added, fixed []Change) {
	for _, result := range results {
		if result.Err != nil {
			continue
		}
		invalid := result.Tally.Invalid > 0
		var now []Change
		for k, fingerprint := range findings.Fingerprints(&result) {
			now = append(now, Change{result.Findings[k], fingerprint, invalid})
		}
		before := h[result.File]
		added = append(added, without(now, before)...)
		if invalid {
			now = append(now, slices.DeleteFunc(before, func(c Change) bool { return c.invalid })...)
		} else {
			fixed = append(fixed, without(before, now)...)
		}
		h[result.File] = now
	}
	return added, fixed
}

func without(list, others []Change) []Change {
	known := map[string]bool{}
	for _, other := range others {
		known[other.fingerprint] = true
	}
	return slices.DeleteFunc(slices.Clone(list), func(c Change) bool { return known[c.fingerprint] })
}
