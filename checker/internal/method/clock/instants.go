package clock

import (
	"cmp"
	"slices"

	"nclint/checker/internal/gate"
)

// instants are the distinct times of one kind in a class, within one hyperperiod.
type instants struct {
	series
	// batches[start[i]:start[i+1]] has the parcels at times[i].
	batches []batch
	start   []int
}

// A batch is some parcels in a row of one member. A closed gate gives many slices one time.
type batch struct{ member, parcels int }

func (c *class) instants(kind func(*passage) series) instants {
	type mark struct {
		time gate.Time
		batch
	}
	parcels := 0
	for _, p := range c.members {
		parcels += len(kind(p).times)
	}
	marks := make([]mark, 0, parcels)
	period := c.hyperperiod
	for m, p := range c.members {
		times := kind(p).times
		for k, t := range times {
			if k > 0 && t == times[k-1] {
				marks[len(marks)-1].parcels++
				continue
			}
			_, rest := t.Split(period)
			marks = append(marks, mark{rest, batch{m, 1}})
		}
	}
	slices.SortFunc(marks, func(a, b mark) int { return cmp.Compare(a.time, b.time) })
	all := instants{series: series{period: period}, batches: make([]batch, len(marks))}
	for k, mark := range marks {
		all.batches[k] = mark.batch
		if k == 0 || mark.time != marks[k-1].time {
			all.times = append(all.times, mark.time)
			all.start = append(all.start, k)
		}
	}
	all.start = append(all.start, len(marks))
	return all
}

// parcelsAt gives those at an instant, which is numbered from 0 on and without end.
func (in instants) parcelsAt(i int) []batch {
	i %= len(in.times)
	return in.batches[in.start[i]:in.start[i+1]]
}

// countAt is the number of parcelsAt.
func (in instants) countAt(i int) (parcels int) {
	for _, b := range in.parcelsAt(i) {
		parcels += b.parcels
	}
	return parcels
}

// waiting counts, for each member, the parcels whose early has passed and whose late has not.
type waiting struct {
	counts, present []int
}

// newWaiting is the state just before time 0.
func (c *class) newWaiting() *waiting {
	w := &waiting{counts: make([]int, len(c.members))}
	for m, p := range c.members {
		w.counts[m] = p.early.from(0) - p.late.from(0)
		if w.counts[m] > 0 {
			w.present = append(w.present, m)
		}
	}
	return w
}

func (w *waiting) join(batches []batch) {
	for _, b := range batches {
		if w.counts[b.member] == 0 {
			w.present = append(w.present, b.member)
		}
		w.counts[b.member] += b.parcels
	}
}

func (w *waiting) leave(batches []batch) {
	for _, b := range batches {
		w.counts[b.member] -= b.parcels
	}
	w.present = slices.DeleteFunc(w.present, func(m int) bool { return w.counts[m] == 0 })
}

func (w *waiting) fill(l *load) {
	l.clear()
	for _, m := range w.present {
		l.add(m, w.counts[m])
	}
}
