package clock

import (
	"cmp"
	"slices"

	"nclint/checker/internal/contract"
	"nclint/checker/internal/gate"
)

// A class is one queue of a port, or all its traffic if its order is unknown.
type class struct {
	server      int32
	hyperperiod gate.Time
	// hops and members are the same, with the longest frames first.
	hops    []int32
	members []*passage
	// queue is nil where the order is unknown.
	queue   *contract.Queue
	windows *gate.Windows
	// onWire is when its frames may be on the wire, which is in windows unless it is preemptable.
	onWire *gate.Windows
	// piece is 0 for an express class, and otherwise the longest that an express frame waits for it.
	piece gate.Time
	// rate is 0 unless the port is a latency and then a wire.
	rate                       float64
	latency, minLatency, guard gate.Time
	// background is the longest undeclared frame, and longest that of any.
	background, longest gate.Time
	// higher and lower are the classes that at times want the wire together with it.
	higher, lower []*class
	// express are all such classes of the port, if mayResume needs them.
	express []*class
	// alone is windows without those of higher.
	alone *gate.Windows
	// spacing has, for each link in, the least time that it takes to bring what the port sends in 1.
	spacing []float64
	// leads has, for each link in, how long before they arrive its frames may get ahead of those of others.
	leads []gate.Time

	// followed is false for a class that has only its bound for any phases. It
	// may be so from the start, or since it was tooLong to work out, or did not settle.
	followed, tooLong bool
	// takesTurns says that the order of its parcels may still be used, and byOrder that some gone rests on it.
	takesTurns, byOrder bool
	turnSteps           int
	// cuts says that some of its parcels are still taken to cut through.
	cuts     bool
	cutSteps int
	// lostHere says that it has no bound, though what it depends on had.
	pending, lostHere bool
	changes           int
	// allowance is the most steps: its own share, and what it may draw of the reserve.
	steps, share, allowance int
}

// addPort lists a server's classes, each with a share of steps.
func (s *Run) addPort(j int32, hyperperiod gate.Time, steps int) {
	stated := &s.net.Ports[j]
	first := len(s.classes)
	if len(stated.Queues) == 0 {
		s.addClass(j, nil, s.net.Servers[j].Hops, hyperperiod)
	}
	for k := range stated.Queues {
		s.addClass(j, &stated.Queues[k], stated.Queues[k].Hops, hyperperiod)
	}
	for k, c := range s.classes[first:] {
		if len(c.members) > 0 {
			c.share = steps
		}
		for _, p := range c.members {
			c.share += stepsPerParcel * p.first.countIn(hyperperiod)
		}
		for _, above := range s.classes[first : first+k] {
			if c.onWire.Overlaps(above.windows) {
				c.higher = append(c.higher, above)
				above.lower = append(above.lower, c)
				c.alone = c.alone.Without(above.windows)
			}
		}
	}
	introduce(s.classes[first:])
}

func (s *Run) addClass(j int32, q *contract.Queue, hops []int32, hyperperiod gate.Time) {
	stated := &s.net.Ports[j]
	c := &class{
		server: j, queue: q, hops: slices.Clone(hops), windows: gate.Always(hyperperiod), hyperperiod: hyperperiod,
		rate: stated.LineRate, minLatency: gate.Down(stated.LeastLatency()), pending: len(hops) > 0,
	}
	c.latency = c.minLatency
	if c.rate > 0 {
		c.latency = gate.Up(s.net.Servers[j].Service[0].Latency)
	}
	if q != nil {
		if g := q.Gate; g != nil {
			c.windows = g.Windows
			c.guard = g.Frames.Guard
		}
		if q.Background && c.rate > 0 && stated.Blocking != none {
			c.background = gate.Up(s.net.Values[stated.Blocking] / c.rate)
		}
		c.followed = stated.SendsAtOnce(q) && !q.Saturated
		c.takesTurns = c.followed
	}
	c.alone = c.windows
	c.onWire = c.windows
	if q != nil && !q.Has(contract.Uninterrupted) {
		c.piece = gate.Up(stated.LongestUncut / c.rate)
		if q.Gate != nil {
			c.onWire = q.Gate.Preemptable.OnWire
		}
	}
	c.longest = c.background
	slices.SortStableFunc(c.hops, func(a, b int32) int {
		one, other := s.net.FlowOf(a), s.net.FlowOf(b)
		// The count of steps must not hang on the order of the flows.
		return cmp.Or(cmp.Compare(other.Packet, one.Packet), cmp.Compare(one.Name, other.Name))
	})
	links := map[int32]int{}
	overtakes := stated.CutThrough != nil && q != nil && !s.net.KeepsOrder(q)
	for _, h := range c.hops {
		p := s.passages[h]
		hop := &s.net.Hops[h]
		p.class = c
		p.link = none
		p.arc = hop.Arc
		p.setSizes()
		c.members = append(c.members, p)
		c.longest = max(c.longest, p.frame)
		if hop.Parent == none {
			continue
		}
		if link := s.net.CapOn(hop.Arc); link.Holds() && s.comesInFile(h, link) {
			if _, known := links[hop.Arc]; !known {
				links[hop.Arc] = len(c.spacing)
				c.spacing = append(c.spacing, min(c.rate/link.Rate, 1))
				c.leads = append(c.leads, 0)
			}
			p.link = links[hop.Arc]
			if overtakes {
				c.leads[p.link] = max(c.leads[p.link], gate.Up(s.net.Lead(h, p.flow.Packet)))
			}
		}
	}
	s.classes = append(s.classes, c)
}

// comesInFile says that a hop's frames cross the link before it in one piece.
func (s *Run) comesInFile(h int32, link contract.Cap) bool {
	before := s.net.QueueOf(s.net.Hops[h].Parent)
	return link.Frames == 1 || before != nil && before.Has(contract.Uninterrupted)
}

// wake asks for another visit.
func (c *class) wake() { c.pending = len(c.members) > 0 }

// countable says that there is a bound on what the class sends, and when.
func (c *class) countable() bool {
	return !c.queue.Background && !slices.ContainsFunc(c.members, func(p *passage) bool { return p.lost })
}

// blocks is how far past y a lower frame can reach that starts before z. An
// express one may keep its turn while it waits for a preemptable piece to end.
func (c *class) blocks(y, z gate.Time) (most gate.Time) {
	var piece gate.Time
	// The preemptable classes are the lowest.
	for _, lower := range slices.Backward(c.lower) {
		if lower.piece > 0 {
			reach := c.pieceOf(lower, y, z)
			piece = c.blockedBy(lower, y, z, blocking{reach: reach, known: piece})
			most = piece
		} else {
			reach := lower.windows.Blocks(y, z, lower.longest+piece)
			most = c.blockedBy(lower, y, z, blocking{reach: reach, after: piece, known: most})
		}
	}
	return most
}

// A blocking lasts no longer than reach. Its frame may start after a wait, and matters only if it outlasts one that is known.
type blocking struct{ reach, after, known gate.Time }

// blockedBy is blocks for one class. A declared frame counts only while one of its parcels may be there.
func (c *class) blockedBy(lower *class, y, z gate.Time, b blocking) gate.Time {
	most := max(b.known, min(b.reach, lower.background+b.after))
	for _, p := range lower.members {
		frame := min(b.reach, p.frame+b.after)
		if frame <= most {
			break
		}
		c.steps++
		if !p.lost {
			frame = min(frame, p.gone.at(p.early.from(z)-1)-y)
		}
		most = max(most, frame)
	}
	return most
}
