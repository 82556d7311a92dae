// Package contract says what each port and each of its queues promises to the
// traffic that crosses it. The methods read nothing else, and know no mechanism
// by name. The zero value of each contract promises nothing.
//
// In the formulas, C is a port's line rate and T its latency. J is the part
// of T that varies. L and l are a largest and a least frame, on the wire.
package contract

// Promises is a set of things that a method may rely on. A port or a queue
// makes a promise only if every mechanism there keeps it.
type Promises uint16

// Has says that all of some promises are made.
func (p Promises) Has(all Promises) bool { return p&all == all }

// Served says that the port sends at its service curve, and that nothing holds
// a frame up but what its Writer states. It also says that the frames of one
// link, and those of one flow from its source, reach their queues in the order
// in which they came. There is no bound without it.
const Served Promises = 1

// What a node promises of the way to a queue.
const (
	// ByLastBit says that a frame counts as arrived once its last bit has come, and
	// does not leave before. Its latency ends from MinLatency to T after that. The
	// least delay of a hop and the cap of the link before it rest on that.
	ByLastBit Promises = 1 << (iota + 1)
	// InOrder says that frames of different links do not overtake each other within the latency.
	InOrder
	// Unmerged says that each hop has at most one before it.
	Unmerged
	// JoinsAtOnce says that a frame joins its queue as soon as the latency is over.
	JoinsAtOnce
)

// ArrivesWhole is store-and-forward: no frame joins its queue before it has arrived. It includes ByLastBit.
const ArrivesWhole = ByLastBit | stored

// stored is what ArrivesWhole adds to ByLastBit.
const stored Promises = 1 << 15

// What a port promises of the choice of the next frame.
const (
	// NeverIdles says that the port sends whenever a declared frame waits. Its
	// service curve, less one packet of Blocking, is then strict for all its
	// flows together. Any bound that ignores the queues needs that.
	NeverIdles Promises = 1 << (iota + 5)
	// ByPriority says that a frame which has joined its queue waits only for those
	// before it, for higher queues, and for a lower frame that has started. A
	// queue needs it unless a mechanism states how it is served.
	ByPriority
	// asItArrives is what Plain adds to ByPriority.
	asItArrives
	// Eager says that a queue sends whenever the wire, the higher queues and its Gate let it.
	Eager
	// HopByHop says that a frame's delay here does not hang on how it fared
	// at earlier ports, so that a clock can follow it from one to the next.
	HopByHop
)

// Plain says that a queue gets all that the higher ones leave, and takes from
// the lower ones no more than arrives. It includes ByPriority.
const Plain = ByPriority | asItArrives

// What a port promises of its link.
const (
	// Uninterrupted says that a frame that has started is sent to its end.
	Uninterrupted Promises = 1 << (iota + 10)
	// OneInterrupted says that at most one frame is interrupted at a time.
	OneInterrupted
)

// Itemised says that the terms of the port and of its queues name all that can hold
// a frame up: a Credit, a Gate, a Slot, a Turn, a regulator, and the cuts of interruptions.
const Itemised Promises = 1 << 12

// A mechanism that leaves one part of a device alone keeps all its promises.
const (
	OrdinaryNode   = ArrivesWhole | InOrder | Unmerged | JoinsAtOnce
	OrdinaryChoice = NeverIdles | Plain | Eager | HopByHop
	OrdinaryLink   = Uninterrupted | OneInterrupted
)
