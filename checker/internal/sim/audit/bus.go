package audit

import (
	"cmp"
	"math"
	"slices"

	"nclint/schema"
)

// busTurns lets a node send only in its turn, and has it use each turn for which it has a frame.
var busTurns = mechanism{
	fields:     []string{"Link.Bus", "Bus.Nodes", "Bus.Turns", "Bus.Opportunity", "Bus.Burst", "Bus.BurstTimer"},
	checkTrace: (*audit).checkBuses,
}

const beaconBits = 20

// A bus has its times rounded down, once and for all.
type bus struct {
	*audit
	*schema.Bus
	opportunity, beacon, burstTimer, propagation picos
}

func (p *port) isOnBus() bool { return p.spec.Port != nil && p.spec.Port.To == schema.AnyNode }

func (a *audit) checkBuses() error {
	rows := map[*schema.Bus][]*row{}
	for _, r := range a.rows {
		if spec := a.BusOf(r.server); spec != nil {
			rows[spec] = append(rows[spec], r)
		}
	}
	for _, link := range a.Links {
		if sent := rows[link.Bus]; len(sent) > 0 {
			slices.SortStableFunc(sent, func(x, y *row) int { return cmp.Compare(x.started, y.started) })
			if err := a.newBus(link.Bus, &a.Servers[sent[0].server]).check(sent); err != nil {
				return err
			}
		}
	}
	return nil
}

func (a *audit) newBus(spec *schema.Bus, server *schema.Server) *bus {
	// nearlyWhole is the part of a picosecond that a quotient may lack through rounding.
	const nearlyWhole = 1e-3
	lasts := func(bits float64) picos {
		if bits < 1 {
			return 0
		}
		return max(1, picos(math.Floor(bits)*(second/amount(server.Service[0].Rate))+nearlyWhole))
	}
	return &bus{a, spec, lasts(amount(spec.Opportunity)), lasts(beaconBits), lasts(amount(spec.BurstTimer)), duration(server.Propagation)}
}

func (b *bus) turnOf(r *row) int { return slices.Index(b.Nodes, b.nodeOf(r.server)) }

// check takes all frames in order of sending. Each must start as the earliest turn
// begins for which any node has a frame, unless it goes on with the turn before.
func (b *bus) check(rows []*row) error {
	if last := rows[len(rows)-1]; last.started == never {
		return b.fault(last, "is never sent, though its node has turns")
	}
	// waiting holds, by turn, the frames that are still to be sent, in order of joining.
	waiting := make([][]*row, len(b.Nodes))
	for _, r := range slices.SortedStableFunc(slices.Values(rows), func(x, y *row) int { return cmp.Compare(x.joined, y.joined) }) {
		waiting[b.turnOf(r)] = append(waiting[b.turnOf(r)], r)
	}
	inTurn := 0
	for k, r := range rows {
		var due *row
		var at picos
		switch {
		case k == 0:
			// The first frame shows where the turns were. They have gone round since before time 0.
			rounds, _ := divide(r.started, b.round())
			due, at = b.firstTurn(waiting, b.turnOf(r), r.started-(rounds+1)*b.round())
		case b.goesOn(waiting, rows[k-1], inTurn):
			due = waiting[b.turnOf(rows[k-1])][0]
			at = max(rows[k-1].ended, due.joined)
		default:
			turn, begins := b.nextTurn(rows[k-1], inTurn)
			due, at = b.firstTurn(waiting, turn, begins)
			inTurn = 0
		}
		if r.started < at || r.started == at && r.server != due.server {
			return b.fault(r, "starts at %v, out of its node's turn", r.started)
		}
		if r.started > at {
			return b.fault(due, "could start at %v, but its node lets the turn go by", at)
		}
		inTurn++
		own := waiting[b.turnOf(r)]
		place := slices.Index(own, r)
		copy(own[1:], own[:place])
		waiting[b.turnOf(r)] = own[1:]
	}
	return nil
}

func (b *bus) round() picos { return b.beacon + b.propagation + picos(b.Turns)*b.opportunity }

// goesOn says that a node may send another frame in the turn of its last, and has one in time.
func (b *bus) goesOn(waiting [][]*row, last *row, inTurn int) bool {
	own := waiting[b.turnOf(last)]
	return inTurn <= b.Burst && len(own) > 0 && own[0].joined <= last.ended+b.burstTimer
}

// nextTurn is the one after that which ends with some frame.
func (b *bus) nextTurn(last *row, inTurn int) (turn int, begins picos) {
	begins = last.ended + b.propagation
	if inTurn <= b.Burst {
		begins += b.burstTimer
	}
	if b.turnOf(last) == b.Turns-1 {
		return 0, begins + b.beacon + b.propagation
	}
	return b.turnOf(last) + 1, begins
}

// firstTurn gives the first turn for which a frame waits, from one that begins at some time on.
func (b *bus) firstTurn(waiting [][]*row, from int, begins picos) (due *row, at picos) {
	at = never
	for turn, rows := range waiting {
		if len(rows) == 0 {
			continue
		}
		next := begins + picos(turn-from)*b.opportunity
		if turn < from {
			next += b.round()
		}
		if late := rows[0].joined - next; late > 0 {
			next += (late + b.round() - 1) / b.round() * b.round()
		}
		if next < at {
			due = rows[0]
			at = next
		}
	}
	return due, at
}

// checkPriorityInTurns requires that no frame starts while a higher one waits.
func (p *port) checkPriorityInTurns() error {
	for _, q := range p.queues {
		for _, r := range q.rows {
			first, _ := slices.BinarySearchFunc(p.rows, r.since, func(other *row, t picos) int { return cmp.Compare(other.started, t) })
			for _, other := range p.rows[first:] {
				if other.started >= r.started {
					break
				}
				if outranks(r, other) {
					return p.fault(r, "could start at %v, but %s goes first, from a lower queue", other.started, p.name(other))
				}
			}
		}
	}
	return nil
}
