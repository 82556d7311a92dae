package clock

import (
	"cmp"
	"slices"

	"nclint/checker/internal/gate"
)

// instants are the distinct times of one kind in a class, within one hyperperiod.
type instants struct {
	series
	// members[start[i]:start[i+1]] has the member of each parcel at times[i].
	members, start []int
}

func (c *class) instants(kind func(*passage) series) instants {
	type mark struct {
		time   gate.Time
		member int
	}
	var marks []mark
	period := c.hyperperiod
	for m, p := range c.members {
		for _, t := range kind(p).times {
			_, rest := t.Split(period)
			marks = append(marks, mark{rest, m})
		}
	}
	slices.SortFunc(marks, func(a, b mark) int { return cmp.Compare(a.time, b.time) })
	all := instants{series: series{period: period}, members: make([]int, len(marks))}
	for k, mark := range marks {
		all.members[k] = mark.member
		if k == 0 || mark.time != marks[k-1].time {
			all.times = append(all.times, mark.time)
			all.start = append(all.start, k)
		}
	}
	all.start = append(all.start, len(marks))
	return all
}

// parcelsAt gives a member for each parcel at an instant, which is numbered from 0 on and without end.
func (in instants) parcelsAt(i int) []int {
	i %= len(in.times)
	return in.members[in.start[i]:in.start[i+1]]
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

func (w *waiting) join(members []int) {
	for _, m := range members {
		w.counts[m]++
		if w.counts[m] == 1 {
			w.present = append(w.present, m)
		}
	}
}

func (w *waiting) leave(members []int) {
	for _, m := range members {
		w.counts[m]--
	}
	w.present = slices.DeleteFunc(w.present, func(m int) bool { return w.counts[m] == 0 })
}

func (w *waiting) fill(l *load) {
	l.clear()
	for _, m := range w.present {
		l.add(m, w.counts[m])
	}
}
