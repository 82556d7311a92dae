// Nclint proves that a real-time network is stable and meets its budgets, or
// says why it cannot and what to change.
package main

import (
	"context"
	"errors"
	"fmt"
	"os"
	"os/signal"
	"syscall"
	"time"

	"nclint/cmd/nclint/internal/cuerunner"
	"nclint/cmd/nclint/internal/findings"
	"nclint/cmd/nclint/internal/lint"
	"nclint/cmd/nclint/internal/memory"
	"nclint/cmd/nclint/internal/terminal"
)

// An exitStatus ends a command that has already said all there is to say.
type exitStatus int

const (
	exitClean       exitStatus = 0
	exitFindings    exitStatus = 1
	exitCannotRun   exitStatus = 2
	exitInterrupted exitStatus = 130
)

func (s exitStatus) Error() string { return fmt.Sprintf("exit status %d", int(s)) }

// interruptGrace is how long an interrupted command gets to tidy up.
const interruptGrace = 250 * time.Millisecond

func main() {
	cuerunner.ServeIfChild()
	if status, ran, err := memory.Supervise(); err != nil {
		os.Exit(int(concludeForChild(err)))
	} else if ran {
		os.Exit(status)
	}
	memory.Pace()
	os.Exit(int(run()))
}

func newApp() *app { return &app{stdin: os.Stdin, console: terminal.NewConsole(os.Stdout, os.Stderr)} }

// concludeForChild prints an error as the process that died of it would have.
func concludeForChild(err error) exitStatus {
	a := newApp()
	if cmd, args, err := a.rootCommand().Find(os.Args[1:]); err == nil {
		_ = cmd.ParseFlags(args) // For --log-format.
	}
	a.console.EraseLine()
	return a.conclude(err)
}

func run() exitStatus {
	ctx, stop := signal.NotifyContext(context.Background(), os.Interrupt, syscall.SIGTERM)
	defer stop()
	// A closed pipe is then a failed write like any other.
	signal.Ignore(syscall.SIGPIPE)

	a := newApp()
	defer a.console.EndProgress()
	done := make(chan error, 1)
	root := a.rootCommand()
	root.SetArgs(markChangedFiles(os.Args[1:]))
	go func() { done <- root.ExecuteContext(ctx) }()
	select {
	case err := <-done:
		return a.conclude(err)
	case err := <-memory.Watch():
		return a.conclude(err)
	case <-ctx.Done():
	}
	// Some work cannot be cancelled, such as a read from a terminal.
	select {
	case err := <-done:
		return a.conclude(err)
	case <-time.After(interruptGrace):
		if a.endsByInterrupt.Load() {
			return exitClean
		}
		return exitInterrupted
	}
}

// conclude prints a command's error, and gives the status that goes with it.
func (a *app) conclude(err error) exitStatus {
	if failure := a.console.Out.Failure(); errors.Is(failure, syscall.EPIPE) {
		return exitCannotRun // The reader, such as head, has seen enough.
	} else if failure != nil {
		err = fmt.Errorf("cannot write to standard output: %w", errors.Unwrap(failure))
	}
	switch status, silent := errors.AsType[exitStatus](err); {
	case err == nil:
		return exitClean
	case silent:
		return status
	case errors.Is(err, context.Canceled):
		return exitInterrupted
	}
	a.printFailures(lint.Failures(err))
	return exitCannotRun
}

func (a *app) printFailures(failures []lint.Failure) {
	if a.logFormat != "json" {
		fmt.Fprint(a.console.Err, findings.FailureText(failures, a.console.Err.Style))
		return
	}
	log := a.newLogger()
	for _, failure := range failures {
		event := log.Error()
		if span := failure.Span; span.Line > 0 {
			event = event.Str("file", span.File).Int("line", span.Line).Int("column", span.Column)
		}
		if failure.Help != "" {
			event = event.Str("help", failure.Help)
		}
		event.Msg(failure.Message)
	}
}
