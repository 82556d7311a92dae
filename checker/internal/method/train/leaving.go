package train

import "nclint/checker/internal/piecewise"

// A leaving works out how late the frames of a train leave, from the last to the first.
type leaving struct {
	scan
	// onward is the part of the visit's ahead that counts, and sizes are its frames'.
	onward piecewise.Line
	sizes  sizes
	// left is the result so far.
	left piecewise.Line
}

// plenty stands for any amount of work.
const plenty = 1e30

// left bounds the work before a visit's frame that leaves within some time before
// that does. It counts only some of the work, of which onward bounds what has
// joined. It says little of frames that are older than some age.
func (w *walk) left(v *visit, onward piecewise.Line, z sizes, upTo float64) piecewise.Line {
	longest := z.most
	if v.service.hasCompany() {
		longest = max(longest, w.flow.Packet)
	}
	l := leaving{scan: w.newScan(v, longest), onward: onward.Least(v.ahead), sizes: z, left: piecewise.Line{{}}}
	cells := listCells(l.onward, min(upTo, v.horizon), z, v.service.speed, w.parts)
	parts := z.partsUpTo(max(cells[len(cells)-1].work, z.most), w.parts)
	below := 0.0
	for _, c := range cells {
		for below < c.work {
			least := max(below+z.grain, z.least)
			most := min(max(z.whole(below+z.stepAt(below, parts)), least), c.work)
			l.add(least, most)
			below = most
		}
	}
	least := max(below+z.grain, z.least)
	l.add(least, plenty)
	return l.left.Least(l.paidFor(least))
}

// paidFor is a bound that goes on for ever, for a shaper. Frames with more than some work behind
// them are sooner by the time that this takes at its reserved rate. For others it is nil.
func (l *leaving) paidFor(least float64) piecewise.Line {
	v := l.visit
	shaper := v.service.shaper
	age := l.onward.Passes(least * (1 - sameSize))
	if shaper == nil || !finite(age) {
		return nil
	}
	ends := v.joins + shaper.startOfOld(v.ahead, least, age) + l.size/v.service.rate
	if !finite(ends) {
		return nil
	}
	if sooner := v.leaves - ends; sooner > 0 {
		return piecewise.Line{{Value: least}, {Time: sooner, Value: least, Slope: shaper.reserved}}
	}
	return piecewise.Straight(least+(ends-v.leaves)*shaper.reserved, shaper.reserved)
}

// add goes on with the frames that have from least to most work behind them, themselves included.
func (l *leaving) add(least, most float64) {
	v := l.visit
	service := v.service
	at := place{behind: least, age: l.onward.Passes(least * (1 - sameSize))}
	if l.sizes.grain == 0 && least > l.sizes.least {
		// Just that much has been dealt with.
		at.age = l.onward.Passes(least)
	}
	if !finite(at.age) {
		return
	}
	// Up to a whole frame, more work may only mean a longer one.
	atOnce := min(max(least, l.sizes.most), most)
	if most == plenty || !finite(l.speed) {
		atOnce = most
	}
	at.more = most - atOnce
	// A longer frame ends no later than a short one behind the rest of it, which also lets
	// rise keep to its earlier times. A shaper that catches up has no such rest.
	size := min(least, l.sizes.most)
	if l.phased && service.shaper != nil {
		size = l.sizes.most
	}
	if service.hasCompany() {
		// It may be the visit's own frame, with higher ones behind it that get before it later.
		size = max(size, l.flow.Packet)
	}
	start := l.latestStart(at)
	l.rise(max(v.leaves-start-size/service.rate, 0), atOnce, most)
}

// rise has left jump to one amount at a time, and go on to another at the scan's speed.
func (l *leaving) rise(time, from, to float64) {
	last := len(l.left) - 1
	if last > 0 && l.left[last].Time > time && l.left[last-1].Slope > 0 {
		last-- // The slope before has not reached its end.
	}
	time = max(time, l.left[last].Time)
	if l.left[last].Time == time {
		last--
	}
	l.left = l.left[:last+1]
	if from < to {
		l.left = append(l.left, piecewise.Piece{Time: time, Value: from, Slope: l.speed})
		time += (to - from) / l.speed
	}
	l.left = append(l.left, piecewise.Piece{Time: time, Value: to})
}
