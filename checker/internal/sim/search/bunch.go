package search

import "nclint/checker/internal/sim/play"

// longRun is how many times as long as is needed to bunch them a source sends, to wear down a slow meter.
const longRun = 64

// bunchUp makes a starting plan for a meter: the first frames of its flow are held up, and the later ones hurry after them.
func (x *Search) bunchUp() candidate {
	best := x.lineUp()
	own := x.Flows[x.goal.Flow]
	late := int32(0)
	wait := play.Ticks(0)
	blockers := map[*play.Port]int32{}
	for id := range x.seen {
		switch v := &x.seen[id]; {
		case v.Hop == nil:
			blockers[v.Queue.Port] = max(blockers[v.Queue.Port], v.Frame+1)
		case v.Hop.Flow == own && v.Ended != play.Never:
			late = max(late, v.Frame+1)
			wait = max(wait, v.Ended-v.Released)
		}
	}
	for _, h := range own.Hops {
		x.draft[h.Latency].SetFrom(late, x.Ranges[h.Latency].Least)
		if bg := h.Port.Background; bg != nil {
			x.draft[bg.Size].SetFrom(blockers[h.Port], play.Absent)
		}
	}
	if len(own.Losses) > 0 {
		x.draft[pick(x, own.Losses...)].SetUpTo(max(late-1, 0), x.random.Int64N(2))
	}
	enough := min(wait+own.Period+x.repeat, play.LongestTime)
	for _, length := range []play.Ticks{enough, longRun * enough} {
		x.put(own.Length, length)
		if score := x.tryAndAdopt(); score > best.score+1 {
			best = candidate{x.draft.Clone(), score}
		}
	}
	return best
}
