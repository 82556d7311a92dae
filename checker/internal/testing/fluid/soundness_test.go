package fluid_test

import (
	"math/rand/v2"
	"slices"
	"testing"

	"nclint/checker/internal/testing/fluid"
)

var (
	fifo         = []fluid.Scheduler{fluid.FIFO}
	priority     = []fluid.Scheduler{fluid.Priority}
	anyScheduler = []fluid.Scheduler{fluid.Arbitrary, fluid.FIFO, fluid.Priority}
)

var families = map[string]family{
	"fluid tree":         {shape: tree, curves: true},
	"fluid feed-forward": {shape: feedForward, curves: true, multicast: true},
	"fluid ring":         {shape: ring},
	"fluid cycles":       {shape: cyclic, curves: true},
	"fluid fifo":         {shape: ring, schedulers: fifo, wires: true, curves: true},
	"fluid fifo cycles":  {shape: cyclic, schedulers: fifo, wires: true, multicast: true},
	"fluid fifo tree":    {shape: tree, schedulers: fifo, wires: true},
	"priority ring":      {shape: ring, packets: 0.7, schedulers: priority, wires: true},
	"fluid priority":     {shape: feedForward, schedulers: priority, wires: true, curves: true},
	"packet tree":        {shape: tree, packets: 1, wires: true, curves: true},
	"packet cycles":      {shape: cyclic, packets: 1, multicast: true},
	"packet fifo":        {shape: cyclic, packets: 1, schedulers: fifo, wires: true, multicast: true},
	"packet priority":    {shape: feedForward, packets: 1, schedulers: priority, wires: true, multicast: true},
	"everything mixed":   {shape: cyclic, packets: 0.6, schedulers: anyScheduler, wires: true, curves: true, multicast: true},
	"ethernet fifo":      {shape: ethernet, packets: 1, schedulers: fifo, wires: true, multicast: true},
	"ethernet priority":  {shape: ethernet, packets: 1, schedulers: priority, wires: true, multicast: true},
	"ethernet mixed":     {shape: ethernet, packets: 1, schedulers: anyScheduler, wires: true, curves: true, multicast: true},
}

func TestNoTrajectoryPassesABound(t *testing.T) {
	t.Parallel()
	for name, f := range families {
		f.rough = true
		t.Run(name, func(t *testing.T) {
			t.Parallel()
			var closeness []float64
			forSeeds(t, 6, func(t *testing.T, random *rand.Rand) {
				s := f.generate(random)
				quantities := analyze(t, s)
				targets := slices.DeleteFunc(slices.Clone(quantities), func(q quantity) bool { return !isTarget(s, q) })
				for range min(3, len(targets)) {
					target := pick(random, targets)
					closeness = append(closeness, attack(t, s, target, quantities, 18, random)/target.best())
				}
			})
			// Infinite bounds or idle adversaries would pass, and prove nothing.
			slices.Sort(closeness)
			if len(closeness) == 0 || closeness[len(closeness)*3/4] < 0.5 {
				t.Fatalf("the adversaries reach only these shares of the bounds: %.2f", closeness)
			}
			t.Logf("%d attacks reach a median %.3f and at most %.6f of the best bound",
				len(closeness), closeness[len(closeness)/2], closeness[len(closeness)-1])
		})
	}
}
