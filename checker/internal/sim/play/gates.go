package play

import (
	"slices"
	"sort"

	"nclint/schema"
)

// gateSchedules is the gate control list of 802.1Qbv.
var gateSchedules = mechanism{
	fields: []string{
		"Server.Gates", "Gates.Offset", "Gates.GuardBand", "Gates.Entries", "Gates.Cycle", "GateEntry.Open", "GateEntry.For",
	},
	refuse:     refuseGates,
	equipQueue: addListedGate,
}

// A Gate is that of one queue. A queue whose gate never closes has none.
type Gate struct {
	Cycle Ticks
	// Open is the length of all windows together, and Longest that of the longest.
	Open, Longest Ticks

	port *Port
	// windows lie within one cycle, which starts as the first of them opens.
	windows []window
	// offset is when a cycle starts on the port's clock, and origin the same in the true time of a run.
	offset, origin Ticks
	guardBand      Ticks
	// With habit 1, the device starts a frame regardless of whether it fits.
	habit      Choice
	regardless bool
}

type window struct {
	opens, closes Ticks
	// earlier is the open time before it in the cycle.
	earlier Ticks
}

// A schedule is the windows of a gate, counted from its offset.
type schedule struct {
	windows                  []window
	cycle, offset, guardBand Ticks
}

func refuseGates(n *schema.Network, j int) *schema.Problem {
	server := &n.Servers[j]
	gates := server.Gates
	if gates == nil {
		return nil
	}
	if max(valueOf(gates.Offset), valueOf(gates.GuardBand), valueOf(gates.HoldAdvance)) > longestSeconds {
		return tooLong.ofServer(server)
	}
	seconds := 0.0
	for _, entry := range gates.Entries {
		seconds += entry.For.Value
	}
	if seconds > longestSeconds || cycleOf(gates) == 0 {
		return badPeriod.ofServer(server)
	}
	return nil
}

func cycleOf(gates *schema.Gates) (cycle Ticks) {
	for _, entry := range gates.Entries {
		cycle += timeOf(entry.For)
	}
	return cycle
}

func addListedGate(b *builder, q *Queue) {
	gates := q.Port.Spec.Gates
	if gates == nil {
		return
	}
	windows, cycle := windowsOf(gates, q.Number)
	if last := len(windows) - 1; last >= 0 && windows[0].opens == 0 && windows[last].closes == cycle {
		if last == 0 {
			return
		}
		// The last window goes on into the next cycle.
		windows[last].closes += windows[0].closes
		windows = windows[1:]
	}
	b.addGate(q, schedule{windows, cycle, timeOf(gates.Offset), timeOf(gates.GuardBand)})
}

// windowsOf joins the entries in a row that open a queue.
func windowsOf(gates *schema.Gates, queue int) (windows []window, cycle Ticks) {
	for _, entry := range gates.Entries {
		opens := cycle
		cycle += timeOf(entry.For)
		if cycle == opens || !slices.Contains(entry.Open, queue) {
			continue
		}
		if last := len(windows) - 1; last >= 0 && windows[last].closes == opens {
			windows[last].closes = cycle
		} else {
			windows = append(windows, window{opens: opens, closes: cycle})
		}
	}
	return windows, cycle
}

func (b *builder) addGate(q *Queue, s schedule) {
	q.Gate = b.newGate(q.Port, s)
	q.conditions = append(q.conditions, q.Gate)
}

func (b *builder) newGate(p *Port, s schedule) *Gate {
	var first Ticks
	if len(s.windows) > 0 {
		first = s.windows[0].opens
	}
	g := &Gate{Cycle: s.cycle, port: p, offset: s.offset + first, guardBand: s.guardBand, habit: b.zero}
	for _, w := range s.windows {
		g.windows = append(g.windows, window{opens: w.opens - first, closes: w.closes - first, earlier: g.Open})
		g.Open += w.closes - w.opens
		g.Longest = max(g.Longest, w.closes-w.opens)
	}
	b.states = append(b.states, g)
	return g
}

func (g *Gate) reset(plan Plan) {
	g.origin = g.offset + plan[g.port.Clock].Rest
	g.regardless = plan[g.habit].Rest == 1
}

// locate finds the first window that closes after t, and the number of its cycle.
func (g *Gate) locate(t Ticks) (cycles int64, w *window) {
	cycles = FloorDiv(t-g.origin, g.Cycle)
	t -= g.origin + cycles*g.Cycle
	k := sort.Search(len(g.windows), func(k int) bool { return g.windows[k].closes > t })
	if k == len(g.windows) {
		return cycles + 1, &g.windows[0]
	}
	return cycles, &g.windows[k]
}

// WindowAt gives the window that is open at t in the last run, or else the next.
func (g *Gate) WindowAt(t Ticks) (opens, closes Ticks) {
	if g.Open == 0 {
		return Never, Never
	}
	cycles, w := g.locate(t)
	base := g.origin + cycles*g.Cycle
	return base + w.opens, base + w.closes
}

// Needs is how long the gate must stay open after a frame starts: the frame
// must end by the time it closes, and start before the guard band.
func (g *Gate) Needs(bits int64) Ticks {
	if g.regardless {
		return 1
	}
	return max(g.port.TimeFor(bits), g.guardBand)
}

func (g *Gate) allowsAt(bits int64, now Ticks) Ticks {
	length := g.Needs(bits)
	if length > g.Longest {
		return Never
	}
	for {
		opens, closes := g.WindowAt(now)
		start := max(now, opens)
		if start+length <= closes {
			return start
		}
		now = closes
	}
}

// openUntil is the time that the gate has been open, counted from the origin.
func (g *Gate) openUntil(t Ticks) Ticks {
	if g.Open == 0 {
		return 0
	}
	cycles, w := g.locate(t)
	return cycles*g.Open + w.earlier + max(0, t-g.origin-cycles*g.Cycle-w.opens)
}

// afterOpen is when the gate will have been open for some more time.
func (g *Gate) afterOpen(more, now Ticks) Ticks {
	if g.Open == 0 || more/g.Open >= Never/g.Cycle-1 {
		return Never
	}
	total := g.openUntil(now) + more
	cycles := FloorDiv(total, g.Open)
	total -= cycles * g.Open
	next := sort.Search(len(g.windows), func(k int) bool { return g.windows[k].earlier > total })
	w := &g.windows[next-1]
	return g.origin + cycles*g.Cycle + w.opens + total - w.earlier
}

// lastOpen is the last time up to t at which the gate is open. It must open at some.
func (g *Gate) lastOpen(t Ticks) Ticks { return g.afterOpen(-1, t+1) }
