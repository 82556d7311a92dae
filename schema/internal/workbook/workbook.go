// Package workbook reads the cells of an .xlsx file.
//
// It is written by hand because a damaged sheet must not read as a shorter one,
// nor a formula without a result as an empty cell, and because every size in
// the file needs a limit.
package workbook

import (
	"archive/zip"
	"encoding/xml"
	"errors"
	"fmt"
	"path"
	"strings"

	"nclint/schema/internal/document"
)

// The first bytes of workbooks: a zip archive, and a compound file.
const (
	zipSignature      = "PK\x03\x04"
	compoundSignature = "\xd0\xcf\x11\xe0"
)

// Resembles says whether data is some kind of workbook, and so no text.
func Resembles(data []byte) bool {
	start := string(data[:min(len(data), len(zipSignature))])
	return start == zipSignature || start == compoundSignature
}

// A Book is an open workbook.
type Book struct {
	// Sheets are in the order of their tabs.
	Sheets []*Sheet

	archive
	// texts are those that cells refer to by their index, and formats those of numbers.
	texts   []string
	formats []format
	// recalculates is set if the program that wrote the file left its formulas to the next.
	recalculates bool
	// cells and places count the filled cells so far, and those with the gaps between them.
	cells, places int
	// characters counts the bytes of their text.
	characters int
}

// Open reads all but the cells of the sheets.
func Open(data string) (*Book, error) {
	if strings.HasPrefix(data, compoundSignature) {
		return nil, errors.New("it is an .xls file, or has a password")
	}
	zipped, err := zip.NewReader(strings.NewReader(data), int64(len(data)))
	if err != nil {
		return nil, errors.New("it is damaged, or cut short")
	}
	b := &Book{archive: newArchive(zipped)}
	if !b.has("_rels/.rels") {
		return nil, errors.New("it is not in the format .xlsx")
	}
	top, err := b.relationsOf("")
	if err != nil {
		return nil, err
	}
	main := top.ofKind("officeDocument")
	if !strings.HasSuffix(main, ".xml") {
		return nil, errors.New("it is not in the format .xlsx")
	}
	parts, err := b.relationsOf(main)
	if err != nil {
		return nil, err
	}
	if err := b.readTabs(main, parts); err != nil {
		return nil, err
	}
	if err := b.readTexts(parts.ofKind("sharedStrings")); err != nil {
		return nil, err
	}
	return b, b.readFormats(parts.ofKind("styles"))
}

// A relation leads from one part of the archive to another.
type relation struct{ kind, part string }

// relations are by their ids.
type relations map[string]relation

// ofKind gives the part of a kind of which there is one at most, or "".
func (r relations) ofKind(kind string) string {
	part := ""
	for _, one := range r {
		if one.kind == kind {
			part = max(part, one.part)
		}
	}
	return part
}

// relationsOf takes "" for the archive as a whole.
func (b *Book) relationsOf(part string) (relations, error) {
	folder, name := path.Split(part)
	found := relations{}
	err := b.walk(folder+"_rels/"+name+".rels", visitor{start: func(element xml.StartElement) error {
		target := attribute(element, "Target")
		if !path.IsAbs(target) {
			target = path.Join("/", folder, target)
		}
		found[attribute(element, "Id")] = relation{kind: path.Base(attribute(element, "Type")), part: target[1:]}
		return checkCount(len(found), mostEntries)
	}})
	return found, err
}

func (b *Book) readTabs(main string, parts relations) error {
	err := b.walk(main, visitor{start: func(element xml.StartElement) error {
		switch element.Name.Local {
		case "calcPr":
			b.recalculates = isTrue(attribute(element, "fullCalcOnLoad"))
		case "sheet":
			tab := parts[attribute(element, "id")]
			if tab.kind == "worksheet" {
				state := attribute(element, "state")
				b.Sheets = append(b.Sheets, &Sheet{Name: attribute(element, "name"), Hidden: state != "" && state != "visible", part: tab.part})
			}
		}
		return checkCount(len(b.Sheets), mostEntries)
	}})
	if err == nil && len(b.Sheets) == 0 {
		return errors.New("it has no sheet of cells")
	}
	return err
}

func (b *Book) readTexts(part string) error {
	if part == "" {
		return nil
	}
	var text richText
	return b.walk(part, visitor{text: text.add, end: func(name string) error {
		if name == "si" {
			b.texts = append(b.texts, text.take())
		}
		return checkCount(len(b.texts), document.MaxValues)
	}})
}

func checkCount(count, most int) error {
	if count > most {
		return fmt.Errorf("it holds more than the limit of %d values", most)
	}
	return nil
}

func isTrue(text string) bool { return text == "1" || text == "true" }
