package play

import (
	"cmp"
	"slices"

	"nclint/checker/internal/sim"
)

// A pause keeps a frame that has started off the wire for a time.
type pause struct {
	visit    int32
	from, to Ticks
}

// Trace plays a plan, and tells all that happened.
func (s *Simulator) Trace(plan Plan) sim.Trace {
	s.Play(plan)
	var t sim.Trace
	for _, p := range s.Ports {
		t.Clocks = append(t.Clocks, Seconds(plan[p.Clock].Rest))
	}
	pauses := map[int32][]sim.Pause{}
	for _, p := range s.pauses {
		pauses[p.visit] = append(pauses[p.visit], sim.Pause{From: Seconds(p.from), To: Seconds(p.to)})
	}
	verdicts := map[int32][]sim.Verdict{}
	for _, v := range s.verdicts {
		verdicts[v.visit] = append(verdicts[v.visit], v.Verdict)
	}
	numbers := frameNumbers{}
	for _, id := range s.Arrivals() {
		v := &s.Visits[id]
		passage := s.passageOf(v)
		passage.Frame = numbers.of(passage, v.Frame)
		passage.Pauses = pauses[id]
		passage.Verdicts = verdicts[id]
		t.Passages = append(t.Passages, passage)
	}
	return t
}

func (s *Simulator) passageOf(v *Visit) sim.Passage {
	p := sim.Passage{
		Flow: sim.Background, Server: int(v.Queue.Port.index), From: sim.Source, Bits: v.Bits,
		Arrived: Seconds(v.Arrived), Joined: Seconds(v.Joined), Started: Seconds(v.Started), Ended: Seconds(v.Ended),
	}
	if v.Hop != nil {
		p.Flow = int(v.Hop.Flow.Index)
		p.Path = v.Hop.path
	}
	if v.Before != None {
		p.From = int(s.Visits[v.Before].Hop.Port.index)
	} else {
		p.Waited = Seconds(v.Arrived - v.Released)
	}
	return p
}

// A sender is a flow, or the background of one server.
type sender struct{ flow, server int }

// frameNumbers numbers the frames of each sender without gaps. A plan counts absent frames too.
type frameNumbers map[sender]map[int32]int

func (n frameNumbers) of(p sim.Passage, planned int32) int {
	from := sender{flow: p.Flow}
	if p.Flow == sim.Background {
		from.server = p.Server
	}
	if n[from] == nil {
		n[from] = map[int32]int{}
	}
	if _, known := n[from][planned]; !known {
		n[from][planned] = len(n[from])
	}
	return n[from][planned]
}

// Arrivals lists the visits of the last run in the order in which their nodes
// took them, which is that of the passages of its trace.
func (s *Simulator) Arrivals() (ids []int32) {
	for id := range s.Visits {
		if s.Visits[id].Arrived != Never {
			ids = append(ids, int32(id))
		}
	}
	slices.SortStableFunc(ids, func(x, y int32) int {
		return cmp.Or(cmp.Compare(s.Visits[x].Arrived, s.Visits[y].Arrived), cmp.Compare(s.rankOf(x), s.rankOf(y)))
	})
	return ids
}

func (s *Simulator) rankOf(visit int32) int64 {
	h := s.Visits[visit].Hop
	if h == nil {
		return TopRank
	}
	return s.plan[h.Rank].Rest
}
