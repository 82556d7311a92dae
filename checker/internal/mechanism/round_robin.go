package mechanism

import (
	"cmp"
	"math"
	"slices"

	"nclint/checker/internal/contract"
	"nclint/checker/internal/curve"
	"nclint/checker/internal/fixpoint"
	"nclint/checker/internal/model"
	"nclint/checker/internal/traffic"
	"nclint/schema"
)

// takingTurns is what a round robin keeps. The port never idles, but no clock knows whose turn it is.
const takingTurns = contract.Served | contract.Itemised | contract.OrdinaryNode | contract.OrdinaryLink |
	contract.NeverIdles | contract.HopByHop

// deficitRoundRobin gives each queue of a round so many bits in its turn.
var deficitRoundRobin = Mechanism{
	Name:   "quantum",
	Fields: []string{"Queue.Quantum", "Queue.Round"},
	Samples: []string{
		`ports: {$port: {queues: {$queue: {quantum: 1500B}, $other: {quantum: 2000B}}}}`,
		`ports: {$port: {background: {max_packet: 1000B}, queues: {1: {quantum: 700B}, 0: {quantum: 300B}}}}`,
	},
	keeps:       takingTurns,
	keepsBeside: contract.Plain,
	atQueue:     func(stated *schema.Queue) bool { return stated.Quantum != nil },
	setQueue: func(p *port, q *queue) {
		quantum := p.net.setting("quantum", p.stated.Name, q.stated.Quantum, 0)
		q.Turn = &contract.Turn{Round: q.stated.Round, Bits: q.stated.Quantum.Value, Param: quantum}
		q.serve("quantum", roundRobin{})
	},
}

// weightedRoundRobin gives each queue of a round so many frames in its turn.
var weightedRoundRobin = Mechanism{
	Name:        "weight",
	Fields:      []string{"Queue.Weight", "Queue.Round"},
	Samples:     []string{`ports: {$port: {queues: {$queue: {weight: 2}, $other: {weight: 3}}}}`},
	keeps:       takingTurns,
	keepsBeside: contract.Plain,
	atQueue:     func(stated *schema.Queue) bool { return stated.Weight > 0 },
	setQueue: func(_ *port, q *queue) {
		q.Turn = &contract.Turn{Round: q.stated.Round, Frames: float64(q.stated.Weight), Param: none}
		q.serve("weight", roundRobin{})
	},
}

// roundRobin serves a level by quanta (Boyer, Stea and Sofack, 2012) or by
// weights, interleaved or not (Bouillard, Boyer and Le Corronc, 2018). While a
// backlogged queue i sends x, queue j sends at most a_j·x + e_j.
//
// A queue j that needs less than its turns give it may count by its traffic
// instead (after Bouillard, 2021). For M any prefix of the queues before i,
// the least needy first, these are strict, and so is their maximum:
//
//	β_i = (β° − Σ_{j in M} α_j(t + J + d_j) − Σ e_j)₊ / (1 + Σ a_j)
//
// The last two sums are over the other queues outside M.
type roundRobin struct{}

// byNeed sorts a level by rate over what a turn may send.
func (n *network) byNeed(level []queue) []*queue {
	need := func(q *queue) float32 { return model.Coarse(q.demand() / n.turnOf(q)) }
	queues := make([]*queue, len(level))
	for k := range level {
		queues[k] = &level[k]
	}
	slices.SortStableFunc(queues, func(a, b *queue) int { return cmp.Compare(need(a), need(b)) })
	return queues
}

// turnOf is the quantum Q, or else W·L.
func (n *network) turnOf(q *queue) float64 {
	if q.stated.Quantum != nil {
		return q.stated.Quantum.Value
	}
	return float64(q.stated.Weight) * n.Values[q.Largest]
}

// against is a_j.
func (n *network) against(i, j *queue) float64 {
	if i.stated.Quantum != nil {
		return n.turnOf(j) / n.turnOf(i)
	}
	least := math.Inf(1)
	for _, h := range i.Hops {
		least = min(least, n.FlowOf(h).Shortest)
	}
	return n.turnOf(j) / (float64(i.stated.Weight) * least)
}

// divisor is 1 + Σ a_j, over those of some queues that are not i.
func (n *network) divisor(i *queue, queues []*queue) float64 {
	total := 1.0
	for _, j := range queues {
		if j != i {
			total += n.against(i, j)
		}
	}
	return total
}

func (roundRobin) share(p *port, level []queue, left float64) (taken float64) {
	queues := p.net.byNeed(level)
	for k, i := range queues {
		others := 0.0
		for _, j := range queues {
			if j != i {
				others += j.demand()
			}
		}
		i.Capacity = max(left-others, 0)
		// M grows for as long as its queues keep up.
		rest := left
		for m, light := range queues[:k+1] {
			i.Capacity = max(i.Capacity, rest/p.net.divisor(i, queues[m:]))
			if light.demand() >= light.Capacity*(1-margin) {
				break
			}
			rest -= light.Rate
		}
		taken += i.demand()
	}
	return taken
}

func (roundRobin) write(w *writer, level []queue) {
	queues := w.net.byNeed(level)
	arrivals := map[*queue]traffic.Arrivals{}
	for _, q := range queues {
		arrivals[q] = w.Arrivals(q.Hops)
	}
	// deficits has −β°, and then what leaves each queue before i.
	deficits := []curve.Formula{deficitOf(w.strictLeftover(level))}
	for _, i := range queues {
		var turns []curve.Formula
		for m := range deficits {
			deficit := curve.Raised(curve.Sum(deficits[:m+1]...), w.sumIfAny(w.net.headStart(i, queues[m:])), 1)
			turns = append(turns, curve.Scaled(deficit, 1/w.net.divisor(i, queues[m:])))
		}
		inTurns := curve.Queue{Service: curve.Least(turns...), Slack: curve.Inexact}

		// Going last in the round is a service too, but not a strict one. So it
		// gives bounds of its own, and has no part in the maximum.
		last := *w
		last.taken = slices.Clone(w.taken)
		for _, j := range queues {
			if j != i {
				last.putAhead(j, arrivals[j])
			}
		}
		w.bound(i, arrivals[i], inTurns, last.leftover(i, level[len(level)-1].Blocking))
		deficits = append(deficits, w.departures(i, arrivals[i]))
	}
	for _, q := range queues {
		w.putAhead(q, arrivals[q])
	}
}

func (roundRobin) countFrames(w *writer, q *queue, counts []curve.Formula) []curve.Formula {
	return w.countArrivals(q, w.spreadOf(q), counts)
}

// headStart is Σ e_j, over those of some queues that are not i. By quanta,
// e_j = Q_j + L_j + a_j·L_i. By weights, it is W_j·L_j.
func (n *network) headStart(i *queue, queues []*queue) fixpoint.Terms {
	var terms fixpoint.Terms
	for _, j := range queues {
		switch {
		case j == i:
		case j.stated.Quantum == nil:
			terms = terms.PlusIfAny(j.Largest, float64(j.stated.Weight))
		default:
			terms = terms.PlusIfAny(j.Turn.Param, 1).
				PlusIfAny(j.Largest, 1).
				PlusIfAny(i.Largest, n.against(i, j))
		}
	}
	return terms
}
