package csvscan_test

import (
	"errors"
	"io"
	"slices"
	"testing"

	"nclint/schema/internal/csvscan"
	"nclint/schema/internal/source"
)

func scan(text string, line int, delimiter rune) *csvscan.Scanner {
	return csvscan.New(new(source.Report).AddFile("a.csv", text), line, delimiter)
}

func TestCellsKnowTheirPlaces(t *testing.T) {
	type written struct{ text, span, outline string }
	want := []written{
		{"é", "é", "é"},
		{`a "b"`, `a ""b""`, `"a ""b"""`},
		{"two\nlines", "two\nlines", "\"two\nlines\""},
		{"c ", "c ", "c "},
		{},
	}
	scanner := scan("a title\né; \"a \"\"b\"\"\";\"two\nlines\";c ;", 2, ';')
	row, err := scanner.Next()
	if err != nil {
		t.Fatal(err)
	}
	var got []written
	for _, cell := range row {
		got = append(got, written{cell.Text, cell.Span.Text(), cell.Outline.Text()})
	}
	if !slices.Equal(got, want) {
		t.Errorf("got %q, want %q", got, want)
	}
	if _, err := scanner.Next(); !errors.Is(err, io.EOF) {
		t.Errorf("the end gives %v", err)
	}
}

func TestAnEmptyCellBetweenTabsIsKept(t *testing.T) {
	if row, err := scan("a\t\tb\n", 1, '\t').Next(); err != nil || len(row) != 3 {
		t.Errorf("got %v and %v, want three cells", row, err)
	}
}

func TestAStrayQuoteIsPlaced(t *testing.T) {
	for text, want := range map[string]struct{ row, at string }{
		"title\na,b\"c\n":      {`a,b"c`, `"`},
		"title\na,\"b\nc\nd\n": {`a,"b`, `a,"b`},
	} {
		_, err := scan(text, 2, ',').Next()
		mistake, ok := errors.AsType[*csvscan.QuoteError](err)
		if !ok || mistake.Row.Text() != want.row || mistake.At.Text() != want.at {
			t.Errorf("%q gives %v, want a mistake at %+v", text, err, want)
		}
	}
}

func TestSkimmingForgivesStrayQuotes(t *testing.T) {
	got := slices.Collect(csvscan.Skim("a,b\"c\nd,\"cut sh", ','))
	want := [][]string{{"a", `b"c`}, {"d", "cut sh"}}
	if !slices.EqualFunc(got, want, slices.Equal) {
		t.Errorf("got %q, want %q", got, want)
	}
}
