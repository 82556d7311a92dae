package search

// A bisection looks for the mildest step of an option that passes. It strides
// away from the first guess until it has a step on either side.
type bisection struct {
	steps int
	// failed is the highest step that did, or -1. passed is the lowest that did, or steps.
	failed, passed int
	next, stride   int
}

// strideGrowth gets to the far end of a dozen steps in three trials.
const strideGrowth = 3

func newBisection(steps, guess int) bisection {
	return bisection{steps: steps, failed: -1, passed: steps, next: guess, stride: 1}
}

// record takes the outcome of the next step, and picks the one after.
func (b *bisection) record(passed bool) {
	if passed {
		b.passed = b.next
		b.next = max(b.next-b.stride, b.failed+1)
	} else {
		b.failed = b.next
		b.next = min(b.next+b.stride, b.passed-1)
	}
	b.stride *= strideGrowth
	if b.failed >= 0 && b.passed < b.steps {
		b.next = (b.failed + b.passed) / 2
	}
}

func (b *bisection) done() bool { return b.passed-b.failed <= 1 }
