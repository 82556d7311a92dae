package printable

import (
	"bytes"
	"encoding/json"
	"strings"
	"testing"
	"unicode"
)

func TestJSONEscapesAllThatActsAndKeepsTheValue(t *testing.T) {
	var all strings.Builder
	for r := range rune(unicode.MaxRune + 1) {
		all.WriteRune(r)
	}
	want := all.String() + `##[error] \` + "\u009b"
	var encoded bytes.Buffer
	if err := NewJSONEncoder(&encoded).Encode(want); err != nil {
		t.Fatal(err)
	}
	if line := strings.TrimSuffix(encoded.String(), "\n"); Text(line) != line {
		t.Error("something that acts is left")
	}
	var got string
	if err := json.Unmarshal(encoded.Bytes(), &got); err != nil || got != want {
		t.Errorf("the value changed: %v", err)
	}
}

func TestJSONLeavesTheRestAlone(t *testing.T) {
	const text = "{\n\t\"a->b\": [\"µs 相机\"]\n}"
	if got := string(JSON([]byte(text))); got != text {
		t.Errorf("got %s", got)
	}
}
