// Package piecewise has functions of time that are linear in pieces and may jump,
// such as the staircases of periodic flows. Package curve has the concave ones.
package piecewise

import (
	"cmp"
	"math"
	"slices"
)

// A Line is a piecewise linear function on t ≥ 0 that may jump. Each piece holds from its time on.
type Line []Piece

// A Piece has a Value at some Time, and rises from there by its Slope.
type Piece struct{ Time, Value, Slope float64 }

// At is the value at any time.
func (p Piece) At(t float64) float64 { return p.Value + p.Slope*(t-p.Time) }

// End is when piece k gives way to the next.
func (l Line) End(k int) float64 {
	if k+1 < len(l) {
		return l[k+1].Time
	}
	return math.Inf(1)
}

// At is the value at a time, after any jump there.
func (l Line) At(t float64) float64 {
	k, found := slices.BinarySearchFunc(l, t, func(p Piece, t float64) int { return cmp.Compare(p.Time, t) })
	if !found {
		k--
	}
	return l[k].At(t)
}

// AppendLeast continues a line from one time to another as the least of some
// pieces. One with an infinite value counts for nothing.
func (l Line) AppendLeast(from, to float64, pieces ...Piece) Line {
	now := Piece{from, math.Inf(1), 0}
	for _, p := range pieces {
		if value := p.At(from); value < now.Value || value == now.Value && p.Slope < now.Slope {
			now.Value = value
			now.Slope = p.Slope
		}
	}
	for {
		l = append(l, now)
		next := Piece{Time: to}
		for _, p := range pieces {
			if p.Slope < now.Slope {
				if t := now.Time + max(p.At(now.Time)-now.Value, 0)/(now.Slope-p.Slope); t < next.Time {
					next = Piece{t, p.At(t), p.Slope}
				}
			}
		}
		if next.Time >= to {
			return l
		}
		now = next
	}
}

// Sum appends a + b to l.
func (l Line) Sum(a, b Line) Line {
	for i, k, t := 0, 0, 0.0; ; {
		l = append(l, Piece{t, a[i].At(t) + b[k].At(t), a[i].Slope + b[k].Slope})
		t = min(a.End(i), b.End(k))
		if math.IsInf(t, 1) {
			return l
		}
		if a.End(i) == t {
			i++
		}
		if b.End(k) == t {
			k++
		}
	}
}

// Shifted appends a(t + shift)·factor + offset + slope·t to l.
func (l Line) Shifted(a Line, shift, factor, offset, slope float64) Line {
	for k, p := range a {
		if a.End(k) > shift {
			t := max(p.Time-shift, 0)
			l = append(l, Piece{t, p.At(t+shift)*factor + offset + slope*t, p.Slope*factor + slope})
		}
	}
	return l
}

// FirstZero is the first time at which a line is not above 0, and its greatest value until then.
func (l Line) FirstZero() (t, most float64) {
	for k, p := range l {
		most = max(most, p.Value)
		// At time 0, nothing has come yet only if nothing is about to.
		if p.Value <= 0 && (p.Time > 0 || p.Slope <= 0) {
			return p.Time, most
		}
		if p.Slope < 0 && p.Time-p.Value/p.Slope < l.End(k) {
			return p.Time - p.Value/p.Slope, most
		}
		if k+1 < len(l) {
			most = max(most, p.At(l.End(k)))
		}
	}
	return math.Inf(1), math.Inf(1)
}

// Horizontal is the longest that service takes to reach what has come by any
// time up to until, and the two times of that. Arrivals never fall.
func Horizontal(arrivals, service Line, until float64) (came, left float64) {
	k := 0
	for i := 0; i < len(arrivals) && arrivals[i].Time <= until; i++ {
		a := arrivals[i]
		end := min(arrivals.End(i), until)
		// Service may fall, and then goes on only once it is back where it was.
		for t, level := a.Time, a.Value; ; k++ {
			if k == len(service) {
				return 0, math.Inf(1)
			}
			s := service[k]
			top := s.At(service.End(k))
			if s.Slope <= 0 || top <= level {
				continue
			}
			for _, point := range [2]float64{t, min(end, a.Reaches(top))} {
				if done := s.Time + max(a.At(point)-s.Value, 0)/s.Slope; done-point > left-came {
					came = point
					left = done
				}
			}
			t = a.Reaches(top)
			level = top
			if t >= end {
				break
			}
		}
	}
	return came, left
}

// Reaches is when a piece gets to a level above its value.
func (p Piece) Reaches(level float64) float64 {
	if p.Slope <= 0 {
		return math.Inf(1)
	}
	return p.Time + (level-p.Value)/p.Slope
}
