package lsp

import (
	"cmp"
	"path/filepath"

	"nclint/cmd/nclint/internal/project"
	"nclint/internal/files"
)

// A job keeps one file checked: an open one, or a spec that reads an open one.
type job struct {
	path, key string
	// wantedBy holds the keys of the open documents for whose sake it runs.
	wantedBy map[string]bool
	// run is the current one, and valid the last that had a network.
	run, valid *run

	// These are from the last run that got as far as loading.
	role   project.Role
	inputs map[string]input
	// reads holds the keys of the spec and of what it reads.
	reads map[string]bool
	// searched is set once the specs that read the file have been looked for.
	searched bool

	// report is what it has to publish, and is out of date while pending.
	report  report
	pending bool
	drafts  draftHistory
}

// want has a file checked for as long as a document is open.
func (s *server) want(path, documentKey string) {
	key := files.Key(path)
	if s.jobs[key] == nil {
		s.jobs[key] = &job{path: path, key: key, wantedBy: map[string]bool{}, role: project.RoleByName(path)}
		s.start(s.jobs[key])
	}
	s.jobs[key].wantedBy[documentKey] = true
}

// release ends the jobs that ran only for a document.
func (s *server) release(documentKey string) {
	for key, j := range s.jobs {
		delete(j.wantedBy, documentKey)
		if len(j.wantedBy) == 0 {
			j.run.cancel()
			delete(s.jobs, key)
		}
	}
}

// restartReaders starts again each job that depends on a file.
func (s *server) restartReaders(key string) {
	for _, j := range s.jobs {
		if j.reads[key] && s.documents[key] != nil {
			j.wantedBy[key] = true
		}
		if j.dependsOn(key) {
			s.start(j)
		}
	}
}

func (j *job) dependsOn(key string) bool {
	_, isInput := j.inputs[key]
	return isInput || j.key == key && j.role != project.Other || j.mayImport(key)
}

// mayImport is true of any CUE file, if the job has some: it may be the package that is missing.
func (j *job) mayImport(key string) bool {
	if !project.MayBeImported(key) {
		return false
	}
	for input := range j.reads {
		if filepath.Ext(input) == ".cue" {
			return true
		}
	}
	return false
}

// adopt takes over what a run has loaded. If a file that the run turned out
// to need has been edited in the meantime, it starts another instead.
func (s *server) adopt(j *job, r *run) {
	j.role = r.role
	j.inputs = r.inputs
	j.reads = map[string]bool{}
	for _, doc := range r.files {
		j.reads[doc.key] = true
		if s.documents[doc.key] != nil {
			j.wantedBy[doc.key] = true
		}
	}
	for _, open := range []documents{r.documents, s.documents} {
		for key := range open {
			if s.documents[key] != r.documents[key] && j.dependsOn(key) {
				s.start(j)
				return
			}
		}
	}
	if r.network() != nil {
		j.valid = r
	}
	if r.role == project.Other && !j.searched {
		j.searched = true
		go s.findReaders(r.documents, j.path, j.key)
	}
}

// findReaders wants the specs that have a file as a table, a script or an
// import. Outside the workspace, it looks only below the file's own folder.
func (s *server) findReaders(open documents, path, key string) {
	var folder string
	for _, root := range s.folders {
		if files.Contains(files.Key(root), key) {
			folder = root
		}
	}
	var specs []string
	_ = s.safely(func() error { // It logs the only error that there can be.
		specs = s.projectOf(open, path).Readers(s.ctx, cmp.Or(folder, filepath.Dir(path)), path)
		return nil
	})
	s.mutex.Lock()
	defer s.mutex.Unlock()
	for _, spec := range specs {
		if s.documents[key] != nil {
			s.want(spec, key)
		}
	}
}
