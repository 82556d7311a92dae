package source

import (
	"slices"
	"strconv"
	"strings"

	"github.com/agnivade/levenshtein"
)

const (
	// longestWord is the most bytes that a message quotes or a guess compares.
	longestWord = 80
	// maxComparisons keeps guessing quick when a huge file has many wrong names.
	maxComparisons = 1_000_000
)

// Closest gives the first of the candidates that are most like word, if any
// is near enough to have been meant.
func (r *Report) Closest(word string, candidates []string) (closest string, ok bool) {
	if len(word) > longestWord || r.comparisons > maxComparisons {
		return "", false
	}
	r.comparisons += len(candidates)
	word = strings.ToLower(word)
	limit := min(len(word)/3+1, 3) + 1
	for _, candidate := range candidates {
		if max(len(candidate)-len(word), len(word)-len(candidate)) >= limit {
			continue
		}
		// A guess must keep something of the word: "x" is no slip for "y".
		if d := slips(word, strings.ToLower(candidate)); d < limit && d < max(len(word), len(candidate)) {
			closest, ok, limit = candidate, true, d
		}
	}
	return closest, ok
}

// slips is the edit distance, in which two swapped letters count once.
func slips(a, b string) int {
	distance := levenshtein.ComputeDistance(a, b)
	if distance == 2 && slices.Equal(slices.Sorted(slices.Values([]byte(a))), slices.Sorted(slices.Values([]byte(b)))) {
		return 1
	}
	return distance
}

// DidYouMean is the help that offers a guess.
func DidYouMean(guess string) string { return "did you mean " + Quote(guess) + "?" }

// Quote makes a user's text fit for a message: short, and on one line.
func Quote(text string) string {
	if len(text) > longestWord {
		text = strings.ToValidUTF8(text[:longestWord], "") + "…"
	}
	return strconv.Quote(text)
}

// Join lists words as in "a, b or c".
func Join(words []string, conjunction string) string {
	if len(words) < 2 {
		return strings.Join(words, "")
	}
	last := len(words) - 1
	return strings.Join(words[:last], ", ") + " " + conjunction + " " + words[last]
}
