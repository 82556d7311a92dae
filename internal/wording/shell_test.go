package wording_test

import (
	"testing"

	"nclint/internal/wording"
)

func TestOnlyWhatIsNotPlainIsQuotedForAShell(t *testing.T) {
	for _, c := range []struct{ text, word, path string }{
		{"nets/a-1_b.nc.yaml", "nets/a-1_b.nc.yaml", "nets/a-1_b.nc.yaml"},
		{"", "''", "''"},
		{"sw1->arm", "'sw1->arm'", "'sw1->arm'"},
		{"it's", `'it'\''s'`, `'it'\''s'`},
		{`C:\Größe+1.csv`, `'C:\Größe+1.csv'`, `C:\Größe+1.csv`},
	} {
		if got := wording.ShellWord(c.text); got != c.word {
			t.Errorf("the word %q is written %s, want %s", c.text, got, c.word)
		}
		if got := wording.ShellPath(c.text); got != c.path {
			t.Errorf("the path %q is written %s, want %s", c.text, got, c.path)
		}
	}
}
