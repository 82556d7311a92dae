package outline

import (
	"regexp"
	"slices"
	"strings"
	"sync"
	"unicode"
)

// Columns holds what a spec maps the headings of a table to, as it writes both.
type Columns map[string]string

// Columns gives those of the first item of a spec's tables whose file is wanted.
func (w Words) Columns(isWanted func(file string) bool) Columns {
	isFile := func(word Word) bool {
		return word.Kind != Key && len(word.Path) == 3 && word.Path[0] == "tables" && word.Path[2] == "file" && isWanted(word.Text)
	}
	k := slices.IndexFunc(w, isFile)
	if k < 0 {
		return nil
	}
	within := []string{"tables", w[k].Path[1], "columns"}
	columns := Columns{}
	for _, word := range w {
		if word.Kind != Key && len(word.Path) == len(within)+1 && slices.Equal(word.Path[:len(within)], within) {
			columns[word.Path[len(within)]] = word.Text
		}
	}
	return columns
}

// fieldOf takes a heading with its unit or without, and gives a field such as budget.delay.
func (c Columns) fieldOf(heading string) (field string, mapped bool) {
	if len(c) == 0 {
		return "", false
	}
	field, mapped = c[heading]
	for _, spelling := range []string{heading, withoutBrackets(heading), lastUnit().ReplaceAllString(heading, "")} {
		for written, to := range c {
			if !mapped && fold(written) == fold(spelling) {
				field = to
				mapped = true
			}
		}
	}
	return strings.ToLower(withoutBrackets(field)), mapped
}

func withoutBrackets(text string) string {
	if start := strings.IndexAny(text, "(["); start >= 0 {
		return strings.TrimSpace(text[:start])
	}
	return text
}

// lastUnit matches the end of "Cycle in ms" or cycle_ms, and not that of "Source port".
var lastUnit = sync.OnceValue(func() *regexp.Regexp {
	return regexp.MustCompile(`(?i)( in)?[ /,]*[_ ]([munµ]?s|([kmg]i?)?(b|bits?|bytes?)(ps|/s)?)$`)
})

// fold makes Cycle Time, cycle-time and cycle_time one word.
func fold(text string) string {
	isMark := func(r rune) bool { return unicode.IsSpace(r) || strings.ContainsRune("_-.", r) }
	return strings.ToLower(strings.Join(strings.FieldsFunc(text, isMark), ""))
}
