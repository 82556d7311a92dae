package main

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"io"
	"path/filepath"
	"slices"
	"sync/atomic"
	"time"

	"github.com/rs/zerolog"

	"nclint/checker"
	"nclint/cmd/nclint/internal/atomicfile"
	"nclint/cmd/nclint/internal/cuerunner"
	"nclint/cmd/nclint/internal/findings"
	"nclint/cmd/nclint/internal/lint"
	"nclint/cmd/nclint/internal/printable"
	"nclint/cmd/nclint/internal/project"
	"nclint/cmd/nclint/internal/terminal"
	"nclint/internal/files"
	"nclint/rules"
	"nclint/schema"
)

// An app is what all commands share: the streams and the global flags.
type app struct {
	stdin   io.Reader
	console *terminal.Console
	log     zerolog.Logger
	cue     *cuerunner.Runner
	// endsByInterrupt is set by a command for which Ctrl-C is the normal end.
	endsByInterrupt atomic.Bool

	verbose    bool
	logFormat  string
	stdinName  string
	configFile string
	cueTimeout time.Duration
}

// prepare acts on the global flags.
func (a *app) prepare() error {
	if a.cueTimeout <= 0 {
		return errors.New("--cue-timeout must be above zero, as in 30s")
	}
	a.log, a.cue = a.newLogger(), cuerunner.New(a.cueTimeout)
	return nil
}

func (a *app) newLogger() zerolog.Logger {
	level := zerolog.WarnLevel
	if a.verbose {
		level = zerolog.DebugLevel
	}
	if a.logFormat == "json" {
		return zerolog.New(printable.JSONWriter{Out: a.console.Err}).Level(level).With().Timestamp().Logger()
	}
	return zerolog.New(zerolog.ConsoleWriter{
		Out: a.console.Err, NoColor: !a.console.Err.Style.Coloured(), PartsExclude: []string{zerolog.TimestampFieldName},
	}).Level(level)
}

func (a *app) newProject() *project.Project {
	return &project.Project{
		ConfigFile: a.configFile, Stdin: a.stdin, StdinName: cmp.Or(a.stdinName, "<stdin>"), CUE: a.cue, Log: a.log,
	}
}

// load reads one spec with its config, for a command other than check. If the
// spec is invalid, it prints the findings and the error is exitFindings.
func (a *app) load(ctx context.Context, path string) (*project.Spec, error) {
	a.console.Progress("reading " + path)
	spec, err := a.newProject().Load(ctx, path)
	if invalid, ok := errors.AsType[*schema.InvalidError](err); ok {
		return nil, a.refuse(invalid)
	}
	if err != nil {
		return nil, err
	}
	a.log.Debug().Str("file", spec.File).Int("servers", len(spec.Network.Servers)).Int("flows", len(spec.Network.Flows)).Msg("loaded")
	return spec, nil
}

// refuse prints the mistakes of a spec, and gives the status to exit with.
func (a *app) refuse(invalid *schema.InvalidError) error {
	printer := findings.NewPrinter(invalid.Sources, a.console.Err.Style)
	for _, finding := range rules.Invalid(invalid) {
		fmt.Fprint(a.console.Err, printer.Finding(&finding))
	}
	return exitFindings
}

// options are those for a spec, under the method of --method if it was given.
func (a *app) options(spec *project.Spec, method checker.Method) checker.Options {
	return checker.Options{Method: cmp.Or(method, spec.Method), Progress: a.console.Progress, Warn: lint.Warner(a.log, spec)}
}

// warnUnmodelled says what a spec's bounds leave out or may have misread, for
// a command that prints them without running the rules.
func (a *app) warnUnmodelled(network *schema.Network) {
	a.warn(network.Unmodelled)
	a.warn(network.Ambiguous)
}

func (a *app) warn(problems []schema.Problem) {
	for _, problem := range problems {
		a.log.Warn().Msg(printable.Text(problem.Span.String() + ": " + problem.Message))
	}
}

// refuseSpecName keeps a slip such as --output *.nc.yaml from costing a spec.
func refuseSpecName(output string) error {
	if project.HasSpecName(output) || slices.Contains(project.ConfigNames, filepath.Base(output)) {
		return fmt.Errorf("cannot write a report to %s, which is the name of a spec or a config", output)
	}
	return nil
}

// writeOutput writes a file whole or not at all, and refuses to replace one of
// the command's inputs.
func writeOutput(path string, data []byte, inputs ...string) error {
	if old := files.StampOf(path); old.IsRegular() {
		for _, input := range inputs {
			if old.SameFile(files.StampOf(input)) {
				return fmt.Errorf("cannot write %s: it is one of the files that were read", path)
			}
		}
	}
	return atomicfile.Write(path, data)
}

func printJSON[T any](w io.Writer, document T) error {
	text, err := findings.EncodeJSON(document)
	if err == nil {
		_, err = w.Write(text)
	}
	return err
}
