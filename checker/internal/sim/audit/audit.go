// Package audit holds a trace of the simulator against its spec. It states
// what the spec means as properties of the finished trace, and shares no
// mathematics with the simulator or with the bounds. mechanisms.go lists its checks.
//
// Times are taken to the nearest picosecond, and a time that follows from a
// rate may be rounded either way.
package audit

import (
	"fmt"

	"nclint/checker/internal/sim"
	"nclint/internal/wording"
	"nclint/schema"
)

// Check returns nil only if the network allows the trace. Otherwise it says
// which frame breaks what, and at which server.
func Check(network *schema.Network, trace sim.Trace) error {
	if err := checkKnown(network); err != nil {
		return err
	}
	a, err := read(network, trace)
	if err != nil {
		return err
	}
	for _, m := range mechanisms {
		if m.checkTrace == nil {
			continue
		}
		if err := m.checkTrace(a); err != nil {
			return err
		}
	}
	return a.checkPorts()
}

// An audit is a trace whose frames are known to follow their paths.
type audit struct {
	*schema.Network
	clocks []picos
	// rows are in order of arrival.
	rows   []*row
	routes []*route
}

// A row is one frame at one server.
type row struct {
	flow, frame, server, from int
	// place is its index in the trace.
	place int
	// hop is nil for the background.
	hop   *hop
	queue *schema.Queue
	bits  float64

	arrived, joined, started, ended picos
	// waited is how long a paced source held it back before it arrived.
	waited picos
	// lead is how long before it arrived its latency may have begun.
	lead picos
	// pieces are its times on the wire: one, unless it is preempted or never sent.
	pieces []span
	// verdicts are those of the meters after its link.
	verdicts []sim.Verdict
	// held says that a regulator may have kept it after the node's latency.
	held bool
	// since is when it is first in its queue, and the credit suffices.
	since picos
	// needs is how long the gate of its queue must stay open after it starts.
	gate  *gate
	needs picos
	// released is open while no hold keeps it off the wire.
	released *gate
}

func (a *audit) name(r *row) string {
	if r.flow == sim.Background {
		return fmt.Sprintf("frame %d of the background", r.frame)
	}
	return fmt.Sprintf("frame %d of %s", r.frame, wording.Quote(a.Flows[r.flow].Name))
}

func (a *audit) serverName(server int) string { return wording.Quote(a.Servers[server].Name) }

func (a *audit) fault(r *row, format string, args ...any) error {
	return fmt.Errorf("%s at %s %s", a.name(r), a.serverName(r.server), fmt.Sprintf(format, args...))
}
