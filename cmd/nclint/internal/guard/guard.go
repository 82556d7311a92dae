// Package guard evaluates CUE in a child process, under limits of time and
// memory. Evaluation cannot be cancelled, but a process can be killed.
package guard

import (
	"bytes"
	"context"
	"errors"
	"fmt"
	"path/filepath"
	"regexp"
	"strings"
	"sync/atomic"
	"time"

	"nclint/schema"
)

// DefaultTimeout is how long one evaluation may take, unless the user says otherwise.
const DefaultTimeout = 10 * time.Second

// All children together stay under 2 GiB.
const (
	mostChildren = 2
	memoryLimit  = 896 << 20
)

// A Guard stands in for the functions of package schema that may evaluate CUE.
// An evaluation that passes a limit gives a *schema.InvalidError. A Guard
// starts no process until it meets CUE, and is safe for concurrent use.
type Guard struct {
	timeout time.Duration
	slots   chan struct{}
	idle    chan *child
}

// New gives a Guard that allows each evaluation so much time. The program's
// main function must call ServeIfChild. Children end with their parent.
func New(timeout time.Duration) *Guard {
	return &Guard{timeout, make(chan struct{}, mostChildren), make(chan *child, mostChildren)}
}

// Parse is schema.Parse. A Network cannot be sent between processes, so CUE
// that proves harmless in the child is evaluated again here.
func (g *Guard) Parse(ctx context.Context, name string, data []byte) (*schema.Network, error) {
	if mayBeCUE(name, data) {
		if _, err := g.ask(ctx, request{Task: trySpec, File: name, Data: data}); err != nil {
			return nil, err
		}
	}
	return schema.Parse(ctx, name, data)
}

// LoadConfig is schema.LoadConfig.
func (g *Guard) LoadConfig(ctx context.Context, path string) (*schema.Config, error) {
	if isPlain(path) {
		return schema.LoadConfig(ctx, path)
	}
	answer, err := g.ask(ctx, request{Task: loadConfig, File: path})
	return answer.Config, err
}

// LoadPolicy is schema.LoadPolicy.
func (g *Guard) LoadPolicy(ctx context.Context, path string) (*schema.Policy, error) {
	answer, err := g.ask(ctx, request{Task: loadPolicy, File: path})
	return answer.Policy, err
}

// Judge gives policy.Judge. Once the policy has passed a limit it fails at
// once, so that a run over many specs waits for it only once.
func (g *Guard) Judge(policy *schema.Policy) func(context.Context, []byte) ([]schema.Violation, error) {
	var runaway atomic.Pointer[error]
	return func(ctx context.Context, facts []byte) ([]schema.Violation, error) {
		answer, err := g.ask(ctx, request{Task: judge, File: policy.File, Policy: policy, Data: facts, runaway: &runaway})
		return answer.Violations, err
	}
}

func (g *Guard) ask(ctx context.Context, question request) (response, error) {
	select {
	case g.slots <- struct{}{}:
		defer func() { <-g.slots }()
	case <-ctx.Done():
		return response{}, ctx.Err()
	}
	if question.runaway != nil && question.runaway.Load() != nil {
		return response{}, *question.runaway.Load()
	}
	c, err := g.hire()
	if err != nil {
		return response{}, fmt.Errorf("cannot start a process to evaluate %s: %w", question.File, err)
	}
	limited, cancel := context.WithTimeout(ctx, g.timeout)
	defer cancel()
	answer, err := c.exchange(limited, question)
	switch {
	case err == nil:
		g.idle <- c
		return answer, answer.err()
	case ctx.Err() != nil:
		return response{}, ctx.Err()
	}
	err = g.overrun(question.File, err)
	if question.runaway != nil {
		question.runaway.Store(&err)
	}
	return response{}, err
}

func (g *Guard) hire() (*child, error) {
	select {
	case c := <-g.idle:
		return c, nil
	default:
		return startChild()
	}
}

func (g *Guard) overrun(file string, cause error) error {
	problem := schema.Problem{
		Span: schema.Span{File: file, Line: 1, Column: 1, EndLine: 1, EndColumn: 1},
		Help: "look for a comprehension or a recursion that runs away",
	}
	switch {
	case errors.Is(cause, context.DeadlineExceeded):
		problem.Message = fmt.Sprintf("evaluating this CUE takes longer than the limit of %s", g.timeout)
		problem.Help += ", or raise --cue-timeout"
	case errors.Is(cause, errMemory):
		problem.Message = fmt.Sprintf("evaluating this CUE takes more memory than the limit of %d MiB", memoryLimit>>20)
	default:
		problem.Message = "evaluating this CUE ended its process: " + cause.Error()
	}
	return &schema.InvalidError{Problems: []schema.Problem{problem}}
}

func isPlain(name string) bool {
	switch strings.ToLower(filepath.Ext(name)) {
	case ".yaml", ".yml", ".json", ".xml":
		return true
	default:
		return false
	}
}

// cueStart matches whatever schema.Parse would take for CUE by its text.
var cueStart = regexp.MustCompile(`^[^[:alpha:]#{<]*(//|package |import )`)

func mayBeCUE(name string, data []byte) bool {
	if isPlain(name) {
		return false
	}
	// Without its zeros, UTF-16 reads as ASCII.
	return strings.EqualFold(filepath.Ext(name), ".cue") || cueStart.Match(bytes.ReplaceAll(data, []byte{0}, nil))
}
