package mechanism

import (
	"cmp"
	"slices"

	"nclint/checker/internal/contract"
	"nclint/internal/quantity"
)

// background is undeclared traffic: a flow at this one port, with an infinite
// curve. It counts in B and L, and never in a load.
var background = Mechanism{
	Name:   "background",
	Fields: []string{"Server.Background", "Background.MaxPacket", "Background.Priority"},
	Samples: []string{
		`ports: {$port: {background: {max_packet: 1500B, priority: 0}}}`,
		`ports: {$port: {background: {max_packet: 600B, priority: $queue}}}`,
	},
	keeps:      ordinary,
	needsRanks: true,
	atPort:     func(p *port) bool { return p.stated.Background != nil },
	setPort:    (*port).addBackground,
	finish: func(p *port) {
		if !p.backgroundIsLast() {
			p.withdraw(contract.NeverIdles)
		}
	},
}

func (p *port) addBackground() {
	stated := p.stated.Background
	number := p.stated.QueueFor(stated.Priority)
	k, found := slices.BinarySearchFunc(p.Queues, number, func(q contract.Queue, number int) int {
		return cmp.Compare(number, q.Priority)
	})
	if !found {
		p.useQueues(slices.Insert(p.Queues, k, p.newQueue(number, nil)))
	}
	added := quantity.OnWire(p.net.spec, stated.MaxPacket) - stated.MaxPacket.Value
	p.Blocking = p.net.setting("background", p.stated.Name, stated.MaxPacket, added)
	q := &p.queues[k]
	q.Background = true
	q.Largest = p.net.Larger(q.Largest, p.Blocking)
}

// backgroundIsLast says that undeclared traffic sends only when no flow waits.
func (p *port) backgroundIsLast() bool {
	if p.Blocking == none {
		return true
	}
	last := &p.queues[len(p.queues)-1]
	sharesLevel := last.place > 0 && p.queues[last.place-1].TakesTurnsWith(last.Queue)
	return last.Background && len(last.Hops) == 0 && !sharesLevel
}
