package lsp

import (
	"bufio"
	"bytes"
	"encoding/json"
	"io"
	"strconv"
	"strings"
	"sync"

	"github.com/sourcegraph/jsonrpc2"
)

// A stream carries the messages of a session. It answers one that cannot be
// decoded with an error and reads on, where the library's would hang up.
type stream struct {
	in *bufio.Reader

	// mutex keeps such an answer out of the middle of another message.
	mutex sync.Mutex
	out   *bufio.Writer
}

func newStream(in io.Reader, out io.Writer) *stream {
	return &stream{in: bufio.NewReader(in), out: bufio.NewWriter(out)}
}

func (s *stream) Close() error { return nil }

func (s *stream) WriteObject(message any) error {
	s.mutex.Lock()
	defer s.mutex.Unlock()
	if err := (jsonrpc2.VSCodeObjectCodec{}).WriteObject(s.out, message); err != nil {
		return err
	}
	return s.out.Flush()
}

func (s *stream) ReadObject(message any) error {
	for {
		body, err := s.readBody()
		if err != nil {
			return err
		}
		mistake := json.Unmarshal(body, message)
		if mistake == nil {
			return nil
		}
		if err := s.WriteObject(refusalOf(body, mistake)); err != nil {
			return err
		}
	}
}

// readBody gives an empty body after a header without a usable length.
func (s *stream) readBody() ([]byte, error) {
	var length int64
	for begun := false; ; {
		line, err := s.in.ReadString('\n')
		if err != nil {
			return nil, err
		}
		line = strings.ToLower(strings.TrimSpace(line))
		if line == "" && begun {
			break
		}
		begun = line != ""
		// What is left of a message with a wrong length stands before the next header.
		if _, number, found := strings.Cut(line, "content-length:"); found {
			length = lengthOf(number)
		}
	}
	var body bytes.Buffer
	_, err := io.CopyN(&body, s.in, length)
	return body.Bytes(), err
}

func lengthOf(number string) int64 {
	length, err := strconv.ParseUint(strings.TrimSpace(number), 10, 31)
	if err != nil {
		return 0
	}
	return int64(length)
}

// A refusal is a response whose ID may be null, which the library's cannot be.
type refusal struct {
	Version string         `json:"jsonrpc"`
	ID      *jsonrpc2.ID   `json:"id"`
	Error   jsonrpc2.Error `json:"error"`
}

func refusalOf(body []byte, mistake error) refusal {
	answer := refusal{Version: "2.0"}
	if !json.Valid(body) {
		answer.Error = jsonrpc2.Error{Code: jsonrpc2.CodeParseError, Message: "the message is not JSON: " + mistake.Error()}
		return answer
	}
	answer.Error = jsonrpc2.Error{Code: jsonrpc2.CodeInvalidRequest, Message: "the message is not a single request or response of JSON-RPC"}
	var request struct{ ID *jsonrpc2.ID }
	if json.Unmarshal(body, &request) == nil {
		answer.ID = request.ID
	}
	return answer
}
