package audit

import (
	"fmt"
	"math"
	"slices"

	"nclint/checker/internal/sim"
	"nclint/schema"
)

// read makes rows of a trace, and joins those of each frame along its paths.
func read(network *schema.Network, trace sim.Trace) (*audit, error) {
	a := &audit{Network: network}
	if len(trace.Clocks) != len(a.Servers) {
		return nil, fmt.Errorf("the trace has %d clocks for %d servers", len(trace.Clocks), len(a.Servers))
	}
	for j, clock := range trace.Clocks {
		if !isTime(math.Abs(clock)) {
			return nil, fmt.Errorf("the clock of %s is off by %v seconds", a.serverName(j), clock)
		}
		a.clocks = append(a.clocks, inPicos(clock))
	}
	for i := range a.Flows {
		a.routes = append(a.routes, a.routeOf(i))
	}
	queues := map[[2]int]*schema.Queue{}
	for k, q := range a.Queues {
		queues[[2]int{q.Server, q.Priority}] = &a.Queues[k]
	}
	for place, p := range trace.Passages {
		if p.Server < 0 || p.Server >= len(a.Servers) || p.Flow < sim.Background || p.Flow >= len(a.Flows) {
			return nil, fmt.Errorf("row %d of the trace has flow %d at server %d, which the spec lacks", place, p.Flow, p.Server)
		}
		r := &row{flow: p.Flow, frame: p.Frame, server: p.Server, from: p.From, place: place, bits: float64(p.Bits), verdicts: p.Verdicts}
		if err := a.readTimes(r, p); err != nil {
			return nil, err
		}
		number, err := a.locate(r, p.Path)
		if err != nil {
			return nil, err
		}
		key := [2]int{r.server, number}
		if queues[key] == nil {
			queues[key] = &schema.Queue{Server: r.server, Priority: number}
		}
		r.queue = queues[key]
		a.rows = append(a.rows, r)
	}
	return a, a.checkPaths()
}

func isTime(seconds float64) bool { return seconds >= 0 && seconds*second < float64(never) }

func (a *audit) readTimes(r *row, p sim.Passage) error {
	if !isTime(p.Waited) {
		return a.fault(r, "has %v for a time", p.Waited)
	}
	r.waited = inPicos(p.Waited)
	stated := []float64{p.Arrived, p.Joined, p.Started}
	for _, pause := range p.Pauses {
		stated = append(stated, pause.From, pause.To)
	}
	var times []picos
	for k, t := range append(stated, p.Ended) {
		if !isTime(t) && (k == 0 || !math.IsInf(t, 1)) {
			return a.fault(r, "has %v for a time", t)
		}
		times = append(times, inPicos(t))
	}
	r.arrived, r.joined, r.started = times[0], times[1], times[2]
	r.ended = times[len(times)-1]
	switch {
	case !slices.IsSorted(times[1:]) || r.joined < r.arrived && (a.Servers[r.server].CutThrough == nil || r.flow == sim.Background):
		return a.fault(r, "does not arrive, join, start and end in that order: %v", times)
	case r.place > 0 && r.arrived < a.rows[r.place-1].arrived:
		return a.fault(r, "arrives at %v, before the row above it", r.arrived)
	case r.started < never && r.ended == never:
		return a.fault(r, "starts at %v and never ends", r.started)
	}
	for k := 2; k < len(times) && r.started < never; k += 2 {
		r.pieces = append(r.pieces, span{times[k], times[k+1]})
	}
	return nil
}

// locate puts a row on its hop, and gives the number of its queue.
func (a *audit) locate(r *row, path int) (queue int, err error) {
	server := &a.Servers[r.server]
	switch {
	case len(server.Service) != 1:
		// Only here, since such a server is harmless while nothing crosses it.
		return 0, unknown("server", server.Name, "a general service curve")
	case r.flow == sim.Background:
		return a.backgroundQueue(r)
	}
	return a.QueueOf(r.flow, r.server), a.addToRoute(r, path)
}
