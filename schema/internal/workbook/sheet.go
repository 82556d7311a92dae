package workbook

import (
	"cmp"
	"encoding/xml"
	"fmt"
	"slices"
	"strconv"
	"strings"

	"nclint/internal/files"
	"nclint/schema/internal/document"
)

// shownDigits is how many a spreadsheet keeps. Further ones are the noise of binary fractions.
const shownDigits = 15

// A Sheet is one tab of a workbook.
type Sheet struct {
	Name   string
	Hidden bool
	// Rows are those with something in them, in order, once the Book has loaded them.
	Rows []Row

	part   string
	loaded bool
}

// A Row has its filled cells, from the left. Its Number counts from 1.
type Row struct {
	Number int
	Cells  []Cell
}

// A Kind says what a cell holds.
type Kind uint8

// The kinds. A Number has a decimal point whatever the language, and perhaps a
// unit. An Uncomputed cell is a formula whose result is not in the file.
const (
	Text Kind = iota
	Number
	Date
	Uncomputed
)

// A Cell is one value. Its Column counts from 0.
type Cell struct {
	Text   string
	Column int32
	// Start is the offset of Text in what Show gave last.
	Start int32
	Kind  Kind
	// Relabelled is set for a Number that is shown as a percentage, in thousands, or with text that Text lacks.
	Relabelled bool
	// Across counts the further columns over which the cell is merged.
	Across uint16
}

// RowsFrom gives the rows from some number on.
func (s *Sheet) RowsFrom(number int) []Row {
	k, _ := slices.BinarySearchFunc(s.Rows, number, func(row Row, number int) int { return cmp.Compare(row.Number, number) })
	return s.Rows[k:]
}

// Load reads the Rows of one of the book's sheets.
func (b *Book) Load(sheet *Sheet) error {
	if sheet.loaded {
		return nil
	}
	sheet.Rows = nil
	r := sheetReader{Book: b, sheet: sheet}
	err := b.walk(sheet.part, visitor{start: r.start, text: r.text, end: r.end})
	sheet.loaded = err == nil
	return err
}

// A sheetReader holds the cell that is being read.
type sheetReader struct {
	*Book
	sheet *Sheet
	row   int
	// column is -1 before the first cell of a row.
	column         int
	kind, style    string
	isFormula      bool
	value, formula []byte
	inline         richText
}

func (r *sheetReader) start(element xml.StartElement) error {
	switch element.Name.Local {
	case "row":
		return r.startRow(attribute(element, "r"))
	case "c":
		return r.startCell(element)
	case "f":
		r.isFormula = true
	case "mergeCell":
		return r.spread(attribute(element, "ref"))
	}
	return nil
}

func (r *sheetReader) startRow(stated string) error {
	number := r.row + 1
	if stated != "" {
		number, _ = strconv.Atoi(stated)
	}
	if number <= r.row || number > lastRow {
		return damaged(r.sheet.part)
	}
	r.row = number
	r.column = -1
	return nil
}

func (r *sheetReader) startCell(element xml.StartElement) error {
	column := r.column + 1
	row := r.row
	address := attribute(element, "r")
	if address != "" {
		column, row = parseAddress(address)
	}
	if row != r.row || row == 0 || column <= r.column || column >= columnCount {
		return damaged(r.sheet.part)
	}
	r.column = column
	r.kind = attribute(element, "t")
	r.style = attribute(element, "s")
	r.isFormula = false
	r.value = r.value[:0]
	r.formula = r.formula[:0]
	return nil
}

func (r *sheetReader) text(within []string, text []byte) {
	switch within[len(within)-1] {
	case "v":
		r.value = append(r.value, text...)
	case "f":
		r.formula = append(r.formula, text...)
	default:
		r.inline.add(within, text)
	}
}

func (r *sheetReader) end(name string) error {
	if name != "c" {
		return nil
	}
	cell, ok := r.cell()
	if !ok {
		return damaged(r.sheet.part)
	}
	if cell.Text == "" {
		return nil
	}
	cell.Column = int32(r.column)
	rows := r.sheet.Rows
	if len(rows) == 0 || rows[len(rows)-1].Number != r.row {
		r.sheet.Rows = append(r.sheet.Rows, Row{Number: r.row})
	}
	return r.put(&r.sheet.Rows[len(r.sheet.Rows)-1], cell)
}

// cell is false for a value that its type does not allow.
func (r *sheetReader) cell() (Cell, bool) {
	value := string(r.value)
	inline := r.inline.take()
	switch {
	// Programs that compute nothing write no result, or 0.
	case r.isFormula && (value == "" && r.kind != "str" && inline == "" || value == "0" && r.recalculates):
		return Cell{Text: "=" + string(r.formula), Kind: Uncomputed}, true
	case value == "":
		return Cell{Text: inline}, true
	}
	switch r.kind {
	case "s":
		index, err := strconv.Atoi(value)
		if err != nil || index < 0 || index >= len(r.texts) {
			return Cell{}, false
		}
		return Cell{Text: r.texts[index]}, true
	case "b":
		return Cell{Text: strings.ToUpper(strconv.FormatBool(isTrue(value)))}, true
	case "d":
		return Cell{Text: value, Kind: Date}, true
	case "", "n":
		return r.number(value)
	default:
		return Cell{Text: value}, true
	}
}

func (r *sheetReader) number(value string) (Cell, bool) {
	number, err := strconv.ParseFloat(strings.TrimSpace(value), 64)
	if err != nil {
		return Cell{}, false
	}
	number, _ = strconv.ParseFloat(strconv.FormatFloat(number, 'g', shownDigits, 64), 64)
	cell := Cell{Text: strconv.FormatFloat(number, 'f', -1, 64), Kind: Number}
	style, _ := strconv.Atoi(r.style)
	switch {
	case style < 0 || style >= len(r.formats):
	case r.formats[style].date:
		cell.Kind = Date
	case r.formats[style].relabels:
		cell.Relabelled = true
	case r.formats[style].unit != "":
		cell.Text += " " + r.formats[style].unit
	}
	return cell, true
}

func (r Row) find(column int32) (index int, found bool) {
	return slices.BinarySearchFunc(r.Cells, column, func(cell Cell, column int32) int { return cmp.Compare(cell.Column, column) })
}

// put sets a cell of a row, within the limits that a CSV file has by its size.
func (r *sheetReader) put(row *Row, cell Cell) error {
	k, found := row.find(cell.Column)
	if found {
		row.Cells[k] = cell
	} else {
		row.Cells = slices.Insert(row.Cells, k, cell)
	}
	r.cells++
	r.places += len(row.Cells) - k
	if k == len(row.Cells)-1 {
		r.places += int(cell.Column - row.Cells[max(k-1, 0)].Column)
	}
	if k == 0 {
		r.places += int(cell.Column)
	}
	r.characters += len(cell.Text)
	if r.characters+r.places > files.MaxBytes {
		return fmt.Errorf("its cells take more than the limit of %d MiB", files.MaxBytes>>20)
	}
	return checkCount(r.cells, document.MaxValues)
}

// spread gives the value of a merged cell to each row that it spans. The file
// has it in the first alone, though people read it as that of all.
func (r *sheetReader) spread(area string) error {
	first, last, _ := strings.Cut(area, ":")
	column, top := parseAddress(first)
	right, bottom := parseAddress(last)
	rows := r.sheet.RowsFrom(top)
	if len(rows) == 0 || rows[0].Number != top {
		return nil
	}
	k, found := rows[0].find(int32(column))
	if !found {
		return nil
	}
	rows[0].Cells[k].Across = uint16(max(right-column, 0))
	for i := 1; i < len(rows) && rows[i].Number <= bottom; i++ {
		if err := r.put(&rows[i], rows[0].Cells[k]); err != nil {
			return err
		}
	}
	return nil
}
