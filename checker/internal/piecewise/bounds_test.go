package piecewise

import (
	"math"
	"testing"
)

func TestBounds(t *testing.T) {
	stairs := Line{{0, 4, 0}, {10, 8, 0}}
	capped := stairs.Least(Straight(1, 0.5))
	for name, test := range map[string]struct{ got, want float64 }{
		"the cap at first":         {capped.Most(2), 2},
		"then the stair":           {capped.Most(9), 4},
		"the cap after the step":   {capped.Most(10), 6},
		"sooner":                   {capped.Sooner(10).Most(100), 8},
		"it passes on a slope":     {capped.Passes(3), 4},
		"it passes at a step":      {capped.Passes(4), 10},
		"it never passes its top":  {capped.Passes(8), math.Inf(1)},
		"its excess is at a step":  {stairs.Excess(0.3, 1, 1), 5},
		"or where it begins":       {stairs.Excess(0.3, 20, 1), 2},
		"no bound takes no part":   {stairs.Least(nil).Most(0), 4},
		"no bound spoils a sum":    {stairs.Plus(Straight(1, math.Inf(1))).Most(0), math.Inf(1)},
		"so does an endless shift": {stairs.Sooner(math.Inf(1)).Most(0), math.Inf(1)},
	} {
		if test.got != test.want {
			t.Errorf("%s: got %v, want %v", name, test.got, test.want)
		}
	}
}
