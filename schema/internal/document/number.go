package document

import (
	"strconv"
	"strings"
)

// Int gives the value of a whole number, such as 7, 007, 0x7 or 0o7. It is
// false for any other node, and for a number that no int holds.
func (n *Node) Int() (int, bool) {
	if !n.Valid() || n.Kind != Integer && !n.Prefixed {
		return 0, false
	}
	return ParseInt(n.Text)
}

// ParseInt is Int for a text, such as a key.
func ParseInt(text string) (int, bool) {
	digits, base := cutBase(text)
	value, err := strconv.ParseInt(digits, base, 0)
	return int(value), err == nil
}

// HasBase says whether a text is a whole number with the prefix 0x or 0o.
func HasBase(text string) bool {
	_, base := cutBase(text)
	return base != 10
}

func cutBase(text string) (digits string, base int) {
	switch {
	case len(text) <= len("0x"):
	case text[:2] == "0x" && strings.Trim(text[2:], "0123456789abcdefABCDEF") == "":
		return text[2:], 16
	case text[:2] == "0o" && strings.Trim(text[2:], "01234567") == "":
		return text[2:], 8
	}
	return text, 10
}
