// Package cuerunner evaluates CUE in a child process, under limits of time and
// memory. Evaluation cannot be cancelled, but a process can be killed.
package cuerunner

import (
	"context"
	"errors"
	"fmt"
	"sync/atomic"
	"time"

	"nclint/internal/files"
	"nclint/schema"
)

// DefaultTimeout is how long one evaluation may take, unless the user says otherwise.
const DefaultTimeout = 10 * time.Second

// All children together stay under 2 GiB.
const (
	mostChildren = 2
	memoryLimit  = 896 << 20
)

// A Runner stands in for the functions of package schema that may evaluate CUE.
// An evaluation that passes a limit gives a *schema.InvalidError. A Runner
// starts no process until it meets CUE, and is safe for concurrent use.
type Runner struct {
	timeout time.Duration
	slots   chan struct{}
	idle    chan *child
}

// New gives a Runner that allows each evaluation so much time. The program's
// main function must call ServeIfChild. Children end with their parent.
func New(timeout time.Duration) *Runner {
	return &Runner{timeout, make(chan struct{}, mostChildren), make(chan *child, mostChildren)}
}

// Parse is schema.Parse. A child evaluates CUE, and the Network is built here
// from the tree that it hands over.
func (r *Runner) Parse(ctx context.Context, from files.Source, name string, data []byte) (*schema.Network, error) {
	if !schema.IsProgram(name, data) {
		return schema.From(from).Parse(ctx, name, data)
	}
	return schema.From(from).ParseEvaluated(ctx, name, func() ([]byte, error) {
		answer, err := r.ask(ctx, request{Task: evaluateSpec, From: from, File: name, Data: data})
		return answer.Tree, err
	})
}

// LoadConfig is schema.LoadConfig.
func (r *Runner) LoadConfig(ctx context.Context, from files.Source, path string) (*schema.Config, error) {
	if !schema.IsProgram(path, nil) {
		return schema.From(from).LoadConfig(ctx, path)
	}
	answer, err := r.ask(ctx, request{Task: loadConfig, From: from, File: path})
	return answer.Config, err
}

// LoadPolicy is schema.LoadPolicy.
func (r *Runner) LoadPolicy(ctx context.Context, from files.Source, path string) (*schema.Policy, error) {
	answer, err := r.ask(ctx, request{Task: loadPolicy, From: from, File: path})
	return answer.Policy, err
}

// Judge gives policy.Judge. Once the policy has passed a limit it fails at
// once, so that a run over many specs waits for it only once.
func (r *Runner) Judge(from files.Source, policy *schema.Policy) func(context.Context, []byte) ([]schema.Violation, error) {
	var runaway atomic.Pointer[error]
	return func(ctx context.Context, facts []byte) ([]schema.Violation, error) {
		answer, err := r.ask(ctx, request{Task: checkPolicy, From: from, File: policy.File, Policy: policy, Data: facts, runaway: &runaway})
		return answer.Violations, err
	}
}

func (r *Runner) ask(ctx context.Context, question request) (response, error) {
	select {
	case r.slots <- struct{}{}:
		defer func() { <-r.slots }()
	case <-ctx.Done():
		return response{}, ctx.Err()
	}
	if question.runaway != nil && question.runaway.Load() != nil {
		return response{}, *question.runaway.Load()
	}
	c, err := r.idleChild()
	if err != nil {
		return response{}, fmt.Errorf("cannot start a process to evaluate %s: %w", question.File, err)
	}
	limited, cancel := context.WithTimeout(ctx, r.timeout)
	defer cancel()
	answer, err := c.exchange(limited, question)
	switch {
	case err == nil:
		r.idle <- c
		return answer, answer.err()
	case ctx.Err() != nil:
		return response{}, ctx.Err()
	}
	err = r.overrun(question.File, err)
	if question.runaway != nil {
		question.runaway.Store(&err)
	}
	return response{}, err
}

func (r *Runner) idleChild() (*child, error) {
	select {
	case c := <-r.idle:
		return c, nil
	default:
		return startChild()
	}
}

func (r *Runner) overrun(file string, cause error) error {
	problem := schema.Problem{
		Span: schema.Span{File: file, Line: 1, Column: 1, EndLine: 1, EndColumn: 1},
		Help: "look for a comprehension or a recursion that runs away",
	}
	switch {
	case errors.Is(cause, context.DeadlineExceeded):
		problem.Message = fmt.Sprintf("evaluating this CUE takes longer than the limit of %s", r.timeout)
		problem.Help += ", or raise --cue-timeout"
	case errors.Is(cause, errMemory):
		problem.Message = fmt.Sprintf("evaluating this CUE takes more memory than the limit of %d MiB", memoryLimit>>20)
	default:
		problem.Message = "evaluating this CUE ended its process: " + cause.Error()
	}
	return &schema.InvalidError{Problems: []schema.Problem{problem}}
}
