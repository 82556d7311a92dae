// Package diagnosis says what is wrong with a network as a whole: which server
// is overloaded or at fault, which cycle is not proved stable, and so why a
// quantity has no bound.
package diagnosis

import (
	"sync"

	"nclint/checker/internal/engine"
)

// A Network is an Engine, and what follows from its bounds. It is safe for concurrent use.
type Network struct {
	*engine.Engine
	Loads     Loads
	Faults    *Faults
	Stability *Stability
}

// Of works nothing out until it is asked.
func Of(e *engine.Engine) *Network {
	loads := Loads{e}
	faults := &Faults{e: e}
	faults.OverfullSlots = sync.OnceValue(faults.findOverfullSlots)
	stability := &Stability{e: e, loads: loads, faults: faults}
	stability.culprits = sync.OnceValue(stability.findCulprits)
	stability.Uncrossed = sync.OnceValue(func() []int { return stoppingTrees(e.Net) })
	return &Network{Engine: e, Loads: loads, Faults: faults, Stability: stability}
}
