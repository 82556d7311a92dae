package cuerunner

import (
	"context"
	"encoding/gob"
	"errors"
	"fmt"
	"os"
	"os/signal"
	"runtime/debug"
	"runtime/metrics"
	"sync/atomic"
	"time"

	"nclint/internal/files"
	"nclint/schema"
)

// childVariable is in the environment of a child, and of no other process.
const childVariable = "NCLINT_INTERNAL_CUE_CHILD"

const (
	// A stack doubles as it grows, so it needs a limit well below the memory's.
	stackLimit  = 128 << 20
	watchPeriod = 5 * time.Millisecond
)

type task int

const (
	evaluateSpec task = iota
	loadConfig
	loadPolicy
	checkPolicy
)

type request struct {
	Task   task
	From   files.Source
	File   string
	Data   []byte
	Policy *schema.Policy

	// runaway, if set, remembers a limit that was passed. It stays in the parent.
	runaway *atomic.Pointer[error]
}

type response struct {
	Tree       []byte
	Config     *schema.Config
	Policy     *schema.Policy
	Violations []schema.Violation

	Invalid *schema.InvalidError
	// Failure is any other error, without the name of the file.
	Failure string
}

func (r response) err() error {
	switch {
	case r.Invalid != nil:
		return r.Invalid
	case r.Failure != "":
		return errors.New(r.Failure)
	default:
		return nil
	}
}

// ServeIfChild returns at once, unless a Runner started this process. Then it
// answers requests, and exits when the parent does.
func ServeIfChild() {
	if os.Getenv(childVariable) == "" {
		return
	}
	// Ctrl-C reaches the parent too, which would take an earlier death for a crash.
	signal.Ignore(os.Interrupt)
	debug.SetMaxStack(stackLimit)
	debug.SetMemoryLimit(memoryLimit - stackLimit)
	debug.SetGCPercent(400)

	requests := gob.NewDecoder(os.Stdin)
	responses := gob.NewEncoder(os.Stdout)
	for {
		// Reading on during the work is what notices the parent's end.
		var question request
		if requests.Decode(&question) != nil {
			os.Exit(0)
		}
		go func() {
			if responses.Encode(perform(question)) != nil {
				os.Exit(1)
			}
		}()
	}
}

func perform(question request) response {
	ctx, done := context.WithCancel(context.Background())
	defer done()
	go watchMemory(ctx)

	var (
		answer response
		err    error
	)
	loader := schema.From(question.From)
	switch question.Task {
	case evaluateSpec:
		answer.Tree, err = loader.Evaluate(ctx, question.File, question.Data)
	case loadConfig:
		answer.Config, err = loader.LoadConfig(ctx, question.File)
	case loadPolicy:
		answer.Policy, err = loader.LoadPolicy(ctx, question.File)
	case checkPolicy:
		answer.Violations, err = loader.Judge(ctx, question.Policy, question.Data)
	}
	err = files.Cause(err)
	if err != nil && !errors.As(err, &answer.Invalid) {
		answer.Failure = err.Error()
	}
	return answer
}

func watchMemory(ctx context.Context) {
	samples := []metrics.Sample{{Name: "/memory/classes/total:bytes"}, {Name: "/memory/classes/heap/released:bytes"}}
	ticks := time.Tick(watchPeriod)
	for {
		select {
		case <-ctx.Done():
			return
		case <-ticks:
		}
		metrics.Read(samples)
		held := samples[0].Value.Uint64() - samples[1].Value.Uint64()
		if held > memoryLimit {
			fmt.Fprintln(os.Stderr, errMemory)
			os.Exit(1)
		}
	}
}
