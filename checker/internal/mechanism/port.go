package mechanism

import (
	"cmp"
	"fmt"
	"math/bits"
	"slices"

	"nclint/checker/internal/contract"
	"nclint/checker/internal/model"
	"nclint/schema"
)

// A port is a contract, and the mechanisms that make it.
type port struct {
	*contract.Port
	net    *network
	index  int32
	stated *schema.Server
	// queues are as those of the contract.
	queues []queue
	// present are the mechanisms of the port, of any of its queues and of its flows.
	present mechanismSet
}

// A mechanismSet holds places in the table.
type mechanismSet uint64

func (s *mechanismSet) add(k int)     { *s |= 1 << k }
func (s mechanismSet) has(k int) bool { return s&(1<<k) != 0 }

// mechanisms yields those that are present, in the order of the table.
func (p *port) mechanisms(yield func(*Mechanism) bool) {
	for rest := uint64(p.present); rest != 0; rest &= rest - 1 {
		if !yield(p.net.table[bits.TrailingZeros64(rest)]) {
			return
		}
	}
}

func (p *port) server() *model.Server { return &p.net.Servers[p.index] }

// describe fills in the port's contract.
func (p *port) describe() error {
	if err := p.setPort(); err != nil {
		return err
	}
	p.setQueues()
	p.promise()
	if err := cmp.Or(p.checkNeeds(), p.checkServed(), p.checkWire(), p.checkExpressFirst()); err != nil {
		return err
	}
	if err := p.finish(); err != nil {
		return err
	}
	if len(p.queues) > 0 {
		p.Writer = p
		p.stateServices()
	}
	p.Ideal = !p.Informative() && p.hasLinearCurves()
	return nil
}

// setPort finds and sets the mechanisms that hold for the whole port.
func (p *port) setPort() error {
	scheduler := cmp.Or(p.stated.Scheduler, schema.Arbitrary)
	known := false
	for k, m := range p.net.table {
		schedules := m.scheduler == scheduler
		known = known || schedules
		if schedules || m.atPort != nil && m.atPort(p) {
			p.present.add(k)
		}
		if !p.present.has(k) {
			continue
		}
		if m.needsRanks && !p.Ranked {
			return unranked(p.stated)
		}
		if m.setPort != nil {
			m.setPort(p)
		}
	}
	if !known {
		return fmt.Errorf("server %s has the unknown scheduler %q", p.stated.Name, scheduler)
	}
	return nil
}

// setQueues finds and sets the mechanisms of each queue.
func (p *port) setQueues() {
	for k := range p.queues {
		q := &p.queues[k]
		if q.Index == none {
			continue
		}
		for place, m := range p.net.table {
			if m.atQueue == nil || !m.atQueue(q.stated) {
				continue
			}
			p.present.add(place)
			if m.setQueue != nil {
				m.setQueue(p, q)
			}
		}
	}
}

// promise gives the port and each queue the promises that all mechanisms there keep.
func (p *port) promise() {
	p.Promises = p.keptFor(func(*Mechanism) bool { return true })
	for k := range p.queues {
		q := &p.queues[k]
		q.Promises = p.keptFor(func(m *Mechanism) bool { return m.holdsFor(q) })
	}
}

// keptFor is for traffic that has some of the port's mechanisms, and the others beside it.
func (p *port) keptFor(has func(*Mechanism) bool) contract.Promises {
	kept := ^contract.Promises(0) // There is always a scheduler to narrow it.
	for m := range p.mechanisms {
		kept &= m.kept(has(m))
	}
	return kept
}

// kept is for traffic that has the mechanism, or else is beside it.
func (m *Mechanism) kept(has bool) contract.Promises {
	if has {
		return m.keeps
	}
	return m.keeps | m.keepsBeside
}

// holdsFor says whether a mechanism of a port is one of that queue's.
func (m *Mechanism) holdsFor(q *queue) bool { return m.atQueue == nil || m.atQueue(q.stated) }

// withdraw takes back promises that only hold in some arrangements of the queues.
func (p *port) withdraw(promises contract.Promises) {
	p.Promises &^= promises
	for k := range p.queues {
		p.queues[k].Promises &^= promises
	}
}

// finish lets each mechanism complete the contract, which may withdraw what another needs.
func (p *port) finish() error {
	for m := range p.mechanisms {
		if m.finish == nil {
			continue
		}
		m.finish(p)
		if lacking := p.firstInNeed(); lacking != nil {
			return p.notTogether(lacking.Name, m.Name)
		}
	}
	return nil
}

// checkNeeds refuses a mechanism beside another that breaks what it rests on.
func (p *port) checkNeeds() error {
	if lacking := p.firstInNeed(); lacking != nil {
		return p.notTogether(lacking.Name, p.breaker(lacking.needs).Name)
	}
	return nil
}

// firstInNeed is the first mechanism that lacks a promise which it needs, or nil.
func (p *port) firstInNeed() *Mechanism {
	for m := range p.mechanisms {
		met := m.atQueue != nil || p.Has(m.needs)
		for k := range p.queues {
			q := &p.queues[k]
			met = met && (q.Has(m.needs) || !m.holdsFor(q))
		}
		if !met {
			return m
		}
	}
	return nil
}

func (p *port) notTogether(one, other string) error {
	return fmt.Errorf("server %s has %s and %s, which are not modelled together", p.stated.Name, one, other)
}

// breaker is the first mechanism that does not keep all of some promises, or nil.
func (p *port) breaker(promises contract.Promises) *Mechanism {
	for m := range p.mechanisms {
		if !m.keeps.Has(promises) {
			return m
		}
	}
	return nil
}

func (p *port) hasLinearCurves() bool {
	server := p.server()
	curved := func(h int32) bool { return len(p.net.FlowOf(h).Arrival) > 1 }
	return len(server.Service) == 1 && server.Largest == none && !slices.ContainsFunc(server.Hops, curved)
}
