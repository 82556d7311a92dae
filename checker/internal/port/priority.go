package port

import (
	"cmp"
	"slices"

	"nclint/checker/internal/curve"
	"nclint/checker/internal/model"
	"nclint/schema"
)

// unset is the settings of a queue that has none.
var unset schema.Queue

// priority has a queue for each priority. The highest that may send goes first.
func priority(n *Network, j int32, port *Port) {
	port.Ranked, port.Queues = true, n.listQueues(j)
	n.addBackground(j, port)
	gated := n.spec.Servers[j].Gates != nil
	shaped, idles := false, gated
	for k := range port.Queues {
		q := &port.Queues[k]
		if index, found := n.spec.FindQueue(int(j), q.Priority); found {
			q.Index, q.stated = int32(index), &n.spec.Queues[index]
		}
		q.mechanism = n.mechanismOf(j, q)
		idles = idles || q.stated.IdleSlope != nil || q.stated.Slot != nil || q.stated.Regulated || q.stated.Preemptable
		shaped = shaped || idles || q.mechanism != strict{}
		n.remembers = n.remembers || gated || q.stated.Slot != nil || q.stated.Regulated || q.stated.Preemptable
	}
	if shaped {
		port.lineRate = n.Servers[j].Service[0].Rate
		port.OutputRate = port.lineRate
	}
	n.setBlocking(j, port)
	port.WorkConserving = !idles && port.backgroundIsLast()
	if n.shareRate(j, port, shaped); gated {
		port.readGates()
	}
}

func (n *Network) listQueues(j int32) []Queue {
	type member struct {
		queue int
		hop   int32
	}
	members := make([]member, len(n.Servers[j].Hops))
	for k, h := range n.Servers[j].Hops {
		members[k] = member{n.spec.QueueOf(int(n.Hops[h].Flow), int(j)), h}
	}
	slices.SortStableFunc(members, func(a, b member) int { return cmp.Compare(b.queue, a.queue) })
	queues, hops := make([]Queue, 0, min(len(members), 8)), make([]int32, 0, len(members))
	for run := range model.Runs(members, func(m member) int { return m.queue }) {
		for _, m := range run {
			hops = append(hops, m.hop)
		}
		own := slices.Clip(hops[len(hops)-len(run):])
		queues = append(queues, Queue{Priority: run[0].queue, Index: none, Hops: own, Rate: n.Rate(own), stated: &unset, largest: n.LargestPacket(own)})
	}
	return queues
}

// mechanismOf is the list of all mechanisms.
func (n *Network) mechanismOf(j int32, q *Queue) mechanism {
	switch stated := q.stated; {
	case n.spec.Servers[j].Gates != nil:
		return n.newGate(j, q)
	case stated.IdleSlope != nil:
		return creditShaper{stated.IdleSlope.Value}
	case stated.Slot != nil:
		return n.newCyclic(j, stated)
	case stated.Quantum != nil || stated.Weight > 0:
		n.setting("quantum", n.spec.Servers[j].Name, stated.Quantum, 0)
		return roundRobin{stated.Round}
	default:
		return strict{}
	}
}

// levels yields the port's queues from the top, those that take turns together.
func (p *Port) levels(yield func(level []Queue) bool) {
	for start, end := 0, 0; start < len(p.Queues); start = end {
		_, turns := p.Queues[start].mechanism.(roundRobin)
		for end = start + 1; turns && end < len(p.Queues) && p.Queues[end].mechanism == p.Queues[start].mechanism; {
			end++
		}
		if !yield(p.Queues[start:end]) {
			return
		}
	}
}

// margin is how near to its capacity a queue may come, where that is only known to rounding.
const margin = 1e-9

// shareRate hands the server's long-term rate down its levels.
func (n *Network) shareRate(j int32, port *Port, shaped bool) {
	server := &n.Servers[j]
	left, fragments := server.Service[server.LongTerm].Rate, 0.0
	for level := range port.levels {
		if level[0].stated.Preemptable {
			left, fragments = left-fragments, 0
		}
		left -= level[0].mechanism.share(n, level, max(left, 0))
		for k := range level {
			if q := &level[k]; !q.stated.Preemptable && shaped {
				fragments += n.fragmentRate(q)
			}
		}
	}
	starved, load := false, 0.0
	for k := range port.Queues {
		q := &port.Queues[k]
		starved, load = starved || q.Background, load+q.Rate
		switch q.slack = curve.Inexact; {
		case shaped || starved:
			q.Saturated = len(q.Hops) > 0 && (q.Background || q.Rate >= q.Capacity*(1-margin))
		case server.Slack < 0:
			q.slack = roughSlack(server.Service[server.LongTerm].Rate, load)
		default:
			q.slack = server.Slack
		}
	}
	if !shaped && server.Slack >= 0 {
		below := 0.0
		for k := range slices.Backward(port.Queues) {
			port.Queues[k].slack, below = port.Queues[k].slack+below, below+port.Queues[k].Rate
		}
	}
}

// roughSlack is for the higher queues of an overloaded server. It is not
// exact, so it errs on the safe side where digits cancel.
func roughSlack(capacity, load float64) float64 {
	if load > 0.9*capacity {
		load *= 1 + 1e-10
	}
	return capacity - load
}

// strict is a queue that sends whenever no higher one does. Its service is
// β(t) = (C·t − A(t) − B)₊, where A is what higher queues take and B a lower
// frame (Le Boudec and Thiran, Proposition 1.3.4).
type strict struct{}

func (strict) share(_ *Network, level []Queue, left float64) float64 {
	level[0].Capacity = left
	return level[0].demand()
}

func (strict) write(w *writer, level []Queue) {
	q := &level[0]
	own := w.Arrivals(q.Hops)
	w.bound(q, own, w.leftover(q, q.blocking))
	if q != &w.port.Queues[len(w.port.Queues)-1] {
		w.putAhead(q, own)
	}
}
