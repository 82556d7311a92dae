package fluid

import (
	"cmp"
	"math"
	"slices"
)

const (
	// Less than dust bits, or an instant of seconds, is rounding.
	dust    = 1e-11
	instant = 1e-13
	// maxEvents ends a run whose events pile up, as those of a fluid in a cycle can.
	maxEvents = 600
	// maxSweeps ends the search for rates that agree all around a cycle.
	maxSweeps = 200
)

// A run is the state of a simulation.
type run struct {
	net *Network
	layout
	sources []source
	servers []*server
	trace   *Trace

	now float64
	// parcels counts those that have been sent.
	parcels int
	// By hop: the totals so far, the rates until the next event, and the last
	// rate that was put on the wire.
	arrived, sent, left []float64
	in, out, signalled  []float64
}

// Run plays a plan. It stops before the horizon if the events pile up or the
// rates in a cycle do not settle; what it has by then is still a trajectory.
func Run(n *Network, plan Plan) *Trace {
	r := &run{net: n, layout: layOut(n)}
	r.trace = &Trace{net: n, layout: r.layout, Packets: make([][]Packet, len(n.Flows))}
	for _, byHop := range []*[]float64{&r.arrived, &r.sent, &r.left, &r.in, &r.out, &r.signalled} {
		*byHop = make([]float64, len(r.hops))
	}
	for i, flow := range n.Flows {
		r.sources = append(r.sources, newSource(flow, plan.Sources[i]))
	}
	for j := range n.Servers {
		r.servers = append(r.servers, newServer(n, r.layout, j, plan.Servers[j]))
	}

	r.record()
	for range maxEvents {
		r.playInstant()
		r.record()
		if r.now >= plan.Horizon || !r.settleRates() {
			break
		}
		r.advanceTo(min(plan.Horizon, r.nextEvent()))
		r.record()
	}
	return r.trace
}

func (r *run) record() {
	n := len(r.hops)
	totals := slices.Concat(r.arrived, r.sent, r.left)
	r.trace.Samples = append(r.trace.Samples, Sample{r.now, totals[:n], totals[n : 2*n], totals[2*n:]})
}

// playInstant moves all that moves in no time.
func (r *run) playInstant() {
	for _, s := range r.servers {
		for _, q := range s.queues {
			for !q.empty() && q.parcels[0].unsent <= dust {
				r.sendHead(s, q)
			}
		}
		s.restIfEmpty()
		s.enterPhase(r.net, r.layout, r.now)
	}
	for i := range r.sources {
		r.sources[i].release(r.now, func(bits float64) { r.emit(i, bits) })
	}
	for _, s := range r.servers {
		for ; len(s.wire) > 0 && s.wire[0].date <= r.now; s.wire = s.wire[1:] {
			if head := s.wire[0]; head.bits > 0 {
				r.deliver(head.delivery)
			} else {
				r.in[head.hop] = head.rate
			}
		}
	}
	for moved := true; moved; {
		moved = false
		for _, s := range r.servers {
			r.admit(s)
			s.chooseSpeed()
			for _, q := range s.queues {
				for math.IsInf(s.speed, 1) && !q.empty() {
					r.sendHead(s, q)
					moved = true
				}
			}
		}
	}
	for _, s := range r.servers {
		s.restIfEmpty()
		s.chooseSpeed()
	}
}

func (r *run) emit(flow int, bits float64) {
	packet := r.net.Flows[flow].MaxPacket > 0
	if packet {
		r.trace.Packets[flow] = append(r.trace.Packets[flow], Packet{r.now, bits})
		bits += r.net.Overhead
	}
	for _, h := range r.first[flow] {
		r.deliver(delivery{h, bits, packet, 0})
	}
}

func (r *run) deliver(d delivery) {
	s := r.servers[r.hops[d.hop].server]
	s.inbox = append(s.inbox, d)
	r.arrived[d.hop] += d.bits
}

// admit queues what has just arrived, the favourites first. What one server has
// sent at once keeps its order, as it would on a link of any finite rate, and
// goes by its best favourite.
func (r *run) admit(s *server) {
	rankOf := func(d delivery) int {
		rank, previous := s.rank[r.hops[d.hop].flow], r.hops[d.hop].previous
		if previous == fromSource {
			return rank
		}
		for _, other := range s.inbox {
			if p := r.hops[other.hop].previous; p != fromSource && r.hops[p].server == r.hops[previous].server {
				rank = min(rank, s.rank[r.hops[other.hop].flow])
			}
		}
		return rank
	}
	rest := slices.SortedStableFunc(slices.Values(s.inbox), func(a, b delivery) int { return cmp.Compare(rankOf(a), rankOf(b)) })
	for len(rest) > 0 {
		n := 1
		for n < len(rest) && rest[n].parcel != 0 && rest[n].parcel == rest[0].parcel {
			n++
		}
		for _, q := range s.queues {
			q.push(rest[:n])
		}
		rest = rest[n:]
	}
	s.inbox = s.inbox[:0]
}

// sendHead sends what remains of a queue's first parcel at once.
func (r *run) sendHead(s *server, q *queue) {
	head := q.parcels[0]
	q.parcels = q.parcels[1:]
	r.parcels++
	if s.sending == q {
		s.sending = nil
	}
	for k, h := range q.hops {
		bits := cmp.Or(head.packet, head.unsent) * head.mix[k]
		if head.packet == 0 && head.unsent <= dust || bits == 0 {
			continue
		}
		r.left[h] += bits
		r.sent[h] = r.left[h]
		for _, next := range r.hops[h].next {
			d := delivery{next, bits, head.packet > 0, r.parcels}
			if s.Propagation > 0 {
				s.wire = append(s.wire, signal{date: r.now + s.Propagation, delivery: d})
			} else {
				r.deliver(d)
			}
		}
	}
}

func (r *run) fluid(h int) bool { return r.net.Flows[r.hops[h].flow].MaxPacket == 0 }

// settleRates finds the rates until the next event. Fluid that crosses an
// empty queue makes one server's rates depend on another's, so it sweeps
// until none changes.
func (r *run) settleRates() bool {
	for range maxSweeps {
		changed := false
		for j, s := range r.servers {
			for _, h := range r.atServer[j] {
				r.in[h] = r.feed(h)
			}
			s.share(r.in, r.out)
		}
		for h := range r.hops {
			changed = changed || math.Abs(r.in[h]-r.feed(h)) > 1e-14
		}
		if !changed {
			r.commitRates()
			return true
		}
	}
	return false
}

// feed is the rate that reaches a hop, given the rates out of the others.
func (r *run) feed(h int) float64 {
	previous := r.hops[h].previous
	switch {
	case !r.fluid(h):
		return 0
	case previous == fromSource:
		return r.sources[r.hops[h].flow].rate
	case r.servers[r.hops[previous].server].Propagation > 0:
		return r.in[h]
	}
	return r.out[previous]
}

func (r *run) commitRates() {
	for j, s := range r.servers {
		for _, q := range s.queues {
			q.open(r.in)
		}
		for _, h := range r.atServer[j] {
			if s.Propagation == 0 || !r.fluid(h) || r.out[h] == r.signalled[h] {
				continue
			}
			r.signalled[h] = r.out[h]
			for _, next := range r.hops[h].next {
				s.wire = append(s.wire, signal{r.now + s.Propagation, delivery{hop: next}, r.out[h]})
			}
		}
	}
}

func (r *run) nextEvent() float64 {
	next := math.Inf(1)
	for i := range r.sources {
		next = min(next, r.sources[i].nextEvent(r.now))
	}
	for _, s := range r.servers {
		next = min(next, s.nextEvent(r.now))
	}
	return next
}

func (r *run) advanceTo(date float64) {
	elapsed := date - r.now
	r.now = date
	for i := range r.sources {
		r.sources[i].advance(elapsed)
	}
	for _, s := range r.servers {
		s.advance(elapsed)
	}
	for h := range r.hops {
		r.arrived[h] += r.in[h] * elapsed
		r.sent[h] += r.out[h] * elapsed
		if r.fluid(h) {
			r.left[h] = r.sent[h]
		}
	}
}
