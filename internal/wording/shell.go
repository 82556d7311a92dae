package wording

import (
	"strings"
	"unicode"
)

// ShellWord writes an argument of a command that a message offers. It quotes
// all but plain ASCII.
func ShellWord(word string) string {
	return quoteUnlessPlain(word, func(r rune) bool {
		return r <= unicode.MaxASCII && isLetterOrNumber(r) || strings.ContainsRune("_-./:", r)
	})
}

// ShellPath is ShellWord for a path as the user gave it. It leaves the letters
// of any script bare, and the backslashes of Windows.
func ShellPath(path string) string {
	return quoteUnlessPlain(path, func(r rune) bool {
		return isLetterOrNumber(r) || strings.ContainsRune(`_-./:\+`, r)
	})
}

func isLetterOrNumber(r rune) bool { return unicode.IsLetter(r) || unicode.IsNumber(r) }

func quoteUnlessPlain(word string, plain func(rune) bool) string {
	if word != "" && strings.TrimFunc(word, plain) == "" {
		return word
	}
	return "'" + strings.ReplaceAll(word, "'", `'\''`) + "'"
}
