package audit

import (
	"cmp"
	"math"
	"slices"

	"nclint/schema"
)

// roundRobin has queues take turns, by quanta or by weights.
var roundRobin = mechanism{
	fields:    []string{"Queue.Quantum", "Queue.Weight", "Queue.Round"},
	checkPort: (*port).checkRounds,
}

func takesTurns(q *schema.Queue) bool { return q.Quantum != nil || q.Weight > 0 }

func sameRound(x, y *schema.Queue) bool { return takesTurns(x) && takesTurns(y) && x.Round == y.Round }

// A habit is what a spec leaves open about a round robin. Turns go from the
// highest queue down, which is one of the orders that a device may have.
type habit struct {
	first       int
	interleaved bool
	// early says that an express frame is chosen when it asks for a cut.
	early bool
}

// A turn is a place in the endless order of rounds. Only interleaved rounds have several passes.
type turn struct{ round, pass, member int }

func (t turn) compare(other turn) int {
	return cmp.Or(cmp.Compare(t.round, other.round), cmp.Compare(t.pass, other.pass), cmp.Compare(t.member, other.member))
}

// checkRounds requires, of each group, one habit that explains all of its frames.
func (p *port) checkRounds() error {
	members := slices.DeleteFunc(slices.Clone(p.queues), func(q *queue) bool { return !takesTurns(q.Queue) })
	slices.SortFunc(members, func(x, y *queue) int { return cmp.Compare(y.Priority, x.Priority) })
	for len(members) > 0 {
		n := 1
		for n < len(members) && sameRound(members[0].Queue, members[n].Queue) {
			n++
		}
		if err := p.checkGroup(members[:n]); err != nil {
			return err
		}
		members = members[n:]
	}
	return nil
}

func (p *port) checkGroup(members []*queue) error {
	var furthest, passedOver *row
	for first := range members {
		for _, interleaved := range slices.Compact([]bool{false, members[0].Weight > 0}) {
			for _, early := range []bool{false, true} {
				sent, due := p.outOfTurn(members, habit{first, interleaved, early})
				if sent == nil {
					return nil
				}
				if furthest == nil || sent.started > furthest.started {
					furthest = sent
					passedOver = due
				}
			}
		}
	}
	return p.fault(furthest, "starts at %v, when it is the turn of %s", furthest.started, p.name(passedOver))
}

// A backlog is what a queue has sent since it was last empty.
type backlog struct {
	// next indexes its rows.
	next int
	// begun says that it has waited at a choice, and first is then the round of its first turn.
	begun bool
	first int
	spent float64
}

// outOfTurn finds the first frame that is sent while one with an earlier turn waits.
func (p *port) outOfTurn(members []*queue, h habit) (sent, due *row) {
	backlogs := make([]backlog, len(members))
	last := turn{member: h.first - 1}
	for k, f := range p.wire {
		if f.start != f.started || !sameRound(f.queue, members[0].Queue) {
			continue
		}
		chosen := f.start
		if h.early {
			chosen = p.asked(k)
		}
		best := turn{round: math.MaxInt}
		for m, q := range members {
			if b := &backlogs[m]; b.next < len(q.rows) && q.rows[b.next].joined <= chosen {
				if t := b.turnOf(q, m, last, h); t.compare(best) < 0 {
					best = t
					due = q.rows[b.next]
				}
			}
		}
		if due != f.row {
			return f.row, due
		}
		last = best
		b := &backlogs[best.member]
		q := members[best.member]
		b.next++
		b.spent += q.cost(due)
		if b.next == len(q.rows) || q.rows[b.next].joined > f.start {
			*b = backlog{next: b.next}
		}
	}
	return nil, nil
}

// turnOf gives the turn of a queue's first frame, after the last in which the group sent.
func (b *backlog) turnOf(q *queue, member int, last turn, h habit) turn {
	passed := 0
	if member <= last.member {
		passed = 1
	}
	if h.interleaved {
		if last.pass+passed < q.Weight {
			return turn{last.round, last.pass + passed, member}
		}
		return turn{last.round + 1, 0, member}
	}
	if !b.begun {
		b.begun = true
		b.first = last.round + passed
	}
	// It goes in the first turn by which its queue's shares pay for it and for all before it.
	turns := math.Ceil((b.spent + q.cost(q.rows[b.next])) / (amount(q.Quantum) + float64(q.Weight)))
	return turn{b.first + int(turns) - 1, 0, member}
}

func (q *queue) cost(r *row) float64 {
	if q.Weight > 0 {
		return 1
	}
	return r.bits
}
