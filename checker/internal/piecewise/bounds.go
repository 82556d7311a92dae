package piecewise

import "math"

// The functions here take lines that never fall as upper bounds. A nil Line is no bound at all.

// Straight is value + slope·t, or no bound if either is infinite.
func Straight(value, slope float64) Line {
	if !(value+slope < math.Inf(1)) {
		return nil
	}
	return Line{{Value: value, Slope: slope}}
}

// Most is At for a bound.
func (l Line) Most(t float64) float64 {
	if l == nil {
		return math.Inf(1)
	}
	return l.At(t)
}

// Plus is the sum of two bounds.
func (l Line) Plus(other Line) Line {
	if l == nil || other == nil {
		return nil
	}
	return make(Line, 0, len(l)+len(other)).Sum(l, other)
}

// Raised is a bound with a constant added, which may be negative.
func (l Line) Raised(by float64) Line { return l.Plus(Straight(by, 0)) }

// Times is a bound multiplied by a factor.
func (l Line) Times(factor float64) Line {
	if l == nil {
		return nil
	}
	return make(Line, 0, len(l)).Shifted(l, 0, factor, 0, 0)
}

// Sooner is l(t + shift).
func (l Line) Sooner(shift float64) Line {
	switch {
	case shift <= 0:
		return l
	case l == nil || !(shift < math.Inf(1)):
		return nil
	default:
		return make(Line, 0, len(l)).Shifted(l, shift, 1, 0, 0)
	}
}

// Least is the lesser of two bounds at each time.
func (l Line) Least(other Line) Line {
	if l == nil {
		return other
	}
	if other == nil {
		return l
	}
	least := make(Line, 0, len(l)+len(other))
	for i, k, t := 0, 0, 0.0; t < math.Inf(1); {
		end := min(l.End(i), other.End(k))
		least = least.AppendLeast(t, end, l[i], other[k])
		if l.End(i) == end {
			i++
		}
		if other.End(k) == end {
			k++
		}
		t = end
	}
	return least.joined()
}

// joined drops each piece that only continues the one before.
func (l Line) joined() Line {
	kept := l[:1]
	for _, p := range l[1:] {
		last := &kept[len(kept)-1]
		switch {
		case p.Time == last.Time:
			*last = p
		case p.Slope != last.Slope || p.Value != last.At(p.Time):
			kept = append(kept, p)
		}
	}
	return kept
}

// Excess is the most by which a bound is above rate·t from some time on.
// Its last slope counts as no more than the rate if it is within a factor of that.
func (l Line) Excess(rate, from, factor float64) float64 {
	// endOfTime is beyond any run, in seconds. Pieces that begin later have lost their digits.
	const endOfTime = 1e12
	for len(l) > 1 && l[len(l)-1].Time > endOfTime {
		l = l[:len(l)-1]
	}
	if l == nil || l[len(l)-1].Slope > rate*factor {
		return math.Inf(1)
	}
	most := l.At(from) - rate*from
	for k := len(l) - 1; l[k].Time > from; k-- {
		// A bound never falls, so it is no higher just before a piece than at its start.
		most = max(most, l[k].Value-rate*l[k].Time)
	}
	return most
}

// Passes is the time from which a bound may be above a level, or +Inf.
func (l Line) Passes(level float64) float64 {
	if l == nil {
		return 0
	}
	for k, p := range l {
		if p.Value > level {
			return p.Time
		}
		if t := p.Reaches(level); t < l.End(k) {
			return t
		}
	}
	return math.Inf(1)
}
