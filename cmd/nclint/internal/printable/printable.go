// Package printable makes text from a spec harmless to print, and measures it.
package printable

import (
	"strconv"
	"strings"
	"unicode"
	"unicode/utf8"

	"github.com/mattn/go-runewidth"

	"nclint/internal/wording"
)

// Text escapes whatever a terminal or a CI log would obey instead of showing.
// The result is one line.
func Text(text string) string {
	text = wording.EscapeLogCommands(text, `\[`)
	if utf8.ValidString(text) && !strings.ContainsFunc(text, acts) {
		return text
	}
	var escaped strings.Builder
	for _, r := range text {
		escaped.WriteString(Rune(r))
	}
	return escaped.String()
}

// Lead is Text for the start of a line, where CI runners obey ::command.
func Lead(text string) string {
	text = Text(text)
	if wording.LeadsLogCommand(text) {
		return strings.Replace(text, "::", `\::`, 1)
	}
	return text
}

// Rune gives a character as it is, or as a Go escape if it would act.
func Rune(r rune) string {
	if !acts(r) {
		return string(r)
	}
	return strings.Trim(strconv.QuoteRuneToASCII(r), "'")
}

func acts(r rune) bool {
	if r < utf8.RuneSelf {
		return r < ' ' || r == 0x7f
	}
	return unicode.In(r, unicode.Cc, unicode.Zl, unicode.Zp, unicode.Bidi_Control)
}

// cells ignores the locale, so that output is the same everywhere.
var cells = runewidth.Condition{StrictEmojiNeutral: true}

// Width is the number of terminal cells that the result of Text takes.
func Width(text string) int { return cells.StringWidth(text) }

// Clip cuts the result of Text to at most so many cells.
func Clip(text string, width int) string { return cells.Truncate(text, width, "") }
