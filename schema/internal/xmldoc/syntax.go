package xmldoc

import (
	"encoding/xml"
	"errors"
	"io"
	"strings"
	"unicode/utf8"

	"nclint/internal/wording"
	"nclint/schema/internal/source"
)

// A charsetError is the name of an encoding in which the file was not read.
type charsetError string

func (e charsetError) Error() string {
	return "the encoding " + wording.Quote(string(e)) + " is not supported"
}

// acceptCharset decodes nothing: source.Decode has, by the bytes, which are
// right more often than a prolog that an editor left as it was.
func (p *parser) acceptCharset(label string, text io.Reader) (io.Reader, error) {
	switch strings.NewReplacer("-", "", "_", "").Replace(strings.ToLower(label)) {
	case "utf8", "utf16", "utf16le", "utf16be", "unicode", "iso88591", "latin1", "windows1252", "cp1252", "usascii", "ascii":
		return text, nil
	}
	if isASCII := utf8.RuneCountInString(p.file.Text) == len(p.file.Text); isASCII {
		return text, nil
	}
	return nil, charsetError(label)
}

// reportSyntax takes the part of a token that was read before the error.
func (p *parser) reportSyntax(read source.Span, err error) {
	if charset, ok := errors.AsType[charsetError](err); ok {
		p.report.Add(read, charset.Error(), `save the file as UTF-8, and write encoding="UTF-8"`)
		return
	}
	message, help := strings.TrimPrefix(err.Error(), "xml: "), "check the brackets, quotes and equals signs here"
	if syntax, ok := errors.AsType[*xml.SyntaxError](err); ok {
		message = syntax.Msg
	}
	span := p.file.Character(int(read.End) - 1)
	switch {
	case strings.HasPrefix(message, "unexpected EOF"):
		span, message, help = firstLine(read), "the file ends before this is closed", "close every quote, tag and comment"
	case strings.HasPrefix(message, "invalid character entity"):
		span = p.file.Span(int(read.Start)+strings.LastIndexByte(read.Text(), '&'), int(read.End))
		message, help = "unknown entity "+wording.Quote(span.Text()), "write the character itself, and & as &amp;"
	case strings.HasPrefix(message, "unescaped <"):
		help = "close the quotes before it, or write < as &lt;"
	}
	p.report.Add(span, "invalid XML: "+message, help)
}
