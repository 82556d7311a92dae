package mechanism

import (
	"math"
	"slices"

	"nclint/checker/internal/contract"
	"nclint/checker/internal/gate"
	"nclint/schema"
)

// hold lets an entry of the gates keep preemptable frames off the wire (802.1Qbu).
// It is the MAC that addMAC describes which obeys it, so it does nothing at a port without one.
var hold = Mechanism{
	Name:   "hold",
	Fields: []string{"Gates.HoldAdvance", "GateEntry.Hold"},
	Samples: []string{
		`ports: {$port: {queues: {0: {preemptable: true}, 1: {preemptable: true}}, gates: {entries: [{open: [2, 3], for: 400us, hold: true}, {open: [0, 1, 2], for: 600us}]}}}`,
		`{clock: {precision: 1us}, ports: {$port: {queues: {0: {preemptable: true}, 1: {preemptable: true}}, gates: {hold_advance: 2us, entries: [{open: [0, 1, 2, 3], for: 100us, hold: true}, {open: [0, 1, 2, 3], for: 900us}]}}}}`,
	},
	keeps:      gates.keeps,
	needsRanks: true,
	atPort: func(p *port) bool {
		return p.stated.Gates != nil && slices.ContainsFunc(p.stated.Gates.Entries, func(entry schema.GateEntry) bool { return entry.Hold })
	},
}

const (
	// edgeCost is the preamble of a fragment that has just resumed, and one more cut.
	edgeCost = 8*8 + cutCost
	// longestTail is a last fragment and its gap: the most that is left when it is too late to cut.
	longestTail = shortestFrame + 12*8
)

// addMAC tells the gate of each preemptable queue when its frames may be where.
func (p *port) addMAC() {
	var express []*gate.Windows
	for k := range p.queues {
		if q := &p.queues[k]; q.Has(contract.Uninterrupted) {
			express = append(express, q.Gate.Windows)
		}
	}
	if len(express) == len(p.queues) {
		return
	}
	mac := gate.NewMAC(p.stated.Gates, express, gate.Cuts{
		Uncut: gate.Up(p.LongestUncut / p.LineRate),
		Tail:  gate.Up(longestTail / p.LineRate),
		Edge:  gate.Up(edgeCost / p.LineRate),
	})
	for k := len(express); k < len(p.queues); k++ {
		q := &p.queues[k]
		g := q.Gate
		g.Preemptable = mac.Queue(g.Windows, g.Frames)
		if q.Credit == nil {
			q.Capacity = min(q.Capacity, p.LineRate*float64(g.Preemptable.OnWire.Open())/float64(g.Windows.Cycle))
		}
	}
}

// weightOf is what each bit of a higher queue takes from one behind a gate, with the cuts for its frames.
func (p *port) weightOf(above, q *queue) float64 {
	if !p.mayInterrupt(above) || q.Has(contract.Uninterrupted) {
		return 1
	}
	least := math.Inf(1)
	for _, h := range above.Hops {
		least = min(least, countedSize(p.net.FlowOf(h)))
	}
	return 1 + cutCost/least
}

// vainCuts is the bits in a cycle that an express queue takes from a preemptable one without
// sending. Once in each window, a frame may ask for a cut and by then no longer fit.
func (p *port) vainCuts(above, q *queue) float64 {
	if !p.mayInterrupt(above) || q.Has(contract.Uninterrupted) || above.Gate.Windows.Endless() {
		return 0
	}
	return cutCost * float64(above.Gate.Windows.Len())
}
