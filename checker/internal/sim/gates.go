package sim

import (
	"slices"
	"sort"

	"nclint/schema"
)

// A gate is that of one queue (802.1Qbv). A queue whose gate never closes has none.
type gate struct {
	// windows lie within one cycle, which starts as the first of them opens.
	windows []window
	cycle   ticks
	// offset is when a cycle starts on the port's clock, and origin the same in true time.
	offset, origin ticks
	guardBand      ticks
	// open is the length of all windows together.
	open, longest ticks
}

type window struct {
	opens, closes ticks
	// earlier is the open time before it in the cycle.
	earlier ticks
}

func cycleOf(gates *schema.Gates) (cycle ticks) {
	for _, entry := range gates.Entries {
		cycle += timeOf(entry.For)
	}
	return cycle
}

func newGate(gates *schema.Gates, number int) *gate {
	var windows []window
	var cycle ticks
	for _, entry := range gates.Entries {
		opens := cycle
		if cycle += timeOf(entry.For); cycle == opens || !slices.Contains(entry.Open, number) {
			continue
		}
		if last := len(windows) - 1; last >= 0 && windows[last].closes == opens {
			windows[last].closes = cycle
		} else {
			windows = append(windows, window{opens: opens, closes: cycle})
		}
	}
	if last := len(windows) - 1; last >= 0 && windows[0].opens == 0 && windows[last].closes == cycle {
		if last == 0 {
			return nil
		}
		windows[last].closes += windows[0].closes
		windows = windows[1:]
	}
	return gateOf(windows, cycle, timeOf(gates.Offset), timeOf(gates.GuardBand))
}

func gateOf(windows []window, cycle, offset, guardBand ticks) *gate {
	g := &gate{cycle: cycle, offset: offset, guardBand: guardBand}
	if len(windows) > 0 {
		g.offset += windows[0].opens
	}
	for _, w := range windows {
		g.windows = append(g.windows, window{w.opens - windows[0].opens, w.closes - windows[0].opens, g.open})
		g.open, g.longest = g.open+w.closes-w.opens, max(g.longest, w.closes-w.opens)
	}
	return g
}

func (g *gate) setClock(behind ticks) { g.origin = g.offset + behind }

// locate finds the first window that closes after t, and the number of its cycle.
func (g *gate) locate(t ticks) (cycles int64, w *window) {
	cycles = floorDiv(t-g.origin, g.cycle)
	t -= g.origin + cycles*g.cycle
	k := sort.Search(len(g.windows), func(k int) bool { return g.windows[k].closes > t })
	if k == len(g.windows) {
		return cycles + 1, &g.windows[0]
	}
	return cycles, &g.windows[k]
}

// windowAt gives the window that is open at t, or else the next.
func (g *gate) windowAt(t ticks) (opens, closes ticks) {
	if g.open == 0 {
		return never, never
	}
	cycles, w := g.locate(t)
	base := g.origin + cycles*g.cycle
	return base + w.opens, base + w.closes
}

// admits gives the first time from now on at which a frame may start: it must
// end by the time the gate closes, and start before the guard band.
func (g *gate) admits(length, now ticks) ticks {
	if length = max(length, g.guardBand); length > g.longest {
		return never
	}
	for {
		opens, closes := g.windowAt(now)
		if now = max(now, opens); now+length <= closes {
			return now
		}
		now = closes
	}
}

// openUntil is the time that the gate has been open, counted from the origin.
func (g *gate) openUntil(t ticks) ticks {
	if g.open == 0 {
		return 0
	}
	cycles, w := g.locate(t)
	return cycles*g.open + w.earlier + max(0, t-g.origin-cycles*g.cycle-w.opens)
}

// afterOpen is when the gate will have been open for some more time.
func (g *gate) afterOpen(more, now ticks) ticks {
	if g.open == 0 || more/g.open >= never/g.cycle-1 {
		return never
	}
	total := g.openUntil(now) + more
	cycles := floorDiv(total, g.open)
	total -= cycles * g.open
	w := &g.windows[sort.Search(len(g.windows), func(k int) bool { return g.windows[k].earlier > total })-1]
	return g.origin + cycles*g.cycle + w.opens + total - w.earlier
}
