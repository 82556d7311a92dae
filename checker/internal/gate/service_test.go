package gate

import (
	"math"
	"math/rand/v2"
	"strings"
	"testing"
)

func TestFrames(t *testing.T) {
	for _, test := range []struct {
		frames Frames
		// sure is certain to leave in the window, and fits is the most work that does.
		window, sure, fits Time
	}{
		{Frames{Longest: 10, Least: 10}, 10, 10, 10},
		{Frames{Longest: 10, Least: 10}, 29, 20, 29},
		{Frames{Longest: 10, Least: 4}, 12, 4, 12},
		{Frames{Longest: 10, Least: 4}, 29, 19, 29},
		{Frames{Longest: 10, Least: 4}, 9, 0, 9},
		// The last frame starts by 14.
		{Frames{Longest: 10, Least: 4, Guard: 15}, 29, 14, 18},
	} {
		if f, w := test.frames, test.window; f.Sure(w) != test.sure || !f.Fit(test.fits, w) || f.Fit(test.fits+1, w) {
			t.Errorf("%+v: sure of %d; fits %t, and one more %t", test, f.Sure(w), f.Fit(test.fits, w), f.Fit(test.fits+1, w))
		}
	}
}

func unblocked(_, _ Time) Time { return 0 }

func TestDelayByHand(t *testing.T) {
	// Frames of 2 get 4 from 0 and 2 from 10. Those that come after 2 or 10 miss that slot.
	windows := drawn("xxxx......xx..................", 0)
	for _, test := range []struct{ b, r, want float64 }{
		{2, 0, 32 - 10},
		{4, 0, 32 - 2},
		{5, 0, 33 - 2},
		{7, 0, 61 - 10},
		// Level 2 is passed at once, and waits for the slot at 30.
		{2, 0.1, 30 - 2},
		// Level 6 comes after 5, and waits for the slot at 60.
		{5.5, 0.1, 60 - 10 - 5},
	} {
		got := NewService(windows, Frames{Longest: 2, Least: 2}, unblocked, 0).Delay(test.b/perSecond, test.r, 0) * perSecond
		if math.Abs(got-test.want) > 1e-9 {
			t.Errorf("%+v: got %v", test, got)
		}
	}
}

// A slowSlot serves from u for g, unless a backlog begins after s.
type slowSlot struct{ u, g, s Time }

func slowSlots(own, lower string, frames Frames, blocking Time) (slots []slowSlot) {
	cycle := Time(len(own))
	if !strings.Contains(own, ".") {
		return []slowSlot{{0, cycle, cycle - slowBlocks(lower, 0, 2*cycle, blocking)}}
	}
	for o := range cycle {
		c := o
		for !openAt(own, o-1) && openAt(own, c) {
			c++
		}
		u := o + slowBlocks(lower, o, o, blocking)
		if g := max(c-u-frames.Longest, (c-u)/frames.Longest*frames.Least); c-u >= frames.Longest && g > 0 {
			slots = append(slots, slowSlot{u, g, max(o, c-frames.Longest-slowBlocks(lower, o, c, blocking))})
		}
	}
	return slots
}

// slowDelay follows the bit that comes at each step of a long time, after each missed slot.
func slowDelay(slots []slowSlot, cycle Time, b, r, ahead, higher, step float64) (worst float64) {
	for i, missed := range slots {
		k, served := i+1, 0.0
		for comes := 0.0; comes < 60*float64(cycle); {
			slot := slots[k%len(slots)]
			begins := float64(slot.u + Time(k/len(slots))*cycle - missed.s)
			if takes := (b + r*comes + ahead + higher*begins - served) / (1 - higher); takes > float64(slot.g) {
				k, served = k+1, served+float64(slot.g)
			} else {
				worst, comes = max(worst, begins+takes-comes), comes+step
			}
		}
	}
	return worst
}

func TestDelayAgreesWithASlowComputation(t *testing.T) {
	const step = 0.25
	random := rand.New(rand.NewPCG(2, 1))
	for tried := 0; tried < 500; {
		cycle := 4 + random.IntN(40)
		own, lower, blocking := anyPicture(random, cycle), anyPicture(random, cycle), Time(random.IntN(4))
		frames := Frames{Longest: 1 + Time(random.IntN(4))}
		frames.Least = Time(random.IntN(int(frames.Longest) + 1))
		slots, share := slowSlots(own, lower, frames, blocking), 0.0
		for _, slot := range slots {
			share += float64(slot.g) / float64(cycle)
		}
		if share == 0 {
			continue
		}
		tried++
		counts := float64(random.IntN(2))
		higher, ahead := counts*share*0.7*random.Float64(), counts*10*random.Float64()
		b, r := 30*random.Float64(), (share-higher)*(0.05+0.94*random.Float64())
		service := NewService(drawn(own, 0), frames, func(y, z Time) Time { return drawn(lower, 0).Blocks(y, z, blocking) }, higher)
		got := service.Delay(b/perSecond, r, ahead/perSecond) * perSecond
		// A bit between two steps waits at most a step longer than the later one.
		want, linear := slowDelay(slots, Time(cycle), b, r, ahead, higher, step), service.Wait()*perSecond+(b+ahead)/service.Left()
		if got < want-1e-9 || got > min(want+step, linear)+1e-9 {
			t.Fatalf("%v in %d, b=%v r=%v behind b=%v r=%v: got %v, want %v, and at most the linear %v", slots, cycle, b, r, ahead, higher, got, want, linear)
		}
	}
}
