package report

import (
	"cmp"
	"math"
	"slices"
	"strconv"

	"nclint/checker"
)

// axisLength is the number of places on an axis.
const axisLength = 1000

// An extent is the first and the last place of something on an axis.
type extent [2]int

type tick struct {
	At   int    `json:"at"`
	Text string `json:"text"`
}

// An axis gives the times of a timeline their places. It has one scale, except
// for long waits, which it squeezes so that short hops can still be seen.
type axis struct {
	pieces []piece
	// scale is in places for each second.
	scale float64
}

// A piece is a stretch of time that starts at a place, and has a width in places.
type piece struct {
	checker.Interval
	at, width float64
	squeezed  bool
}

func (p piece) seconds() float64 { return p.To - p.From }

func newAxis(way *checker.Timeline) axis { return axisOver(eventsOf(way), quickestStay(way)) }

// axisOver spans some times, which ascend. It squeezes gaps between them until a stay can be seen.
func axisOver(events []float64, stay float64) axis {
	const margin = 0.04
	var pieces []piece
	for k, to := range events[1:] {
		pieces = append(pieces, piece{Interval: checker.Interval{From: events[k], To: to}})
	}
	toScale, waits := squeeze(pieces, stay)
	pad := cmp.Or(margin*toScale, 1e-9)
	first, last := events[0], events[len(events)-1]
	pieces = slices.Concat([]piece{{Interval: checker.Interval{From: first - pad, To: first}}}, pieces, []piece{{Interval: checker.Interval{From: last, To: last + 2*pad}}})

	// The waits share at most a third of the axis.
	waitWidth := axisLength / max(8, 3*float64(waits))
	a, at := axis{scale: (axisLength - waitWidth*float64(waits)) / (toScale + 3*pad)}, 0.0
	for _, p := range pieces {
		if p.at, p.width = at, p.seconds()*a.scale; p.squeezed {
			p.width = waitWidth
		}
		at += p.width
		if n := len(a.pieces) - 1; n >= 0 && !p.squeezed && !a.pieces[n].squeezed {
			a.pieces[n].To, a.pieces[n].width = p.To, a.pieces[n].width+p.width
		} else {
			a.pieces = append(a.pieces, p)
		}
	}
	return a
}

// eventsOf lists, ascending, the frame's finite times and the edges of the windows that decide them.
func eventsOf(way *checker.Timeline) []float64 {
	events := []float64{way.Release.From, way.Release.To}
	for _, s := range way.Stops {
		events = append(events, s.Joins.From, s.Joins.To, s.Leaves.From, s.Leaves.To)
		if s.Missed != nil {
			events = append(events, s.Missed.From, s.Missed.To)
		}
		next := slices.IndexFunc(s.Open, func(w checker.Interval) bool { return w.To > s.Joins.From })
		if math.IsInf(s.Leaves.From, 1) && next >= 0 {
			events = append(events, max(s.Open[next].From, s.Joins.From), s.Open[next].To)
		}
		for _, w := range s.Open {
			leavesIn := func(t float64) bool { return w.From < t && t <= w.To }
			if w.From > s.Joins.From && (leavesIn(s.Leaves.From) || leavesIn(s.Leaves.To)) {
				events = append(events, w.From)
			}
		}
	}
	slices.Sort(events)
	return slices.DeleteFunc(slices.Compact(events), func(t float64) bool { return math.IsInf(t, 1) })
}

// quickestStay is the shortest of the frame's stays at a port, each counted from when its gate opens.
func quickestStay(way *checker.Timeline) float64 {
	quickest := math.Inf(1)
	for _, s := range way.Stops {
		stay := checker.Interval{From: s.Joins.To, To: s.Leaves.To}
		if math.IsInf(stay.To, 1) {
			stay = checker.Interval{From: s.Joins.From, To: s.Leaves.From}
		}
		for _, w := range s.Open {
			if w.From < stay.To {
				stay.From = max(stay.From, w.From)
			}
		}
		if stay.To > stay.From {
			quickest = min(quickest, stay.To-stay.From)
		}
	}
	return quickest
}

// squeeze marks the longest pieces, until a stay can be seen among the rest. It
// gives the seconds that are left to scale, and the number of pieces marked.
func squeeze(pieces []piece, stay float64) (toScale float64, waits int) {
	const staysInView, staysInWait = 30, 8
	longestFirst := make([]*piece, len(pieces))
	for k := range pieces {
		longestFirst[k], toScale = &pieces[k], toScale+pieces[k].seconds()
	}
	slices.SortStableFunc(longestFirst, func(p, q *piece) int { return cmp.Compare(q.seconds(), p.seconds()) })
	for _, p := range longestFirst {
		if toScale <= staysInView*stay || p.seconds() <= staysInWait*stay {
			break
		}
		p.squeezed, toScale, waits = true, toScale-p.seconds(), waits+1
	}
	// A piece that is short beside what is left would be stretched, not squeezed.
	for ; waits > 0 && longestFirst[waits-1].seconds() < toScale/3; waits-- {
		p := longestFirst[waits-1]
		p.squeezed, toScale = false, toScale+p.seconds()
	}
	return toScale, waits
}

// place puts a time that is off the axis at its nearer end.
func (a axis) place(t float64) int {
	for _, p := range a.pieces {
		if t <= p.To {
			return int(math.Round(p.at + p.width*max(t-p.From, 0)/p.seconds()))
		}
	}
	return axisLength
}

func (a axis) extent(i checker.Interval) extent { return extent{a.place(i.From), a.place(i.To)} }

// extents leaves out what is off the axis, and is nil only for nil.
func (a axis) extents(intervals []checker.Interval) []extent {
	if intervals == nil {
		return nil
	}
	shown := []extent{}
	for _, i := range intervals {
		if e := a.extent(i); e[1] > 0 && e[0] < axisLength {
			shown = append(shown, e)
		}
	}
	return shown
}

func (a axis) squeezed() (waits []extent) {
	for _, p := range a.pieces {
		if p.squeezed {
			waits = append(waits, a.extent(p.Interval))
		}
	}
	return waits
}

// ticks are round times in the pieces that are to scale, with room for their texts on a phone.
func (a axis) ticks() []tick {
	const leastApart, placesPerLetter = 110, 21
	step := math.Pow(10, math.Floor(math.Log10(leastApart/a.scale)))
	for _, multiple := range []float64{1, 2, 5, 10} {
		if multiple*step*a.scale >= leastApart {
			step *= multiple
			break
		}
	}
	var ticks []tick
	free := math.MinInt
	add := func(t float64) {
		next := tick{a.place(t), tickText(t, step)}
		// A text at an end of the axis is moved in, in proportion to its place.
		width := placesPerLetter * (len(next.Text) + 1)
		if left := next.At - width*next.At/axisLength; left >= free {
			ticks, free = append(ticks, next), left+width
		}
	}
	for _, p := range a.pieces {
		if p.squeezed {
			continue
		}
		first := math.Ceil(p.From / step)
		if first*step > p.To {
			add(p.From)
		}
		for k := 0.0; k < axisLength/leastApart+1 && (first+k)*step <= p.To; k++ {
			add((first + k) * step)
		}
	}
	return ticks
}

// tickText has the same unit all along an axis.
func tickText(seconds, step float64) string {
	unit, size := "us", 1e6
	if step >= 1e-4 {
		unit, size = "ms", 1e9
	}
	picoseconds := math.Round(seconds * 1e12)
	if picoseconds == 0 {
		return "0"
	}
	return strconv.FormatFloat(picoseconds/size, 'f', -1, 64) + unit
}
