package diagnosis

import (
	"fmt"
	"math"
	"slices"

	"nclint/checker/internal/contract"
	"nclint/checker/internal/engine"
)

// Faults finds the servers that leave traffic without bounds, whatever comes to them.
type Faults struct {
	e *engine.Engine
	// OverfullSlots leaves out those whose load has no bound, for that is the fault of something before them.
	OverfullSlots func() []OverfullSlot
}

// Of words the fault of a server, or is empty.
func (f *Faults) Of(j int) string {
	e := f.e
	name := e.Spec.Servers[j].Name
	port := &e.Net.Ports[j]
	if saturatedShare(port) {
		return name + " may get too few turns on its bus"
	}
	if e.Net.Servers[j].Slack < 0 {
		return name + " is overloaded"
	}
	for k := range port.Queues {
		if fault := f.ofGate(j, &port.Queues[k]); fault != "" {
			return fault
		}
	}
	if q := saturatedQueue(port); q != nil {
		return fmt.Sprintf("queue %d of %s cannot keep up with its flows", q.Priority, name)
	}
	for _, slot := range f.OverfullSlots() {
		if q := &e.Spec.Queues[slot.Queue]; q.Server == j {
			return fmt.Sprintf("the slot of queue %d of %s is overfull", q.Priority, name)
		}
	}
	if !e.Method().CrossesAll() && stopsTrees(e.Net, j) {
		why := "where replicas meet"
		if port.Share != nil {
			why = "which is on a bus"
		} else if !port.WorkConserving() {
			why = "where some queue is not sure of a steady rate above its load"
		}
		return fmt.Sprintf("method %s cannot cross %s, %s; methods best, tfa and lp can", e.Method(), name, why)
	}
	return ""
}

// Any says that some server has a fault, though its backlog may be bounded.
func (f *Faults) Any() bool {
	for j := range f.e.Net.Servers {
		if f.Of(j) != "" {
			return true
		}
	}
	return false
}

// QueueFails says that one of the spec's Queues is saturated or unproven, or its slot overfull.
func (f *Faults) QueueFails(index int) bool {
	q := f.e.StatedQueue(index)
	return q.Saturated || f.unproven(q) ||
		slices.ContainsFunc(f.OverfullSlots(), func(slot OverfullSlot) bool { return slot.Queue == index })
}

// Uncrossed lists the servers that the engine's method alone cannot cross.
func (f *Faults) Uncrossed() []int {
	if f.e.Method().CrossesAll() {
		return nil
	}
	return stoppingTrees(f.e.Net)
}

// stopsTrees says that a server has traffic, and lacks what the tree methods need.
func stopsTrees(net *contract.Network, j int) bool {
	return len(net.Servers[j].Hops) > 0 && !net.Ports[j].Crossable()
}

func stoppingTrees(net *contract.Network) []int {
	var servers []int
	for j := range net.Ports {
		if stopsTrees(net, j) {
			servers = append(servers, j)
		}
	}
	return servers
}

// An OverfullSlot is a cyclic queue that may get more in one slot than it can send in the next.
type OverfullSlot struct {
	Queue            int
	Load, Needs, Has float64
}

func (f *Faults) findOverfullSlots() []OverfullSlot {
	var overfull []OverfullSlot
	for j := range f.e.Net.Ports {
		for k := range f.e.Net.Ports[j].Queues {
			q := f.e.Queue(j, k)
			if q.Slot == nil {
				continue
			}
			load, needs := q.SlotLoad()
			if needs > q.Slot.Limit && !math.IsInf(needs, 1) {
				overfull = append(overfull, OverfullSlot{Queue: int(q.Index), Load: load, Needs: needs, Has: max(q.Slot.Limit, 0)})
			}
		}
	}
	return overfull
}
