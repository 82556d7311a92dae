package dtu

import (
	"fmt"
	"slices"

	"nclint/internal/wording"
	"nclint/schema/internal/csvscan"
	"nclint/schema/internal/foreign"
	"nclint/schema/internal/foreign/sheet"
	"nclint/schema/internal/source"
)

// The cells of a row, without the domain that may follow.
const (
	deviceCells = 3
	linkCells   = 6
)

// topologyDelimiter says whether a text starts as a topology, and what parts its cells.
func topologyDelimiter(text string) (delimiter rune, ok bool) {
	isRow := func(cells []string) bool {
		kind := sheet.Word(cells[0])
		return (kind == "es" || kind == "sw") && len(cells) >= deviceCells && isNumber(cells[2]) ||
			kind == "link" && len(cells) >= linkCells && isNumber(cells[3])
	}
	for _, delimiter := range csvscan.Delimiters {
		if slices.ContainsFunc(sheet.Head(text, delimiter), isRow) {
			return delimiter, true
		}
	}
	return 0, false
}

// readTopologyTable says whether the devices are known.
func (n *network) readTopologyTable(file *source.File) bool {
	delimiter, _ := topologyDelimiter(file.Text)
	rows, ok := sheet.Read(file, delimiter, n.Report)
	var links []sheet.Row
	for _, row := range sheet.SkipTitles(rows) {
		switch kind := sheet.Word(row.Cells[0].Text); {
		case kind == "devicetype", kind == "link" && len(row.Cells) > 1 && sheet.Word(row.Cells[1].Text) == "linkid":
		case kind == "link":
			links = append(links, row)
		case kind != "es" && kind != "sw":
			n.Report.Add(row.Cells[0].Span, "unknown kind of row "+wording.Quote(row.Cells[0].Text), "a row of the topology starts with ES, SW or LINK")
		case n.hasCells(row, deviceCells, "ES or SW, the name and the number of ports"):
			n.addNode(row.Cells[1], kind == "es")
		}
	}
	rate := foreign.Amount(n.start, "1", "Gbps")
	for _, row := range links {
		if n.hasCells(row, linkCells, "LINK, a name, a device, its port, another device and its port") {
			direction := foreign.Direction{Span: row.Span, Rate: rate}
			n.addDirection(row.Cells[2], row.Cells[4], row.Cells[3], direction)
			n.addDirection(row.Cells[4], row.Cells[2], row.Cells[5], direction)
		}
	}
	return ok
}

// hasCells reports a row with too few cells, and names what follows its domain.
func (n *network) hasCells(row sheet.Row, count int, wanted string) bool {
	if filled := len(sheet.Row{Cells: row.Cells[:min(count, len(row.Cells))]}.Texts()); filled < count {
		n.Report.Add(row.Span, fmt.Sprintf("this row has only %d of its %d cells", filled, count), "give "+wanted)
		return false
	}
	for _, cell := range row.Cells[min(count+1, len(row.Cells)):] {
		if cell.Text != "" {
			n.LeaveOutUnknown(cell.Span, fmt.Sprintf("the cell %s after the domain", wording.Quote(cell.Text)), cell.Text, nil)
		}
	}
	return true
}
