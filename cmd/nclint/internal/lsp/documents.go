package lsp

import (
	"context"
	"maps"
	"sync"

	"nclint/cmd/nclint/internal/lsp/outline"
	"nclint/internal/unsaved"
)

// A document is one version of a file. It never changes.
type document struct {
	*text
	uri, path, key string
	// version is nil for a file that is not open.
	version *int
	words   func() outline.Words
}

func newDocument(uri, path string, version *int, t *text) *document {
	words := sync.OnceValue(func() outline.Words { return outline.Scan(outline.SyntaxOf(path), t.content) })
	return &document{t, uri, path, unsaved.Key(path), version, words}
}

// documents are the open files, by their keys.
type documents map[string]*document

// in gives a context under which their text is read in place of the disk's.
func (d documents) in(ctx context.Context) context.Context {
	files := make(unsaved.Files, len(d))
	for key, doc := range d {
		files[key] = doc.content
	}
	return unsaved.With(ctx, files)
}

// documentAt gives nil for a file that is not open.
func (s *server) documentAt(uri string) *document {
	if path, ok := pathOf(uri); ok {
		return s.documents[unsaved.Key(path)]
	}
	return nil
}

func (s *server) open(params documentParams) error {
	opened := params.TextDocument
	if path, ok := pathOf(opened.URI); ok {
		s.store(newDocument(opened.URI, path, &opened.Version, newText(opened.Text, s.encoding)))
	}
	return nil
}

// change also takes parts of a text, though the server asks for the whole.
func (s *server) change(params documentParams) error {
	t := newText("", s.encoding)
	if old := s.documentAt(params.TextDocument.URI); old != nil {
		t = old.text
	}
	for _, change := range params.ContentChanges {
		if r := change.Range; r != nil {
			change.Text = t.content[:t.offset(r.Start)] + change.Text + t.content[t.offset(r.End):]
		}
		t = newText(change.Text, s.encoding)
	}
	params.TextDocument.Text = t.content
	return s.open(params)
}

func (s *server) store(doc *document) {
	isNew := s.documents[doc.key] == nil
	next := documents{}
	maps.Copy(next, s.documents)
	next[doc.key], s.documents = doc, next
	s.restartReaders(doc.key)
	if isNew {
		s.want(doc.path, doc.key)
	}
}

func (s *server) close(params documentParams) error {
	doc := s.documentAt(params.TextDocument.URI)
	if doc == nil {
		return nil
	}
	s.documents = maps.Clone(s.documents)
	delete(s.documents, doc.key)
	s.release(doc.key)
	s.restartReaders(doc.key)
	s.publish()
	return nil
}
