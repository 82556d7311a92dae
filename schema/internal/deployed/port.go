// Package deployed is what a device's own config states about one interface,
// whatever its format. The packages below it read the formats.
package deployed

import (
	"fmt"
	"math/big"

	"nclint/schema/internal/source"
)

// A Number is a whole number of a config.
type Number struct {
	Value int64
	Span  source.Span
	// Literal says that Span holds just its decimal digits, which a fix may replace.
	Literal bool
}

// An Order is what a config says of which class is served first.
type Order int

// The orders.
const (
	// Unstated leaves it to the device.
	Unstated Order = iota
	HighestFirst
	LowestFirst
)

// A Port is the config of one interface.
type Port struct {
	// Device is empty if the file does not tell the interface's name.
	Device string
	Span   source.Span

	// Classes is empty if the way in which the port queues could not be read.
	Classes []Class
	Order   Order
	// Priorities is how many the format has. ClassOf holds the class of each,
	// and is nil if the file does not say.
	Priorities int
	ClassOf    []int
	MapSpan    source.Span

	Gates *Gates
	// Speed is in bit/s.
	Speed *Number
	// Lengths is set where software counts the lengths of frames.
	Lengths *Lengths
	// Meters are those of the whole device.
	Meters []Meter

	// Unmodelled names what could change a bound and is left out, Faults what
	// is wrong in itself, and Unused what has no effect.
	Unmodelled, Faults, Unused []source.Problem
}

// A Meter is a stream filter whose frames must keep within one token bucket.
type Meter struct {
	Span source.Span
	// Handle and Priority say which frames it takes, and are nil for any.
	Handle, Priority *int
	// Rate is in bit/s, and Burst in bytes.
	Rate, Burst Number
	// MaxPayload is in bytes, and 0 for any.
	MaxPayload int64
}

// A Class is one traffic class.
type Class struct {
	// Span is where it is set up.
	Span   source.Span
	Shaper *Shaper
	// Quantum and MaxPayload are in bytes.
	Quantum, MaxPayload *Number
	Preemptable         *source.Span
	// Spread is set if its frames are spread over several queues.
	Spread *Number
}

// A Shaper is a credit-based shaper.
type Shaper struct {
	Span source.Span
	// IdleSlope is in kbit/s under Linux. Otherwise it is in bit/s, and is an
	// average over the cycle of any gates.
	IdleSlope Number
	Linux     *LinuxShaper
}

// A LinuxShaper is what cbs takes besides the idle slope: kbit/s and bytes.
type LinuxShaper struct {
	SendSlope, HighCredit, LowCredit, Offload Number
}

// Lengths says how a scheduler in software sizes a frame.
type Lengths struct {
	Scheduler string
	Span      source.Span
	SizeTable
}

// A SizeTable is what a scheduler is told of the lengths of frames, in bytes.
type SizeTable struct {
	// Overhead is added to each, and Least is the length of any that is then still shorter. Both may be nil.
	Overhead, Least *Number
	// Reach is the length up to which frames count exactly, if there is a Least.
	Reach int64
}

// Gates is a gate control list. Its times are in nanoseconds.
type Gates struct {
	Span    source.Span
	Entries []Entry
	// Base is when some cycle starts. It is nil if that cannot be known.
	Base     *big.Int
	BaseSpan source.Span
	// HoldAdvance is nil unless the device says how long it takes to stop preemptable frames.
	HoldAdvance *Number
}

// A Request is what an entry asks of the MAC for preemptable frames. It lasts until the next.
type Request int

// The requests.
const (
	NoRequest Request = iota
	Hold
	Release
)

// An Entry opens the classes whose bits are set in Mask.
type Entry struct {
	Span source.Span
	Mask uint64
	For  Number
	// RequestSpan is the name of the entry's operation.
	Request     Request
	RequestSpan source.Span
}

// Holds gives, for each entry, the one whose hold lasts through it, or nil. That may be of the cycle before.
func (g *Gates) Holds() []*Entry {
	holds := make([]*Entry, len(g.Entries))
	var holder *Entry
	for range 2 {
		for k := range g.Entries {
			switch g.Entries[k].Request {
			case Hold:
				holder = &g.Entries[k]
			case Release:
				holder = nil
			case NoRequest:
			}
			holds[k] = holder
		}
	}
	return holds
}

// LongestTime is the most nanoseconds of an entry or a cycle.
const LongestTime = 100e9

// Cycle is the sum of the entries.
func (g *Gates) Cycle() int64 {
	var sum int64
	for _, entry := range g.Entries {
		sum += entry.For.Value
	}
	return sum
}

// OpenTime is how long a class is open in each cycle.
func (g *Gates) OpenTime(class int) int64 {
	var sum int64
	for _, entry := range g.Entries {
		if entry.Opens(class) {
			sum += entry.For.Value
		}
	}
	return sum
}

// Opens says whether the gate of a class is open.
func (e Entry) Opens(class int) bool { return e.Mask>>class&1 == 1 }

// FitTo cuts the list to a cycle above zero, or holds its last entry until the cycle ends.
func (g *Gates) FitTo(cycle int64) {
	left := cycle
	for k := range g.Entries {
		entry := &g.Entries[k]
		if entry.For.Value >= left || k == len(g.Entries)-1 {
			if entry.For.Value != left {
				entry.For.Value, entry.For.Literal = left, false
			}
			g.Entries = g.Entries[:k+1]
			return
		}
		left -= entry.For.Value
	}
}

// LeaveOut names something that could change a bound and is not modelled.
func (p *Port) LeaveOut(at source.Span, help, format string, args ...any) {
	p.Unmodelled = append(p.Unmodelled, source.Problem{Span: at, Message: fmt.Sprintf(format, args...), Help: help})
}

// Fault names something that is wrong with the config in itself.
func (p *Port) Fault(at source.Span, help, format string, args ...any) {
	p.Faults = append(p.Faults, source.Problem{Span: at, Message: fmt.Sprintf(format, args...), Help: help})
}

// A File is a config that has been parsed.
type File interface {
	// Devices are the interfaces that it sets up, in order.
	Devices() []string
	// Port reads one of them, and reports its mistakes.
	Port(device string, report *source.Report) *Port
}

// A Script is a File in which one text can set up several devices.
type Script interface {
	// DevicesAt are those that take a value from the text at a span.
	DevicesAt(span source.Span) []string
}
