package watch

import (
	"context"
	"fmt"
	"maps"
	"path/filepath"
	"slices"

	"github.com/fsnotify/fsnotify"
	"github.com/rs/zerolog"

	"nclint/cmd/nclint/internal/lint"
	"nclint/cmd/nclint/internal/project"
	"nclint/internal/files"
)

// A session is what is remembered between runs.
type session struct {
	*Watcher
	notifier notifier
	log      zerolog.Logger

	results map[string]remembered
	// anchors are the absolute paths that were asked for, and every file that a
	// config or spec has read. Their folders stay watched if they go and come back.
	anchors  map[string]bool
	searched map[string]bool
	stamps   stamps
	// watched holds each folder that the notifier has been given, as it was then.
	watched map[string]files.Stamp
	// refused holds why each folder could not be watched in this run.
	refused map[string]error
	// unsettled is set if a file was read before its folder was watched.
	unsettled bool

	history history
	// unpublished are the specs checked since the last update, and outline is
	// what else that update said.
	unpublished map[string]bool
	outline     string
	runs        int
}

type remembered struct {
	lint.Result
	// inputs are absolute, both with and without their symbolic links.
	inputs []string
	// imports is set if a CUE file that is not among the inputs could matter,
	// by joining a package or by being the one that is missing.
	imports bool
}

func newSession(w *Watcher, notifier notifier) *session {
	return &session{
		Watcher: w, notifier: notifier, log: w.NewLinter().Project.Log,
		results: map[string]remembered{}, anchors: map[string]bool{}, watched: map[string]files.Stamp{},
		stamps: stamps{}, history: history{}, unpublished: map[string]bool{},
	}
}

func (s *session) concerns() concerns {
	c := concerns{inputs: map[string]bool{}, searched: s.searched, stamps: maps.Clone(s.stamps)}
	for file := range s.anchors {
		for path := range upwards(file) {
			if c.inputs[path] {
				break
			}
			c.inputs[path] = true
		}
	}
	return c
}

// forget drops the results that some changes have put out of date.
func (s *session) forget(c changes) {
	packageChanged := false
	for path, op := range c.paths {
		if files.IsFolder(path) {
			packageChanged = packageChanged || op.Has(fsnotify.Create)
		} else if project.MayBeImported(path) {
			packageChanged = packageChanged || op != fsnotify.Write || !s.anchors[path]
		}
	}
	maps.DeleteFunc(s.results, func(_ string, r remembered) bool {
		return c.everything || r.imports && packageChanged || slices.ContainsFunc(r.inputs, c.touches)
	})
	maps.DeleteFunc(s.stamps, func(path string, _ stamp) bool { return c.everything || c.touches(path) })
	// A new folder may have the name, and even the inode, of one that was watched.
	for folder := range s.watched {
		if c.everything || c.touches(folder) {
			s.unwatch(folder)
		}
	}
}

// start begins a run. Its update is nil if it is cancelled, or must be repeated.
func (s *session) start(ctx context.Context) (chan *Update, context.CancelFunc) {
	ctx, cancel := context.WithCancel(ctx)
	finished := make(chan *Update, 1)
	go func() { finished <- s.run(ctx) }()
	return finished, cancel
}

func (s *session) run(ctx context.Context) *Update {
	s.unsettled = false
	linter := s.NewLinter()
	asked := s.asked(linter.Project)
	selection := s.find(ctx, linter.Project, asked)
	stale := slices.DeleteFunc(slices.Clone(selection.Specs), func(spec string) bool {
		_, known := s.results[spec]
		return known
	})
	for _, spec := range stale {
		s.stamps.take(linter.Project.Absolute(spec), false)
	}
	fresh, err := linter.CheckAll(ctx, stale)
	if err != nil || ctx.Err() != nil {
		return nil
	}
	for k, result := range fresh {
		s.remember(stale[k], result, linter.Project)
	}
	if s.unsettled {
		return nil
	}
	maps.DeleteFunc(s.results, func(spec string, _ remembered) bool {
		_, selected := slices.BinarySearch(selection.Specs, spec)
		return !selected
	})
	if err := s.blindSpots(asked); err != nil {
		selection.Errors = append(selection.Errors, err)
	}
	update := new(Update)
	results := make([]lint.Result, len(selection.Specs))
	for k, spec := range selection.Specs {
		results[k] = s.results[spec].Result
		if s.unpublished[spec] {
			update.Checked = append(update.Checked, spec)
		}
	}
	update.Report = lint.NewReport(selection, results)
	return update
}

// asked gives the aliases of the paths on the command line.
func (s *session) asked(p *project.Project) []string {
	var aliases []string
	for _, path := range append(slices.Clone(s.Paths), p.ConfigFile) {
		if path != "" {
			aliases = append(aliases, project.Aliases(p.Absolute(path))...)
		}
	}
	return aliases
}

// find watches each folder before it is read, so that no change falls between.
func (s *session) find(ctx context.Context, p *project.Project, asked []string) project.Selection {
	for _, path := range asked {
		s.anchors[path] = true
	}
	// What is in a folder that was not watched may have changed unseen.
	maps.DeleteFunc(s.results, func(_ string, r remembered) bool { return slices.ContainsFunc(r.inputs, s.unseen) })
	s.searched = map[string]bool{}
	s.refused = map[string]error{}
	seen := map[string]bool{}
	read := map[string]bool{}
	for _, r := range s.results {
		for _, input := range r.inputs {
			read[input] = true
		}
	}
	for file := range s.anchors {
		s.watchAbove(file, seen)
		if !read[file] {
			s.stamps.take(file, false)
		}
	}
	p.Entering = func(folder string) {
		s.searched[folder] = true
		s.watch(folder)
		s.stamps.take(folder, false)
	}
	return p.Find(ctx, s.Paths)
}

func (s *session) remember(spec string, result lint.Result, p *project.Project) {
	r := remembered{Result: result}
	settled := true
	cueFiles := map[string]bool{}
	seen := map[string]bool{}
	for _, input := range result.Inputs {
		file := p.Absolute(input)
		if filepath.Ext(file) == ".cue" && (files.Exists(file) || !filepath.IsAbs(input)) {
			cueFiles[file] = true
		}
		for _, alias := range project.Aliases(file) {
			r.inputs = append(r.inputs, alias)
			if !s.anchors[alias] && s.watchAbove(alias, seen) {
				settled = false
			}
			s.anchors[alias] = true
			if result.Tally.Valid > 0 {
				s.stamps.take(alias, true)
			}
		}
	}
	r.imports = len(cueFiles) > 1 || len(cueFiles) == 1 && result.Tally.Valid == 0
	if !settled || s.unsettled {
		s.unsettled = true
		return
	}
	s.results[spec] = r
	s.unpublished[spec] = true
}

// publish passes an update on, unless it says nothing new.
func (s *session) publish(update *Update) error {
	outline := fmt.Sprint(len(update.Report.Results), update.Report.Excluded)
	for _, failure := range update.Report.Failures {
		outline += fmt.Sprint(failure.Problem)
	}
	if len(update.Checked) == 0 && outline == s.outline {
		return nil
	}
	s.runs++
	s.outline = outline
	update.Run = s.runs
	clear(s.unpublished)
	added, fixed := s.history.advance(update.Report.Results)
	if s.runs > 1 {
		update.New, update.Fixed = added, fixed
	}
	return s.Publish(update)
}
