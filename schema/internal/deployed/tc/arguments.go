package tc

import (
	"fmt"
	"slices"
	"strconv"
	"strings"

	"nclint/internal/wording"
	"nclint/schema/internal/deployed"
	"nclint/schema/internal/deployed/shell"
	"nclint/schema/internal/source"
)

// arguments are the words of a command that are still to be read. After the
// first that cannot be, failed is set and the rest are dropped.
type arguments struct {
	r     *reader
	words []shell.Word
	// key is the word whose values are being read.
	key    shell.Word
	failed bool
}

// The bases of numbers. Under anyBase, as in C, 0x starts a hexadecimal and 0 an octal one.
const (
	anyBase     = 0
	decimal     = 10
	hexadecimal = 16
)

func (a *arguments) fail() { a.failed, a.words = true, nil }

func (a *arguments) mistake(at source.Span, message, help string) {
	if !a.failed {
		a.r.report.Add(at, message, help)
	}
	a.fail()
}

// nextKey is false at the end.
func (a *arguments) nextKey() bool {
	if len(a.words) > 0 {
		a.key = a.word()
		return !a.failed
	}
	return false
}

func (a *arguments) word() shell.Word {
	if len(a.words) == 0 {
		a.mistake(a.key.Span, wording.Quote(a.key.Text)+" lacks its value", `add it; a command goes on in the next line only after a \ with nothing behind it`)
		return a.key
	}
	word := a.words[0]
	if a.words = a.words[1:]; word.Unknown {
		a.r.LeaveOut(word.Span, "give it a plain value in the script, outside any if or case",
			"%s cannot be known without running the script, so this command is left out", wording.Quote(word.Span.Text()))
		a.fail()
	}
	return word
}

// nextIsUnknown passes over a value that cannot be known, where that can be borne.
func (a *arguments) nextIsUnknown() bool {
	unknown := len(a.words) > 0 && a.words[0].Unknown
	if unknown {
		a.words = a.words[1:]
	}
	return unknown
}

func (a *arguments) number(base int, least, most int64) deployed.Number {
	word := a.word()
	digits := word.Text
	if base == hexadecimal {
		digits = strings.TrimPrefix(strings.ToLower(digits), "0x")
	}
	value, err := strconv.ParseInt(digits, base, 64)
	if err != nil || value < least || value > most || base == anyBase && strings.ContainsAny(digits, "_oO") {
		want := fmt.Sprintf("a whole number from %d to %d", least, most)
		if base == hexadecimal {
			want = fmt.Sprintf("a hexadecimal number up to %x", most)
		}
		a.mistake(word.Span, fmt.Sprintf("%s takes %s, not %s", a.key.Text, want, wording.Quote(word.Text)), "write it without a unit")
		value = least
	}
	return deployed.Number{Value: value, Span: word.Span, Literal: word.Span.Text() == strconv.FormatInt(value, decimal)}
}

// moreNumbers says whether a list of numbers goes on.
func (a *arguments) moreNumbers() bool {
	return len(a.words) > 0 && (a.words[0].Unknown || strings.IndexAny(a.words[0].Text, "0123456789") == 0)
}

// numbers reads a list that has at most one for each priority.
func (a *arguments) numbers(least, most int64) []deployed.Number {
	var list []deployed.Number
	for a.moreNumbers() {
		if list = append(list, a.number(decimal, least, most)); len(list) > priorities {
			a.mistake(list[priorities].Span, fmt.Sprintf("%s takes at most %d numbers", a.key.Text, priorities), "remove the rest")
		}
	}
	return list
}

// skipOneOf passes over the next word if it is one of some.
func (a *arguments) skipOneOf(choices ...string) (word shell.Word, ok bool) {
	if len(a.words) == 0 || !slices.Contains(choices, a.words[0].Text) {
		return word, false
	}
	return a.word(), true
}

// unknownKey may be a slip, or a parameter of a later tc.
func (a *arguments) unknownKey(kind string, known ...string) {
	help := `check it against the manual of tc-` + kind + `, and that nothing follows the \ that continues a line`
	if guess, ok := wording.Mistyped(a.key.Text, known); ok {
		help = wording.DidYouMean(guess)
	}
	a.mistake(a.key.Span, fmt.Sprintf("unknown parameter %s of %s", wording.Quote(a.key.Text), kind), help)
}

// handle reads MAJOR:MINOR, of which both are hexadecimal and may be missing.
func (a *arguments) handle() (major, minor uint64) {
	word := a.word()
	before, after, _ := strings.Cut(strings.ReplaceAll(word.Text, "0x", ""), ":")
	major, majorErr := strconv.ParseUint("0"+before, hexadecimal, 16)
	minor, minorErr := strconv.ParseUint("0"+after, hexadecimal, 16)
	if majorErr != nil || minorErr != nil {
		a.mistake(word.Span, wording.Quote(word.Text)+" is not a handle", "write hexadecimal numbers, as in 100: or 100:1")
	}
	return major, minor
}
