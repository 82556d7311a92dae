package audit

import (
	"cmp"
	"slices"

	"nclint/checker/internal/sim"
)

// A hop is a flow at a server. Multicast paths share hops until they part, and replicas wherever they can.
type hop struct {
	server int
	// feeders may hand it a frame, with nil for the source. Only replicas have several.
	feeders []*hop
	next    []*hop
	// siblings are the hops of replicas at its node.
	siblings []*hop
	// rows are by frame.
	rows map[int]*row
}

type route struct {
	// at holds the hops by path and server.
	at map[[2]int]*hop
	// first are those that the source feeds.
	first []*hop
	// released holds the first row of each frame.
	released []*row
}

func (a *audit) routeOf(flow int) *route {
	f := &a.Flows[flow]
	type way struct {
		before *hop
		server int
	}
	hops := map[way]*hop{}
	route := &route{at: map[[2]int]*hop{}}
	var all []*hop
	for p, path := range f.Paths {
		var before *hop
		for _, j := range path.Servers {
			key := way{before, j}
			if f.Replicated {
				key.before = nil
			}
			if hops[key] == nil {
				hops[key] = &hop{server: j, rows: map[int]*row{}}
				all = append(all, hops[key])
			}
			h := hops[key]
			route.at[[2]int{p, j}] = h
			if !slices.Contains(h.feeders, before) {
				h.feeders = append(h.feeders, before)
				if before == nil {
					route.first = append(route.first, h)
				} else {
					before.next = append(before.next, h)
				}
			}
			before = h
		}
	}
	if f.Replicated {
		a.shareCopies(f, all)
	}
	return route
}

func (a *audit) addToRoute(r *row, path int) error {
	route := a.routes[r.flow]
	r.hop = route.at[[2]int{path, r.server}]
	switch {
	case r.hop == nil:
		return a.fault(r, "is off its path")
	case r.hop.rows[r.frame] != nil:
		return a.fault(r, "is there twice")
	case r.frame < 0 || r.frame > len(route.released):
		return a.fault(r, "is not numbered in order of release")
	case r.frame == len(route.released):
		route.released = append(route.released, r)
	}
	r.hop.rows[r.frame] = r
	return nil
}

// checkPaths requires that each frame comes from somewhere, and goes on to everywhere that it should.
func (a *audit) checkPaths() error {
	for _, r := range a.rows {
		if r.hop == nil {
			continue
		}
		onward := a.checkOnward
		if a.Flows[r.flow].Replicated {
			onward = a.checkCopy
		}
		if err := cmp.Or(a.checkOrigin(r), onward(r)); err != nil {
			return err
		}
	}
	return nil
}

func (a *audit) checkOnward(r *row) error {
	var due []*hop
	if r.from == sim.Source {
		due = a.routes[r.flow].first
	}
	if r.ended < never {
		passed := slices.DeleteFunc(slices.Clone(r.hop.next), func(h *hop) bool { return r.droppedAt(a.nodeOf(h.server)) })
		due = slices.Concat(due, passed)
	}
	for _, h := range due {
		if h.rows[r.frame] == nil {
			return a.fault(r, "never comes to %s", a.serverName(h.server))
		}
	}
	return nil
}

// feederFrom is the place among the feeders of the one at a server, or of the source. It is -1 for neither.
func (h *hop) feederFrom(server int) int {
	return slices.IndexFunc(h.feeders, func(f *hop) bool { return f == nil && server == sim.Source || f != nil && f.server == server })
}

func (a *audit) checkOrigin(r *row) error {
	k := r.hop.feederFrom(r.from)
	if k < 0 {
		return a.fault(r, "comes by a way that is not its flow's")
	}
	before := a.routes[r.flow].released[r.frame]
	due := before.arrived
	if feeder := r.hop.feeders[k]; feeder != nil {
		before = feeder.rows[r.frame]
		if before == nil || before.ended == never {
			return a.fault(r, "was never sent by %s", a.serverName(r.from))
		}
		// A frame that cuts through is on its way before a meter has seen its end.
		if before.droppedAt(a.nodeOf(r.server)) && a.Servers[r.server].CutThrough == nil {
			return a.fault(r, "was dropped by the meter of that node")
		}
		due = a.received(before)
	}
	switch {
	case r.arrived != due && r.from == sim.Source:
		return a.fault(r, "arrives at %v, but was released at %v", r.arrived, due)
	case r.arrived != due:
		return a.fault(r, "arrives at %v, but its last bit comes from %s at %v", r.arrived, a.serverName(r.from), due)
	case r.bits != before.bits:
		return a.fault(r, "has %.0f bits, but had %.0f at %s", r.bits, before.bits, a.serverName(before.server))
	}
	return nil
}

// received is when a frame's last bit reaches the other end of its link.
func (a *audit) received(r *row) picos {
	return min(never, r.ended+duration(a.Servers[r.server].Propagation))
}

// nodeOf tells where a server stands. In a spec of servers, each is its own node.
func (a *audit) nodeOf(server int) int {
	if port := a.Servers[server].Port; port != nil {
		return port.From
	}
	return server
}
