package lp

import (
	"math"
	"testing"
)

func TestLeastOfPieces(t *testing.T) {
	least := line{}.appendLeast(0, math.Inf(1), piece{0, 6, 1}, piece{0, 0, 4}, piece{value: math.Inf(1)})
	for time, want := range map[float64]float64{0: 0, 1: 4, 2: 8, 5: 11} {
		if got := least.at(time); got != want {
			t.Errorf("at %v it is %v, want %v", time, got, want)
		}
	}
}

func TestBusyPeriodOfALine(t *testing.T) {
	// 4 come at once and 3 more at 1, while 2 leave in each unit of time.
	waiting := line{}.sum(line{{0, 4, 0}, {1, 7, 0}}, line{{0, 0, -2}})
	if end, most := waiting.firstZero(); end != 3.5 || most != 5 {
		t.Errorf("it ends at %v after a peak of %v, want 3.5 and 5", end, most)
	}
}

func TestHorizontalDistance(t *testing.T) {
	steps := line{{0, 2, 0}, {1, 6, 0}}
	for name, test := range map[string]struct {
		service    line
		came, left float64
	}{
		"the second step waits longest": {line{{0, 0, 2}}, 1, 3},
		"the first step waits longest":  {line{{0, 0, 0}, {1, 0, 8}}, 0, 1.25},
		"service that falls back":       {line{{0, 0, 2}, {2, 0, 2}}, 1, 5},
		"service that ends":             {line{{0, 0, 2}, {2, 4, 0}}, 0, math.Inf(1)},
	} {
		if came, left := horizontal(steps, test.service, 10); came != test.came || left != test.left {
			t.Errorf("%s: from %v to %v, want %v to %v", name, came, left, test.came, test.left)
		}
	}
}
