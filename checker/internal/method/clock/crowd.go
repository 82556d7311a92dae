package clock

import (
	"slices"

	"nclint/checker/internal/gate"
)

// A Crowd is the frames that compete for the window of a Miss, its own among them.
type Crowd struct {
	// Hops are those of its queue, and then those of higher ones.
	Hops []int32
	// Own says that other frames of its own flow are among them.
	Own bool
	// Blocked says that a frame of a lower queue is in their way.
	Blocked bool
	// From is when they begin to use the window.
	From gate.Time
}

// crowd says what keeps the port busy in a window, for a backlog that has left at end.
func (b backlog) crowd(r reading, w gate.Window, end gate.Time) Crowd {
	crowd := Crowd{From: min(max(b.s, w.Open), end-b.work)}
	work := b.work
	for _, m := range slices.Sorted(slices.Values(b.present)) {
		crowd.Hops = append(crowd.Hops, b.class.hops[m])
	}
	for _, p := range r.counted {
		if parcels := p.early.from(end) - p.gone.from(max(crowd.From, b.free)+1); parcels > 0 {
			crowd.Hops = append(crowd.Hops, p.class.hops[slices.Index(p.class.members, p)])
			work = sum(work, p.work(parcels))
		}
	}
	crowd.Blocked = end-crowd.From > work
	return crowd
}
