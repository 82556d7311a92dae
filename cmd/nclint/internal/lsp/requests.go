package lsp

import (
	"context"
	"encoding/json"
	"errors"

	"github.com/sourcegraph/jsonrpc2"
)

// errStale ends a request about a text that has changed since.
var errStale = &jsonrpc2.Error{Code: codeContentModified, Message: "the text has changed"}

// with decodes the parameters of a message.
func with[P any](request *jsonrpc2.Request, handle func(P) error) error {
	var params P
	if request.Params != nil {
		if err := json.Unmarshal(*request.Params, &params); err != nil {
			return &jsonrpc2.Error{Code: jsonrpc2.CodeInvalidParams, Message: err.Error()}
		}
	}
	return handle(params)
}

// ask answers a question about a document, with null for one that is not open.
func ask[R any](s *server, request *jsonrpc2.Request, question func(*view, context.Context, documentParams) (R, error)) error {
	return with(request, func(params documentParams) error {
		v := s.viewOf(params.TextDocument.URI)
		answer(s, request, func(ctx context.Context) (none R, _ error) {
			if v == nil {
				return none, nil
			}
			return question(v, ctx, params)
		})
		return nil
	})
}

// answer does the work of a request while further messages are read.
func answer[R any](s *server, request *jsonrpc2.Request, work func(context.Context) (R, error)) {
	ctx, cancel := context.WithCancel(s.ctx)
	s.requests[request.ID] = cancel
	go func() {
		defer cancel()
		var result R
		err := s.safely(func() (err error) {
			result, err = work(ctx)
			return err
		})
		s.mutex.Lock()
		delete(s.requests, request.ID)
		s.mutex.Unlock()
		switch {
		case err == nil:
			s.sent(s.conn.Reply(ctx, request.ID, result))
		case ctx.Err() != nil:
			s.fail(s.conn, request, &jsonrpc2.Error{Code: codeCancelled, Message: "the request was cancelled"})
		case errors.Is(err, context.Canceled):
			s.fail(s.conn, request, errStale) // It was the run that ended.
		default:
			s.fail(s.conn, request, err)
		}
	}()
}

type cancelParams struct {
	ID jsonrpc2.ID `json:"id"`
}

func (s *server) cancelRequest(params cancelParams) error {
	if cancel := s.requests[params.ID]; cancel != nil {
		cancel()
	}
	return nil
}

// fail answers a request with an error. That of a notification can only be logged.
func (s *server) fail(conn *jsonrpc2.Conn, request *jsonrpc2.Request, err error) {
	failure, ok := errors.AsType[*jsonrpc2.Error](err)
	if !ok {
		failure = &jsonrpc2.Error{Code: jsonrpc2.CodeInternalError, Message: err.Error()}
	}
	if request.Notif {
		s.Log.Debug().Str("method", request.Method).Msg(failure.Message)
	} else {
		s.sent(conn.ReplyWithError(s.ctx, request.ID, failure))
	}
}

// sent notes a failure to write. The editor is then gone, and the end of its input ends the server.
func (s *server) sent(err error) {
	if err != nil {
		s.Log.Debug().Err(err).Msg("cannot write to the editor")
	}
}
