// Package safe makes text from a spec harmless to print, and measures it.
package safe

import (
	"strconv"
	"strings"
	"unicode"
	"unicode/utf8"

	"golang.org/x/text/width"
)

// Text escapes whatever a terminal or a CI log would obey instead of showing.
// The result is one line.
func Text(text string) string {
	// GitHub's runner obeys ##[command] anywhere in a line.
	text = strings.ReplaceAll(text, "##[", `##\[`)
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
	if strings.HasPrefix(strings.TrimSpace(text), "::") {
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

// Width is the number of terminal cells that the result of Text takes.
func Width(text string) int {
	cells := 0
	for _, r := range text {
		switch {
		case r < utf8.RuneSelf:
			cells++
		case unicode.In(r, unicode.Mn, unicode.Me, unicode.Cf):
		case isWide(r):
			cells += 2
		default:
			cells++
		}
	}
	return cells
}

func isWide(r rune) bool {
	kind := width.LookupRune(r).Kind()
	return kind == width.EastAsianWide || kind == width.EastAsianFullwidth
}

// Clip cuts the result of Text to at most so many cells.
func Clip(text string, cells int) string {
	for at, r := range text {
		if cells -= Width(string(r)); cells < 0 {
			return text[:at]
		}
	}
	return text
}
