// Package testbook makes .xlsx workbooks for tests.
package testbook

import (
	"archive/zip"
	"fmt"
	"html"
	"maps"
	"slices"
	"strconv"
	"strings"
)

// A Sheet is a tab. XML is what its worksheet holds, as from Rows.
type Sheet struct {
	Name, XML string
	Hidden    bool
}

// Rows writes lines of at most 26 cells between commas as XML. A cell is a
// number if it reads as one, text after a ', and the rest of a tag c after a <.
func Rows(lines string) string {
	var xml strings.Builder
	for k, line := range strings.Split(lines, "\n") {
		fmt.Fprintf(&xml, `<row r="%d">`, k+1)
		for i, text := range strings.Split(line, ",") {
			fmt.Fprintf(&xml, `<c r="%c%d" %s</c>`, 'A'+i, k+1, cell(text))
		}
		xml.WriteString("</row>")
	}
	return "<sheetData>" + xml.String() + "</sheetData>"
}

func cell(text string) string {
	_, err := strconv.ParseFloat(text, 64)
	switch {
	case text == "":
		return ">"
	case text[0] == '<':
		return text[1:]
	case err == nil:
		return "><v>" + text + "</v>"
	default:
		return `t="inlineStr"><is><t>` + html.EscapeString(strings.TrimPrefix(text, "'")) + "</t></is>"
	}
}

// Parts gives the files of a workbook by name. Its shared text 0 is "plc" in
// two runs, its style 1 is a date, and its style 2 shows the unit ms.
func Parts(sheets ...Sheet) map[string]string {
	const relation = `<Relationship Id="%s" Type="http://schemas.openxmlformats.org/officeDocument/2006/relationships/%s" Target="%s"/>`
	parts := map[string]string{
		"_rels/.rels":          "<Relationships>" + fmt.Sprintf(relation, "main", "officeDocument", "xl/workbook.xml") + "</Relationships>",
		"xl/sharedStrings.xml": `<sst><si><r><t>p</t></r><r><t>_x006C_c</t></r><rPh><t>sound</t></rPh></si></sst>`,
		"xl/styles.xml": `<styleSheet><numFmts><numFmt numFmtId="164" formatCode="0.0\ &quot;ms&quot;"/></numFmts>` +
			`<cellStyleXfs><xf numFmtId="14"/></cellStyleXfs><cellXfs><xf numFmtId="0"/><xf numFmtId="16"/><xf numFmtId="164"/></cellXfs></styleSheet>`,
	}
	relations := fmt.Sprintf(relation, "texts", "sharedStrings", "sharedStrings.xml") + fmt.Sprintf(relation, "styles", "styles", "/xl/styles.xml")
	tabs := ""
	for k, sheet := range sheets {
		id := fmt.Sprint("sheet", k+1)
		state := "visible"
		if sheet.Hidden {
			state = "hidden"
		}
		tabs += fmt.Sprintf(`<sheet name="%s" state="%s" r:id="%s"/>`, sheet.Name, state, id)
		relations += fmt.Sprintf(relation, id, "worksheet", id+".xml")
		parts["xl/"+id+".xml"] = "<worksheet>" + sheet.XML + "</worksheet>"
	}
	parts["xl/workbook.xml"] = `<workbook xmlns:r="r"><sheets>` + tabs + "</sheets></workbook>"
	parts["xl/_rels/workbook.xml.rels"] = "<Relationships>" + relations + "</Relationships>"
	return parts
}

// Zip packs parts.
func Zip(parts map[string]string) string {
	var data strings.Builder
	archive := zip.NewWriter(&data)
	// To write to memory cannot fail.
	for _, name := range slices.Sorted(maps.Keys(parts)) {
		part, _ := archive.Create(name)
		_, _ = part.Write([]byte(parts[name]))
	}
	_ = archive.Close()
	return data.String()
}

// Of gives a workbook whose one sheet has some Rows.
func Of(lines string) string { return Zip(Parts(Sheet{Name: "Streams", XML: Rows(lines)})) }
