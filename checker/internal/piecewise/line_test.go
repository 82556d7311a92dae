package piecewise

import (
	"math"
	"testing"
)

func TestLeastOfPieces(t *testing.T) {
	least := Line{}.AppendLeast(0, math.Inf(1), Piece{0, 6, 1}, Piece{0, 0, 4}, Piece{Value: math.Inf(1)})
	for time, want := range map[float64]float64{0: 0, 1: 4, 2: 8, 5: 11} {
		if got := least.At(time); got != want {
			t.Errorf("at %v it is %v, want %v", time, got, want)
		}
	}
}

func TestBusyPeriodOfALine(t *testing.T) {
	// 4 come at once and 3 more at 1, while 2 leave in each unit of time.
	waiting := Line{}.Sum(Line{{0, 4, 0}, {1, 7, 0}}, Line{{0, 0, -2}})
	if end, most := waiting.FirstZero(); end != 3.5 || most != 5 {
		t.Errorf("it ends at %v after a peak of %v, want 3.5 and 5", end, most)
	}
}

func TestHorizontalDistance(t *testing.T) {
	steps := Line{{0, 2, 0}, {1, 6, 0}}
	for name, test := range map[string]struct {
		service    Line
		came, left float64
	}{
		"the second step waits longest": {Line{{0, 0, 2}}, 1, 3},
		"the first step waits longest":  {Line{{0, 0, 0}, {1, 0, 8}}, 0, 1.25},
		"service that falls back":       {Line{{0, 0, 2}, {2, 0, 2}}, 1, 5},
		"service that ends":             {Line{{0, 0, 2}, {2, 4, 0}}, 0, math.Inf(1)},
	} {
		if came, left := Horizontal(steps, test.service, 10); came != test.came || left != test.left {
			t.Errorf("%s: from %v to %v, want %v to %v", name, came, left, test.came, test.left)
		}
	}
}
