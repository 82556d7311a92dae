package train

import (
	"math"
	"slices"

	"nclint/checker/internal/contract"
	"nclint/checker/internal/model"
	"nclint/checker/internal/piecewise"
)

// A rival is traffic of other queues that can be sent while a frame waits.
//
// A busy period is taken to begin between frames, when the higher queues too had nothing to send.
// What these bring is then only what joins them later, and a shaper starts without
// credit. That needs their gates to be open whenever the frame's is.
type rival struct {
	hops []int32
	// queue is nil for several plain ones.
	queue *contract.Queue
	// bits and frames bound what may be sent within a time. frames is nil unless they cut.
	bits, frames piecewise.Line
	// lead is added to that time, for frames that came before it began.
	lead float64
	// cuts says that it interrupts the frame.
	cuts bool
	// inTrain says that its bits are counted with the frame's own queue.
	inTrain bool
	// sibling says that it takes turns with the frame's queue.
	sibling bool
	// sameGate says that it is open just when the frame's queue is.
	sameGate bool
	// underWay says that it may have been sending as the busy period began, and credit is the most that it then had.
	underWay bool
	credit   float64
	// load is the most that a slot holds, and drain how long into the slot that takes to send.
	load, drain float64
	// shortest and longest are its frames, in bits.
	shortest, longest float64
	// shortestOnEthernet is set if it cuts, and is never 0.
	shortestOnEthernet float64
}

// A while is how long a queue has been busy.
type while struct {
	time float64
	// open is the part of it in which its gate was open.
	open float64
}

// window is the time in which the frames can have entered that are sent in a while.
func (r *rival) window(w while) float64 {
	if r.hasSlots() {
		return r.slots(w)*r.queue.Slot.Length + r.lead + instant
	}
	return w.time + r.lead + instant
}

// slots is how many begin within a while.
func (r *rival) slots(w while) float64 {
	return math.Floor((w.time+instant)/r.queue.Slot.Length) + 1
}

// sends is the most bits that it sends in a while, in which a sibling gets so many turns.
func (r *rival) sends(w while, turns, rate float64) float64 {
	most := r.bits.Most(r.window(w))
	switch q := r.queue; {
	case q == nil:
		return most
	case q.Slot != nil:
		return min(most, r.load*r.slots(w))
	case q.Credit != nil:
		return min(most, r.shaped(w, rate))
	case r.sibling && q.Turn.Bits > 0:
		// It may have saved up for a frame.
		return min(most, turns*q.Turn.Bits+r.longest)
	case r.sibling:
		return min(most, turns*q.Turn.Frames*r.longest)
	default:
		return most
	}
}

// shaped is what its credit pays for. The last frame needs none, but starts only once all others are paid for.
func (r *rival) shaped(w while, rate float64) float64 {
	slope := r.queue.Credit.Slope
	open := w.time
	if r.sameGate {
		open = w.open
	}
	earned := r.credit + slope*(open+instant)
	most := earned + r.longest*(1-slope/rate)
	// A frame that outlasts its gate earns more than the open time.
	outlasts := r.queue.Gate != nil && r.queue.Gate.Preemptable != nil && w.open < w.time
	if r.shortest > 0 && !r.underWay && !outlasts {
		most = min(most, (math.Floor(earned/r.shortest)+1)*r.longest)
	}
	return most
}

// cutsMade is how many of its frames can start in a while in which it sends some bits.
func (r *rival) cutsMade(w while, sent float64) float64 {
	shortest := r.shortest
	if shortest == 0 {
		shortest = r.shortestOnEthernet
	}
	return min(math.Floor(r.frames.Most(r.window(w))*(1+sameSize)), math.Ceil(sent/shortest))
}

// higherQueues has the places of those that can get in a queue's way.
type higherQueues struct {
	// The traffic of some is counted. Others have no bound, and their windows are left to them.
	counted, unbounded []int
}

// listRivals finds those of queue k of a server, but for the hops of the train.
func (s *solver) listRivals(j int32, k int, train []int32) (rivals []rival, higher higherQueues) {
	queues := s.net.Ports[j].Queues
	own := &queues[k]
	// The hops of plain queues are taken together, so that each link caps them all.
	var waiting, cutting, cuttingInTrain []int32
	for place := range queues {
		q := &queues[place]
		sibling := q.TakesTurnsWith(own)
		if place == k || place > k && !sibling || own.Gate != nil && !own.Gate.Windows.Overlaps(q.Gate.Windows) {
			continue
		}
		if own.Gate != nil && !s.limited(j, place, own) {
			higher.unbounded = append(higher.unbounded, place)
			continue
		}
		higher.counted = append(higher.counted, place)
		if sibling || !s.goesFirst(q, own) {
			rivals = append(rivals, s.rivalOf(j, place, own))
			continue
		}
		for _, h := range q.Hops {
			switch inTrain := slices.Contains(train, h); {
			case !inTrain && !cuts(q, own):
				waiting = append(waiting, h)
			case !inTrain:
				cutting = append(cutting, h)
			case cuts(q, own):
				cuttingInTrain = append(cuttingInTrain, h)
			}
		}
	}
	for _, plain := range []rival{{hops: waiting}, {hops: cutting, cuts: true}, {hops: cuttingInTrain, cuts: true, inTrain: true}} {
		if len(plain.hops) > 0 {
			r := s.newRival(plain.hops, plain.cuts)
			r.inTrain = plain.inTrain
			r.lead = s.spreadAt(j)
			rivals = append(rivals, r)
		}
	}
	return rivals, higher
}

func cuts(q, own *contract.Queue) bool {
	return q.Has(contract.Uninterrupted) && !own.Has(contract.Uninterrupted)
}

// covers says that a queue's gate is open whenever another's is.
func covers(q, own *contract.Queue) bool {
	return own.Gate == nil || own.Gate.Windows.Within(q.Gate.Windows)
}

// goesFirst says that a higher queue sends all that reaches it before another may.
func (s *Solution) goesFirst(q, own *contract.Queue) bool {
	return q.Credit == nil && q.Slot == nil && !q.Background && q.Has(contract.JoinsAtOnce) && covers(q, own)
}

// limited says that something bounds what a higher queue sends.
func (s *solver) limited(j int32, k int, own *contract.Queue) bool {
	q := &s.net.Ports[j].Queues[k]
	if q.Credit != nil && (covers(q, own) || finite(s.creditOf(j, k))) {
		return true
	}
	return !q.Background && finite(s.longestStay(q.Hops))
}

func (s *Solution) longestStay(hops []int32) (longest float64) {
	for _, h := range hops {
		longest = max(longest, s.value(s.hops[h].stay))
	}
	return longest
}

func (s *solver) newRival(hops []int32, cuts bool) rival {
	z := s.sizesOf(hops, bits)
	r := rival{hops: hops, bits: s.arrivals(hops, bits), cuts: cuts, shortest: z.least, longest: z.most}
	if cuts {
		r.frames = s.arrivals(hops, count)
		r.shortestOnEthernet = 1 / s.sizesOf(hops, count).ofBit
	}
	return r
}

// rivalOf is the whole of queue k of a server.
func (s *solver) rivalOf(j int32, k int, own *contract.Queue) rival {
	q := &s.net.Ports[j].Queues[k]
	r := s.newRival(q.Hops, cuts(q, own))
	r.queue = q
	r.sibling = q.TakesTurnsWith(own)
	r.sameGate = own.Gate != nil && covers(q, own) && covers(own, q)
	r.longest = s.value(q.Largest)
	if q.Background {
		r.bits = nil
		r.frames = nil
		r.shortest = 0
		r.shortestOnEthernet = min(r.shortestOnEthernet, model.ShortestFrame, r.longest)
	}
	switch {
	case q.Credit != nil || r.sibling || !covers(q, own):
		// Its frames may have been waiting when the busy period began.
		r.lead = s.longestStay(q.Hops)
	case q.Has(contract.JoinsAtOnce):
		r.lead = s.spreadAt(j)
	}
	r.underWay = !covers(q, own)
	if q.Credit != nil && r.underWay {
		r.credit = s.creditOf(j, k)
	}
	if rows := s.start.Queue(j, k); q.Slot != nil {
		r.load = s.start.Value(rows.Load)
		r.drain = s.start.Value(rows.OnTime)
		// What an overfull slot leaves is sent at any time.
		if !finite(r.drain) {
			r.load = math.Inf(1)
			r.bits = nil
		}
	}
	return r
}
