package table

import (
	"errors"
	"io"
	"slices"
	"strings"
	"unicode"
)

// width counts the columns up to the last with a heading. New ones follow that.
func (t *Table) width() int {
	width := len(t.columns)
	for t.columns[width-1].heading.text == "" {
		width--
	}
	return width
}

// scanRows lists the rows that a new column passes through. A spreadsheet
// gives its titles the full width too.
func (t *Table) scanRows() (rows []row) {
	s := t.scan(1)
	for {
		switch err := s.next(); {
		case errors.Is(err, io.EOF):
			return rows
		case err != nil: // A title need not be CSV.
		case s.span().Line() >= t.headerLine || len(s.cells) == len(t.columns) && s.cells[0].text != "sep=":
			rows = append(rows, slices.Clone(s.outlines[:min(len(s.outlines), len(t.columns))]))
		}
	}
}

// headingOf names a new column as the others are named.
func (t *Table) headingOf(path []string) string {
	// The owner's own headings say nothing of how ours are spelt.
	if !slices.ContainsFunc(t.columns, func(c column) bool { return len(c.path) == 1 && c.alias == nil }) {
		return strings.Join(path, ".")
	}
	upper, capitals, everyWord, joiner := true, true, true, "_"
	for _, c := range t.columns {
		if len(c.path) != 1 || c.alias != nil {
			continue
		}
		word, _ := cutUnit(c.heading.text)
		word = strings.TrimRight(strings.TrimSuffix(word, c.unit), "_ ")
		upper, capitals = upper && word == strings.ToUpper(word), capitals && strings.IndexFunc(word, unicode.IsUpper) == 0
		if cut := strings.IndexByte(c.path[0], '_'); cut > 0 && cut < len(word) {
			rest := strings.TrimLeft(word[cut:], "_- ")
			joiner, everyWord = word[cut:len(word)-len(rest)], strings.IndexFunc(rest, unicode.IsUpper) == 0
		}
	}
	parts, of := slices.Clone(path), t.flow
	for k := 0; k < len(path) && !of.Entry().Exists(); k, of = k+1, of.Field(path[k]) {
		words := strings.Split(path[k], "_")
		for n, word := range words {
			switch first := k == 0 && n == 0; {
			case upper:
				words[n] = strings.ToUpper(word)
			case first && capitals, !first && everyWord && (capitals || joiner == "" && n > 0):
				words[n] = strings.ToUpper(word[:1]) + word[1:]
			}
		}
		parts[k] = strings.Join(words, joiner)
	}
	return strings.Join(parts, ".")
}
