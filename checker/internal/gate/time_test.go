package gate

import (
	"math"
	"testing"
)

func TestRoundingKeepsWholePicoseconds(t *testing.T) {
	for _, c := range []struct {
		seconds  float64
		down, up Time
	}{
		{0, 0, 0},
		{0.1 + 0.2, 3e11, 3e11},
		{1e-6 / 3, 333_333, 333_334},
		{-1e-6 / 3, -333_334, -333_333},
		{-0.1 - 0.2, -3e11, -3e11},
		{900, 9e14, 9e14},
		{999.9, 9999e11, 9999e11},
		{86_400, 864e14, 864e14},
		{100 + 0.5e-12, 1e14, 1e14 + 1},
		{math.Inf(1), Forever, Forever},
	} {
		if down, up := Down(c.seconds), Up(c.seconds); down != c.down || up != c.up {
			t.Errorf("%v s lie from %d to %d ps, want from %d to %d", c.seconds, down, up, c.down, c.up)
		}
	}
}
