package sim

import "slices"

// A plan has a track for each choice that the spec leaves open.
type plan []track

// A choice indexes a plan.
type choice int32

// An option is the range of a choice, and what a plain plan takes.
type option struct{ least, most, plain int64 }

// A track gives a value to each frame: first those in head, and then rest. A
// choice that is made once uses rest. Plans share heads, so none is ever changed.
type track struct {
	head []int64
	rest int64
}

func (t *track) at(k int32) int64 {
	if int(k) < len(t.head) {
		return t.head[k]
	}
	return t.rest
}

func (t track) equal(other track) bool {
	return t.rest == other.rest && slices.Equal(t.head, other.head)
}

// spelled gives a new head of at least n values.
func (t *track) spelled(n int32) []int64 {
	head := make([]int64, max(int(n), len(t.head)))
	for k := range head {
		head[k] = t.at(int32(k))
	}
	return head
}

func (t *track) setAll(value int64) { *t = track{rest: value} }

func (t *track) set(k int32, value int64) {
	t.head = t.spelled(k + 1)
	t.head[k] = value
}

func (t *track) setFrom(k int32, value int64) { *t = track{t.spelled(k)[:k], value} }

func (t *track) setUpTo(k int32, value int64) {
	t.head = t.spelled(k + 1)
	for i := range k + 1 {
		t.head[i] = value
	}
}

func (p plan) clone() plan { return slices.Clone(p) }

func (s *Simulator) offer(least, most, plain int64) choice {
	s.options = append(s.options, option{least, most, plain})
	return choice(len(s.options) - 1)
}

// plainPlan has each source send one burst of full frames at time 0, and each
// node take its whole latency. Clocks agree, and there is no background.
func (s *Simulator) plainPlan() plan {
	p := make(plan, len(s.options))
	for c, o := range s.options {
		p[c].rest = o.plain
	}
	return p
}
