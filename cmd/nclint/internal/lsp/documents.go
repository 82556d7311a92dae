package lsp

import (
	"errors"
	"maps"
	"path/filepath"
	"sync"

	"nclint/cmd/nclint/internal/lsp/outline"
	"nclint/cmd/nclint/internal/project"
	"nclint/internal/files"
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
	words := sync.OnceValue(func() outline.Words { return outline.Scan(outline.SyntaxOf(path), t.content, nil) })
	return &document{t, uri, path, files.Key(path), version, words}
}

// documents are the open files, by their keys.
type documents map[string]*document

// projectOf gives a new project that reads open documents in place of the disk.
// The workspace takes the place of the working folder or, without one, the folder of a file.
func (s *server) projectOf(open documents, file string) *project.Project {
	unsaved := make(map[string]string, len(open))
	for key, doc := range open {
		unsaved[key] = doc.content
	}
	p := s.NewProject()
	p.Files = files.Source{Unsaved: unsaved}
	for _, folder := range s.folders {
		p.Files.Roots = append(p.Files.Roots, files.RootOf(folder))
	}
	if len(s.folders) == 0 {
		p.Files.Roots = []string{files.RootOf(filepath.Dir(file))}
	}
	return p
}

// documentAt gives nil for a file that is not open.
func (s *server) documentAt(uri string) *document {
	for _, doc := range s.documents {
		if doc.uri == uri {
			return doc
		}
	}
	return nil
}

func (s *server) open(params documentParams) error {
	s.store(params.TextDocument.URI, params.TextDocument.Version, newText(params.TextDocument.Text, s.encoding))
	return nil
}

func (s *server) change(params documentParams) error {
	t := s.texts[params.TextDocument.URI]
	if t == nil {
		return errors.New("the document is not open")
	}
	for _, change := range params.ContentChanges {
		if r := change.Range; r != nil {
			change.Text = t.content[:t.offset(r.Start)] + change.Text + t.content[t.offset(r.End):]
		}
		t = newText(change.Text, s.encoding)
	}
	s.store(params.TextDocument.URI, params.TextDocument.Version, t)
	return nil
}

func (s *server) store(uri string, version int, t *text) {
	path, ok := pathOf(uri)
	if !ok {
		return
	}
	s.texts[uri] = t
	doc := newDocument(uri, path, &version, t)
	// A link on the way may have come to lead elsewhere.
	if old := s.documentAt(uri); old != nil && old.key != doc.key {
		s.forget(old)
	}
	isNew := s.documents[doc.key] == nil
	next := documents{}
	maps.Copy(next, s.documents)
	next[doc.key] = doc
	s.documents = next
	s.restartReaders(doc.key)
	if isNew {
		s.want(doc.path, doc.key)
	}
}

func (s *server) close(params documentParams) error {
	delete(s.texts, params.TextDocument.URI)
	if doc := s.documentAt(params.TextDocument.URI); doc != nil {
		s.forget(doc)
	}
	return nil
}

func (s *server) forget(doc *document) {
	s.documents = maps.Clone(s.documents)
	delete(s.documents, doc.key)
	s.release(doc.key)
	s.restartReaders(doc.key)
	s.publish()
}
