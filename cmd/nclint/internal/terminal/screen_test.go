package terminal

import "testing"

func TestRows(t *testing.T) {
	for text, want := range map[string]int{
		"":                              0,
		"\n\n":                          2,
		"12345\n":                       1,
		"123456\n1\n":                   3,
		Style{true}.Red("12345") + "\n": 1,
		"網網網網網\n":                       3,
		"e\u0301e\u0301e\u0301\n":       1,
	} {
		if got := Rows(text, 5); got != want {
			t.Errorf("%q takes %d rows, want %d", text, got, want)
		}
	}
}
