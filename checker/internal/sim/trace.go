package sim

const (
	// Background stands for the flow of a frame that is not declared.
	Background = -1
	// Source stands for the server before a frame's first.
	Source = -1
)

// A Trace is all that happened in one run, from an empty network on.
type Trace struct {
	// Passages are in order of arrival. Those of one instant are in the order in which their nodes took them.
	Passages []Passage
	// Clocks says, for each server, by how many seconds its gates, slots and
	// offsets come later than the spec has them.
	Clocks []float64
}

// A Passage is one frame at one server. A copy that is lost or eliminated has none.
type Passage struct {
	// Frame numbers the frames of Flow in order of release, and those of the Background at each server.
	Flow, Frame, Server int
	// From is the server that sent it here, or Source. Path is the first of the flow's
	// Paths that it is on, which tells apart multicast copies that meet again.
	From, Path int
	// Bits includes the padding and the overhead.
	Bits int64
	// Waited is how many seconds a paced source held it back before it Arrived. It is 0 at later servers.
	Waited float64
	// These are when it reached the node, joined its queue, and put its first and
	// last bit on the wire. They are in seconds, and +Inf for what never happened.
	// It has Arrived with its last bit, so a frame that cuts through has Joined before.
	Arrived, Joined, Started, Ended float64
	// Pauses are where it was preempted, in order.
	Pauses []Pause
	// Verdicts are those of the policers that it came to after the link.
	Verdicts []Verdict
}

// A Verdict is what the policer at a node did with a frame.
type Verdict struct {
	Node    int
	Dropped bool
}

// A Pause lies between two fragments of a frame, in seconds.
type Pause struct{ From, To float64 }
