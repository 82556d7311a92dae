package source

import (
	"bytes"
	"fmt"
	"strings"
	"unicode/utf8"

	"golang.org/x/text/encoding"
	"golang.org/x/text/encoding/charmap"
	"golang.org/x/text/encoding/unicode"

	"nclint/internal/files"
)

// Read gives the bytes of a regular file.
func (r *Report) Read(path string) ([]byte, error) {
	if text, ok := r.Held[path]; ok {
		return []byte(text), nil
	}
	r.peekedOutside = r.peekedOutside || r.From.IsOutside(path)
	return r.From.Read(path)
}

// Decode turns UTF-8, UTF-16 or Windows-1252 into a File and adds it to the
// report. It gives nil, and reports why, for data that is too large or no text.
func Decode(name string, data []byte, report *Report) *File {
	file := DecodeLoosely(name, data, report)
	if file == nil || len(file.strays) == 0 {
		return file
	}
	ReportStray(file.Character(int(file.strays[0])), report)
	return nil
}

// ReportStray refuses a byte that is not UTF-8 among others that are. Either
// reading would garble some name, and a policy could then miss it.
func ReportStray(at Span, report *Report) {
	report.Add(at, "this character is not UTF-8, but other parts of the file are", "retype it, and save the file as UTF-8")
}

// DecodeLoosely is Decode for a file of which parts are not read, and so may be
// in any code page. Its reader must ask the other parts for a Span.Stray.
func DecodeLoosely(name string, data []byte, report *Report) *File {
	if text, held := report.Held[name]; held {
		return report.AddFile(name, text)
	}
	if len(data) > files.MaxBytes {
		report.Add(report.AddFile(name, "").Span(0, 0),
			fmt.Sprintf("the file is larger than the limit of %d MiB", files.MaxBytes>>20),
			"split it into networks that share no server")
		return nil
	}
	charset := Charset(data)
	if charset != nil {
		// These decoders replace what they cannot read, and never fail.
		data, _ = charset.NewDecoder().Bytes(data)
	}
	text := strings.TrimLeft(string(data), "\ufeff")
	text = strings.ReplaceAll(strings.ReplaceAll(text, "\r\n", "\n"), "\r", "\n")
	text, strays := replaceStrays(text)
	file := report.AddFile(name, text)
	file.strays = strays
	if at := strings.IndexByte(text, 0); at >= 0 {
		report.Add(file.Character(at), "the file is not text: it holds a NUL character", "save it as UTF-8")
		return nil
	}
	return file
}

// replaceStrays keeps the length of the text, so that edits find their places in the data.
func replaceStrays(text string) (valid string, strays []int32) {
	if utf8.ValidString(text) {
		return text, nil
	}
	replaced := []byte(text)
	for at, r := range text {
		if r == utf8.RuneError && !strings.HasPrefix(text[at:], string(utf8.RuneError)) {
			replaced[at] = '?'
			strays = append(strays, int32(at))
		}
	}
	return string(replaced), strays
}

// Charset gives nil for what is UTF-8, if only in part. UTF-16 without a
// byte-order mark shows in the zero half of its first character.
func Charset(data []byte) encoding.Encoding {
	if len(data) >= 2 {
		first, second := data[0], data[1]
		switch {
		case first == 0xff && second == 0xfe, first != 0 && second == 0:
			return unicode.UTF16(unicode.LittleEndian, unicode.IgnoreBOM)
		case first == 0xfe && second == 0xff, first == 0 && second != 0:
			return unicode.UTF16(unicode.BigEndian, unicode.IgnoreBOM)
		}
	}
	if utf8.Valid(data) || bytes.ContainsFunc(data, func(r rune) bool { return r >= utf8.RuneSelf && r != utf8.RuneError }) {
		return nil
	}
	return charmap.Windows1252
}
