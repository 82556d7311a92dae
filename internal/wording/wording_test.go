package wording

import "testing"

func TestGuesses(t *testing.T) {
	known := []string{"rate", "burst", "y", "local-stability"}
	for _, test := range []struct{ word, mistyped, similar string }{
		{"Rate", "rate", "rate"},
		{"brust", "burst", "burst"},
		{"local-stable", "", "local-stability"},
		{"x", "", ""},
		{"deadline", "", ""},
	} {
		if got, _ := Mistyped(test.word, known); got != test.mistyped {
			t.Errorf("Mistyped(%q) = %q, want %q", test.word, got, test.mistyped)
		}
		if got, _ := Similar(test.word, known); got != test.similar {
			t.Errorf("Similar(%q) = %q, want %q", test.word, got, test.similar)
		}
	}
}

func TestList(t *testing.T) {
	items := []string{"a", "b", "c", "d"}
	for n, want := range []string{"", "a", "a and b", "a, b and c", "a, b and 2 more"} {
		if got := List(items[:n], 2); got != want {
			t.Errorf("%d items give %q, want %q", n, got, want)
		}
	}
}
