package port

import (
	"cmp"
	"math"
	"slices"

	"nclint/checker/internal/curve"
	"nclint/checker/internal/fixpoint"
	"nclint/checker/internal/model"
	"nclint/checker/internal/traffic"
)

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
type roundRobin struct{ round int }

// byNeed sorts a level by rate over what a turn may send.
func (n *Network) byNeed(level []Queue) []*Queue {
	need := func(q *Queue) float64 {
		if q.stated.Quantum != nil {
			return q.demand() / q.stated.Quantum.Value
		}
		return q.demand() / n.turnOf(q)
	}
	queues := make([]*Queue, len(level))
	for k := range level {
		queues[k] = &level[k]
	}
	slices.SortStableFunc(queues, func(a, b *Queue) int { return cmp.Compare(model.Coarse(need(a)), model.Coarse(need(b))) })
	return queues
}

// turnOf is W·L.
func (n *Network) turnOf(q *Queue) float64 { return float64(q.stated.Weight) * n.Values[q.largest] }

// against is a_j.
func (n *Network) against(i, j *Queue) float64 {
	if i.stated.Quantum != nil {
		return j.stated.Quantum.Value / i.stated.Quantum.Value
	}
	least := math.Inf(1)
	for _, h := range i.Hops {
		least = min(least, n.flowOf(h).Shortest)
	}
	return n.turnOf(j) / (float64(i.stated.Weight) * least)
}

// divisor is 1 + Σ a_j, over those of some queues that are not i.
func (n *Network) divisor(i *Queue, queues []*Queue) float64 {
	total := 1.0
	for _, j := range queues {
		if j != i {
			total += n.against(i, j)
		}
	}
	return total
}

func (roundRobin) share(n *Network, level []Queue, left float64) (taken float64) {
	queues := n.byNeed(level)
	for k, i := range queues {
		others := 0.0
		for _, j := range queues {
			if j != i {
				others += j.demand()
			}
		}
		i.Capacity = max(left-others, 0)
		for m, rest := 0, left; m <= k; m, rest = m+1, rest-queues[m].Rate {
			i.Capacity = max(i.Capacity, rest/n.divisor(i, queues[m:]))
			if queues[m].demand() >= queues[m].Capacity*(1-margin) {
				break
			}
		}
		taken += i.demand()
	}
	return taken
}

func (roundRobin) write(w *writer, level []Queue) {
	queues := w.net.byNeed(level)
	arrivals := map[*Queue]traffic.Arrivals{}
	for _, q := range queues {
		arrivals[q] = w.Arrivals(q.Hops)
	}
	whole := deficitOf(w.strictLeftover(level))
	var light []curve.Formula
	for _, i := range queues {
		var turns []curve.Formula
		for m := range len(light) + 1 {
			deficit := curve.Raised(curve.Sum(append([]curve.Formula{whole}, light[:m]...)...), w.headStart(i, queues[m:]), 1)
			turns = append(turns, curve.Scaled(deficit, 1/w.net.divisor(i, queues[m:])))
		}
		// Going last in the round is a service too, but not a strict one. So it
		// gives bounds of its own, and has no part in the maximum.
		last := *w
		last.taken = slices.Clone(w.taken)
		for _, j := range queues {
			if j != i {
				last.putAhead(j, arrivals[j])
			}
		}
		w.bound(i, arrivals[i], curve.Queue{Service: curve.Least(turns...), Slack: curve.Inexact}, last.leftover(i, level[len(level)-1].blocking))
		light = append(light, w.departures(i, arrivals[i]))
	}
	for _, q := range queues {
		w.putAhead(q, arrivals[q])
	}
}

// headStart is Σ e_j, over those of some queues that are not i. By quanta,
// e_j = Q_j + L_j + a_j·L_i. By weights, it is W_j·L_j.
func (w *writer) headStart(i *Queue, queues []*Queue) fixpoint.Node {
	var terms []fixpoint.Term
	for _, j := range queues {
		switch {
		case j == i:
		case j.stated.Quantum == nil:
			terms = addParam(terms, j.largest, float64(j.stated.Weight))
		default:
			terms = addParam(terms, w.net.settingParams[Setting{"quantum", w.net.spec.Servers[w.j].Name, j.stated.Quantum}], 1)
			terms = addParam(addParam(terms, j.largest, 1), i.largest, w.net.against(i, j))
		}
	}
	return w.sum(terms)
}
