package lp

import (
	"cmp"
	"math"
	"slices"
)

// A line is a piecewise linear function on t ≥ 0 that may jump. Each piece holds from its time on.
type line []piece

type piece struct{ time, value, slope float64 }

func (p piece) at(t float64) float64 { return p.value + p.slope*(t-p.time) }

// end is when piece k gives way to the next.
func (l line) end(k int) float64 {
	if k+1 < len(l) {
		return l[k+1].time
	}
	return math.Inf(1)
}

func (l line) at(t float64) float64 {
	k, found := slices.BinarySearchFunc(l, t, func(p piece, t float64) int { return cmp.Compare(p.time, t) })
	if !found {
		k--
	}
	return l[k].at(t)
}

// appendLeast continues a line from one time to another as the least of some
// pieces. One with an infinite value counts for nothing.
func (l line) appendLeast(from, to float64, pieces ...piece) line {
	now := piece{from, math.Inf(1), 0}
	for _, p := range pieces {
		if value := p.at(from); value < now.value || value == now.value && p.slope < now.slope {
			now.value = value
			now.slope = p.slope
		}
	}
	for {
		l = append(l, now)
		next := piece{time: to}
		for _, p := range pieces {
			if p.slope < now.slope {
				if t := now.time + max(p.at(now.time)-now.value, 0)/(now.slope-p.slope); t < next.time {
					next = piece{t, p.at(t), p.slope}
				}
			}
		}
		if next.time >= to {
			return l
		}
		now = next
	}
}

// sum appends a + b to l.
func (l line) sum(a, b line) line {
	for i, k, t := 0, 0, 0.0; ; {
		l = append(l, piece{t, a[i].at(t) + b[k].at(t), a[i].slope + b[k].slope})
		t = min(a.end(i), b.end(k))
		if math.IsInf(t, 1) {
			return l
		}
		if a.end(i) == t {
			i++
		}
		if b.end(k) == t {
			k++
		}
	}
}

// shifted appends a(t + shift)·factor + offset + slope·t to l.
func (l line) shifted(a line, shift, factor, offset, slope float64) line {
	for k, p := range a {
		if a.end(k) > shift {
			t := max(p.time-shift, 0)
			l = append(l, piece{t, p.at(t+shift)*factor + offset + slope*t, p.slope*factor + slope})
		}
	}
	return l
}

// firstZero is the first time at which a line is not above 0, and its greatest value until then.
func (l line) firstZero() (t, most float64) {
	for k, p := range l {
		most = max(most, p.value)
		// At time 0, nothing has come yet only if nothing is about to.
		if p.value <= 0 && (p.time > 0 || p.slope <= 0) {
			return p.time, most
		}
		if p.slope < 0 && p.time-p.value/p.slope < l.end(k) {
			return p.time - p.value/p.slope, most
		}
		if k+1 < len(l) {
			most = max(most, p.at(l.end(k)))
		}
	}
	return math.Inf(1), math.Inf(1)
}

// horizontal is the longest that service takes to reach what has come by any
// time up to until, and the two times of that. Arrivals never fall.
func horizontal(arrivals, service line, until float64) (came, left float64) {
	k := 0
	for i := 0; i < len(arrivals) && arrivals[i].time <= until; i++ {
		a := arrivals[i]
		end := min(arrivals.end(i), until)
		// Service may fall, and then goes on only once it is back where it was.
		for t, level := a.time, a.value; ; k++ {
			if k == len(service) {
				return 0, math.Inf(1)
			}
			s := service[k]
			top := s.at(service.end(k))
			if s.slope <= 0 || top <= level {
				continue
			}
			for _, point := range [2]float64{t, min(end, a.reaches(top))} {
				if done := s.time + max(a.at(point)-s.value, 0)/s.slope; done-point > left-came {
					came = point
					left = done
				}
			}
			t = a.reaches(top)
			level = top
			if t >= end {
				break
			}
		}
	}
	return came, left
}

// reaches is when a piece gets to a level above its value.
func (p piece) reaches(level float64) float64 {
	if p.slope <= 0 {
		return math.Inf(1)
	}
	return p.time + (level-p.value)/p.slope
}
