package engine

import (
	"context"
	"fmt"
	"runtime"
	"runtime/debug"
	"sync"
	"sync/atomic"

	"nclint/checker/internal/fixpoint"
)

// A Task is the work on one network: what may cancel it, who is told of it, and what it has cost.
type Task struct {
	ctx      context.Context
	progress func(string)
	warn     func(string)
	work     atomic.Int64
}

// Context is the one that New was given.
func (t *Task) Context() context.Context { return t.ctx }

// Err is not nil once the answers can no longer be used.
func (t *Task) Err() error { return t.ctx.Err() }

// Progress tells of a step as it starts.
func (t *Task) Progress(step string) {
	if t.progress != nil {
		t.progress(step)
	}
}

// Warn tells of what an answer leaves out.
func (t *Task) Warn(message string) {
	if t.warn != nil {
		t.warn(message)
	}
}

// Work is the effort of solving so far, in units that do not depend on timing.
func (t *Task) Work() int64 { return t.work.Load() }

// Spend adds to the Work.
func (t *Task) Spend(work int64) { t.work.Add(work) }

// Each calls do for 0 to n−1, on all cores, until the context is done.
func (t *Task) Each(n int, do func(i int)) {
	t.eachWithScratch(n, func(i int, _ *[]fixpoint.Term) { do(i) })
}

func (t *Task) eachWithScratch(n int, do func(i int, scratch *[]fixpoint.Term)) {
	var (
		next    atomic.Int64
		workers sync.WaitGroup
		failure atomic.Pointer[string]
	)
	take := func() int { return int(next.Add(1)) - 1 }
	for range min(n, runtime.GOMAXPROCS(0)) {
		workers.Go(func() {
			// The caller can recover only from a panic of its own goroutine.
			defer func() {
				if cause := recover(); cause != nil {
					failure.Store(new(fmt.Sprintf("%v\n\n%s", cause, debug.Stack())))
				}
			}()
			var scratch []fixpoint.Term
			for i := take(); i < n && t.Err() == nil; i = take() {
				do(i, &scratch)
			}
		})
	}
	workers.Wait()
	if cause := failure.Load(); cause != nil {
		panic(*cause)
	}
}
