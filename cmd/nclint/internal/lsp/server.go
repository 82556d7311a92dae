// Package lsp serves an editor over the Language Server Protocol, with the
// findings of check and the bounds of analyze for text that is not saved.
//
// Changes of text are handled in order, and start runs. A request takes the
// text and the run that are current when it arrives, and is answered from
// those alone, in a goroutine of its own.
package lsp

import (
	"context"
	"fmt"
	"io"
	"runtime"
	"runtime/debug"
	"slices"
	"strings"
	"sync"

	"github.com/rs/zerolog"
	"github.com/sourcegraph/jsonrpc2"

	"nclint/checker"
	"nclint/cmd/nclint/internal/project"
)

// Options are what a server takes from the command line.
type Options struct {
	// NewProject gives a project that has read nothing yet.
	NewProject func() *project.Project
	// Remedies are those that the action for a whole spec may use.
	Remedies []checker.Remedy
	Version  string
	Log      zerolog.Logger
}

type server struct {
	Options
	// ctx ends at shutdown, and all work with it.
	ctx  context.Context
	stop context.CancelFunc

	// These are set by initialize, before any work starts.
	conn     *jsonrpc2.Conn
	client   clientCapabilities
	encoding encoding
	folders  []string

	// mutex protects all below, and the jobs. It is held while diagnostics are
	// sent, so that no change comes between a result and its publication.
	mutex    sync.Mutex
	shutDown bool
	requests map[jsonrpc2.ID]context.CancelFunc
	// texts are by URI. Through a link, two may be of one file; the last edited then counts.
	texts map[string]*text
	// documents and jobs are by files.Key. Runs share documents, so it is replaced and never changed.
	documents documents
	jobs      map[string]*job
	runs      int
	// published holds what the editor shows, by URI.
	published map[string]publishParams
}

// Serve answers until the editor leaves or ctx is done. It says whether the editor shut it down first.
func Serve(ctx context.Context, in io.Reader, out io.Writer, options Options) (shutDown bool) {
	s := &server{
		Options: options, requests: map[jsonrpc2.ID]context.CancelFunc{},
		texts: map[string]*text{}, jobs: map[string]*job{}, published: map[string]publishParams{},
	}
	s.ctx, s.stop = context.WithCancel(ctx)
	defer s.stop()
	// With a small heap, each keystroke would pay for several collections. These pages are never touched.
	ballast := make([]byte, 32<<20)
	defer runtime.KeepAlive(ballast)
	<-jsonrpc2.NewConn(ctx, newStream(in, out), s).DisconnectNotify()
	s.mutex.Lock()
	defer s.mutex.Unlock()
	return s.shutDown
}

// Handle takes one message at a time.
func (s *server) Handle(_ context.Context, conn *jsonrpc2.Conn, request *jsonrpc2.Request) {
	s.mutex.Lock()
	defer s.mutex.Unlock()
	if err := s.safely(func() error { return s.dispatch(conn, request) }); err != nil {
		s.fail(conn, request, err)
	}
}

func (s *server) dispatch(conn *jsonrpc2.Conn, request *jsonrpc2.Request) error {
	switch {
	case request.Method == "exit":
		return conn.Close()
	case s.shutDown:
		return &jsonrpc2.Error{Code: jsonrpc2.CodeInvalidRequest, Message: "the server is shut down"}
	case s.conn == nil && request.Method == "initialize":
		return with(request, func(params initializeParams) error { return conn.Reply(s.ctx, request.ID, s.initialize(conn, params)) })
	case s.conn == nil:
		return &jsonrpc2.Error{Code: codeNotInitialized, Message: "the first request must be initialize"}
	}
	switch request.Method {
	case "shutdown":
		s.shutDown = true
		s.stop()
		return conn.Reply(s.ctx, request.ID, nil)
	case "$/cancelRequest":
		return with(request, s.cancelRequest)
	case "textDocument/didOpen":
		return with(request, s.open)
	case "textDocument/didChange":
		return with(request, s.change)
	case "textDocument/didClose":
		return with(request, s.close)
	case "textDocument/completion":
		return ask(s, request, (*view).complete)
	case "textDocument/hover":
		return ask(s, request, (*view).hover)
	case "textDocument/definition":
		return ask(s, request, (*view).definition)
	case "textDocument/inlayHint":
		return ask(s, request, (*view).inlayHints)
	case "textDocument/codeAction":
		return ask(s, request, (*view).codeActions)
	case "workspace/executeCommand":
		return with(request, func(params command) error { return s.execute(request, params) })
	default:
		return &jsonrpc2.Error{Code: jsonrpc2.CodeMethodNotFound, Message: "nclint does not handle " + request.Method}
	}
}

func (s *server) initialize(conn *jsonrpc2.Conn, params initializeParams) initializeResult {
	s.conn, s.client, s.encoding = conn, params.Capabilities, chooseEncoding(params.Capabilities.General.PositionEncodings)
	uris := []string{params.RootURI}
	for _, folder := range params.WorkspaceFolders {
		uris = append(uris, folder.URI)
	}
	for _, uri := range uris {
		if folder, ok := pathOf(uri); ok && !slices.Contains(s.folders, folder) {
			s.folders = append(s.folders, folder)
		}
	}
	go s.followDisk()

	// VS Code holds whole texts back for a quarter of a second, and sends parts at once.
	const inParts = 2
	c := serverCapabilities{PositionEncoding: s.encoding, HoverProvider: true, DefinitionProvider: true, CodeActionProvider: true, InlayHintProvider: true}
	c.TextDocumentSync.OpenClose, c.TextDocumentSync.Change = true, inParts
	c.CompletionProvider.TriggerCharacters = []string{" ", `"`, "/"}
	c.ExecuteCommandProvider.Commands = []string{repairCommand}
	return initializeResult{c, serverInfo{"nclint", s.Version}}
}

// safely turns a panic into an error, so that one strange file does not end the session.
func (s *server) safely(work func() error) (err error) {
	defer func() {
		if cause := recover(); cause != nil {
			s.Log.Error().Msgf("%v\n%s", cause, debug.Stack())
			what, _, _ := strings.Cut(fmt.Sprint(cause), "\n")
			err = fmt.Errorf("a defect in nclint: %s; please report it with the file", what)
		}
	}()
	return work()
}
