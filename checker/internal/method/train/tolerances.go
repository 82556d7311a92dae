package train

const (
	// leastGain is the fraction by which a value must be below a bound to replace it. Less is only rounding.
	leastGain = 1e-10
	// sameSize is the fraction by which two ways to work out one size may differ.
	sameSize = 1e-9
	// instant is added to the time in which other frames may come, so that rounding loses no tie.
	instant = 1e-12
	// rounding is the seconds by which two ways to work out one time may differ.
	rounding = 1e-15
	// longestWait is the seconds beyond which frames are not followed. It keeps picoseconds from overflowing.
	longestWait = 1e3
)
