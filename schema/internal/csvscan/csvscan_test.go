package csvscan_test

import (
	"encoding/csv"
	"errors"
	"io"
	"math/rand/v2"
	"slices"
	"strings"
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

func TestAQuoteWithinACellIsText(t *testing.T) {
	row, err := scan("19\" rack,\"b\" ,3\"\n", 1, ',').Next()
	if err != nil || len(row) != 3 || row[0].Text != `19" rack` || row[1].Text != "b" || row[2].Text != `3"` {
		t.Errorf("got %v and %v", row, err)
	}
}

func TestAWrongRowIsPlacedAndPassed(t *testing.T) {
	for text, want := range map[string]struct {
		column  int
		tooWide bool
	}{
		`a,"b"c`:                               {column: 3},
		`a, "b`:                                {column: 4},
		strings.Repeat(",", csvscan.MostCells): {column: 1, tooWide: true},
	} {
		scanner := scan("title\n"+text+"\nnext\n", 2, ',')
		_, err := scanner.Next()
		mistake, ok := errors.AsType[*csvscan.RowError](err)
		if !ok || mistake.Span.Line() != 2 || mistake.Span.Column() != want.column || mistake.TooWide != want.tooWide {
			t.Errorf("%.20q gives %v, want a mistake at %+v", text, err, want)
		}
		if row, err := scanner.Next(); err != nil || row[0].Text != "next" {
			t.Errorf("after %.20q come %v and %v", text, row, err)
		}
	}
}

func TestWhatEncodingCSVReadsIsReadAlike(t *testing.T) {
	random := rand.New(rand.NewPCG(22, 1))
	scraps := []string{"a", "é", ",", ",", `"`, `"`, " ", "\n", "\t"}
	for range 20000 {
		text := ""
		for range random.IntN(12) {
			text += scraps[random.IntN(len(scraps))]
		}
		reader := csv.NewReader(strings.NewReader(text))
		reader.FieldsPerRecord = -1
		reader.TrimLeadingSpace = true
		want, _ := reader.ReadAll()
		scanner := scan(text, 1, ',')
		for _, record := range want {
			row, err := scanner.Next()
			if err != nil || !slices.EqualFunc(row, record, func(cell csvscan.Cell, text string) bool { return cell.Text == text }) {
				t.Fatalf("%q gives %v and %v, want %q", text, row, err, record)
			}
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
