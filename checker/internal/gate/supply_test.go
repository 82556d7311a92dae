package gate

import "testing"

// A gate is open from 20 to 100 in each 100. A lower frame of 15 may start while it is, and ends with it.
func supplyOf(frames Frames) *Supply {
	windows := From(20, 100)
	return NewSupply(windows, frames, func(y, z Time) Time { return windows.Blocks(y, z, 15) })
}

func TestWhenAFrameStarts(t *testing.T) {
	v := supplyOf(Frames{Longest: 10, Least: 10})
	for name, test := range map[string]struct{ from, ahead, want Time }{
		"before the window, nothing blocks": {5, 30, 50},
		"within it, a lower frame does":     {30, 30, 75},
		"it just fits":                      {75, 0, 90},
		"it just does not":                  {76, 0, 120},
		"whole frames leave in each window": {5, 80*7 + 30, 750},
	} {
		if got := v.Start(test.from, test.from, test.ahead, 10); got != test.want {
			t.Errorf("%s: it starts at %d, want %d", name, got, test.want)
		}
	}
}

func TestTheLongestWaitCoversEveryPhase(t *testing.T) {
	for _, frames := range []Frames{{Longest: 10, Least: 10}, {Longest: 30, Least: 4}, {Longest: 10, Guard: 25}} {
		v := supplyOf(frames)
		for ahead := Time(0); ahead < 300; ahead += 7 {
			longest, _ := v.Longest(ahead, 10, v.Windows)
			var worst Time
			for from := range Time(100) {
				worst = max(worst, v.Start(from, from, ahead, 10)-from)
			}
			if longest < worst || longest > worst+frames.Need() {
				t.Errorf("%+v, %d ahead: the longest is %d, and the worst phase waits %d", frames, ahead, longest, worst)
			}
		}
	}
}

func TestASoonerStartWithMoreWorkCoversTheLaterOnes(t *testing.T) {
	for _, frames := range []Frames{{Longest: 20, Least: 20}, {Longest: 20, Least: 18}, {Longest: 10, Guard: 25}} {
		v := supplyOf(frames)
		for from := range Time(100) {
			for ahead := Time(30); ahead < 200; ahead += 7 {
				for _, later := range []Time{1, 8, 30} {
					late := from + later
					if all, last := v.Start(from, late, ahead, 10), v.Start(late, late, ahead-later, 10); all < last {
						t.Fatalf("%+v, %d ahead: from %d to %d it starts by %d, but from the last at %d", frames, ahead, from, late, all, last)
					}
				}
			}
		}
	}
}

func TestOpenTime(t *testing.T) {
	w := From(20, 100)
	// Time that runs out at a close lasts until the gate opens again.
	if got := w.AfterOpen(50, 50); got != 120 {
		t.Errorf("50 from 50 end at %d, want 120", got)
	}
	if got := w.LongestWith(85); got != 125 {
		t.Errorf("85 take up to %d, want 125", got)
	}
}
