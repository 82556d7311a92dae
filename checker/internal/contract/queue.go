package contract

import (
	"nclint/checker/internal/fixpoint"
	"nclint/checker/internal/gate"
)

// A Queue is the contract of traffic that is served in the order in which it joins.
type Queue struct {
	Promises
	// Background says that undeclared traffic joins it, without limit.
	Background bool
	// Saturated says that Capacity is too little for a bound, or that Background
	// shares the queue. It is false where that is all one with the whole server's being so.
	Saturated bool
	// Index is that in the spec's Queues, or none.
	Index int32
	// Largest is the Param of its largest packet, or none.
	Largest int32
	// Blocking is the Param of a lower packet that it may have to wait for, or none.
	Blocking int32
	// Fragment is the part of an interruptible packet that it may have to wait for too.
	Fragment fixpoint.Term
	Priority int
	// Hops are in the order of their server's. With Background there may be none.
	Hops []int32
	// Rate is the long-term rate of Hops, and Capacity that of the queue's service.
	Rate, Capacity float64
	Service        Service
	// These are nil for a queue that has none.
	Credit *Credit
	Gate   *Gate
	Slot   *Slot
	Turn   *Turn
}

// A Service is what a queue is sure of, for a method that goes by the shape of
// its arrivals. It begins once the port's latency is over.
type Service struct {
	Kind ServiceKind
	// Blocking is the Param of a lower frame that it may wait for, or none.
	Blocking int32
	Rate     float64
}

// A ServiceKind says how to read a Service.
type ServiceKind uint8

// The kinds of Service.
const (
	// Unstated leaves the queue to the port's Writer.
	Unstated ServiceKind = iota
	// Leftover is all of Rate that the arrivals of the higher queues leave.
	// Those have a Leftover service too.
	Leftover
	// Reserved is Rate, after a wait for as many bits as the queue's greatest credit.
	Reserved
	// Windowed is Rate while the gate is open. The Gate's Wait bounds the delay.
	Windowed
)

// A Credit is an account that grows at Slope while the queue waits, and pays for what it sends.
type Credit struct {
	Slope float64
	// Least is the lowest that it falls, in bits. QueueRows has the greatest.
	Least float64
	// CapsOutput says that in a time t the queue sends at most Slope·t, its
	// greatest credit and one packet.
	CapsOutput bool
}

// A Gate lets a queue start frames only within windows that repeat.
type Gate struct {
	Windows *gate.Windows
	Frames  gate.Frames
	// Preemptable is nil for an express queue, whose frames end within their windows.
	Preemptable *gate.Preemptable
	// Cycle is the Param that the wait for a window is put down to.
	Cycle int32
	// Unfit says that the longest frame fits no window.
	Unfit bool
	// Sure is the long-term rate that the queue gets whatever the phases.
	// Unproven says that this is too little, though its Capacity is enough.
	Sure     float64
	Unproven bool
	// Wait is the longest that a token bucket waits, for a Windowed service.
	Wait func(burst, rate float64) float64
}

// A Slot is a time in which a queue must send all that joined it in the one before.
type Slot struct {
	// Slots begin at the multiples of Length.
	Length float64
	// Limit is the longest that this may take. Past it, by however little, the slot is overfull.
	Limit float64
}

// A Turn is what a queue may send before each other queue of its Round has had one.
type Turn struct {
	Round int
	// One of these is 0. Bits that a turn leaves unused are kept for the next, while frames wait.
	Bits, Frames float64
	// Param stands for Bits, or is none.
	Param int32
}

// TakesTurnsWith says that two queues of a port are in one round.
func (q *Queue) TakesTurnsWith(other *Queue) bool {
	return q.Turn != nil && other.Turn != nil && q.Turn.Round == other.Turn.Round
}
