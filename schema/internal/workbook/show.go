package workbook

import (
	"strconv"
	"strings"
)

// The size of a sheet.
const (
	lastRow     = 1 << 20
	columnCount = 1 << 14
)

const letters = "ABCDEFGHIJKLMNOPQRSTUVWXYZ"

// Address names a cell as a spreadsheet does: column 3 of row 4 is D4.
func Address(column, row int) string {
	name := strconv.Itoa(row)
	for ; column >= 0; column = column/len(letters) - 1 {
		name = string(letters[column%len(letters)]) + name
	}
	return name
}

// parseAddress is the inverse of Address. The row is 0 for what is no address.
func parseAddress(address string) (column, row int) {
	number := strings.TrimLeft(address, letters)
	name := address[:len(address)-len(number)]
	if name == "" || len(name) > len("XFD") {
		return 0, 0
	}
	for _, letter := range name {
		column = column*len(letters) + int(letter-'A') + 1
	}
	row, _ = strconv.Atoi(number)
	return column - 1, row
}

// oneLine keeps the length of a text, so that its parts keep their offsets.
var oneLine = strings.NewReplacer("\n", " ", "\r", " ", "\t", " ", "\x00", " ")

// Show writes loaded sheets as the text that findings point into and quote, as
// in "A4: control  B4: plc". Line n holds row n of each sheet, after the name of
// the sheet if the book has several. It sets the Start of every cell.
func (b *Book) Show(sheets []*Sheet) string {
	const gap = "  "
	var text strings.Builder
	// rest holds what is left of each sheet.
	rest := make([][]Row, len(sheets))
	last := 0
	for k, sheet := range sheets {
		rest[k] = sheet.Rows
		if len(sheet.Rows) > 0 {
			last = max(last, sheet.Rows[len(sheet.Rows)-1].Number)
		}
	}
	for number := 1; number <= last; number++ {
		before := ""
		for k, rows := range rest {
			if len(rows) == 0 || rows[0].Number != number {
				continue
			}
			if len(b.Sheets) > 1 {
				before += shortName(sheets[k]) + "!"
			}
			for i := range rows[0].Cells {
				cell := &rows[0].Cells[i]
				text.WriteString(before + Address(int(cell.Column), number) + ": ")
				cell.Start = int32(text.Len())
				text.WriteString(oneLine.Replace(cell.Text))
				before = gap
			}
			rest[k] = rows[1:]
		}
		text.WriteByte('\n')
	}
	return text.String()
}

// shortName holds the name of a sheet to the length that a spreadsheet allows.
func shortName(sheet *Sheet) string {
	const longest = 31
	count := 0
	for at := range sheet.Name {
		if count == longest {
			return oneLine.Replace(sheet.Name[:at])
		}
		count++
	}
	return oneLine.Replace(sheet.Name)
}
