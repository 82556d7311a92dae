package source

import "nclint/internal/wording"

// maxComparisons keeps guessing quick when a huge file has many wrong names.
const maxComparisons = 1_000_000

// Closest is wording.Mistyped, until the report has made too many guesses.
func (r *Report) Closest(word string, candidates []string) (closest string, ok bool) {
	if len(word) > wording.LongestWord || r.comparisons > maxComparisons {
		return "", false
	}
	r.comparisons += len(candidates)
	return wording.Mistyped(word, candidates)
}
