package fluid

// A Plan makes every choice that the model leaves open. Any plan gives a
// trajectory that the model allows.
type Plan struct {
	// Sources is by flow, and Servers by server.
	Sources []Timing
	Servers []Conduct
	Horizon float64
}

// A Timing says when a source sends. While it is on, it sends all that it may.
type Timing struct {
	// Switches are the rising times at which the source goes on, off, on and
	// so forth. A periodic source heeds only the first.
	Switches []float64
	// Shrink is repeated over the packets: 0 is the largest size, 1 the least.
	Shrink []float64
	// Late is the share of the jitter that each of the first periods uses.
	Late []float64
}

// A Conduct is a server's phases, by rising start. The first starts at 0.
type Conduct []Phase

// A Phase is how a server behaves from Start on.
type Phase struct {
	Start float64
	Pace  Pace
	// Order lists every flow, the favourite first. A server whose scheduler is
	// known uses it only for what arrives at the same instant by different ways.
	Order []int
}

// A Pace says how fast a server sends.
type Pace int

// The paces.
const (
	// Lazy sends the least that the service curve allows.
	Lazy Pace = iota
	// Steady sends at the service curve's highest rate, saving the latency for later.
	Steady
	// Eager sends at the link rate, or at once if there is none.
	Eager
	// HoldAndFlush sends nothing while it may, and then is eager until it is empty.
	HoldAndFlush
	// Hoard is lazy until it would have to serve its last queue, and then flushes.
	Hoard

	paces
)
