// Package lint checks many specs side by side, and gathers the results.
package lint

import (
	"context"
	"errors"
	"fmt"
	"runtime"
	"sync/atomic"
	"time"

	"github.com/rs/zerolog"
	"golang.org/x/sync/errgroup"

	"nclint/checker"
	"nclint/cmd/nclint/internal/printable"
	"nclint/cmd/nclint/internal/project"
	"nclint/rules"
	"nclint/schema"
)

// A Linter checks the specs of a project.
type Linter struct {
	Project *project.Project
	// Progress, if set, is told of each step, from any goroutine.
	Progress func(step string)
	// Silence, if set, is checker.Options.Silence with the name and the rules
	// of the spec. It is called from any goroutine.
	Silence func(file string, rules []checker.Rule, finding checker.Finding) bool
}

// A Result is what came of checking one spec.
type Result struct {
	File     string
	Findings []checker.Finding
	// Sources holds the text that Findings point into.
	Sources map[string]string
	// Rules are those of the spec's config, on or off.
	Rules []checker.Rule
	Tally Tally
	// Inputs are the files that were read for the spec, or looked for.
	Inputs []string
	// Err is set if the spec could not be checked. An invalid spec has
	// Findings instead.
	Err error
}

// Run checks a selection. It fails only if ctx is done.
func (l *Linter) Run(ctx context.Context, selection project.Selection) (*Report, error) {
	results, err := l.CheckAll(ctx, selection.Specs)
	if err != nil {
		return nil, err
	}
	return NewReport(selection, results), nil
}

// CheckAll gives a Result for each path, in order. It fails only if ctx is done.
func (l *Linter) CheckAll(ctx context.Context, paths []string) ([]Result, error) {
	var (
		results = make([]Result, len(paths))
		done    atomic.Int64
		workers errgroup.Group
	)
	workers.SetLimit(runtime.GOMAXPROCS(0))
	for k, path := range paths {
		workers.Go(func() error {
			if err := ctx.Err(); err != nil {
				return err
			}
			results[k] = l.check(ctx, path, func(step string) {
				if l.Progress != nil {
					l.Progress(fmt.Sprintf("%d of %d done; %s: %s", done.Load(), len(paths), path, step))
				}
			})
			done.Add(1)
			return ctx.Err()
		})
	}
	return results, workers.Wait()
}

func (l *Linter) check(ctx context.Context, path string, progress func(step string)) Result {
	started := time.Now()
	progress("reading")
	spec, err := l.Project.Load(ctx, path)
	result := Result{File: spec.File, Rules: spec.Rules, Inputs: spec.Inputs}
	if invalid, ok := errors.AsType[*schema.InvalidError](err); ok {
		result.Findings, result.Sources, result.Tally = rules.Invalid(invalid), invalid.Sources, Tally{Invalid: 1}
		return result
	}
	if err != nil {
		result.Err = err
		return result
	}

	result = l.Check(ctx, spec, progress)
	l.Project.Log.Debug().Str("file", spec.File).Str("method", string(spec.Method)).Int("findings", len(result.Findings)).
		Dur("ms", time.Since(started)).Msg("checked")
	return result
}

// Check is for a spec that has been loaded.
func (l *Linter) Check(ctx context.Context, spec *project.Spec, progress func(step string)) Result {
	progress("checking")
	options := checker.Options{Method: spec.Method, Progress: progress}
	if l.Project != nil {
		options.Warn = Warner(l.Project.Log, spec)
	}
	if l.Silence != nil {
		options.Silence = func(finding checker.Finding) bool { return l.Silence(spec.File, spec.Rules, finding) }
	}
	result, _ := Solve(ctx, spec, options)
	return result
}

// Solve checks a spec, and gives it solved for further questions unless the Result has an Err.
func Solve(ctx context.Context, spec *project.Spec, options checker.Options) (Result, *checker.Solved) {
	result := Result{File: spec.File, Rules: spec.Rules, Inputs: spec.Inputs}
	counter, silence := newCounter(spec.Policies), options.Silence
	options.Silence = func(finding checker.Finding) bool {
		counter.see(finding)
		return silence != nil && silence(finding)
	}
	solved, err := checker.Solve(ctx, spec.Network, options)
	if err == nil {
		result.Findings, err = solved.Check(counter.after(spec.Rules))
	}
	if result.Err = err; err != nil {
		return result, nil
	}
	result.Tally = counter.tally
	if len(result.Findings) > 0 {
		result.Sources = spec.Network.Sources
	}
	return result, solved
}

// Warner gives a checker.Options.Warn that logs under the name of a spec.
func Warner(log zerolog.Logger, spec *project.Spec) func(message string) {
	return func(message string) { log.Warn().Msg(printable.Text(spec.File) + ": " + message) }
}
