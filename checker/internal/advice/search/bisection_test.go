package search

import "testing"

func TestBisectionFindsTheMildestStepFromAnyGuess(t *testing.T) {
	const steps, mostTrials = 22, 8
	for guess := range steps {
		// A mildest step of steps means that none passes.
		for mildest := range steps + 1 {
			b := newBisection(steps, guess)
			for trials := 0; !b.done(); trials++ {
				if trials == mostTrials || b.next <= b.failed || b.next >= b.passed {
					t.Fatalf("from %d to %d, trial %d is at %+v", guess, mildest, trials, b)
				}
				b.record(b.next >= mildest)
			}
			if b.passed != mildest {
				t.Errorf("from %d it finds %d, want %d", guess, b.passed, mildest)
			}
		}
	}
}
