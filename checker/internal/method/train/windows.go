package train

import (
	"slices"

	"nclint/checker/internal/contract"
	"nclint/checker/internal/gate"
)

// A device is one way in which a gate may serve a queue. The worst of them counts.
type device struct {
	*gate.Supply
	// fluid says that a frame may be sent in several windows.
	fluid bool
	// blocking is a lower frame that counts as work.
	blocking gate.Time
}

// start is Supply.Start. A frame that is sent in several windows is taken to start so that it ends in time.
func (d device) start(from, late, work, size gate.Time) gate.Time {
	if !d.fluid {
		return d.Start(from, late, work, size)
	}
	ends := d.Start(from, late, d.blocking+work+size, 0)
	if ends == gate.Forever {
		return ends
	}
	return ends - size
}

// longest is Supply.Longest for start.
func (d device) longest(work, size gate.Time, windows *gate.Windows) while {
	if !d.fluid {
		took, open := d.Longest(work, size, windows)
		return while{took.Seconds(), open.Seconds()}
	}
	took, open := d.Longest(d.blocking+work+size, 0, windows)
	return while{took.Seconds() - size.Seconds(), open.Seconds() - size.Seconds()}
}

// caughtUp is when a frame starts that has waited behind some work since before the window in
// which it would otherwise start at some time. That is the next one if it may not fit.
func (d device) caughtUp(usual, work, size gate.Time) gate.Time {
	number := d.After(usual)
	if usual+max(d.Need(), size) > d.At(number).Close {
		number++
	}
	opens := d.At(number).Open
	return d.start(opens, opens, work, size)
}

// addGate gives a service of queue k its devices. It says whether their windows are sure of anything.
func (s *solver) addGate(v *service, port *contract.Port, k int, higher higherQueues) bool {
	own := v.queue.Gate
	windows := own.Windows
	for _, place := range higher.unbounded {
		windows = windows.Without(port.Queues[place].Gate.Windows)
	}
	blocks := func(y, z gate.Time) gate.Time { return port.Blocks(k, higher.counted, y, z) }
	v.blocking = blocks(0, 2*windows.Cycle).Seconds() * v.rate
	if own.Preemptable != nil {
		windows = windows.Without(own.Preemptable.Held)
	}
	if windows.Endless() {
		return true
	}
	if own.Preemptable == nil {
		v.devices = []device{{Supply: gate.NewSupply(windows, s.framesOf(v), blocks)}}
	} else {
		v.devices = s.preemptingDevices(v, port, windows, higher)
	}
	return !slices.ContainsFunc(v.devices, func(d device) bool { return d.Supply == nil })
}

// preemptingDevices are one that starts a preemptable frame only if it fits, and one that starts it
// regardless. The second wastes nothing, so it lets no lower frame start within a busy period's windows.
func (s *solver) preemptingDevices(v *service, port *contract.Port, windows *gate.Windows, higher higherQueues) []device {
	mac := v.queue.Gate.Preemptable.MAC
	busy := windows
	for _, place := range higher.counted {
		if q := &port.Queues[place]; q.Gate.Preemptable == nil && covers(q, v.queue) {
			busy = busy.During(q.Gate.Windows.Fitting(q.Gate.Frames))
		}
	}
	// These are the frames that may be under way, and that no rival counts.
	type lingering struct {
		longest       gate.Time
		open, outside *gate.Windows
	}
	var others []lingering
	var longest gate.Time
	for place := range port.Queues {
		q := &port.Queues[place]
		if g := q.Gate; g.Preemptable != nil && q != v.queue && !slices.Contains(higher.counted, place) {
			others = append(others, lingering{g.Frames.Longest, g.Windows, g.Windows.Without(mac.Held).Without(busy)})
			longest = max(longest, g.Frames.Longest)
		}
	}
	ifFitting := func(y, z gate.Time) (most gate.Time) {
		for _, other := range others {
			most = max(most, mac.Remainder(other.open, other.longest, other.longest, y, z))
		}
		return most + mac.Edge
	}
	regardless := func(y, z gate.Time) (most gate.Time) {
		for _, other := range others {
			most = max(most, mac.Remainder(other.outside, other.longest, 0, y, z))
		}
		return most + mac.Edge
	}
	return []device{
		{Supply: gate.NewSupply(windows, s.framesOf(v), ifFitting)},
		{Supply: gate.NewSupply(busy, gate.Frames{}, regardless), fluid: true, blocking: longest},
	}
}

// framesOf tells what the end of a window can waste. Any frame that is counted may be the one that does not fit.
func (s *solver) framesOf(v *service) gate.Frames {
	own := v.queue.Gate
	least := v.sizes.least
	longest := v.sizes.most
	if v.queue.Credit != nil {
		least = s.sizesOf(v.hops, bits).least
	}
	for _, r := range v.rivals {
		least = min(least, r.shortest)
		longest = max(longest, r.longest)
		if r.cuts {
			least = 0 // A window is no longer sure to hold whole frames.
		}
	}
	frames := gate.Frames{Longest: v.timeOf(longest), Least: gate.Down(least / v.rate)}
	if own.Frames.Guard > 0 {
		frames.Guard = max(own.Frames.Guard, frames.Longest)
	}
	return frames
}

// startInWindows lets the rivals send for a closed gate only in a busy period that began before the window.
func (v *service) startInWindows(from, late float64, r request, got response) (latest gate.Time) {
	work := v.timeOf(v.begun + r.ahead + got.others)
	size := v.timeOf(r.size)
	usual := gate.Forever
	if got.others > 0 {
		usual = gate.Up(from + v.unclosed.respond(r).time)
	}
	for _, d := range v.devices {
		start := d.start(gate.Up(from), gate.Up(late), work, size)
		if usual < start {
			start = min(start, max(usual, d.caughtUp(usual, work, size)))
		}
		latest = max(latest, start)
	}
	return latest
}

// addSlots uses that higher queues with slots are done by some time in each. The
// rest of the slot is like a window, in which a frame may start to the last.
func (v *service) addSlots() {
	var length, done gate.Time
	for _, r := range v.rivals {
		if r.hasSlots() && (length == 0 || r.hasSlotsOf(length)) {
			length = gate.Up(r.queue.Slot.Length)
			done = max(done, gate.Up(r.drain))
		}
	}
	if done < length && !v.interruptible() {
		v.slots = gate.NewSupply(gate.From(done, length), gate.Frames{}, func(_, _ gate.Time) gate.Time { return 0 })
	}
}

func (r *rival) hasSlots() bool { return r.queue != nil && r.queue.Slot != nil }

// hasSlotsOf says that its slots are just so long.
func (r *rival) hasSlotsOf(length gate.Time) bool {
	return r.hasSlots() && gate.Up(r.queue.Slot.Length) == length && gate.Down(r.queue.Slot.Length) == length
}

// startBetweenSlots leaves out the rivals that addSlots has dealt with.
func (v *service) startBetweenSlots(from float64, r request, got response) gate.Time {
	work := v.blocking + r.ahead
	for k := range v.rivals {
		if one := &v.rivals[k]; !one.hasSlotsOf(v.slots.Cycle) {
			work += v.sentByOne(one, got.while, r)
		}
	}
	return v.slots.Start(gate.Up(from), gate.Up(from), v.timeOf(work), 0)
}
