package sheet

import (
	"cmp"
	"fmt"
	"math/big"
	"regexp"
	"slices"
	"strings"
	"sync"
	"unicode"

	"nclint/internal/wording"
	"nclint/schema/internal/csvscan"
	"nclint/schema/internal/document"
	"nclint/schema/internal/foreign"
	"nclint/schema/internal/source"
	"nclint/schema/internal/units"
)

// A Layout is the columns of one kind of file.
type Layout struct {
	Columns []string
	// Optional are those of them that a header may lack.
	Optional []string
	// Aliases gives the column for another name of it, in lower case.
	Aliases map[string]string
	// IsData, if set, knows a row of a file that has no header.
	IsData func(cells []string) bool
}

// Word is a heading or a keyword without its case, blanks and punctuation.
func Word(text string) string {
	return strings.Map(func(r rune) rune {
		if unicode.IsLetter(r) || unicode.IsDigit(r) {
			return unicode.ToLower(r)
		}
		return -1
	}, text)
}

// columnOf reads a heading such as "Period (us)". The column is "" if it is unknown.
func (l Layout) columnOf(heading string) (column, unit string) {
	if at := strings.IndexAny(heading, "(["); at >= 0 {
		heading, unit = heading[:at], strings.Trim(heading[at:], "()[] ")
	}
	word := Word(heading)
	if i := slices.IndexFunc(l.Columns, func(column string) bool { return Word(column) == word }); i >= 0 {
		return l.Columns[i], unit
	}
	return l.Aliases[word], unit
}

// lacks lists the columns that a row does not name.
func (l Layout) lacks(cells []string) []string {
	missing := slices.Clone(l.Columns)
	for _, cell := range cells {
		column, _ := l.columnOf(cell)
		missing = slices.DeleteFunc(missing, func(name string) bool { return name == column })
	}
	return missing
}

// isHeader allows a wide header to lack a column or two, so that it can be told which.
func (l Layout) isHeader(cells []string) bool {
	const wide = 5
	spare := 0
	if len(l.Columns) >= wide {
		spare = len(l.Columns) / 3
	}
	return len(cells) >= len(l.Columns)-spare && len(l.lacks(cells)) <= spare
}

func (l Layout) starts(cells []string) bool {
	return l.isHeader(cells) || l.IsData != nil && l.IsData(cells)
}

// Fits says whether a text starts as a table of the layout, and with which delimiter.
func (l Layout) Fits(text string) (delimiter rune, ok bool) {
	for _, delimiter := range csvscan.Delimiters {
		if slices.ContainsFunc(Head(text, delimiter), l.starts) {
			return delimiter, true
		}
	}
	return 0, false
}

// A Record is a row of a table, whose cells are found by column.
type Record struct {
	Row
	table *table
}

type table struct {
	*foreign.Importer
	delimiter rune
	index     map[string]int
	units     map[string]string
	width     int
}

// Read gives the records of a file that Fits, and reports a file without any.
func (l Layout) Read(m *foreign.Importer, file *source.File) []Record {
	delimiter, _ := l.Fits(file.Text)
	rows, ok := Read(file, delimiter, m.Report)
	if !ok {
		return nil
	}
	t := &table{Importer: m, delimiter: delimiter, index: map[string]int{}, units: map[string]string{}, width: len(l.Columns)}
	rows = SkipTitles(rows)
	switch {
	case len(rows) > 0 && l.isHeader(rows[0].Texts()):
		if !t.readHeader(l, rows[0]) {
			return nil
		}
	case l.IsData != nil:
		for i, column := range l.Columns {
			t.index[column] = i
		}
	case len(rows) > 0:
		m.Report.Add(rows[0].Span, "this row stands above the header", "move it below the header, or remove it")
		return nil
	}
	var records []Record
	for _, row := range rows {
		switch {
		case l.isHeader(row.Texts()) && slices.Equal(row.Texts(), rows[0].Texts()):
		case len(row.Cells) > t.width:
			m.Report.Add(row.Cells[len(row.Cells)-1].Span, fmt.Sprintf("this row has %d cells, but the table has %d columns", len(row.Cells), t.width),
				"remove what is extra, or put double quotes around a cell that holds the delimiter")
		default:
			records = append(records, Record{row, t})
		}
	}
	if len(rows) == 0 || len(rows) == 1 && l.isHeader(rows[0].Texts()) {
		m.Report.Add(file.Line(1), "this table has no rows", "give the file that holds the data")
	}
	return records
}

// SkipTitles passes the leading rows that have only one cell.
func SkipTitles(rows []Row) []Row {
	for len(rows) > 0 && isTitle(rows[0].Texts()) {
		rows = rows[1:]
	}
	return rows
}

// isTitle is false for a row of data that has another delimiter than the rest.
func isTitle(cells []string) bool {
	const mostInProse = 4
	parted := func(delimiter rune) bool { return strings.Count(cells[0], string(delimiter)) > mostInProse }
	return len(cells) == 1 && !strings.ContainsFunc(csvscan.Delimiters, parted)
}

func (t *table) readHeader(l Layout, header Row) bool {
	t.width = len(header.Cells)
	seen := foreign.Seen{}
	for i, cell := range header.Cells {
		switch column, unit := l.columnOf(cell.Text); {
		case column != "":
			if t.First(seen, "column", foreign.Word(cell.Span, column)) {
				t.index[column], t.units[column] = i, unit
			}
		// pandas numbers the rows in a first column that it does not name.
		case i > 0 || cell.Text != "" && cell.Text != "Unnamed: 0":
			t.LeaveOutUnknown(cell.Span, "column "+wording.Quote(cell.Text), cell.Text, nil)
		}
	}
	missing := slices.DeleteFunc(l.lacks(header.Texts()), func(column string) bool { return slices.Contains(l.Optional, column) })
	if len(missing) > 0 {
		t.Report.Add(header.Span, "the header has no column "+wording.Join(missing, "or"), "the columns are "+wording.Join(l.Columns, "and"))
	}
	return len(missing) == 0
}

// Optional gives nil for an empty cell.
func (r Record) Optional(column string) *document.Node {
	i, present := r.table.index[column]
	if present && i < len(r.Cells) && r.Cells[i].Text != "" {
		return r.Cells[i]
	}
	return nil
}

// Cell reports an empty cell, and gives an invalid node for it.
func (r Record) Cell(column string) *document.Node {
	if cell := r.Optional(column); cell != nil {
		return cell
	}
	return r.table.Reject(r.Span, "this row has no "+column, "fill in the cell, or remove the row")
}

var grouped = sync.OnceValue(func() *regexp.Regexp { return regexp.MustCompile(`^[1-9]\d{0,2}[.,]\d{3}(\D|$)`) })

// number is Cell with a decimal point in place of a comma.
func (r Record) number(column string) *document.Node {
	cell := r.Cell(column)
	if !cell.Valid() || !strings.ContainsAny(cell.Text, ".,") {
		return cell
	}
	if grouped().MatchString(cell.Text) && (r.table.delimiter != ',' || strings.Contains(cell.Text, ",")) {
		return r.table.Reject(cell.Span, fmt.Sprintf("%s %s may have decimals or a thousands separator", column, wording.Quote(cell.Text)),
			"write it without the separator, or with a fourth decimal")
	}
	if strings.Count(cell.Text, ",") > 1 || strings.Contains(cell.Text, ".") {
		return cell
	}
	return foreign.Word(cell.Span, strings.Replace(cell.Text, ",", ".", 1))
}

// Whole reads a whole number from 0 to most, and gives 0 for a mistake.
func (r Record) Whole(column string, most int64) int64 {
	return r.table.Whole(column, r.number(column), most)
}

// Quantity reads a cell whose bare number is in a unit, unless its heading names another.
func (r Record) Quantity(column, unit string) *document.Node {
	cell, stated := r.number(column), cmp.Or(r.table.units[column], unit)
	if Word(stated) == "byte" || Word(stated) == "bytes" {
		stated = "B"
	}
	if cell.Valid() && units.DimensionOf(stated) != units.DimensionOf(unit) {
		return r.table.Reject(cell.Span.File.Line(1), fmt.Sprintf("column %s cannot be in %s", column, wording.Quote(stated)), "give a unit such as "+unit+", or none")
	}
	return r.table.Optional(column, cell, stated)
}

// Positive is Quantity for a value that cannot be zero.
func (r Record) Positive(column, unit string) *document.Node {
	quantity := r.Quantity(column, unit)
	return r.table.Positive(column, quantity, quantity.Unit)
}

// Nanoseconds reads a time, bare in ns, that must be a whole number of them up to most.
func (r Record) Nanoseconds(column string, most int64) (count int64, ok bool) {
	time := r.Quantity(column, "ns")
	if !time.Valid() {
		return 0, false
	}
	amount, _, _ := units.Parse(time.Text, time.Unit, units.Time)
	exact := new(big.Rat).Mul(amount.Exact(), big.NewRat(1e9, 1))
	if !exact.IsInt() || exact.Cmp(big.NewRat(most, 1)) > 0 {
		r.table.Report.Add(time.Span, fmt.Sprintf("%s %s is not a whole number of nanoseconds up to %d", column, wording.Quote(time.Text), most), "correct the value")
		return 0, false
	}
	return exact.Num().Int64(), true
}
