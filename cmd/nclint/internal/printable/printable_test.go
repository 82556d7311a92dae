package printable

import "testing"

func TestText(t *testing.T) {
	for text, want := range map[string]string{
		"plain µs 相机":   "plain µs 相机",
		"a\nb\r\t":      `a\nb\r\t`,
		"\x1b[2J":       `\x1b[2J`,
		"\u009b\u202e":  `\u009b\u202e`,
		"\xff":          "\ufffd",
		"##vso[task.x]": `##vso\[task.x]`,
		"##[error]x":    `##\[error]x`,
	} {
		if got := Text(text); got != want {
			t.Errorf("Text(%q) = %q, want %q", text, got, want)
		}
	}
	if got := Lead(" ::error::x"); got != ` \::error::x` {
		t.Errorf("Lead gives %q", got)
	}
}

func TestWidthAndClip(t *testing.T) {
	if got := Width("a相e\u0301"); got != 4 {
		t.Errorf("Width is %d, want 4", got)
	}
	if got := Clip("a相机", 4); got != "a相" {
		t.Errorf("Clip gives %q", got)
	}
}
