package assembly

import (
	"fmt"
	"slices"
	"strings"

	"nclint/internal/files"
	"nclint/internal/wording"
	"nclint/schema/internal/source"
	"nclint/schema/internal/table"
	"nclint/schema/internal/workbook"
)

// mostSheetsTried is how many sheets are searched for the one with the flows.
const mostSheetsTried = 50

// A listedTable is an entry of tables, with its file once that is open.
type listedTable struct {
	*table.Entry
	path string
	// file is nil if it cannot be read, and sheet is nil for CSV.
	file  *source.File
	sheet *workbook.Sheet
	// unread names other sheets that have flows.
	unread []source.Problem
}

// openTables reads each file once, as several entries may take sheets of one workbook.
func openTables(listed []*listedTable, reader *table.Reader) {
	byPath := map[string][]*listedTable{}
	for _, t := range listed {
		byPath[t.path] = append(byPath[t.path], t)
	}
	for _, t := range listed {
		if sharers := byPath[t.path]; sharers[0] == t {
			openFile(sharers, reader)
		}
	}
}

func openFile(sharers []*listedTable, reader *table.Reader) {
	report := reader.Report
	first := sharers[0]
	name := wording.Quote(first.File.Text)
	data, err := report.Read(first.path)
	switch {
	case err != nil:
		report.Add(first.File.Span, fmt.Sprintf("cannot read table %s: %v", name, files.Cause(err)),
			"a path is relative to the spec, so this is "+first.path)
	case workbook.Resembles(data) && len(data) <= files.MaxBytes:
		openWorkbook(string(data), sharers, reader)
	case first.Sheet != nil && len(data) <= files.MaxBytes:
		report.Add(first.Sheet.Span, fmt.Sprintf("table %s is no workbook, and so has no sheets", name), "remove sheet, or name an .xlsx file")
	default:
		first.file = source.DecodeLoosely(first.path, data, report)
		for _, t := range sharers[1:] {
			report.Add(t.File.Span, fmt.Sprintf("table %s is listed twice", wording.Quote(t.File.Text)), "remove one")
		}
	}
}

func openWorkbook(data string, sharers []*listedTable, reader *table.Reader) {
	report := reader.Report
	book, err := workbook.Open(data)
	if err != nil {
		reportWorkbook(sharers[0], err, report)
		return
	}
	var sheets []*workbook.Sheet
	for _, t := range sharers {
		sheet := loadSheet(book, t, reader)
		switch {
		case sheet == nil:
		case slices.Contains(sheets, sheet):
			report.Add(t.File.Span, fmt.Sprintf("sheet %s of %s is listed twice", wording.Quote(sheet.Name), wording.Quote(t.File.Text)),
				"remove one, or give each entry its own sheet")
		default:
			t.sheet = sheet
			sheets = append(sheets, sheet)
		}
	}
	file := report.AddFile(sharers[0].path, book.Show(sheets))
	file.Binary = data
	for _, t := range sharers {
		if t.sheet != nil {
			t.file = file
		}
		if len(sharers) > 1 {
			t.unread = nil // Whoever lists several sheets has chosen.
		}
		if file.Outside && t.unread != nil {
			t.unread[0].Span = file.Line(1) // There, the names of its sheets are withheld.
		}
	}
}

func reportWorkbook(t *listedTable, err error, report *source.Report) {
	report.Add(t.File.Span, fmt.Sprintf("cannot read workbook %s: %v", wording.Quote(t.File.Text), err),
		"save the sheet with the flows by itself, as .xlsx or CSV, and name that file")
}

// loadSheet gives nil after a report.
func loadSheet(book *workbook.Book, t *listedTable, reader *table.Reader) *workbook.Sheet {
	if t.Sheet == nil {
		return findSheet(book, t, reader)
	}
	// A spreadsheet takes names that differ in case for the same.
	k := slices.IndexFunc(book.Sheets, func(sheet *workbook.Sheet) bool { return strings.EqualFold(sheet.Name, t.Sheet.Text) })
	if k < 0 {
		reader.Report.Add(t.Sheet.Span, fmt.Sprintf("workbook %s has no sheet %s", wording.Quote(t.File.Text), wording.Quote(t.Sheet.Text)),
			"it has "+sheetNames(book.Sheets))
		return nil
	}
	if err := book.Load(book.Sheets[k]); err != nil {
		reportWorkbook(t, err, reader.Report)
		return nil
	}
	return book.Sheets[k]
}

// findSheet takes the visible sheet whose header names most fields, and notes any other that may have flows.
func findSheet(book *workbook.Book, t *listedTable, reader *table.Reader) *workbook.Sheet {
	visible := slices.DeleteFunc(slices.Clone(book.Sheets), func(sheet *workbook.Sheet) bool { return sheet.Hidden })
	if len(visible) == 0 || len(visible) > mostSheetsTried {
		reader.Report.Add(t.File.Span, fmt.Sprintf("workbook %s needs a sheet", wording.Quote(t.File.Text)),
			"list it as {file: FILE, sheet: NAME}; it has "+sheetNames(book.Sheets))
		return nil
	}
	for _, sheet := range visible {
		if err := book.Load(sheet); err != nil {
			reportWorkbook(t, err, reader.Report)
			return nil
		}
	}
	if len(book.Sheets) == 1 {
		return visible[0]
	}
	show := func(sheet *workbook.Sheet) table.ShownSheet {
		return table.ShownSheet{File: new(source.Report).AddFile(t.path, book.Show([]*workbook.Sheet{sheet})), Sheet: sheet}
	}
	var best table.ShownSheet
	var bestScore []int
	var others []*workbook.Sheet
	var headless []table.ShownSheet
	hidden := 0
	for _, sheet := range book.Sheets {
		if sheet.Hidden {
			hidden++
		}
		// What cannot be looked at may have flows.
		if sheet.Hidden && (hidden > mostSheetsTried || book.Load(sheet) != nil) {
			others = append(others, sheet)
			continue
		}
		shown := show(sheet)
		known, guessed := reader.HeaderFields(t.Entry, shown.File, sheet)
		if score := []int{known, guessed}; !sheet.Hidden && slices.Compare(score, bestScore) > 0 {
			best = shown
			bestScore = score
		}
		// Under its owner's headings, a sheet shows its flows by a route and some traffic.
		const fieldsOfAFlow = 4
		isTemplate := sheet.Hidden && len(sheet.Rows) == 1
		if (known > 0 || guessed >= fieldsOfAFlow) && !isTemplate {
			others = append(others, sheet)
		} else {
			headless = append(headless, shown)
		}
	}
	for _, shown := range headless {
		if reader.Continues(t.Entry, best, shown) {
			others = append(others, shown.Sheet)
		}
	}
	others = slices.DeleteFunc(others, func(sheet *workbook.Sheet) bool { return sheet == best.Sheet })
	if len(others) > 0 {
		t.unread = []source.Problem{{
			Span:    t.File.Span,
			Message: fmt.Sprintf("only sheet %s of %s is read, but there may be flows in %s too", wording.Quote(best.Sheet.Name), wording.Quote(t.File.Text), sheetNames(others)),
			Help:    "give each sheet that has flows a header, and list it as {file: FILE, sheet: NAME}",
		}}
	}
	return best.Sheet
}

func sheetNames(sheets []*workbook.Sheet) string {
	const mostNamed = 10
	names := make([]string, len(sheets))
	for k, sheet := range sheets {
		names[k] = wording.Quote(sheet.Name)
	}
	return wording.List(names, mostNamed)
}
