package edit_test

import (
	"bytes"
	"strings"
	"testing"

	"golang.org/x/text/encoding"
	"golang.org/x/text/encoding/charmap"
	"golang.org/x/text/encoding/unicode"

	"nclint/schema/internal/edit"
	"nclint/schema/internal/source"
)

// replacing gives the edit of the first occurrence of some text in data.
func replacing(data []byte, old, text string) edit.Edit {
	file := source.Decode("a.yaml", data, new(source.Report))
	at := strings.Index(file.Text, old)
	return edit.Edit{Span: file.Span(at, at+len(old)), Text: text}
}

func TestApplyKeepsEncodingAndLineEnds(t *testing.T) {
	charsets := []encoding.Encoding{unicode.UTF8, unicode.UTF8BOM, charmap.Windows1252, unicode.UTF16(unicode.BigEndian, unicode.UseBOM)}
	for _, charset := range charsets {
		for _, newline := range []string{"\n", "\r\n", "\r"} {
			save := func(text string) []byte {
				data, err := charset.NewEncoder().Bytes([]byte(strings.ReplaceAll(text, "\n", newline)))
				if err != nil {
					t.Fatal(err)
				}
				return data
			}
			data := save("# Größe\na: 1\nb: 2 # für\n")
			got, err := edit.Apply(data, []edit.Edit{replacing(data, "2", "4µs"), replacing(data, "1", "3\nc: 5")})
			if err != nil || !bytes.Equal(got, save("# Größe\na: 3\nc: 5\nb: 4µs # für\n")) {
				t.Errorf("%v with %q gives %q, %v", charset, newline, got, err)
			}
		}
	}
}

func TestApplyRefuses(t *testing.T) {
	windows1252 := []byte("a: 123 # Gr\xf6\xdfe\n")
	for reason, edits := range map[string][]edit.Edit{
		"overlap":  {replacing(windows1252, "12", "x"), replacing(windows1252, "23", "y")},
		"encoding": {replacing(windows1252, "123", "Ω")},
	} {
		if _, err := edit.Apply(windows1252, edits); err == nil || !strings.Contains(err.Error(), reason) {
			t.Errorf("got %v, want %q", err, reason)
		}
	}
}
