package edit

import (
	"cmp"
	"errors"
	"fmt"
	"slices"
	"strings"
	"unicode/utf8"

	"golang.org/x/text/encoding"

	"nclint/schema/internal/source"
)

// Apply makes edits in the data that their file was decoded from. Every other
// byte stays, and new text takes the data's encoding and line ends.
func Apply(data []byte, edits []Edit) ([]byte, error) {
	edits = slices.Clone(edits)
	slices.SortStableFunc(edits, func(a, b Edit) int { return cmp.Compare(a.Span.Start, b.Span.Start) })
	r := newRawText(data)
	var result []byte
	copied := 0
	edited := int32(0)
	for _, edit := range edits {
		if edit.Span.Start < edited {
			return nil, errors.New("two edits overlap")
		}
		text, err := r.charset.NewEncoder().String(strings.ReplaceAll(edit.Text, "\n", r.newline))
		if err != nil {
			return nil, fmt.Errorf("%q cannot be written in the file's encoding", edit.Text)
		}
		result = append(result, data[copied:r.seek(edit.Span.Start)]...)
		result = append(result, text...)
		copied = r.seek(edit.Span.End)
		edited = edit.Span.End
	}
	return append(result, data[copied:]...), nil
}

// A rawText goes through data and the text of its source.File in step.
type rawText struct {
	charset encoding.Encoding
	newline string
	// rest is what is left of the data, decoded but with its own line ends.
	rest string
	// inData and inText count the bytes that have been passed.
	inData int
	inText int32
}

func newRawText(data []byte) *rawText {
	r := &rawText{charset: cmp.Or(source.Charset(data), encoding.Nop), newline: "\n"}
	decoded, _ := r.charset.NewDecoder().String(string(data)) // It replaces what it cannot read.
	r.rest = strings.TrimLeft(decoded, "\ufeff")
	r.inData = r.size(decoded[:len(decoded)-len(r.rest)])
	if at := strings.IndexAny(r.rest, "\r\n"); at >= 0 {
		r.newline = r.rest[at : at+nextLength(r.rest[at:])]
	}
	return r
}

// seek moves on to an offset in the text, and gives that in the data.
func (r *rawText) seek(offset int32) int {
	passed := 0
	for r.inText < offset && passed < len(r.rest) {
		length := nextLength(r.rest[passed:])
		if r.rest[passed] == '\r' {
			r.inText++
		} else {
			r.inText += int32(length)
		}
		passed += length
	}
	r.inData += r.size(r.rest[:passed])
	r.rest = r.rest[passed:]
	return r.inData
}

// nextLength is that of the first character, or line end.
func nextLength(text string) int {
	if strings.HasPrefix(text, "\r\n") {
		return 2
	}
	_, length := utf8.DecodeRuneInString(text)
	return length
}

func (r *rawText) size(text string) int {
	encoded, _ := encoding.ReplaceUnsupported(r.charset.NewEncoder()).String(text)
	return len(encoded)
}
