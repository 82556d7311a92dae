package gate

import (
	"cmp"
	"slices"

	"nclint/schema"
)

// A MAC is what a schedule means for the preemptable frames of a port (802.1Qbu).
type MAC struct {
	// Held is when none of them starts or resumes. It includes the advance.
	Held *Windows
	Cuts
	// stated is the advance that the spec gives, or 0. A MAC may need all of it to stop.
	stated Time
	// undisturbed is when a frame that has started is sure to be on the wire, with bits of its own.
	undisturbed *Windows
}

// Cuts are the times on the wire that 802.3br gives to the parts of a frame.
type Cuts struct {
	// Uncut is the longest piece that cannot be cut. Of a piece that began longer ago than that, at most Tail is left when it cannot.
	Uncut, Tail Time
	// Edge is the most that cuts take from a stretch of time, if they were asked for before it.
	Edge Time
}

// NewMAC takes the windows of the port's express queues.
func NewMAC(gates *schema.Gates, express []*Windows, cuts Cuts) *MAC {
	m := &MAC{Held: heldBy(gates, cuts.Uncut), Cuts: cuts}
	if gates.HoldAdvance != nil {
		m.stated = Nearest(gates.HoldAdvance.Value)
	}
	free := Always(m.Held.Cycle).Without(m.Held)
	for _, windows := range express {
		free = free.Without(windows)
	}
	if free.Endless() {
		m.Edge = 0
	}
	m.undisturbed = free.trimmed(m.Edge, 0)
	return m
}

func heldBy(gates *schema.Gates, advance Time) *Windows {
	if gates.HoldAdvance != nil {
		advance = Nearest(gates.HoldAdvance.Value)
	}
	var held []Window
	at := Start(gates)
	for _, entry := range gates.Entries {
		end := at + Nearest(entry.For.Value)
		if entry.Hold {
			held = append(held, Window{at - advance, end})
		}
		at = end
	}
	return cover(Nearest(gates.Cycle.Value), held)
}

// Remainder is the most that is left at y of a preemptable frame that starts before z, in one of some
// windows. The frame takes at most longest, and starts at least so long before the close as it must fit.
func (m *MAC) Remainder(windows *Windows, longest, fit, y, z Time) Time {
	if windows.Len() == 0 {
		return 0
	}
	number := windows.After(z)
	if windows.At(number).Open >= z {
		number--
	}
	started := min(z, windows.At(number).Close-fit)
	if started >= y || m.undisturbed.Len() == 0 {
		return longest
	}
	return max(longest-(m.undisturbed.OpenUntil(y)-m.undisturbed.OpenUntil(started)), 0)
}

// A Preemptable is when the frames of such a queue may be where. It holds for a
// device that starts a frame only if it fits, for one that starts it regardless,
// and for any between.
type Preemptable struct {
	*MAC
	// Sure is when any of its frames may start, or go on.
	Sure *Windows
	// UnderWay is when one may have started and not ended, so that no other preemptable frame can start.
	UnderWay *Windows
	// OnWire is when a piece of one may be on the wire, and Piece the longest that an express frame then waits.
	OnWire *Windows
	Piece  Time
	// Fresh is when a piece may have begun within the last Piece, other than straight after an
	// express frame has asked for the wire. At other times, such a frame waits only for a Tail.
	Fresh *Windows
}

// Queue is for the gate and the frames of one preemptable queue.
func (m *MAC) Queue(windows *Windows, frames Frames) *Preemptable {
	q := &Preemptable{MAC: m, Piece: min(m.Uncut, frames.Longest)}
	q.Sure = windows.Fitting(frames).Without(m.Held)
	starts := windows.Without(m.Held)
	q.UnderWay = starts.changed(func(w Window) Window {
		if m.undisturbed.Len() == 0 {
			return Window{w.Open, Forever}
		}
		return Window{w.Open, m.undisturbed.AfterOpen(w.Close, max(frames.Longest-1, 0)) + 1}
	})
	q.OnWire = q.UnderWay.Without(m.Held.trimmed(max(q.Piece, m.stated), 0))
	var fresh []Window
	for _, w := range starts.list {
		fresh = append(fresh, Window{w.Open, w.Close + q.Piece})
	}
	for _, w := range m.Held.list {
		// A short hold may be over before its cut is.
		fresh = append(fresh, Window{w.Close, max(w.Close, w.Open+q.Piece) + q.Piece})
	}
	q.Fresh = cover(windows.Cycle, fresh)
	return q
}

// Fitting is when any of some frames may start.
func (w *Windows) Fitting(frames Frames) *Windows { return w.trimmed(0, frames.Need()) }

// trimmed has each window open later and close sooner.
func (w *Windows) trimmed(later, sooner Time) *Windows {
	return w.changed(func(one Window) Window { return Window{one.Open + later, one.Close - sooner} })
}

// changed leaves alone a gate that never closes.
func (w *Windows) changed(change func(Window) Window) *Windows {
	if w.Endless() {
		return w
	}
	stretches := make([]Window, len(w.list))
	for k, one := range w.list {
		stretches[k] = change(one)
	}
	return cover(w.Cycle, stretches)
}

// cover repeats stretches in each cycle. They may lie anywhere, overlap, or be empty.
func cover(cycle Time, stretches []Window) *Windows {
	var parts []Window
	for _, w := range stretches {
		length := min(w.Close-w.Open, cycle)
		_, open := w.Open.Split(cycle)
		if length > 0 {
			parts = append(parts, Window{open, min(open+length, cycle)}, Window{0, open + length - cycle})
		}
	}
	slices.SortFunc(parts, func(a, b Window) int { return cmp.Compare(a.Open, b.Open) })
	var covered Time
	for k := range parts {
		parts[k].Open = max(parts[k].Open, covered)
		covered = max(covered, parts[k].Close)
	}
	return join(cycle, parts)
}
