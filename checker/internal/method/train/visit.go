package train

import (
	"cmp"
	"math"
	"slices"

	"nclint/checker/internal/piecewise"
)

// A visit is a frame at one hop, with what may be ahead of it there.
type visit struct {
	hop     int32
	service *service
	// joins and leaves are the latest that the frame joins its queue, and that its last bit has left.
	joins, leaves float64
	// ahead is the most work before the frame that can have joined within some time before joins.
	ahead piecewise.Line
	// cells cover the busy periods up to the age of horizon.
	cells   []cell
	horizon float64
	// trail says what has held the frame up so far.
	trail *leg
}

// A cell stands for the busy periods that begin at some ages, counted back from a
// visit's joins. None lets a frame leave later than one that has all its work at one age.
type cell struct {
	work, age float64
	// They are at least as old as from, and younger than until.
	from, until float64
}

// stepAt is by how much work is told apart near some amount.
func (z sizes) stepAt(work, parts float64) float64 { return max(work, 2*z.most) / parts }

// partsUpTo adapts the parts to some frames, and to work up to an amount that would make too many steps.
func (z sizes) partsUpTo(work, parts float64) float64 {
	const usualDoublings = 6
	// Frames of one size give few amounts at best, and a step loses whole ones.
	const forOneSize = 3
	if z.grain == z.most {
		parts *= forOneSize
	}
	return parts / max(math.Log2(work/z.most)/usualDoublings, 1)
}

// listCells covers the ages up to a horizon. Work that comes later than a cell's
// age counts as if it had begun that much sooner, and were sent at a speed.
func listCells(ahead piecewise.Line, horizon float64, z sizes, speed, parts float64) []cell {
	parts = z.partsUpTo(max(ahead.At(horizon), z.most), parts)
	cells := []cell{{work: z.whole(ahead[0].Value)}}
	add := func(next cell) {
		n := len(cells)
		last := &cells[n-1]
		switch {
		case next.work <= last.work:
		case n > 1 && next.work-cells[n-2].work <= z.stepAt(cells[n-2].work, parts):
			last.age = min(last.age+(next.work-last.work)/speed, next.age)
			last.work = next.work
		default:
			last.until = next.from
			cells = append(cells, next)
		}
	}
	for k, p := range ahead {
		if p.Time > horizon {
			break
		}
		add(cell{work: z.whole(p.Value), age: p.Time, from: p.Time})
		top := z.whole(p.At(min(ahead.End(k), horizon)))
		for p.Slope > 0 && cells[len(cells)-1].work < top {
			below := cells[len(cells)-1].work
			least := min(max(below+z.grain, z.least), top)
			work := min(max(z.whole(below+z.stepAt(below, parts)), least), top)
			from := max(p.Reaches(least), p.Time)
			add(cell{work: work, age: min(from+(work-least)/speed, max(p.Reaches(work), from)), from: from})
		}
	}
	cells[len(cells)-1].until = math.Inf(1)
	return cells
}

// A place is where a frame stands in the train of a visit. The zero value is that of the visit's own.
type place struct {
	// behind is the least work from the frame on, and more how much more there may be.
	behind, more float64
	// age is the least time by which it joined before the visit's frame.
	age float64
}

// A scan finds how late frames of one size start, at places ever farther ahead in a visit's train.
type scan struct {
	*walk
	visit *visit
	size  float64
	// speed is at least how quickly more work behind a frame makes it sooner. It may be +Inf.
	speed float64
	// ceilings has, for each cell, the start that was last found, as if no work were behind.
	ceilings []float64
	// worst is the cell of the last result.
	worst int
}

func (w *walk) newScan(v *visit, size float64) scan {
	speed := v.service.speed
	if w.phased && v.service.shaper != nil {
		speed = math.Inf(1)
	}
	return scan{walk: w, visit: v, size: size, speed: speed, ceilings: slices.Repeat([]float64{math.Inf(1)}, len(v.cells))}
}

// latestStart is that of a frame at some place. With more work behind it, the
// frame is sooner by the time that this takes at the scan's speed.
func (s *scan) latestStart(at place) float64 {
	v := s.visit
	// No frame outlasts its busy period, whatever is behind it.
	longest := v.service.busy - s.size/v.service.rate + at.more/s.speed
	first, _ := slices.BinarySearchFunc(v.cells, at.age, func(c cell, age float64) int { return cmp.Compare(c.until, age) })
	latest := v.joins - v.horizon + longest
	if shaper := v.service.shaper; shaper != nil {
		latest = min(latest, v.joins+shaper.startOfOld(v.ahead, at.behind, max(v.horizon, at.age)))
	}
	// The last worst cell is likely to spare the work of most others.
	if s.worst > first {
		latest = s.try(s.worst, at, longest, latest)
	}
	for k := first; k < len(v.cells) && finite(latest) && v.joins-v.cells[k].from+longest > latest; k++ {
		latest = s.try(k, at, longest, latest)
	}
	return latest
}

// try raises the latest start so far to that in cell k.
func (s *scan) try(k int, at place, longest, latest float64) float64 {
	v := s.visit
	c := &v.cells[k]
	late := v.joins - max(c.from, at.age)
	sooner := at.behind / s.speed
	start := min(s.ceilings[k]-sooner, late+longest)
	if c.work < at.behind*(1-sameSize) {
		return latest
	}
	if start <= latest+rounding {
		return max(start, latest)
	}
	s.work += tryCost
	from := v.joins - max(c.age, at.age)
	r := request{max(c.work-at.behind, 0), s.size}
	found := from + v.service.wait(r)
	if s.phased && found > latest {
		found = min(found, v.service.startBy(from, late, r))
	}
	s.ceilings[k] = min(s.ceilings[k], found+sooner)
	if start = min(start, found); start <= latest {
		return latest
	}
	s.worst = k
	return start
}
