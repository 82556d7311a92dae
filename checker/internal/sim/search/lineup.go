package search

import (
	"cmp"
	"slices"

	"nclint/checker/internal/sim/play"
)

// Where dozens of flows meet, chance does not line them up. So this file builds
// a plan port by port along the way of the goal's frame, and has each other flow
// stay silent until it is needed.

const (
	// mostBlockers is how many lower frames are tried at one port.
	mostBlockers = 4
	// latestArrival keeps sums of times far from overflow.
	latestArrival = play.Never / 4
)

// An arrival asks for the last frame of a flow's burst to join a queue by some time.
type arrival struct {
	hop *play.Hop
	by  play.Ticks
}

// lineUp makes a starting plan for a delay. All but a search's first take some choices at random.
func (x *Search) lineUp() candidate {
	randomness := 0.0
	if x.hasContested() {
		randomness = x.someRandomness()
	}
	x.beginDraft(0)
	own := x.Flows[x.goal.Flow]
	for _, f := range x.Flows {
		switch {
		case f.Scheduled:
		case f == own:
			x.put(f.Length, 0)
		default:
			x.put(f.Length, play.Silent)
		}
	}
	x.tryAndAdopt()
	for depth := 1; depth <= len(x.way) && x.atDepth(depth).Started != play.Never && !x.Over(); depth++ {
		lower, equal, higher := x.rivals(depth, randomness)
		x.lineUpEqual(equal, depth)
		x.lineUpLower(lower, depth, randomness)
		x.lineUpTurns(depth)
		x.lineUpHigher(higher, depth, x.chance(randomness))
	}
	return candidate{x.draft.Clone(), x.tryAndAdopt()}
}

// rivals lists the silent flows at a port, in the order in which they had best
// leave it: those that stay longest with the goal's frame last, so as to hold it up again.
func (x *Search) rivals(depth int, randomness float64) (lower, equal, higher []*play.Hop) {
	own := x.atDepth(depth).Hop
	silent := slices.DeleteFunc(slices.Clone(own.Port.Hops), func(h *play.Hop) bool { return !x.isSilent(h.Flow) })
	sortBy(silent, func(h *play.Hop) float64 {
		// A long frame at the head of a train lets the others pile up behind it.
		size := float64(h.Flow.Largest) / float64(h.Flow.Largest+own.Flow.Largest)
		return float64(x.sharedPorts(h, depth)) - size + randomness*x.random.NormFloat64()/2
	})
	for k, h := range silent {
		x.put(h.Rank, int64(1+k))
		takesTurns := h.Queue.Round != nil && h.Queue.Round == own.Queue.Round
		switch {
		case h.Queue.Number < own.Queue.Number && !takesTurns:
			lower = append(lower, h)
		case h.Queue == own.Queue && !own.Queue.Unordered:
			equal = append(equal, h)
		default:
			higher = append(higher, h)
		}
	}
	return lower, equal, higher
}

// sharedPorts counts the ports after one that a flow crosses with the goal's frame.
func (x *Search) sharedPorts(h *play.Hop, depth int) int {
	if depth < len(x.way) {
		for _, a := range h.Next {
			if a.To.Port == x.atDepth(depth+1).Hop.Port {
				return 1 + x.sharedPorts(a.To, depth+1)
			}
		}
	}
	return 0
}

// meetsLater says that a flow crosses a port that comes after one on the way of the goal's frame.
func (x *Search) meetsLater(f *play.Flow, depth int) bool {
	return slices.ContainsFunc(x.way[:max(0, len(x.way)-depth)], func(id int32) bool {
		return slices.ContainsFunc(f.Hops, func(h *play.Hop) bool { return h.Port == x.seen[id].Hop.Port })
	})
}

// sortBy asks for each key once, in order, so a key may be random.
func sortBy(hops []*play.Hop, key func(*play.Hop) float64) {
	keys := map[*play.Hop]float64{}
	for _, h := range hops {
		keys[h] = key(h)
	}
	slices.SortStableFunc(hops, func(a, b *play.Hop) int { return cmp.Compare(keys[a], keys[b]) })
}

// lineUpEqual has those of the frame's own queue come just before it.
func (x *Search) lineUpEqual(hops []*play.Hop, depth int) {
	var arrivals []arrival
	for _, h := range hops {
		arrivals = append(arrivals, arrival{h, x.atDepth(depth).Joined - 1})
	}
	x.arrange(arrivals, 0)
}

// lineUpLower has one lower frame take the wire just before the others come. It tries the longest from each link.
func (x *Search) lineUpLower(hops []*play.Hop, depth int, randomness float64) {
	sortBy(hops, func(h *play.Hop) float64 { return -float64(h.Flow.Largest) * (1 - randomness*x.random.Float64()/4) })
	// One that is at a later port too may be there at the wrong time, and keep a better one out.
	others := slices.DeleteFunc(slices.Clone(hops), func(h *play.Hop) bool { return x.meetsLater(h.Flow, depth) })
	if len(others) > 0 && (randomness == 0 || x.chance(0.5)) {
		hops = others
	}
	by := x.busySince(x.atDepth(depth)) - 1
	without := x.draft.Clone()
	best := candidate{without, x.score}
	var tried []*play.Port
	for _, h := range hops {
		if len(tried) == mostBlockers || slices.Contains(tried, portBefore(h)) {
			continue
		}
		tried = append(tried, portBefore(h))
		x.draft = without.Clone()
		x.send(h.Flow, by-x.transit(h), 0)
		if score := x.try(); score > best.score {
			best = candidate{x.draft, score}
		}
	}
	x.draft = best.plan
	if len(tried) > 0 {
		x.tryAndAdopt()
	}
}

// lineUpTurns has the other nodes of a bus get their frames just as the port's own turn is lost.
func (x *Search) lineUpTurns(depth int) {
	target := x.atDepth(depth)
	p := target.Hop.Port
	if p.Bus == nil {
		return
	}
	begins := x.busySince(target)
	lost := begins
	for id := range x.seen {
		// A lower frame that comes just before takes the turn.
		if v := &x.seen[id]; v.Hop != nil && v.Hop.Port == p && v.Joined < begins && v.Ended > begins {
			lost = min(lost, v.Joined+1)
		}
	}
	x.missTurn(p, lost)
	var arrivals []arrival
	for _, h := range p.Bus.Hops {
		if h.Port != p && x.isSilent(h.Flow) {
			arrivals = append(arrivals, arrival{h, begins})
		}
	}
	x.arrange(arrivals, x.scale)
	x.tryAndAdopt()
}

// lineUpHigher has each higher burst come just in time to go first or, if early, while the frame is still behind others.
func (x *Search) lineUpHigher(hops []*play.Hop, depth int, early bool) {
	by := x.atDepth(depth).Started
	if early {
		by = x.atDepth(depth).Joined
	}
	var arrivals []arrival
	for _, h := range hops {
		frame := x.frameTime(h)
		by = min(by+h.Flow.Burst*frame, latestArrival)
		arrivals = append(arrivals, arrival{h, by - frame - 1})
	}
	x.arrange(arrivals, x.scale)
}

// arrange starts each flow as late as it can, given that the arrivals after it have the wires first.
func (x *Search) arrange(arrivals []arrival, length play.Ticks) {
	takenFrom := map[*play.Port]play.Ticks{}
	for _, a := range slices.Backward(arrivals) {
		f := a.hop.Flow
		lastJoins := a.by
		release := lastJoins - x.draft[a.hop.Latency].Rest
		for h := a.hop; h.Before != nil; h = h.Before {
			p := h.Before.Port
			frame := x.frameTime(h.Before)
			end := lastJoins - x.draft[h.Latency].Rest - p.Propagation
			if taken, known := takenFrom[p]; known {
				end = min(end, taken)
			}
			lastJoins = end - frame
			takenFrom[p] = max(0, end-f.Burst*frame)
			release = takenFrom[p] - x.draft[h.Before.Latency].Rest
		}
		x.send(f, release, length)
	}
	if len(arrivals) > 0 {
		x.tryAndAdopt()
	}
}

// portBefore is the port that a hop's frames come from, and nil at their source.
func portBefore(h *play.Hop) *play.Port {
	if h.Before == nil {
		return nil
	}
	return h.Before.Port
}
