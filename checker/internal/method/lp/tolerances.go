package lp

// Each tolerance is a fraction, and errs towards the higher bound.
const (
	// leastGain is by how much a sum must be below a bound to replace it. Less is only rounding.
	leastGain = 1e-10
	// leastProgramGain is the same for a program, whose duals carry more noise.
	leastProgramGain = 1e-9
	// sameSize is how far two ways to work out one size or time may differ.
	sameSize = 1e-9
	// nearlyFull is how near a load may come to a rate before their difference loses its digits.
	nearlyFull = 1e-6
	// pastHorizon makes sure that the last step of a busy period is within its horizon.
	pastHorizon = 1e-6
	// aboveCorners keeps each line of a hull above the corners that it was drawn through.
	aboveCorners = 1e-12
)
