package sim

import "math"

// A round is queues that take turns: deficit round robin, which counts bits,
// or weighted round robin, which counts frames.
type round struct {
	members  []member
	weighted bool
	// first is the member whose turn comes first. With style 1, a weighted round
	// takes one frame from each queue in turn until their weights are used up.
	first, style choice

	interleaved bool
	turn        int
	// served says that the member in turn has had its quantum.
	served bool
	// pass counts the passes of an interleaved round.
	pass float64
}

type member struct {
	*queue
	share, deficit float64
}

func (b *builder) formRounds(p *port) {
	var above *queue
	for _, q := range p.queues {
		if q.spec.Quantum == nil && q.spec.Weight == 0 {
			continue
		}
		if above == nil || above.spec.Round != q.spec.Round {
			p.rounds = append(p.rounds, &round{weighted: q.spec.Weight > 0})
		}
		above, q.round = q, p.rounds[len(p.rounds)-1]
		q.round.members = append(q.round.members, member{queue: q, share: valueOf(q.spec.Quantum) + float64(q.spec.Weight)})
	}
	for _, r := range p.rounds {
		r.first, r.style = b.offer(0, int64(len(r.members)-1), 0), b.offer(0, 1, 0)
	}
}

func (r *round) reset(p plan) {
	r.interleaved, r.turn, r.served, r.pass = r.weighted && p[r.style].rest == 1, int(p[r.first].rest), false, 0
	for k := range r.members {
		r.members[k].deficit = 0
	}
}

// next gives the queue that sends, and charges it. Some member must have a frame.
func (r *round) next(visits []visit) *queue {
	if r.interleaved {
		return r.nextInterleaved()
	}
	for turns := 1; ; turns++ {
		if m := &r.members[r.turn]; m.head != none {
			if !r.served {
				m.deficit, r.served = m.deficit+m.share, true
			}
			if cost := r.cost(m, visits); cost <= m.deficit {
				m.deficit -= cost
				return m.queue
			}
		}
		r.endTurn()
		if turns%len(r.members) == 0 {
			r.skipIdleRounds(visits)
		}
	}
}

func (r *round) cost(m *member, visits []visit) float64 {
	if r.weighted {
		return 1
	}
	return float64(visits[m.head].bits)
}

func (r *round) endTurn() { r.turn, r.served = (r.turn+1)%len(r.members), false }

// endTurnEmpty follows the last frame of the member in turn, which keeps no deficit.
func (r *round) endTurnEmpty() {
	if !r.interleaved {
		r.members[r.turn].deficit = 0
		r.endTurn()
	}
}

// skipIdleRounds passes at once over the rounds in which quanta only add up.
func (r *round) skipIdleRounds(visits []visit) {
	idle := math.Inf(1)
	for k := range r.members {
		if m := &r.members[k]; m.head != none {
			idle = min(idle, math.Ceil((r.cost(m, visits)-m.deficit)/m.share)-1)
		}
	}
	for k := range r.members {
		if m := &r.members[k]; m.head != none && idle > 0 {
			m.deficit += idle * m.share
		}
	}
}

// nextInterleaved lets each queue send a frame in as many passes as it has weight.
func (r *round) nextInterleaved() *queue {
	for turns := 0; ; turns++ {
		if r.turn == len(r.members) {
			r.turn, r.pass = 0, r.pass+1
			// After a whole pass without a frame, the later ones have none either.
			if turns >= len(r.members) {
				r.pass = 0
			}
		}
		m := &r.members[r.turn]
		if r.turn++; m.head != none && r.pass < m.share {
			return m.queue
		}
	}
}
