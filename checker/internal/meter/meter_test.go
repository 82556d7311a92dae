package meter_test

import (
	"math"
	"math/rand/v2"
	"testing"

	"nclint/checker/internal/meter"
	"nclint/checker/internal/model"
)

const frame = 8000.0

// densestRun has the frames of one period, from some first one on, come as late as
// they may, and all later ones as soon. It gives the most that this takes from a bucket.
func densestRun(s meter.Schedule, frameTime, rate float64) (most float64) {
	const frames = 1000
	for first := range int(s.Frames) {
		now := math.Inf(1)
		for n := first; n < int(s.Frames); n++ {
			now = min(now, float64(n)*s.Pace+s.Jitter-float64(n-first)*frameTime)
		}
		used := frame
		most = max(most, used)
		for n := float64(first + 1); n < frames; n++ {
			next := max(math.Floor(n/s.Frames)*s.Period+math.Mod(n, s.Frames)*s.Pace, now+frameTime)
			used = max(used-rate*(next-now), 0) + frame
			now = next
			most = max(most, used)
		}
	}
	return most
}

func TestAPeriodicFlowNeedsWhatItsDensestRunTakes(t *testing.T) {
	random := rand.New(rand.NewPCG(1, 2))
	for range 500 {
		s := meter.Schedule{Frames: float64(1 + random.IntN(6)), Period: 1e-3, Jitter: 4e-3 * math.Pow(random.Float64(), 3)}
		if random.IntN(2) == 0 {
			s.Pace = random.Float64() * s.Period / s.Frames
		}
		own := s.Frames * frame / s.Period
		link := model.TokenBucket{Rate: own * (1.2 + 10*random.Float64()), Burst: frame}
		frameTime := frame / link.Rate
		s.Jitter += (s.Frames - 1) * max(frameTime-s.Pace, 0)
		a := &meter.Arrivals{Frame: frame, Alike: random.IntN(2) == 0, Schedule: s, Buckets: []model.TokenBucket{link}}
		a.Schedule.SpaceOut(frameTime)
		rate := own * []float64{1, 1.05, 2, 20}[random.IntN(4)]
		if got, want := a.Burst(rate), densestRun(s, frameTime, rate); math.Abs(got-want) > 1e-6*want {
			t.Fatalf("%+v at %g needs %g, want %g", a, rate, got, want)
		}
	}
}

func TestBurstsOfBuckets(t *testing.T) {
	buckets := []model.TokenBucket{{Rate: 10, Burst: 350}, {Rate: 100, Burst: 100}}
	for _, c := range []struct {
		name       string
		alike      bool
		rate, want float64
	}{
		{"at the flow's rate", false, 10, 350},
		{"below it", false, 9.999, math.Inf(1)},
		{"where the link meets the bucket", false, 55, 225},
		{"in whole frames", true, 55, 190},
		{"at the link's rate", false, 100, 100},
	} {
		a := &meter.Arrivals{Frame: 100, Alike: c.alike, Buckets: buckets}
		if got := a.Burst(c.rate); got != c.want && math.Abs(got-c.want) > 1e-9 {
			t.Errorf("%s: got %g, want %g", c.name, got, c.want)
		}
	}
}
