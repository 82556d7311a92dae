package audit

import (
	"cmp"
	"slices"

	"nclint/schema"
)

// A port is all that happened at one server.
type port struct {
	*audit
	spec  *schema.Server
	clock picos
	rate  float64
	// rows are in order of sending, and those that are never sent in order of joining.
	rows []*row
	// queues is empty at a port that keeps no order.
	queues []*queue
	wire   []piece
}

func (a *audit) checkPorts() error {
	rows := make([][]*row, len(a.Servers))
	for _, r := range a.rows {
		rows[r.server] = append(rows[r.server], r)
	}
	for j := range rows {
		if len(rows[j]) == 0 {
			continue
		}
		slices.SortStableFunc(rows[j], func(x, y *row) int {
			return cmp.Or(cmp.Compare(x.started, y.started), cmp.Compare(x.joined, y.joined))
		})
		server := &a.Servers[j]
		p := &port{audit: a, spec: server, clock: a.clocks[j], rate: amount(server.Service[0].Rate), rows: rows[j]}
		if err := p.check(); err != nil {
			return err
		}
	}
	return nil
}

func (p *port) check() error {
	for _, check := range []func() error{p.checkWire, p.checkLanes, p.checkQueues} {
		if err := check(); err != nil {
			return err
		}
	}
	for _, m := range mechanisms {
		if m.checkPort == nil {
			continue
		}
		if err := m.checkPort(p); err != nil {
			return err
		}
	}
	return nil
}

// checkLanes requires that frames which must keep their order do so even if they join at one instant.
func (p *port) checkLanes() error {
	type way struct {
		lane
		regulator
		half picos
	}
	last := map[way]*row{}
	for _, r := range p.rows {
		if r.hop == nil {
			continue
		}
		key := way{lane: p.laneOf(r), half: p.halfOf(r)}
		if r.regulated() {
			key = way{lane: lane{queue: r.queue}, regulator: p.regulatorOf(r)}
		}
		if before := last[key]; before != nil && before.place > r.place {
			return p.fault(before, "is sent before %s, which came first", p.name(r))
		}
		last[key] = r
	}
	return nil
}
