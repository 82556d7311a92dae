package clock

import (
	"slices"

	"nclint/checker/internal/gate"
)

// A Miss is a parcel that may be too late for the window that seems meant for it.
type Miss struct {
	Hop    int32
	Window gate.Window
	// The parcel joins the queue from Early to Late. It would make the window if that closed Short later.
	Early, Late, Short gate.Time
	// Behind is how long other frames may hold it up while the window is open.
	Behind gate.Time
	// InTime says that it would make the window if it met no others there.
	InTime bool
	Crowd  Crowd
	// Waited is how long it waits, all alone, at the last gate before.
	Waited gate.Time

	parcel int
	// worth is the wait that the miss costs, for each picosecond of Short.
	worth float64
	// plain says that the parcel comes during the window, and is too late even if it meets no others.
	plain bool
}

// beats says that a miss is likelier than another, or nil, to be the mistake. A
// plain one sets off others, and one by little that costs much is not by design.
func (m *Miss) beats(other *Miss) bool {
	switch {
	case m == nil || other == nil:
		return m != nil
	case m.plain != other.plain:
		return m.plain
	default:
		return m.worth > other.worth
	}
}

// alike says that two misses are of a kind, and by about as much.
func (m *Miss) alike(other *Miss) bool {
	return m != nil && other != nil && m.plain == other.plain && max(m.Short, other.Short) <= 2*min(m.Short, other.Short)
}

// MissBefore gives the likeliest Miss on the way to any of some hops, or nil.
func (s *Run) MissBefore(hops []int32) *Miss {
	miss := s.missOnWay(hops)
	if miss == nil {
		return nil
	}
	// Who misses by most of a cycle has been pushed back, and another flow of the queue may show by what.
	if c := s.passages[miss.Hop].class; 2*miss.Short > c.windows.Cycle {
		if other := s.missOnWay(c.queue.Hops); other.beats(miss) {
			return other
		}
	}
	return miss
}

func (s *Run) missOnWay(hops []int32) (likeliest *Miss) {
	for _, h := range hops {
		var first *Miss
		for ; h != none; h = s.net.Hops[h].Parent {
			p := s.passages[h]
			p.missOnce.Do(func() { p.miss = s.findMiss(h) })
			// After a plain miss, a parcel is out of step with all windows. And a
			// later miss seems to cost more only because it counts the earlier one's wait.
			if p.miss != nil && p.miss.plain || p.miss.alike(first) || !first.beats(p.miss) {
				first = p.miss
			}
		}
		if first.beats(likeliest) {
			likeliest = first
		}
	}
	return likeliest
}

// A view says which parcels compete for a window. Once one has missed its own,
// it takes those of others, and the bounds no longer show by how little it did.
type view struct {
	// planned takes each parcel to come unhindered.
	planned bool
	// leftovers counts those that came before the previous window closed, and cannot have left in it.
	leftovers bool
}

func (v view) late(p *passage) series {
	if v.planned {
		return p.unhindered
	}
	return p.late
}

func (s *Run) findMiss(h int32) *Miss {
	if !s.aimsAtWindow(h) {
		return nil
	}
	c := *s.passages[h].class // The search counts its own steps.
	c.steps = 0
	views := []view{{planned: true}, {}, {leftovers: true}}
	if slices.ContainsFunc(c.members, func(p *passage) bool { return p.stranded }) {
		views = views[:1]
	}
	for _, v := range views {
		if miss := c.missIn(v, h, s.passages[h]); miss != nil {
			if before := s.gateBefore(h); before != nil {
				miss.Waited = before.waitAlone(miss.parcel)
			}
			return miss
		}
	}
	return nil
}

func (c *class) missIn(v view, h int32, p *passage) (likeliest *Miss) {
	const mostTries = 64
	tries := 0
	for k, late := range v.late(p).times {
		for number := c.windows.After(late) - 1; number <= c.windows.After(late) && tries < mostTries; number++ {
			w := c.windows.At(number)
			gone := p.gone.times[k]
			if p.lost {
				gone = w.Close + c.windows.Cycle
			}
			// It is by design that a frame waits if it is always far too late, or the window is too short for it.
			sometimes := p.soonest.times[k] <= w.Close
			if gone <= w.Close || !sometimes && (w.Close-w.Open < p.frame || 2*(late+p.frame) > w.Close+gone) {
				continue
			}
			tries++
			finish, short, crowd := c.ifLeftOpen(v, number, p, k)
			miss := &Miss{
				Hop: h, Window: w, Early: p.early.times[k], Late: late, Short: short, Behind: finish - max(late, w.Open) - p.frame,
				InTime: max(late, w.Open)+max(p.frame, c.guard) <= w.Close, Crowd: crowd,
				parcel: k, worth: float64(gone-finish) / float64(short),
				plain: v.planned && w.Open <= late && late < w.Close && late+max(p.frame, c.guard) > w.Close,
			}
			// Some slices of a flow without an offset always come long after a window.
			if short > 0 && gone > finish && (sometimes && p.slice == 0 || miss.worth > 1) && miss.beats(likeliest) {
				likeliest = miss
			}
		}
	}
	return likeliest
}

// aimsAtWindow says that a hop has windows, and that its frames come in step with them.
func (s *Run) aimsAtWindow(h int32) bool {
	p := s.passages[h]
	return p.class.closes() && s.portOf(p.class).SendsAtOnce(p.class.queue) && !p.class.queue.Gate.Unfit && (p.slice == 0 || s.gateBefore(h) != nil)
}

func (c *class) closes() bool { return c.windows.Alternates() }

// gateBefore is the last passage before a hop whose gate closes, or nil.
func (s *Run) gateBefore(h int32) *passage {
	for h = s.net.Hops[h].Parent; h != none; h = s.net.Hops[h].Parent {
		if s.passages[h].class.closes() {
			return s.passages[h]
		}
	}
	return nil
}

// ifLeftOpen says when a parcel and those ahead of it would have left if a
// window stayed open, how much too soon it closes for that, and whose they are.
func (c *class) ifLeftOpen(v view, number int, own *passage, parcel int) (finish, short gate.Time, crowd Crowd) {
	t := v.late(own).at(parcel)
	w := c.windows.At(number)
	previous := c.windows.At(number - 1)
	open := reading{windows: gate.Always(c.windows.Cycle)}
	for _, r := range c.readings() {
		open.counted = r.counted
	}
	// A span is the parcels of a member, from first up to but without end.
	type span struct{ member, first, end int }
	var rivals []span
	var starts []gate.Time
	for m, p := range c.members {
		since := v.late(p)
		if v.leftovers {
			since = p.soonest
		}
		first := since.from(previous.Close + 1)
		end := min(p.early.from(t+1), own.firstBehind(parcel, p))
		if end <= first {
			continue
		}
		rivals = append(rivals, span{m, first, end})
		for k := first; v.late(p).at(k) <= t && len(starts) < c.allowance; k++ {
			starts = append(starts, v.late(p).at(k))
		}
	}
	slices.Sort(starts)
	l := newLoad(c)
	for _, s := range slices.Compact(starts) {
		l.clear()
		for _, r := range rivals {
			l.add(r.member, r.end-max(v.late(c.members[r.member]).from(s), r.first))
		}
		b := backlog{l, s, t, w.Open + c.blocks(w.Open, w.Open), horizon}
		if end := b.finish([]reading{open}); end > finish {
			finish = end
			short = end - w.Close
			if c.guard > 0 {
				short += c.guard - l.frames.Least
			}
			crowd = b.crowd(open, w, end)
			crowd.Own = l.works[slices.Index(c.members, own)] > own.frame
		}
	}
	return finish, short, crowd
}
