// Package watch checks specs again whenever a file that they depend on changes.
package watch

import (
	"context"
	"errors"
	"fmt"
	"time"

	"github.com/fsnotify/fsnotify"

	"nclint/cmd/nclint/internal/lint"
	"nclint/internal/files"
)

// A run starts once the files have been still for settleTime, or longestWait
// after the first change of a burst that does not end.
const (
	settleTime  = 20 * time.Millisecond
	longestWait = 500 * time.Millisecond
)

// A Watcher keeps a report in step with the disk.
type Watcher struct {
	Paths []string
	// NewLinter gives a linter that has read nothing yet.
	NewLinter func() *lint.Linter
	// Publish is given each report that may differ from the last.
	Publish func(*Update) error
}

// An Update is the state of all specs after one run.
type Update struct {
	// Run counts from 1.
	Run    int
	Report *lint.Report
	// Checked are the specs that were checked again.
	Checked []string
	// New and Fixed are empty in the first run.
	New, Fixed []Change
}

// Run watches until ctx is done, and then gives nil.
func (w *Watcher) Run(ctx context.Context) error {
	notifier, err := fsnotify.NewWatcher()
	if err != nil {
		return fmt.Errorf("cannot watch files: %w", err)
	}
	defer notifier.Close()
	return w.follow(ctx, newSession(w, notifier), notifier.Events, notifier.Errors)
}

// follow owns the session, except while a run is under way.
func (w *Watcher) follow(ctx context.Context, s *session, events <-chan fsnotify.Event, failures <-chan error) error {
	var (
		pending  changes
		deadline time.Time
		start    = time.NewTimer(0)
		// finished is nil between runs.
		finished chan *Update
		cancel   = context.CancelFunc(func() {})
		concerns = s.concerns()
		// stale is set once the run under way is known to be out of date.
		stale bool
	)
	defer func() {
		if cancel(); finished != nil {
			<-finished
		}
	}()
	schedule := func() {
		if deadline.IsZero() {
			deadline = time.Now().Add(longestWait)
		}
		start.Reset(min(settleTime, time.Until(deadline)))
	}
	for {
		select {
		case <-ctx.Done():
			return nil

		case event := <-events:
			// Some systems report a change in a folder as a write to it as well.
			if event.Op == fsnotify.Write && files.IsFolder(event.Name) {
				continue
			}
			// Attributes alone cancel no run: its end shows whether they matter.
			if event.Op == fsnotify.Chmod && finished != nil {
				pending.add(event)
				continue
			}
			if event.Op == fsnotify.Chmod && concerns.stamps.hold(event.Name) {
				continue
			}
			urgent := concerns.urgent(event.Name)
			// Only the end of a run shows which files it has come to depend on.
			if matters := urgent || concerns.reshapes(event); matters || finished != nil {
				pending.add(event)
				if matters {
					schedule()
				}
			}
			if urgent {
				cancel()
				stale = true
			}

		case err := <-failures:
			if !errors.Is(err, fsnotify.ErrEventOverflow) {
				s.log.Warn().Err(err).Msg("changes may have been missed; checking everything")
			}
			pending.everything, stale = true, true
			cancel()
			schedule()

		case <-start.C:
			if finished != nil {
				continue // The end of the run schedules the next.
			}
			s.forget(pending)
			pending, deadline, stale = changes{}, time.Time{}, false
			finished, cancel = s.start(ctx)

		case update := <-finished:
			cancel()
			finished, concerns = nil, s.concerns()
			if update != nil && !stale {
				if err := s.publish(update); err != nil {
					return err
				}
			}
			if pending.keep(concerns); stale || s.unsettled || !pending.empty() {
				schedule()
			}
		}
	}
}
