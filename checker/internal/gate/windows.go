package gate

import (
	"cmp"
	"math"
	"slices"
	"sort"

	"nclint/schema"
)

// A Window is a stretch with a gate open, from Open up to but without Close.
type Window struct{ Open, Close Time }

// Windows are all those of one gate. They repeat, and are numbered without end in both directions.
type Windows struct {
	Cycle Time
	// list has those that open in the first cycle. The last may close in the next.
	list []Window
	// before is the open time of the windows before each, and then that of all.
	before []Time
}

// Always is a gate that never closes. Any cycle will do.
func Always(cycle Time) *Windows { return From(0, cycle) }

// From is a gate that is open from some time in each cycle to its end.
func From(open, cycle Time) *Windows { return join(cycle, []Window{{open, cycle}}) }

// Of gives the windows of a queue, on the shared clock.
func Of(gates *schema.Gates, queue int) *Windows {
	cycle := Nearest(gates.Cycle.Value)
	var open []Window
	at := Start(gates)
	for _, entry := range gates.Entries {
		end := at + Nearest(entry.For.Value)
		if slices.Contains(entry.Open, queue) {
			open = append(open, Window{min(at, cycle), min(end, cycle)}, Window{max(at-cycle, 0), max(end-cycle, 0)})
		}
		at = end
	}
	slices.SortFunc(open, func(a, b Window) int { return cmp.Compare(a.Open, b.Open) })
	return join(cycle, open)
}

// Start is when the first entry starts, within the first cycle.
func Start(gates *schema.Gates) Time {
	if gates.Offset == nil {
		return 0
	}
	return Nearest(gates.Offset.Value) % Nearest(gates.Cycle.Value)
}

// EntryAt gives the index of the entry that holds an instant.
func EntryAt(gates *schema.Gates, t Time) int {
	_, t = (t - Start(gates)).Split(Nearest(gates.Cycle.Value))
	return slices.IndexFunc(gates.Entries, func(entry schema.GateEntry) bool {
		t -= Nearest(entry.For.Value)
		return t < 0
	})
}

// join merges ascending stretches of one cycle where they touch, also across its end.
func join(cycle Time, stretches []Window) *Windows {
	var list []Window
	for _, w := range stretches {
		switch last := len(list) - 1; {
		case w.Open >= w.Close:
		case last >= 0 && list[last].Close == w.Open:
			list[last].Close = w.Close
		default:
			list = append(list, w)
		}
	}
	if last := len(list) - 1; last > 0 && list[0].Open == 0 && list[last].Close == cycle {
		list[last].Close = cycle + list[0].Close
		list = list[1:]
	}
	before := make([]Time, len(list)+1)
	for k, w := range list {
		before[k+1] = before[k] + w.Close - w.Open
	}
	return &Windows{cycle, list, before}
}

// Len is the number of windows in a cycle.
func (w *Windows) Len() int { return len(w.list) }

// Alternates says that the gate both opens and closes.
func (w *Windows) Alternates() bool { return w.Len() > 0 && !w.Endless() }

// Endless says that the gate never closes.
func (w *Windows) Endless() bool {
	return len(w.list) == 1 && w.list[0].Close-w.list[0].Open == w.Cycle
}

// At gives a window by its number. There must be some.
func (w *Windows) At(number int) Window {
	if w.Endless() {
		return Window{-Forever, Forever}
	}
	cycles, k := Time(number).Split(Time(len(w.list)))
	shift := Time(cycles) * w.Cycle
	return Window{w.list[k].Open + shift, w.list[k].Close + shift}
}

// After gives the number of the first window that closes after t. There must be some.
func (w *Windows) After(t Time) int {
	cycles, rest := (t - w.list[0].Close).Split(w.Cycle)
	rest += w.list[0].Close
	return cycles*len(w.list) + sort.Search(len(w.list), func(k int) bool { return w.list[k].Close > rest })
}

// Open is how long the gate is open in a cycle.
func (w *Windows) Open() Time { return w.before[len(w.list)] }

// OpenUntil reads a clock that runs only while the gate is open. There must be some windows.
func (w *Windows) OpenUntil(t Time) Time {
	if w.Endless() {
		return t
	}
	number := w.After(t)
	cycles, k := Time(number).Split(Time(len(w.list)))
	return Time(cycles)*w.Open() + w.before[k] + max(t-w.At(number).Open, 0)
}

// AfterOpen is the last time by which the gate has been open for no more than some time since t.
func (w *Windows) AfterOpen(t, open Time) Time {
	if w.Endless() {
		return min(t+open, Forever)
	}
	cycles, rest := (w.OpenUntil(t) + open).Split(w.Open())
	if Time(cycles) >= Forever/w.Cycle-1 {
		return Forever
	}
	k := sort.Search(len(w.list), func(k int) bool { return w.before[k+1] > rest })
	return Time(cycles)*w.Cycle + w.list[k].Open + rest - w.before[k]
}

// LongestWith is the longest time in which the gate is open for no more than some of it.
func (w *Windows) LongestWith(open Time) Time {
	var longest Time
	for _, window := range w.list {
		longest = max(longest, w.AfterOpen(window.Close, open)-window.Close)
	}
	return longest
}

// Lag is the most by which LongestWith exceeds the time that so much open time takes on average.
func (w *Windows) Lag() Time {
	share := float64(w.Open()) / float64(w.Cycle)
	latest := math.Inf(-1)
	soonest := math.Inf(1)
	for k, window := range w.list {
		latest = max(latest, float64(window.Open)-float64(w.before[k])/share)
		soonest = min(soonest, float64(window.Close)-float64(w.before[k+1])/share)
	}
	return Time(math.Ceil(latest-soonest)) + 1
}

// Longest is the first of the longest windows, and empty if there is none.
func (w *Windows) Longest() Window {
	var longest Window
	for k := range w.list {
		if window := w.At(k); window.Close-window.Open > longest.Close-longest.Open {
			longest = window
		}
	}
	return longest
}

// Without takes out the windows of another gate of the same port.
func (w *Windows) Without(other *Windows) *Windows {
	if w.Len() == 0 || other.Len() == 0 {
		return w
	}
	var left []Window
	for k, at := w.After(0), Time(0); at < w.Cycle; k++ {
		own := w.At(k)
		at = max(own.Open, 0)
		for m, end := other.After(at), min(own.Close, w.Cycle); at < end; m++ {
			taken := other.At(m)
			left = append(left, Window{at, min(taken.Open, end)})
			at = min(taken.Close, end)
		}
	}
	return join(w.Cycle, left)
}

// Overlaps says that another gate of the same port is at times open too.
func (w *Windows) Overlaps(other *Windows) bool { return w.Without(other).Open() < w.Open() }

// During keeps only the times at which another gate of the same port is open too.
func (w *Windows) During(other *Windows) *Windows { return w.Without(w.Without(other)) }

// Within says that another gate of the same port is open whenever this one is.
func (w *Windows) Within(other *Windows) bool { return w.Without(other).Open() == 0 }

// Blocks is how far past y a frame can reach that starts before z in one of
// these windows, if it takes at most longest.
func (w *Windows) Blocks(y, z, longest Time) Time {
	if w.Len() == 0 {
		return 0
	}
	var most Time
	for k, first := w.After(y), w.After(y); most < longest && k <= first+w.Len(); k++ {
		window := w.At(k)
		if window.Open >= z {
			break
		}
		most = max(most, min(longest, window.Close-max(window.Open, y)))
	}
	return most
}
