package workbook

import (
	"encoding/xml"
	"regexp"
	"strconv"
	"strings"
	"sync"
	"unicode"

	"nclint/schema/internal/units"
)

// A format is what matters of the way in which a number is shown.
type format struct {
	// date is set for a day or a time of day, which is stored as a count of days.
	date bool
	// unit is shown after the number, as with the format 0.0 "ms".
	unit string
	// relabels is set for a percentage, for a number shown in thousands, and for text that cannot be taken as the unit.
	relabels bool
}

// builtInDates are the ranges of the ids that stand for dates without a code.
var builtInDates = [][2]int{{14, 22}, {27, 36}, {45, 47}, {50, 58}}

// readFormats lists the format of each style of cell.
func (b *Book) readFormats(part string) error {
	if part == "" {
		return nil
	}
	custom := map[string]format{}
	section := ""
	return b.walk(part, visitor{start: func(element xml.StartElement) error {
		id := attribute(element, "numFmtId")
		switch name := element.Name.Local; {
		case name == "numFmts" || name == "cellStyleXfs" || name == "cellXfs" || name == "dxfs":
			section = name
		case name == "numFmt" && section == "numFmts":
			custom[id] = formatOf(attribute(element, "formatCode"))
		case name == "xf" && section == "cellXfs":
			found, ok := custom[id]
			if !ok {
				found = builtInFormat(id)
			}
			b.formats = append(b.formats, found)
		}
		return checkCount(len(custom)+len(b.formats), mostEntries)
	}})
}

func builtInFormat(id string) format {
	number, _ := strconv.Atoi(id)
	for _, dates := range builtInDates {
		if dates[0] <= number && number <= dates[1] {
			return format{date: true}
		}
	}
	const percent, percentWithDecimals = 9, 10
	return format{relabels: number == percent || number == percentWithDecimals}
}

// decoration is what a code shows as it is, or uses for padding, a colour or a locale.
var decoration = sync.OnceValue(func() *regexp.Regexp { return regexp.MustCompile(`"[^"]*"|[\\_*].|\[[^\]]*\]`) })

// formatOf reads a code such as #,##0 "us" or d-mmm.
func formatOf(code string) format {
	positive, _, _ := strings.Cut(code, ";")
	var shown strings.Builder
	elapsed := false
	placeholders := decoration().ReplaceAllStringFunc(positive, func(text string) string {
		if text[0] == '"' || text[0] == '\\' {
			shown.WriteString(strings.Trim(text, `"\`))
		}
		// As in [ss].000, which shows a count of days in seconds.
		elapsed = elapsed || text[0] == '[' && strings.Trim(strings.ToLower(text), "[hms]") == ""
		return ""
	})
	found := format{date: strings.ContainsAny(strings.ToLower(placeholders), "ymdhs") || elapsed}
	unit := strings.TrimSpace(shown.String())
	// After a last comma the number is shown in thousands, so the unit is not that of what is stored.
	scaled := strings.HasSuffix(strings.TrimSpace(placeholders), ",")
	if units.DimensionOf(unit) != "" && !scaled {
		found.unit = unit
	}
	found.relabels = scaled || strings.Contains(placeholders+unit, "%") || found.unit == "" && strings.ContainsFunc(unit, unicode.IsLetter)
	return found
}
