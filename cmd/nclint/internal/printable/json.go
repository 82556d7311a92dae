package printable

import (
	"bytes"
	"encoding/json"
	"fmt"
	"io"
	"unicode/utf8"

	"nclint/internal/wording"
)

// JSON escapes in encoded JSON what Text does in text, and the values stay the
// same. Such characters can only be inside strings.
func JSON(data []byte) []byte {
	if bytes.Contains(data, []byte("##")) {
		data = []byte(wording.EscapeLogCommands(string(data), `\u005b`))
	}
	var escaped []byte
	done := 0
	for k, b := range data {
		// Control characters below a space are escaped already, or are the layout.
		if b < 0x7f || !utf8.RuneStart(b) {
			continue
		}
		if r, size := utf8.DecodeRune(data[k:]); acts(r) {
			escaped = fmt.Appendf(append(escaped, data[done:k]...), `\u%04x`, r)
			done = k + size
		}
	}
	if escaped == nil {
		return data
	}
	return append(escaped, data[done:]...)
}

// A JSONWriter puts each write through JSON, so none may end inside a string.
type JSONWriter struct {
	Out io.Writer
}

func (w JSONWriter) Write(data []byte) (int, error) {
	if _, err := w.Out.Write(JSON(data)); err != nil {
		return 0, err
	}
	return len(data), nil
}

// NewJSONEncoder is the encoder of all JSON that nclint prints.
func NewJSONEncoder(out io.Writer) *json.Encoder {
	encoder := json.NewEncoder(JSONWriter{out})
	encoder.SetEscapeHTML(false)
	return encoder
}
