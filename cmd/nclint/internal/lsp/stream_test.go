package lsp

import (
	"bufio"
	"bytes"
	"encoding/json"
	"fmt"
	"slices"
	"strings"
	"testing"

	"github.com/sourcegraph/jsonrpc2"
)

func framed(body string) string { return fmt.Sprintf("Content-Length: %d\r\n\r\n%s", len(body), body) }

func TestMalformedMessageGetsAnErrorAndTheSessionGoesOn(t *testing.T) {
	for input, want := range map[string]string{
		framed(`{"jsonrpc": "2.0", "id": 7,`):         "null -32700",
		framed(`{"method": "exit"} and more`):         "null -32700",
		framed(""):                                    "null -32700",
		framed("\xff\xfe"):                            "null -32700",
		framed(strings.Repeat("[", 100_000)):          "null -32700",
		"Content-Length: many\r\n\r\n{}":              "null -32700",
		"Content-Length: -1\r\n\r\n":                  "null -32700",
		"Content-Length: 99999999999999\r\n\r\n{}":    "null -32700",
		"Content-Type: text/plain\r\n\r\n{}":          "null -32700",
		"Content-Length: 3\r\n\r\n{\"id\": 7}":        "null -32700",
		framed("null"):                                "null -32600",
		framed("42"):                                  "null -32600",
		framed(`[{"id": 7, "method": "shutdown"}]`):   "null -32600",
		framed(`{"id": {}, "method": "shutdown"}`):    "null -32600",
		framed(`{"id": 7}`):                           "7 -32600",
		framed(`{"id": "seven", "method": ["exit"]}`): `"seven" -32600`,
	} {
		session := framed(`{"id": 1, "method": "initialize", "params": {}}`) + input + framed(`{"id": 2, "method": "shutdown"}`)
		var out bytes.Buffer
		shutDown := Serve(t.Context(), strings.NewReader(session), &out, defaultOptions(patience))
		var got []string
		for answers := bufio.NewReader(&out); ; {
			var answer struct {
				ID    json.RawMessage
				Error struct{ Code int }
			}
			if (jsonrpc2.VSCodeObjectCodec{}).ReadObject(answers, &answer) != nil {
				break
			}
			got = append(got, fmt.Sprintf("%s %d", answer.ID, answer.Error.Code))
		}
		if !shutDown || !slices.Equal(got, []string{"1 0", want, "2 0"}) {
			t.Errorf("%.60q: shut down %t, answers %q, want %s in the middle", input, shutDown, got, want)
		}
	}
}
