package gate

// A Supply tells when a frame starts that has some work ahead of it, in a queue
// that sends whenever its windows let it. A Service instead takes a token bucket.
type Supply struct {
	*Windows
	frames Frames
	blocks func(y, z Time) Time
	// openings is as the list of windows.
	openings []opening
	// perCycle is the work that is sure to leave in a cycle.
	perCycle Time
}

// An opening says how far a lower frame can reach into a window.
type opening struct {
	// atFirst is for a frame that started before it, and atMost for any.
	atFirst, atMost Time
}

// NewSupply gives nil if the windows are sure of nothing. blocks is that of NewService.
func NewSupply(windows *Windows, frames Frames, blocks func(y, z Time) Time) *Supply {
	v := &Supply{Windows: windows, frames: frames, blocks: blocks}
	for _, w := range windows.list {
		at := opening{blocks(w.Open, w.Open), blocks(w.Open, w.Close)}
		v.openings = append(v.openings, at)
		v.perCycle += frames.Sure(w.Close - w.Open - at.atFirst)
	}
	if v.perCycle == 0 {
		return nil
	}
	return v
}

// Need is how long before the close the longest frame must start.
func (v *Supply) Need() Time { return v.frames.Need() }

// startsIn says that a frame starts in the last w of a window: all fits, or more is sure to leave than is ahead.
func (f Frames) startsIn(w, ahead, size Time) bool {
	// Even an empty frame must start before the close.
	return ahead+max(size, f.Guard, 1) <= w || ahead < f.Sure(w)
}

// losing is for the last w of a window, of which some time may be lost. If that can
// leave room for one frame fewer, whole frames are sure of no more than their bits.
func (f Frames) losing(w, lost Time) Frames {
	if f.Longest > 0 && lost > w%f.Longest {
		f.Least = 0
	}
	return f
}

// Start is the latest that a frame of some size starts, if the wire is kept busy from some
// time on. That may also begin as late as late, with as much less work ahead.
func (v *Supply) Start(from, late, ahead, size Time) Time {
	if late-from > v.Cycle {
		return Forever // So vague a start has no phase.
	}
	number := v.After(from)
	for ; v.At(number).Open < max(from, late); number++ {
		w := v.At(number)
		y := max(from, w.Open)
		u := y + v.blocks(y, max(y, late))
		frames := v.frames.losing(w.Close-u, late-y)
		if frames.startsIn(w.Close-u, ahead, size) {
			return u + ahead
		}
		ahead -= frames.Sure(w.Close - u)
	}
	return v.startFrom(number, ahead, size)
}

// startFrom is Start for work that is there before a window opens.
func (v *Supply) startFrom(number int, ahead, size Time) Time {
	if whole := ahead/v.perCycle - 1; whole > 0 {
		if whole >= Forever/v.Cycle/2 {
			return Forever
		}
		number += int(whole) * v.Len()
		ahead -= whole * v.perCycle
	}
	// The work takes under two cycles more, and in the third the frame finds a window.
	for last := number + 3*v.Len(); number <= last; number++ {
		w := v.At(number)
		_, k := Time(number).Split(Time(v.Len()))
		u := w.Open + v.openings[k].atFirst
		if v.frames.startsIn(w.Close-u, ahead, size) {
			return u + ahead
		}
		ahead -= v.frames.Sure(w.Close - u)
	}
	return Forever
}

// Longest is the longest wait for Start at any phase, and the longest that some
// gate, which is open whenever this one is, can be open in such a wait. The
// worst phase is one at which a window can only just be missed altogether.
func (v *Supply) Longest(ahead, size Time, gate *Windows) (wait, open Time) {
	wasted := max(min(v.frames.Longest, ahead+size), v.frames.Guard, 1)
	for k, w := range v.list {
		missed := max(w.Open, w.Close-wasted-v.openings[k].atMost)
		start := v.startFrom(k+1, ahead, size)
		if start == Forever {
			return Forever, Forever
		}
		wait = max(wait, start-missed)
		open = max(open, gate.OpenUntil(start)-gate.OpenUntil(missed))
	}
	return wait, open
}
