// Package engine compiles a network, solves each method when an answer needs
// it, and takes the least bound.
package engine

import (
	"cmp"
	"context"
	"fmt"
	"runtime"
	"runtime/debug"
	"slices"
	"sync"
	"sync/atomic"

	"nclint/checker/internal/compile"
	"nclint/checker/internal/contract"
	"nclint/checker/internal/fixpoint"
	"nclint/checker/internal/mechanism"
	"nclint/checker/internal/method/clock"
	"nclint/checker/internal/method/lp"
	"nclint/checker/internal/method/tfa"
	"nclint/schema"
)

// An Engine answers questions about one network. Once its context is done all
// bounds are infinite, so whoever uses it must end by looking at Err. It is
// safe for concurrent use.
type Engine struct {
	Spec *schema.Network
	Net  *contract.Network
	// Settings says what each Param of that kind stands for.
	Settings []mechanism.Setting

	ctx      context.Context
	method   Method
	growth   float64
	progress func(string)
	warn     func(string)
	// ports holds the servers that each node sends on.
	ports [][]int

	solvers map[SolverKey]*solver
	// forLongRings is nil, or has what a method needs besides where the forest splits a ring.
	forLongRings map[Method][]SolverKey
	// A bound is the least from the leading solvers, from the reserve where the
	// first of them has none, and from the refining ones. The screening solvers
	// are cheap, and never below that.
	leading                      func() []*solver
	reserve, refining, screening []*solver
	// lean is empty, or a screening solver that is worth asking out of turn to save memory.
	lean []*solver
	// linearHops holds the backlog of every hop by the leading solvers and the reserve.
	linearHops                func() []hopResult
	hopDelays, anyPhaseDelays func() []float64
	overfull                  func() []OverfullSlot
	// totalFlow solves the one method that knows every mechanism. refined is nil, or solves it once more.
	totalFlow, refined func() (*tfa.Solution, error)
	// stairs and programs are nil, or solve method LP in part and in full.
	stairs, programs func() (*lp.Solution, error)
	// timed is nil without a clock to follow. unclocked is set if there is one, and it cannot be.
	timed func() (*clock.Solution, error)
	// afterClock is tfa once more with the delays that the clock proves, if there is one.
	afterClock                     func() []*tfa.Solution
	unclocked                      error
	withAllMethods                 func() *Engine
	culprits                       func() []int
	failureOverruns, worstFailures func() *Failures
	work                           atomic.Int64

	mutex   sync.Mutex
	systems []*fixpoint.System
}

// Options are the choices of an Engine. The zero value is ready to use.
type Options struct {
	Method Method
	// Progress, if set, is told of each step as it starts.
	Progress func(step string)
	// Warn, if set, is told of what an answer leaves out.
	Warn func(message string)
	// Growth, unless zero, multiplies the rate of every flow.
	Growth float64
	// Quick leaves the programs out of Best.
	Quick bool
}

// New fails for a method or a mechanism that it does not know.
func New(ctx context.Context, spec *schema.Network, options Options) (*Engine, error) {
	method := cmp.Or(options.Method, Best)
	if !slices.Contains(Methods(), method) {
		return nil, fmt.Errorf("unknown method %q", method)
	}
	net, settings, err := compile.Network(spec, cmp.Or(options.Growth, 1))
	if err != nil {
		return nil, err
	}
	e := &Engine{Spec: spec, Net: net, Settings: settings, ctx: ctx, method: method, growth: options.Growth, progress: options.Progress, warn: options.Warn, ports: portsByNode(spec), solvers: map[SolverKey]*solver{}}
	e.linearHops, e.culprits = sync.OnceValue(e.boundHops), sync.OnceValue(e.findCulprits)
	e.hopDelays, e.overfull = sync.OnceValue(e.boundHopDelays), sync.OnceValue(e.findOverfullSlots)
	e.withAllMethods = sync.OnceValue(func() *Engine {
		all, _ := New(ctx, spec, Options{Growth: options.Growth}) // It has just been accepted.
		return all
	})
	e.anyPhaseDelays = sync.OnceValue(e.boundAnyPhase)
	e.addSolvers()
	e.addClock()
	e.addPrograms(options.Quick)
	e.addFailures()
	return e, nil
}

// For gives an Engine with the same method, for a changed spec.
func (e *Engine) For(changed *schema.Network, quick bool) (*Engine, error) {
	return New(e.ctx, changed, Options{Method: e.method, Quick: quick})
}

// Grown gives an Engine for the spec with the rate of every flow multiplied.
func (e *Engine) Grown(factor float64) *Engine {
	grown, _ := New(e.ctx, e.Spec, Options{Method: e.method, Growth: factor}) // New has accepted both before.
	return grown
}

// Release gives the Engine's memory to later ones, which spares a search many
// collections. Neither it nor any of its Results may be used again.
func (e *Engine) Release() {
	for _, system := range e.systems {
		system.Release()
	}
}

// Method is the one that New was given.
func (e *Engine) Method() Method { return e.method }

// Context is the one that New was given.
func (e *Engine) Context() context.Context { return e.ctx }

// Err is not nil once the answers can no longer be used.
func (e *Engine) Err() error { return e.ctx.Err() }

// Progress tells of a step as it starts.
func (e *Engine) Progress(step string) {
	if e.progress != nil {
		e.progress(step)
	}
}

// Warn tells of what an answer leaves out.
func (e *Engine) Warn(message string) {
	if e.warn != nil {
		e.warn(message)
	}
}

// Work is the effort of solving so far, in units that do not depend on timing.
func (e *Engine) Work() int64 { return e.work.Load() }

// Each calls do for 0 to n−1, on all cores, until the context is done.
func (e *Engine) Each(n int, do func(i int)) {
	e.eachWithScratch(n, func(i int, _ *[]fixpoint.Term) { do(i) })
}

func (e *Engine) eachWithScratch(n int, do func(i int, scratch *[]fixpoint.Term)) {
	var (
		next    atomic.Int64
		workers sync.WaitGroup
		failure atomic.Pointer[string]
	)
	for range min(n, runtime.GOMAXPROCS(0)) {
		workers.Go(func() {
			// The caller can recover only from a panic of its own goroutine.
			defer func() {
				if cause := recover(); cause != nil {
					failure.Store(new(fmt.Sprintf("%v\n\n%s", cause, debug.Stack())))
				}
			}()
			var scratch []fixpoint.Term
			for i := int(next.Add(1)) - 1; i < n && e.ctx.Err() == nil; i = int(next.Add(1)) - 1 {
				do(i, &scratch)
			}
		})
	}
	workers.Wait()
	if cause := failure.Load(); cause != nil {
		panic(*cause)
	}
}
