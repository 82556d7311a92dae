package mechanism

import (
	"cmp"
	"math"
	"slices"

	"nclint/checker/internal/contract"
	"nclint/checker/internal/fixpoint"
	"nclint/internal/quantity"
	"nclint/schema"
)

// plca lets the ports of a bus send in turns: 802.3cg, clause 148.
//
// Take a time in which some queues of one port always have a frame, and let n of
// their frames be sent in it. The port uses each of its turns in full, so it needs
// k = ⌈n/m⌉ of them, for m frames in a turn. Before each come a beacon and one turn
// of every other node. In k turns another node sends at most k·m frames, and no
// more than its traffic. So the time is at most that of these bits:
//
//	a lower frame + the n frames + k·(a round without frames) + what the other nodes add to k turns
//
// This file has that sum in the long run, bus_rows.go as lines, and bus_turns.go in whole frames.
var plca = Mechanism{
	Name: "a place on a bus",
	Fields: []string{
		"Link.Bus", "Bus.Nodes", "Bus.Turns", "Bus.Opportunity", "Bus.Burst", "Bus.BurstTimer",
	},
	Samples: []string{
		`buses: {$bus: {nodes: [$from, $to], rate: 100Mbps}}`,
		`{nodes: {by$from: {}}, flows: {g$from: {path: [by$from, $to], period: 500us, packets: 2, max_packet: 200B}}, ` +
			`buses: {$bus: {nodes: [$to, by$from, $from], rate: 100Mbps, node_count: 4, burst: 2, propagation: 500ns}}}`,
	},
	keeps:  contract.Served | contract.OrdinaryNode | contract.OrdinaryLink | contract.HopByHop,
	needs:  contract.Served | contract.Uninterrupted,
	atPort: func(p *port) bool { return p.net.spec.BusOf(int(p.index)) != nil },
	setPort: func(p *port) {
		p.net.Remembers = true
		for k := range p.queues {
			p.queues[k].serve("a place on a bus", inTurns{})
		}
	},
	finish: (*port).finishOnBus,
}

// beacon begins each round of turns. Like all times on a bus, it is in bits.
const beacon = 20

// A bus is what its ports share.
type bus struct {
	senders []*sender
	rate    float64
	// turns are those of a round, and frames is m.
	turns, frames float64
	// opportunity is the length of an unused turn, and param its Param.
	opportunity float64
	param       int32
	// hold is how long a node may keep the bus for a further frame. Each beacon
	// and each used turn takes propagation more, until all nodes have seen its end.
	hold, propagation float64
}

// A sender is one of the ports of a bus.
type sender struct {
	*port
	// hops have the longest frames first.
	hops []int32
	// background is the size of its undeclared frames, or 0.
	background float64
}

// busOf is for a port that is on one.
func (n *network) busOf(p *port) *bus {
	stated := n.spec.BusOf(int(p.index))
	if n.buses[stated] == nil {
		n.buses[stated] = n.newBus(stated, p)
	}
	return n.buses[stated]
}

func (n *network) newBus(stated *schema.Bus, first *port) *bus {
	rate := first.server().Service[0].Rate
	b := &bus{
		rate:        rate,
		turns:       float64(max(stated.Turns, len(stated.Nodes))),
		frames:      float64(1 + stated.Burst),
		opportunity: quantity.Value(stated.Opportunity),
		param:       n.setting("opportunity", stated.Name, stated.Opportunity, 0),
		hold:        quantity.Value(stated.BurstTimer),
		propagation: first.server().Propagation * rate,
	}
	for _, j := range first.server().Bus {
		s := &sender{port: &n.ports[j], hops: slices.Clone(n.Servers[j].Hops)}
		slices.SortStableFunc(s.hops, func(x, y int32) int { return cmp.Compare(n.FlowOf(y).Packet, n.FlowOf(x).Packet) })
		if background := s.stated.Background; background != nil {
			s.background = quantity.OnWire(n.spec, background.MaxPacket)
		}
		b.senders = append(b.senders, s)
	}
	return b
}

func (p *port) finishOnBus() {
	b := p.net.busOf(p)
	uncountable := func(h int32) bool { return p.net.FlowOf(h).Charge() == 0 }
	if b.param == none || slices.ContainsFunc(p.server().Hops, uncountable) || p.server().Service[0].Rate != b.rate {
		p.withdraw(contract.Served) // The schema refuses these, with their place.
		return
	}
	capacity := b.capacity(p, p.server().Hops)
	p.Share = &contract.Share{Capacity: capacity, Saturated: p.server().Load >= capacity*(1-margin)}
	switch {
	case len(p.queues) == 0:
		p.Writer = anyOrderInTurns{p}
	case !p.Ranked:
		p.shareRate()
		p.findSaturated()
	}
}

// inTurns serves the queues of a port on a bus. At each turn, the highest that has a frame sends it.
type inTurns struct{}

func (inTurns) share(p *port, level []queue, left float64) float64 {
	q := &level[0]
	if left > 0 {
		hops := slices.Concat(p.hopsAbove(q), q.Hops)
		q.Capacity = p.net.busOf(p).capacity(p, hops)
		// It gets its part of what it and the higher queues are sure of.
		if total := p.net.Rate(hops); q.Rate > 0 {
			q.Capacity *= q.Rate / total
		} else {
			q.Capacity = max(q.Capacity-total, 0)
		}
	}
	if q.Background {
		return math.Inf(1)
	}
	return 0
}

func (p *port) hopsAbove(q *queue) (hops []int32) {
	for k := range q.place {
		hops = append(hops, p.queues[k].Hops...)
	}
	return hops
}

// capacity is the rate of some of a port's hops, over the part of the bus's time that they need.
func (b *bus) capacity(p *port, hops []int32) float64 {
	rate := p.net.Rate(hops)
	if rate == 0 {
		return b.rate
	}
	turns := p.net.frameRate(hops) / b.frames
	needed := tally{bits: rate + turns*b.emptyRound()}
	for _, s := range b.senders {
		if s.port != p {
			b.addTurns(&needed, s, turns, func(k int) amount { return p.net.amountPerSecond(s.hops[k]) })
		}
	}
	return b.rate * rate / needed.bits
}

// An amount is the most frames, and the most bits, that a hop brings in some time.
type amount struct{ frames, bits float64 }

func (n *network) amountPerSecond(h int32) amount {
	return amount{n.Hops[h].Rate / n.FlowOf(h).Charge(), n.Hops[h].Rate}
}

func (n *network) frameRate(hops []int32) (rate float64) {
	for _, h := range hops {
		rate += n.amountPerSecond(h).frames
	}
	return rate
}

// emptyRound is the time from a port's last frame to its next turn, if no other node sends.
func (b *bus) emptyRound() float64 { return beacon + 2*b.propagation + (b.turns-1)*b.opportunity }

// saved is what each frame takes off the unused turn that it stands for.
func (b *bus) saved() float64 { return max(b.opportunity-b.propagation, 0) / b.frames }

// pauses are the most that a used turn adds besides its frames: for each frame, and in all.
func (b *bus) pauses() (perFrame, perTurn float64) {
	late := max(b.propagation-b.opportunity, 0)
	return late + b.hold, late + (b.frames-1)*b.hold
}

// A tally adds up bits and, if it explains them, the Params that they are put down to.
type tally struct {
	bits     float64
	explains bool
	terms    fixpoint.Terms
}

func (t *tally) add(n *network, param int32, bits float64) {
	t.bits += bits
	if t.explains && bits > 0 {
		t.terms = t.terms.Plus(param, bits/n.Values[param])
	}
}

// addTurns adds what a sender can put into some turns, beyond letting them go
// by. It sends its longest frames first. The result is the size of the shortest
// that it needs to fill the turns, or else of one that would add nothing.
func (b *bus) addTurns(total *tally, s *sender, turns float64, amountOf func(k int) amount) (shortest float64) {
	n := s.net
	room := turns * b.frames
	shortest = max(s.background, b.saved())
	frames := 0.0
	for k, h := range s.hops {
		flow := n.FlowOf(h)
		has := amountOf(k)
		frames += has.frames
		if flow.Packet <= shortest {
			continue
		}
		sent := min(room, has.bits/flow.Packet)
		total.add(n, flow.PacketParam(), sent*(flow.Packet-b.saved()))
		room -= sent
		if room <= 0 {
			shortest = flow.Packet
		}
	}
	if s.background > 0 {
		total.add(n, s.Blocking, room*max(s.background-b.saved(), 0))
		frames = math.Inf(1)
	}
	if perFrame, perTurn := b.pauses(); perFrame > 0 {
		total.add(n, b.param, min(frames*perFrame, turns*perTurn))
	}
	return shortest
}
