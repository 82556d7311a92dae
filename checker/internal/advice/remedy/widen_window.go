package remedy

import (
	"fmt"
	"slices"

	"nclint/checker/internal/advice/blame"
	"nclint/checker/internal/gate"
	"nclint/schema"
)

// widenWindow closes a window of one port later, at the cost of the entry that follows.
var widenWindow = remedy{
	forWindow: func(w *missedWindow) []Option {
		return []Option{widen(w.network, w.server, "that window", w.miss.Window, w.miss.Short)}
	},
	forShare: widenForDelay,
	forQueue: widenForLoad,
}

// widenForDelay shortens a flow's wait for the gates of one port.
func widenForDelay(o *overrun, share blame.Share) []Option {
	if share.Kind != blame.GatesShare || !o.target.OfFlow() || o.window != nil {
		return nil
	}
	at := slices.IndexFunc(o.queues, func(k int) bool { return o.Spec.Servers[o.Spec.Queues[k].Server].Name == share.Name })
	if at < 0 {
		return nil
	}
	k := o.queues[at]
	g := o.StatedQueue(k).Gate
	if g == nil || !g.Windows.Alternates() {
		return nil
	}
	by := gate.Up(min(o.excess, share.Value/2))
	return []Option{widenLongest(o.network, k, twoDigitsUp(min(by, g.Windows.Cycle)))}
}

// widenForLoad gives a queue the time that its largest frame, or its rate, needs.
func widenForLoad(failing *failingQueue) []Option {
	q := failing.StatedQueue(failing.queue)
	g := q.Gate
	if g == nil || !g.Windows.Alternates() {
		return nil
	}
	cycle := g.Windows.Cycle
	var by gate.Time
	switch {
	case g.Unfit:
		window := g.Windows.Longest()
		by = g.Frames.Need() - (window.Close - window.Open)
	case q.Saturated:
		lacking := (q.Rate/comfortableLoad/q.Capacity - 1) * g.Windows.Open().Seconds()
		by = twoDigitsUp(min(gate.Up(lacking), cycle))
	default:
		lacking := (q.Rate/comfortableLoad - g.Sure) / failing.Net.Ports[failing.server].LineRate * cycle.Seconds()
		by = twoDigitsUp(min(max(gate.Up(lacking), 1), cycle))
	}
	return []Option{widenLongest(failing.network, failing.queue, min(by, cycle)).urgently()}
}

// widenLongest widens the longest window of one of the spec's Queues, whose gate opens and closes.
func widenLongest(n *network, k int, by gate.Time) Option {
	q := n.StatedQueue(k)
	name := fmt.Sprintf("the longest window of queue %d", q.Priority)
	return widen(n, n.Spec.Queues[k].Server, name, q.Gate.Windows.Longest(), by)
}

// widen closes a window of a server later, and shortens the next entry by as much.
func widen(n *network, j int, name string, window gate.Window, by gate.Time) Option {
	server := &n.Spec.Servers[j]
	gates := server.Gates
	last := gate.EntryAt(gates, window.Close-1)
	next := gate.EntryAt(gates, window.Close)
	growing, shrinking := gates.Entries[last].For, gates.Entries[next].For
	return byMultiples(by, func(by gate.Time) (p Proposal, ok bool) {
		longer := gate.Nearest(growing.Value) + by
		shorter := gate.Nearest(shrinking.Value) - by
		if growing.Span == shrinking.Span || isTooShort(n, j, gates.Entries[next], shorter) {
			return p, false
		}
		ok = n.text.setTime(&p, growing, longer) && n.text.setTime(&p, shrinking, shorter)
		// If the first entry starts later, so does the cycle.
		if ok && next == gate.EntryAt(gates, gate.Start(gates)) {
			_, ok = n.text.moveSchedule(&p, server, by)
		}
		note := n.text.sharedNote(growing.Span)
		p.Message = fmt.Sprintf("widen %s of %s by %s, and shorten the next entry by as much%s", name, server.Name, exactly(by), note)
		p.endPart(fmt.Sprintf("widen a window of %s: make entry %d last %s, and entry %d %s%s", server.Name, last+1, exactly(longer), next+1, exactly(shorter), note))
		return p, ok
	})
}

// isTooShort says that an entry which opens a gate would keep less than half
// its time, or too little for a frame. Traffic without a budget needs its time too.
func isTooShort(n *network, j int, entry schema.GateEntry, length gate.Time) bool {
	use := n.text.uses[entry.For.Span]
	if use == nil || len(entry.Open) == 0 {
		return false
	}
	return length.Seconds() < min(max(use.written/2, backgroundFrame(n, j)), use.written)
}

// backgroundFrame is the time that a server takes to send one, or 0.
func backgroundFrame(n *network, j int) float64 {
	port := &n.Net.Ports[j]
	for k := range port.Queues {
		if q := &port.Queues[k]; q.Background {
			return n.Net.Values[q.Largest] / port.LineRate
		}
	}
	return 0
}
