package lsp

import (
	"context"
	"encoding/json"
	"errors"
	"io"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"sync"
	"testing"
	"time"

	"github.com/rs/zerolog"
	"github.com/sourcegraph/jsonrpc2"

	"nclint/checker"
	"nclint/cmd/nclint/internal/cuerunner"
	"nclint/cmd/nclint/internal/project"
)

func TestMain(m *testing.M) {
	cuerunner.ServeIfChild()
	os.Exit(m.Run())
}

// patience only keeps a broken test from hanging.
const patience = time.Minute

const plant = `scheduler: priority
overhead: 20B
nodes:
  plc: {}
  sw1: {latency: 5us}
  arm: {}
links:
  - {between: [plc, sw1], rate: 100Mbps}
  - {between: [sw1, arm], rate: 100Mbps}
flows:
  control: {from: plc, to: arm, period: 1ms, max_packet: 128B, budget: {delay: 5ms}}
  video:
    path: [plc, sw1, arm]
    period: 10ms
    packets: 20
    max_packet: 1500B
`

// late is plant with a budget that a higher priority meets.
var late = strings.Replace(plant, "delay: 5ms", "delay: 400us", 1)

const ableEditor = `{"workspace": {"applyEdit": true, "workspaceEdit": {"documentChanges": true}, "inlayHint": {"refreshSupport": true}}}`

// An editor is the other end of a server, with a workspace of its own.
type editor struct {
	testing.TB
	folder string
	conn   *jsonrpc2.Conn
	ended  chan bool
	// texts and versions are by the name of a file.
	texts    map[string]string
	versions map[string]int

	mutex     sync.Mutex
	news      chan struct{}
	published []publishParams
	applied   []applyEditParams
	messages  []string
	refreshes int
}

func defaultOptions(cueTimeout time.Duration) Options {
	runner := cuerunner.New(cueTimeout)
	return Options{NewProject: func() *project.Project { return &project.Project{CUE: runner} }, Remedies: checker.Remedies()[:4], Log: zerolog.Nop()}
}

// newEditor saves files, given as names and texts in turn.
func newEditor(t testing.TB, files ...string) *editor {
	e := connect(t, defaultOptions(patience), files...)
	e.initialize(ableEditor)
	return e
}

func connect(t testing.TB, options Options, files ...string) *editor {
	e := &editor{
		TB: t, folder: filepath.Join(t.TempDir(), "a plänt #1"), ended: make(chan bool, 1),
		texts: map[string]string{}, versions: map[string]int{}, news: make(chan struct{}, 1),
	}
	for file := range slices.Chunk(files, 2) {
		e.save(file[0], file[1])
	}
	serverIn, editorOut := io.Pipe()
	editorIn, serverOut := io.Pipe()
	go func() { e.ended <- Serve(t.Context(), serverIn, serverOut, options) }()
	stream := struct {
		io.Reader
		io.WriteCloser
	}{editorIn, editorOut}
	e.conn = jsonrpc2.NewConn(t.Context(), jsonrpc2.NewBufferedStream(stream, jsonrpc2.VSCodeObjectCodec{}), e)
	t.Cleanup(func() { serverOut.Close() })
	return e
}

func (e *editor) initialize(capabilities string) {
	call[initializeResult](e, "initialize", json.RawMessage(`{"rootUri": "`+uriOf(e.folder)+`", "capabilities": `+capabilities+`}`))
}

func (e *editor) Handle(ctx context.Context, conn *jsonrpc2.Conn, request *jsonrpc2.Request) {
	e.mutex.Lock()
	defer e.mutex.Unlock()
	switch request.Method {
	case "textDocument/publishDiagnostics":
		_ = with(request, func(p publishParams) error { e.published = append(e.published, p); return nil })
	case "workspace/applyEdit":
		_ = with(request, func(p applyEditParams) error { e.applied = append(e.applied, p); return nil })
	case "window/showMessage":
		_ = with(request, func(p messageParams) error { e.messages = append(e.messages, p.Message); return nil })
	case "workspace/inlayHint/refresh":
		e.refreshes++
	}
	if !request.Notif {
		go conn.Reply(ctx, request.ID, applyEditResult{true}) //nolint:errcheck // The test may be over.
	}
	select {
	case e.news <- struct{}{}:
	default:
	}
}

func call[R, P any](e *editor, method string, params P) (result R) {
	e.Helper()
	if err := e.conn.Call(e.Context(), method, params, &result); err != nil {
		e.Fatalf("%s: %v", method, err)
	}
	return result
}

func (e *editor) notify(method string, params documentParams) {
	if err := e.conn.Notify(e.Context(), method, params); err != nil {
		e.Fatal(err)
	}
}

func (e *editor) uri(name string) string { return uriOf(filepath.Join(e.folder, name)) }

func (e *editor) save(name, content string) {
	path := filepath.Join(e.folder, name)
	if err := errors.Join(os.MkdirAll(filepath.Dir(path), 0o777), os.WriteFile(path, []byte(content), 0o666)); err != nil {
		e.Fatal(err)
	}
}

func (e *editor) about(name string) (params documentParams) {
	params.TextDocument.URI, params.TextDocument.Version = e.uri(name), e.versions[name]
	params.Range.End.Line = strings.Count(e.texts[name], "\n") + 1
	return params
}

// write opens or changes a document. The position is that of ‸, which is left out.
func (e *editor) write(name, content string) documentParams {
	before, after, _ := strings.Cut(content, "‸")
	_, isOpen := e.texts[name]
	e.texts[name] = before + after
	e.versions[name]++
	params := e.about(name)
	if isOpen {
		params.ContentChanges = []contentChange{{Text: e.texts[name]}}
		e.notify("textDocument/didChange", params)
	} else {
		params.TextDocument.Text = e.texts[name]
		e.notify("textDocument/didOpen", params)
	}
	params = e.about(name)
	params.Position = newText(before, inUTF16).position(len(before))
	return params
}

func (e *editor) close(name string) {
	delete(e.texts, name)
	e.notify("textDocument/didClose", e.about(name))
}

func (e *editor) history(name string) []publishParams {
	e.mutex.Lock()
	defer e.mutex.Unlock()
	return slices.DeleteFunc(slices.Clone(e.published), func(p publishParams) bool { return p.URI != e.uri(name) })
}

// until waits for diagnostics of the current version that meet a condition.
func (e *editor) until(name string, met func([]diagnostic) bool) []diagnostic {
	e.Helper()
	for limit := time.After(patience); ; {
		var last publishParams
		if all := e.history(name); len(all) > 0 {
			last = all[len(all)-1]
			if (last.Version == nil || *last.Version == e.versions[name]) && met(last.Diagnostics) {
				return last.Diagnostics
			}
		}
		select {
		case <-e.news:
		case <-limit:
			e.Fatalf("%s is left with %+v", name, last)
		}
	}
}

// shows waits until a file has one diagnostic for each phrase.
func (e *editor) shows(name string, phrases ...string) []diagnostic {
	e.Helper()
	return e.until(name, func(found []diagnostic) bool {
		return slices.EqualFunc(found, phrases, func(d diagnostic, phrase string) bool { return strings.Contains(d.Message, phrase) })
	})
}

// covered gives the text of a range.
func covered(content string, r textRange) string {
	t := newText(content, inUTF16)
	return content[t.offset(r.Start):t.offset(r.End)]
}

func edited(content string, edits ...textEdit) string {
	t := newText(content, inUTF16)
	slices.SortStableFunc(edits, func(a, b textEdit) int { return t.offset(a.Range.Start) - t.offset(b.Range.Start) })
	for _, edit := range slices.Backward(edits) {
		content = content[:t.offset(edit.Range.Start)] + edit.NewText + content[t.offset(edit.Range.End):]
	}
	return content
}
