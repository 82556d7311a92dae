package simulation

import (
	"cmp"
	"fmt"
	"math"
	"slices"

	"nclint/checker"
	"nclint/internal/wording"
	"nclint/schema"
)

// A Doing is what a frame does for a while.
type Doing string

// What a frame does. It waits for a Lower, an Ahead, a Higher or a Turn frame while that is on the wire.
const (
	Latency Doing = "latency"
	Lower   Doing = "lower"
	Ahead   Doing = "ahead"
	Higher  Doing = "higher"
	Turn    Doing = "turn"
	Closed  Doing = "closed"
	// Held is a preemptable frame's wait for an entry with hold to end.
	Held Doing = "held"
	// Idle is a wait while the wire is free and the gate open.
	Idle Doing = "idle"
	Sent Doing = "sent"
)

// A Spell is a time in which a frame does one thing.
type Spell struct {
	checker.Interval
	Doing Doing
	// Other is the frame that it waits for, if any.
	Other *checker.Passage
}

// A Step is all the time that a frame spends on one thing at one port. What it gains by cutting through is negative.
type Step struct {
	Seconds float64
	Text    string
}

// A Stop is the frame of a Run at one port. Its Spells are in order, and its
// Steps add up to them, to any wait at its source, and to the time from there to the next port.
type Stop struct {
	*checker.Passage
	Spells []Spell
	Steps  []Step
}

// alternates says that the frame comes back to a kind of Spell, so that the Steps are out of order.
func (s Stop) alternates() bool {
	done := map[Doing]bool{}
	for k, spell := range s.Spells {
		if done[spell.Doing] && s.Spells[k-1].Doing != spell.Doing {
			return true
		}
		done[spell.Doing] = true
	}
	return false
}

// Story follows the frame that has the delay.
func (c *Case) Story() []Stop {
	stops := make([]Stop, len(c.Run.Way))
	for k, at := range c.Run.Way {
		p := &c.Run.Passages[at]
		spells := c.spells(p)
		before := []Step{
			{p.Waited, "is held back by its paced source"},
			{min(p.Joined-p.Arrived, 0), "cuts through: it joins its queue before it has come whole"},
		}
		steps := slices.Concat(before, c.steps(p, spells), c.onward(p))
		stops[k] = Stop{p, spells, slices.DeleteFunc(steps, func(s Step) bool { return math.Abs(s.Seconds) < leastShown })}
	}
	return stops
}

// leastShown is above the picoseconds that only decide ties.
const leastShown = 0.5e-9

// spells end where the frame leaves or, if it never does, where the wire falls silent.
func (c *Case) spells(own *checker.Passage) []Spell {
	var sent []*checker.Passage
	edges := []float64{own.Joined}
	for k := range c.Run.Passages {
		if p := &c.Run.Passages[k]; c.sharesWire(p, own) && p.Started < own.Ended && p.Ended > own.Joined {
			sent, edges = append(sent, p), append(edges, p.Started, p.Ended)
			for _, pause := range p.Pauses {
				edges = append(edges, pause.From, pause.To)
			}
		}
	}
	for _, closed := range slices.Concat(own.Closed, own.Held) {
		edges = append(edges, closed.From, closed.To)
	}
	slices.Sort(edges)
	edges = slices.DeleteFunc(slices.Compact(edges), func(t float64) bool { return t < own.Joined || t > own.Ended || math.IsInf(t, 1) })
	slices.SortStableFunc(sent, func(a, b *checker.Passage) int { return cmp.Compare(a.Started, b.Started) })

	spells := []Spell{{Interval: checker.Interval{From: own.Arrived, To: own.Joined}, Doing: Latency}}
	// begun holds a frame that was cut below the one that cut it.
	var begun []*checker.Passage
	for k := 1; k < len(edges); k++ {
		spell := Spell{Interval: checker.Interval{From: edges[k-1], To: edges[k]}, Doing: Idle}
		for ; len(sent) > 0 && sent[0].Started <= spell.From; sent = sent[1:] {
			begun = append(begun, sent[0])
		}
		begun = slices.DeleteFunc(begun, func(p *checker.Passage) bool { return p.Ended <= spell.From })
		now := func(i checker.Interval) bool { return i.From <= spell.From && spell.From < i.To }
		var onWire *checker.Passage
		if len(begun) > 0 && !slices.ContainsFunc(begun[len(begun)-1].Pauses, now) {
			onWire = begun[len(begun)-1]
		}
		switch {
		case slices.ContainsFunc(own.Closed, now):
			spell.Doing = Closed
		case onWire == own:
			spell.Doing = Sent
		case slices.ContainsFunc(own.Held, now):
			spell.Doing = Held
		case onWire != nil:
			spell.Other = onWire
			spell.Doing = c.rank(own, onWire)
		}
		if last := &spells[len(spells)-1]; last.Doing == spell.Doing && last.Other == spell.Other {
			last.To = spell.To
		} else {
			spells = append(spells, spell)
		}
	}
	return slices.DeleteFunc(spells, func(s Spell) bool { return s.To-s.From < leastShown/10 })
}

func (c *Case) sharesWire(a, b *checker.Passage) bool {
	bus := c.network.BusOf(a.Server)
	return a.Server == b.Server || bus != nil && bus == c.network.BusOf(b.Server)
}

// rank says why another frame has the wire.
func (c *Case) rank(own, other *checker.Passage) Doing {
	takesTurns := func(q schema.Queue) bool { return q.Quantum != nil || q.Weight > 0 }
	switch ours, theirs := c.settingsOf(own), c.settingsOf(other); {
	case other.Server != own.Server:
		return Turn
	case c.queueOf(other) == c.queueOf(own):
		return Ahead
	case takesTurns(ours) && takesTurns(theirs) && ours.Round == theirs.Round:
		return Turn
	case c.queueOf(other) > c.queueOf(own):
		return Higher
	default:
		return Lower
	}
}

// steps sums the spells of each kind, in the order of their first.
func (c *Case) steps(own *checker.Passage, spells []Spell) (steps []Step) {
	var told []Doing
	for _, first := range spells {
		if slices.Contains(told, first.Doing) {
			continue
		}
		told = append(told, first.Doing)
		alike := slices.DeleteFunc(slices.Clone(spells), func(s Spell) bool { return s.Doing != first.Doing })
		step := Step{Text: c.Tell(own, alike...)}
		for _, s := range alike {
			step.Seconds += s.To - s.From
		}
		steps = append(steps, step)
	}
	return steps
}

// onward are the steps after the last bit has left.
func (c *Case) onward(p *checker.Passage) (steps []Step) {
	if math.IsInf(p.Ended, 1) {
		return []Step{{math.Inf(1), "never leaves: it, or a frame ahead of it, is never allowed to start"}}
	}
	server := &c.network.Servers[p.Server]
	if server.Propagation != nil {
		steps = append(steps, Step{server.Propagation.Value, "crosses the link"})
	}
	if server.Port != nil && p == c.Last() && c.path() >= 0 {
		if node := &c.network.Nodes[c.network.EndOf(c.network.Flows[p.Flow].Paths[c.path()])]; node.ReceiveLatency != nil {
			steps = append(steps, Step{node.ReceiveLatency.Value, "is received by " + node.Name})
		}
	}
	return steps
}

// Tell words what a frame does in some spells of one kind.
func (c *Case) Tell(own *checker.Passage, alike ...Spell) string {
	queue, server := c.settingsOf(own), &c.network.Servers[own.Server]
	switch doing := alike[0].Doing; {
	case doing == Latency && queue.Regulated:
		return "is held by the node and its asynchronous shaper"
	case doing == Latency:
		return "is held by the node's latency"
	case doing == Sent:
		return "is sent"
	case doing == Closed && queue.Slot != nil:
		return "waits for its slot"
	case doing == Closed:
		return "waits while its gate is closed"
	case doing == Held:
		return "waits while preemptable frames are held"
	case doing != Idle:
		return "waits for " + c.others(own, doing, alike)
	case c.network.BusOf(own.Server) != nil:
		return "waits for beacons and unused turns"
	case queue.IdleSlope != nil && server.Gates != nil:
		return "waits for credit, or for a window with room"
	case queue.IdleSlope != nil:
		return "waits for credit"
	case queue.Slot != nil:
		return "waits, as too little of its slot is left"
	default:
		return "waits, as too little of its window is left"
	}
}

// others names the senders of the frames that are waited for, those that take longest first.
func (c *Case) others(own *checker.Passage, doing Doing, spells []Spell) string {
	const named = 3
	var names []string
	frames, seconds := map[*checker.Passage]bool{}, map[string]float64{}
	for _, s := range spells {
		name := c.Sender(s.Other)
		if _, known := seconds[name]; !known {
			names = append(names, name)
		}
		frames[s.Other], seconds[name] = true, seconds[name]+s.To-s.From
	}
	slices.SortStableFunc(names, func(a, b string) int { return cmp.Compare(nearest(seconds[b]), nearest(seconds[a])) })
	which := map[Doing]string{Lower: "of lower priority", Ahead: "ahead in its queue", Higher: "of higher priority", Turn: "of its round"}[doing]
	if spells[0].Other.Server != own.Server {
		which = "of other nodes on the bus"
	} else if c.network.Servers[own.Server].Scheduler == schema.Arbitrary {
		which = "ahead of it"
	}
	return fmt.Sprintf("%s %s: %s", wording.Count(len(frames), "frame"), which, wording.List(names, named))
}
