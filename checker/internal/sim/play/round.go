package play

import "math"

// roundRobin has queues take turns: deficit round robin, which counts bits, or
// weighted round robin, which counts frames.
var roundRobin = mechanism{
	fields:    []string{"Queue.Quantum", "Queue.Weight", "Queue.Round"},
	equipPort: formRounds,
}

// A Round is one group of queues that take turns.
type Round struct {
	// First is the member whose turn comes first. With Style 1, a weighted round
	// takes one frame from each queue in turn until their weights are used up.
	First, Style Choice

	sim      *Simulator
	members  []member
	weighted bool

	interleaved bool
	turn        int
	// served says that the member in turn has had its quantum.
	served bool
	// pass counts the passes of an interleaved round.
	pass float64
}

type member struct {
	*Queue
	share, deficit float64
}

func formRounds(b *builder, p *Port) {
	var above *Queue
	for _, q := range p.Queues {
		if q.spec.Quantum == nil && q.spec.Weight == 0 {
			continue
		}
		if above == nil || above.spec.Round != q.spec.Round {
			p.Rounds = append(p.Rounds, &Round{sim: b.Simulator, weighted: q.spec.Weight > 0})
		}
		r := p.Rounds[len(p.Rounds)-1]
		r.members = append(r.members, member{Queue: q, share: valueOf(q.spec.Quantum) + float64(q.spec.Weight)})
		q.Round = r
		q.arbiter = r
		above = q
	}
	for _, r := range p.Rounds {
		r.First = b.offer(Range{Most: int64(len(r.members) - 1)})
		r.Style = b.offer(Range{Most: 1})
		b.states = append(b.states, r)
	}
}

func (r *Round) reset(plan Plan) {
	r.interleaved = r.weighted && plan[r.Style].Rest == 1
	r.turn = int(plan[r.First].Rest)
	r.served = false
	r.pass = 0
	for k := range r.members {
		r.members[k].deficit = 0
	}
}

// next gives the queue that sends, and charges it.
func (r *Round) next() *Queue {
	if r.interleaved {
		return r.nextInterleaved()
	}
	for turns := 1; ; turns++ {
		if m := &r.members[r.turn]; m.head != None {
			if !r.served {
				m.deficit += m.share
				r.served = true
			}
			if cost := r.cost(m); cost <= m.deficit {
				m.deficit -= cost
				return m.Queue
			}
		}
		r.endTurn()
		if turns%len(r.members) == 0 {
			r.skipIdleRounds()
		}
	}
}

func (r *Round) cost(m *member) float64 {
	if r.weighted {
		return 1
	}
	return float64(r.sim.Visits[m.head].Bits)
}

func (r *Round) endTurn() {
	r.turn = (r.turn + 1) % len(r.members)
	r.served = false
}

// emptied ends the turn of a member that has sent its last frame. It keeps no deficit.
func (r *Round) emptied() {
	if !r.interleaved {
		r.members[r.turn].deficit = 0
		r.endTurn()
	}
}

// skipIdleRounds passes at once over the rounds in which quanta only add up.
func (r *Round) skipIdleRounds() {
	idle := math.Inf(1)
	for k := range r.members {
		if m := &r.members[k]; m.head != None {
			idle = min(idle, math.Ceil((r.cost(m)-m.deficit)/m.share)-1)
		}
	}
	for k := range r.members {
		if m := &r.members[k]; m.head != None && idle > 0 {
			m.deficit += idle * m.share
		}
	}
}

// nextInterleaved lets each queue send a frame in as many passes as it has weight.
func (r *Round) nextInterleaved() *Queue {
	for turns := 0; ; turns++ {
		if r.turn == len(r.members) {
			r.turn = 0
			r.pass++
			// After a whole pass without a frame, the later ones have none either.
			if turns >= len(r.members) {
				r.pass = 0
			}
		}
		m := &r.members[r.turn]
		r.turn++
		if m.head != None && r.pass < m.share {
			return m.Queue
		}
	}
}
