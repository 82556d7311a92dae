// Package engine solves each method when an answer needs it, and takes the least bound.
package engine

import (
	"cmp"
	"context"
	"fmt"
	"slices"
	"sync"

	"nclint/checker/internal/compile"
	"nclint/checker/internal/contract"
	"nclint/checker/internal/fixpoint"
	"nclint/checker/internal/mechanism"
	"nclint/schema"
)

// An Engine bounds the quantities of one network. Once its context is done all
// bounds are infinite, so whoever uses it must end by looking at Err. It is
// safe for concurrent use.
type Engine struct {
	*Task
	Spec *schema.Network
	Net  *contract.Network
	// Settings says what each Param of that kind stands for.
	Settings []mechanism.Setting
	Solvers  *Solvers
	// WithAllMethods gives an Engine for the same network with the method Best.
	WithAllMethods func() *Engine

	options Options
	// ports holds the servers that each node sends on.
	ports [][]int
	// arriving holds the frames that may be coming into each node.
	arriving func() []fixpoint.Terms
	// delaysSoFar holds the delay from the source to the end of each hop.
	delaysSoFar func() []float64
}

// Options are the choices of an Engine. The zero value is ready to use.
type Options struct {
	Method Method
	// Progress, if set, is told of each step as it starts.
	Progress func(step string)
	// Warn, if set, is told of what an answer leaves out.
	Warn   func(message string)
	Growth Growth
	// Quick leaves the programs out of Best.
	Quick bool
}

// A Growth multiplies the rates of flows.
type Growth = compile.Growth

// Scheduled says that a flow keeps its period and its offset when its rate grows.
func (e *Engine) Scheduled(flow int) bool { return compile.Scheduled(e.Spec, &e.Spec.Flows[flow]) }

// New fails for a method, a field or a mix of mechanisms that it does not know.
func New(ctx context.Context, spec *schema.Network, options Options) (*Engine, error) {
	options.Method = cmp.Or(options.Method, Best)
	if !slices.Contains(Methods(), options.Method) {
		return nil, fmt.Errorf("unknown method %q", options.Method)
	}
	net, settings, err := compile.Network(spec, options.Growth)
	if err != nil {
		return nil, err
	}
	e := &Engine{
		Task:     &Task{ctx: ctx, progress: options.Progress, warn: options.Warn},
		Spec:     spec,
		Net:      net,
		Settings: settings,
		options:  options,
		ports:    portsByNode(spec),
	}
	e.WithAllMethods = sync.OnceValue(func() *Engine { return e.again(Options{Growth: options.Growth}) })
	e.arriving = sync.OnceValue(e.listArriving)
	e.delaysSoFar = sync.OnceValue(e.boundDelaysSoFar)
	e.Solvers = newSolvers(e)
	return e, nil
}

// again is New for a spec and a method that it has accepted before.
func (e *Engine) again(options Options) *Engine {
	other, _ := New(e.ctx, e.Spec, options)
	return other
}

// For gives an Engine with the same method and growth, for a changed spec.
func (e *Engine) For(changed *schema.Network, quick bool) (*Engine, error) {
	return New(e.ctx, changed, Options{Method: e.Method(), Growth: e.options.Growth, Quick: quick})
}

// Grown gives an Engine for the spec with other rates.
func (e *Engine) Grown(growth Growth) *Engine {
	return e.again(Options{Method: e.Method(), Growth: growth})
}

// WithoutPrograms gives a Quick Engine that shares all other work with this
// one, or nil if this one has no programs. No other solver waits for them.
func (e *Engine) WithoutPrograms() *Engine {
	if _, hasPrograms := e.Solvers.StandIn(); !hasPrograms {
		return nil
	}
	quick := e.again(Options{Method: e.Method(), Growth: e.options.Growth, Quick: true})
	quick.Solvers.shareWorkOf(e.Solvers)
	return quick
}

// Release gives the Engine's memory to later ones, which spares a search many
// collections. Neither it nor any of its Results may be used again.
func (e *Engine) Release() {
	for _, system := range e.Solvers.systems {
		system.Release()
	}
}

// Method is the one that New was given.
func (e *Engine) Method() Method { return e.options.Method }
