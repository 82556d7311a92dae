package gate

// Frames is what decides whether a queue's frames fit a window. A frame starts
// only if it ends by the close, and until then it holds up its queue.
type Frames struct {
	// Longest is L. Least is ℓ, the least that any frame is charged.
	Longest, Least Time
	// Guard, unless zero, is how long before the close a device stops starting
	// frames, whatever their length. It is at least Longest.
	Guard Time
}

// Need is the shortest window in which any frame can start.
func (f Frames) Need() Time { return max(f.Longest, f.Guard) }

// Sure is how much is certain to leave in the last w of a window: max(0, w − L, ⌊w/L⌋·ℓ).
func (f Frames) Sure(w Time) Time {
	if f.Guard > 0 || f.Longest == 0 {
		return max(w-f.Guard, 0)
	}
	return max(0, w-f.Longest, w/f.Longest*f.Least)
}

// Fit says that all of some work leaves in the last w of a window.
func (f Frames) Fit(work, w Time) bool {
	if f.Guard > 0 {
		// It is enough for the last frame to start.
		return work-f.Least+f.Guard <= w && f.Guard <= w
	}
	return work <= w
}
