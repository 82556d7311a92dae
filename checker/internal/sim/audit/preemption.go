package audit

import "slices"

// framePreemption lets express frames cut into the others (802.1Qbu).
var framePreemption = mechanism{
	fields:    []string{"Queue.Preemptable", "Server.MinFragment"},
	checkPort: (*port).checkPreemption,
}

// These are sizes on the wire, whatever the overhead is.
const (
	// cutCost is a checksum, a gap and a preamble.
	cutCost  = 24 * octet
	preamble = 8 * octet
	// framing is the gap and the preamble.
	framing       = 20 * octet
	shortestFrame = 64 * octet
)

// checkPreemption requires that frames are cut only for express ones and holds, and into fragments that are long enough.
func (p *port) checkPreemption() error {
	for k, piece := range p.wire {
		if err := p.checkFragment(k, piece); err != nil {
			return err
		}
	}
	if !slices.ContainsFunc(p.queues, func(q *queue) bool { return q.Preemptable }) {
		return nil
	}
	for _, r := range p.rows {
		if least := p.leastExpress(r); !r.queue.Preemptable && r.bits < least {
			return p.fault(r, "has %.0f bits, but an express frame has at least %.0f", r.bits, least)
		}
	}
	return nil
}

// leastFragment is the shortest that is not a frame's last.
func (p *port) leastFragment() float64 {
	return max(shortestFrame, amount(p.spec.MinFragment)) + framing
}

func (p *port) checkFragment(k int, f piece) error {
	least := p.leastFragment()
	if f.end == f.ended {
		least = shortestFrame + framing
	}
	switch {
	case len(f.pieces) == 1:
		return nil
	case !f.queue.Preemptable:
		return p.fault(f.row, "is interrupted, but queue %d is not preemptable", f.queue.Priority)
	case f.length() < timeFor(least, p.rate)-1:
		return p.fault(f.row, "has a fragment at %v that is shorter than %.0f bytes on the wire", f.start, least/octet)
	case f.end == f.ended:
		return nil
	case p.asked(k+1) >= f.end && !p.isWanted(f):
		return p.fault(f.row, "is cut at %v, when no express frame waits", f.end)
	}
	// It goes on as soon as the express frames have gone, and no hold lasts.
	for k++; ; k++ {
		before, next := p.wire[k-1], p.wire[k]
		switch {
		case next.start > f.released.nextFit(before.end, 1):
			return p.idleFault(f.row, f.released.nextFit(before.end, 1))
		case next.row == f.row:
			return nil
		case next.queue.Preemptable:
			return p.fault(f.row, "is interrupted by %s, which is not express", p.name(next.row))
		}
	}
}

// isWanted says that a hold or an express frame asks for the wire during a piece.
// The frame may then find that it no longer fits its window.
func (p *port) isWanted(f piece) bool {
	asks := func(r *row) bool { return !r.queue.Preemptable && r.started >= f.end && r.ready(f.start) < f.end }
	return f.released.nextClosed(f.start) < f.end || slices.ContainsFunc(p.rows, asks)
}

// longestUncut is one byte short of two fragments.
func (p *port) longestUncut() float64 {
	return p.leastFragment() + shortestFrame + framing - cutCost - octet
}

// checkWait limits how long an express frame that is ready at t waits for a preemptable piece.
func (p *port) checkWait(r *row, t picos, other piece) error {
	uncut := p.longestUncut()
	if !r.queue.Preemptable && other.queue.Preemptable && other.end-t > timeFor(uncut, p.rate) {
		return p.fault(r, "waits from %v for more than %.0f bytes of %s, which is preemptable", t, uncut/octet, p.name(other.row))
	}
	// Once a piece is long enough, it goes on only if too little is left for a last fragment.
	const tail = shortestFrame + framing - preamble
	if !r.queue.Preemptable && other.queue.Preemptable && other.end > max(other.start+timeFor(uncut, p.rate), t+timeFor(tail, p.rate)) {
		return p.fault(r, "waits from %v until %v for %s, which could be cut sooner", t, other.end, p.name(other.row))
	}
	return nil
}

func (p *port) leastExpress(r *row) float64 {
	if r.hop == nil {
		return min(shortestFrame, amount(p.spec.Background.MaxPacket))
	}
	if f := &p.Flows[r.flow]; amount(f.MinPacket) == 0 {
		return min(shortestFrame, amount(f.MaxPacket))
	}
	return 0
}

// keepsTurn says whether a piece may go before a higher frame that is ready. The
// rest of a frame waits only for express ones, and an express frame that has
// asked for a cut need not yield to one that came later.
func (p *port) keepsTurn(k int, higher *row) bool {
	f := p.wire[k]
	if f.queue.Preemptable {
		return f.start > f.started && higher.queue.Preemptable
	}
	return higher.ready(p.asked(k)) > p.asked(k)
}

// asked is when an express piece was ready behind the preemptable one before it, and otherwise its start.
func (p *port) asked(k int) picos {
	f := p.wire[k]
	if k == 0 || f.queue.Preemptable || !p.wire[k-1].queue.Preemptable || p.wire[k-1].end < f.start {
		return f.start
	}
	return min(f.start, f.ready(p.wire[k-1].start))
}
