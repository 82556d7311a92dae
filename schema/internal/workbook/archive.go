package workbook

import (
	"archive/zip"
	"encoding/xml"
	"errors"
	"fmt"
	"io"
	"regexp"
	"slices"
	"strconv"
	"strings"
	"sync"

	"nclint/schema/internal/document"
)

// A small archive can unpack to any size, so all that is unpacked has a limit.
const (
	// mostUnpacked is for all the parts that are read, together.
	mostUnpacked = 128 << 20
	// longestToken is for one tag or text. A cell holds 32,767 characters.
	longestToken = 1 << 20
	// mostEntries is for sheets, relations and styles.
	mostEntries = 1 << 17
)

// An archive is the XML files of a workbook.
type archive struct {
	// parts are by their names in lower case.
	parts    map[string]*zip.File
	unpacked uint64
}

func newArchive(zipped *zip.Reader) archive {
	parts := map[string]*zip.File{}
	for _, file := range zipped.File {
		parts[strings.ToLower(strings.ReplaceAll(file.Name, `\`, "/"))] = file
	}
	return archive{parts: parts}
}

func (a *archive) has(part string) bool { return a.parts[strings.ToLower(part)] != nil }

// A visitor is told of what a part holds. Any of its functions may be nil.
type visitor struct {
	start func(xml.StartElement) error
	// text is given the names of the elements around it, from the outermost.
	text func(within []string, text []byte)
	end  func(name string) error
}

// walk goes through a part to its very end, where its checksum is.
func (a *archive) walk(part string, v visitor) error {
	file := a.parts[strings.ToLower(part)]
	if file == nil {
		return damaged(part)
	}
	// The zip reader gives no more than the size that a part declares.
	if file.UncompressedSize64 > mostUnpacked-a.unpacked {
		return fmt.Errorf("it unpacks to more than the limit of %d MiB", mostUnpacked>>20)
	}
	a.unpacked += file.UncompressedSize64
	stream, err := file.Open()
	if err != nil {
		return damaged(part)
	}
	defer stream.Close()
	limited := &io.LimitedReader{R: stream}
	decoder := xml.NewDecoder(limited)
	var within []string
	for {
		limited.N = longestToken
		token, err := decoder.Token()
		if limited.N == 0 || len(within) > document.MaxDepth || err != nil && !errors.Is(err, io.EOF) {
			return damaged(part)
		}
		if err != nil {
			return nil
		}
		within, err = v.visit(token, within)
		if err != nil {
			return err
		}
	}
}

// visit gives the names of the elements that are open after a token.
func (v visitor) visit(token xml.Token, within []string) (open []string, err error) {
	switch token := token.(type) {
	case xml.StartElement:
		within = append(within, token.Name.Local)
		if v.start != nil {
			err = v.start(token)
		}
	case xml.CharData:
		if v.text != nil && len(within) > 0 {
			v.text(within, token)
		}
	case xml.EndElement:
		within = within[:len(within)-1]
		if v.end != nil {
			err = v.end(token.Name.Local)
		}
	}
	return within, err
}

func damaged(part string) error { return fmt.Errorf("its part %.80q is missing or damaged", part) }

func attribute(element xml.StartElement, name string) string {
	for _, attr := range element.Attr {
		if attr.Name.Local == name {
			return attr.Value
		}
	}
	return ""
}

// A richText joins the runs of a text whose parts differ in style.
type richText struct{ runs []byte }

func (t *richText) add(within []string, text []byte) {
	// An rPh says how to pronounce the text.
	if within[len(within)-1] == "t" && !slices.Contains(within, "rPh") {
		t.runs = append(t.runs, text...)
	}
}

// escape is how a workbook writes a character that XML cannot hold.
var escape = sync.OnceValue(func() *regexp.Regexp { return regexp.MustCompile(`_x[0-9A-Fa-f]{4}_`) })

// take gives the text, and starts the next.
func (t *richText) take() string {
	text := string(t.runs)
	t.runs = t.runs[:0]
	if !strings.Contains(text, "_x") {
		return text
	}
	return escape().ReplaceAllStringFunc(text, func(escaped string) string {
		code, _ := strconv.ParseUint(strings.Trim(escaped, "_x"), 16, 16)
		return string(rune(code))
	})
}
