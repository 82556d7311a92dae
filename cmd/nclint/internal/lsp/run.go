package lsp

import (
	"cmp"
	"context"
	"errors"
	"io/fs"
	"slices"
	"time"

	"nclint/checker"
	"nclint/cmd/nclint/internal/project"
	"nclint/internal/files"
	"nclint/rules"
	"nclint/schema"
)

// A run checks one file as the documents were when it started. Its context
// lasts until something that it depends on changes.
type run struct {
	id        int
	ctx       context.Context
	cancel    context.CancelFunc
	started   time.Time
	path      string
	documents documents
	encoding  encoding
	project   *project.Project

	// loaded is closed once these are set. Only a spec has a spec, and only a valid one is solved.
	loaded chan struct{}
	role   project.Role
	spec   *project.Spec
	solved *checker.Solved
	// inputs are what it read or looked for, by key.
	inputs map[string]input
	// files holds the spec and what it reads, and configFiles its config and policies, by Span.File.
	files, configFiles map[string]*document

	// finished is closed once the findings have their fixes, or there will be none.
	finished chan struct{}
	findings []checker.Finding
}

// start cancels a job's run, and begins the next.
func (s *server) start(j *job) {
	var checked *document
	if j.run != nil {
		j.run.cancel()
		checked = j.run.documents[j.key]
	}
	// An editor asks for new hints by itself only in the document that is edited.
	if j.role == project.SpecFile && (checked == s.documents[j.key] || len(j.wantedBy) > 1) {
		s.refreshHints()
	}
	s.runs++
	r := &run{
		id: s.runs, started: time.Now(), path: j.path, documents: s.documents, encoding: s.encoding, project: s.projectOf(s.documents, j.path),
		loaded: make(chan struct{}), finished: make(chan struct{}),
	}
	r.ctx, r.cancel = context.WithCancel(s.ctx)
	j.run = r
	j.pending = true
	go func() {
		defer close(r.finished)
		if err := s.safely(func() error { return s.check(j, r) }); err != nil && r.ctx.Err() == nil {
			s.show(j, r, r.failureReport(err))
		}
	}()
}

// show is for a run that has no network to analyse.
func (s *server) show(j *job, r *run, report report) {
	s.ifCurrent(r, func() {
		j.drafts.behind = nil
		s.put(j, report)
	})
}

// ifCurrent does something under the lock, unless the run has been cancelled.
func (s *server) ifCurrent(r *run, do func()) {
	s.mutex.Lock()
	defer s.mutex.Unlock()
	if r.ctx.Err() == nil {
		do()
	}
}

// check shows a run's findings, first without and then with their causes.
func (s *server) check(j *job, r *run) error {
	var paths []string
	err := s.safely(func() (err error) {
		paths, err = r.load()
		return err
	})
	r.inputs = r.stamp(paths)
	s.ifCurrent(r, func() { s.adopt(j, r) })
	close(r.loaded)

	invalid, isInvalid := errors.AsType[*schema.InvalidError](err)
	switch {
	case r.ctx.Err() != nil:
		return r.ctx.Err()
	case isInvalid:
		r.findings = rules.Invalid(invalid)
		s.show(j, r, r.reportOf(r.findings))
		return nil
	// A spec that is not open may have been deleted, and then has nothing to say.
	case err != nil && (r.documents[j.key] != nil || !errors.Is(err, fs.ErrNotExist)):
		return err
	case r.solved == nil:
		s.show(j, r, nil)
		return nil
	}
	findings, err := s.findWithDraft(j, r)
	if err != nil {
		return err
	}
	s.Log.Debug().Str("file", r.path).Int("findings", len(findings)).Dur("ms", time.Since(r.started)).Msg("checked")
	if slices.ContainsFunc(findings, func(f checker.Finding) bool { return f.Goal != nil }) {
		findings, err = r.solved.Check(r.spec.Rules)
		if err != nil {
			return err
		}
		report := r.reportOf(findings)
		s.ifCurrent(r, func() { s.put(j, report) })
	}
	r.findings = findings
	return nil
}

// load gives the paths of all that it read or looked for, also after an error.
func (r *run) load() (inputs []string, err error) {
	r.role, inputs, err = r.project.RoleOf(r.ctx, r.path)
	if r.role == project.SpecFile {
		r.spec, err = r.project.Load(r.ctx, r.path)
		inputs = append(inputs, r.spec.Inputs...)
	}
	if invalid, ok := errors.AsType[*schema.InvalidError](err); ok {
		r.files = r.documentsOf(invalid.Sources)
	}
	if network := r.network(); network != nil {
		r.files = r.documentsOf(network.Sources)
		r.configFiles = r.documentsOf(r.spec.ConfigSources)
		r.solved, err = checker.Solve(r.ctx, network, checker.Options{Method: r.spec.Method})
	}
	return inputs, err
}

func (r *run) network() *schema.Network {
	if r.spec == nil {
		return nil
	}
	return r.spec.Network
}

func (r *run) documentsOf(sources map[string]string) map[string]*document {
	files := make(map[string]*document, len(sources))
	for name, content := range sources {
		files[name] = r.documentOf(name, content)
	}
	return files
}

// documentOf gives the open document of a file, or else one of the content that was read.
func (r *run) documentOf(name, content string) *document {
	if doc := r.documents[files.Key(name)]; doc != nil {
		return doc
	}
	path := r.project.Absolute(name)
	return newDocument(uriOf(path), path, nil, newText(content, r.encoding))
}

// await waits for a stage of the run, and fails if the run or the request ends first.
func (r *run) await(ctx context.Context, stage chan struct{}) error {
	select {
	case <-stage:
	case <-r.ctx.Done():
	case <-ctx.Done():
	}
	return cmp.Or(ctx.Err(), r.ctx.Err())
}

// analysis is nil for what is no valid spec.
func (r *run) analysis(ctx context.Context) (*checker.Analysis, error) {
	if err := r.await(ctx, r.loaded); err != nil || r.solved == nil {
		return nil, err
	}
	return r.solved.Analysis()
}
