package lsp

import (
	"cmp"
	"maps"
	"reflect"
	"slices"
)

// put publishes the report of a job's current run.
func (s *server) put(j *job, report report) {
	j.report, j.pending = report, false
	s.publish()
}

// publish brings the editor in step with the reports. Several jobs may report
// on one file, such as a shared table. That file waits for all of them, so
// nothing stale is sent, and nothing goes only to come back.
func (s *server) publish() {
	wanted, waiting := report{}, map[string]bool{}
	for uri := range s.published {
		wanted[uri] = publishParams{URI: uri}
	}
	for _, key := range slices.Sorted(maps.Keys(s.jobs)) {
		for uri, params := range s.jobs[key].report {
			waiting[uri] = waiting[uri] || s.jobs[key].pending
			params.Diagnostics = merged(wanted[uri].Diagnostics, params.Diagnostics)
			wanted[uri] = params
		}
	}
	// Files are cleared first, since the editor may take two spellings of a URI for one.
	uris := slices.SortedFunc(maps.Keys(wanted), func(a, b string) int {
		return cmp.Or(cmp.Compare(len(wanted[a].Diagnostics), len(wanted[b].Diagnostics)), cmp.Compare(a, b))
	})
	for _, uri := range uris {
		params := wanted[uri]
		if params.Diagnostics == nil {
			params.Diagnostics = []diagnostic{}
		}
		wait, reported := waiting[uri]
		if wait || reported && reflect.DeepEqual(params, s.published[uri]) {
			continue
		}
		s.sent(s.conn.Notify(s.ctx, "textDocument/publishDiagnostics", params))
		if s.published[uri] = params; !reported {
			delete(s.published, uri)
		}
	}
}

// merged leaves out what another job has said already.
func merged(earlier, more []diagnostic) []diagnostic {
	if len(earlier) == 0 {
		return more
	}
	type identity struct {
		at      textRange
		message string
	}
	said, all := map[identity]bool{}, slices.Clone(earlier)
	for _, d := range earlier {
		said[identity{d.Range, d.Message}] = true
	}
	for _, d := range more {
		if !said[identity{d.Range, d.Message}] {
			all = append(all, d)
		}
	}
	return all
}
