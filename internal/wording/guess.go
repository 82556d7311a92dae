package wording

import (
	"slices"
	"strings"

	"github.com/agnivade/levenshtein"
)

// DidYouMean is the help that offers a guess.
func DidYouMean(guess string) string { return "did you mean " + Quote(guess) + "?" }

// Mistyped gives the candidate that word is a few slips of the keyboard from.
// It is sure enough for a reader to go on as if that had been written.
func Mistyped(word string, candidates []string) (guess string, ok bool) {
	return closest(word, candidates, min(len(word)/3+1, 3))
}

// Similar gives the candidate that shares at least half of word.
func Similar(word string, candidates []string) (guess string, ok bool) {
	return closest(word, candidates, len(word)/2)
}

// closest gives the first of the candidates with the fewest slips, up to most.
func closest(word string, candidates []string, most int) (guess string, ok bool) {
	word = strings.ToLower(word)
	for _, candidate := range candidates {
		if max(len(candidate)-len(word), len(word)-len(candidate)) > most {
			continue
		}
		// A guess must keep something of the word: "x" is no slip for "y".
		if n := slips(word, strings.ToLower(candidate)); n <= most && n < max(len(word), len(candidate)) {
			guess, ok, most = candidate, true, n-1
		}
	}
	return guess, ok
}

// slips is the edit distance, in which two swapped letters count once.
func slips(a, b string) int {
	distance := levenshtein.ComputeDistance(a, b)
	if distance == 2 && slices.Equal(slices.Sorted(slices.Values([]byte(a))), slices.Sorted(slices.Values([]byte(b)))) {
		return 1
	}
	return distance
}
