package play

import "slices"

// A Plan has a track for each choice that the spec leaves open.
type Plan []Track

// A Choice indexes a Plan.
type Choice int32

// A Range is the values that a choice may have, and the one in a plain plan.
type Range struct{ Least, Most, Plain int64 }

// A Track gives a value to each frame: first those in Head, and then Rest. A
// choice that is made once uses Rest. Plans share heads, so none is ever changed.
type Track struct {
	Head []int64
	Rest int64
}

// At gives the value of a frame.
func (t *Track) At(frame int32) int64 {
	if int(frame) < len(t.Head) {
		return t.Head[frame]
	}
	return t.Rest
}

// Equal says that two tracks are written alike.
func (t Track) Equal(other Track) bool {
	return t.Rest == other.Rest && slices.Equal(t.Head, other.Head)
}

// newHead gives a head of at least n values that changes none.
func (t *Track) newHead(n int32) []int64 {
	head := make([]int64, max(int(n), len(t.Head)))
	for k := range head {
		head[k] = t.At(int32(k))
	}
	return head
}

// SetAll gives all frames one value.
func (t *Track) SetAll(value int64) { *t = Track{Rest: value} }

// Set gives one frame a value.
func (t *Track) Set(frame int32, value int64) {
	t.Head = t.newHead(frame + 1)
	t.Head[frame] = value
}

// SetFrom gives a value to a frame and to all later ones.
func (t *Track) SetFrom(frame int32, value int64) { *t = Track{t.newHead(frame)[:frame], value} }

// SetUpTo gives a value to a frame and to all earlier ones.
func (t *Track) SetUpTo(frame int32, value int64) {
	t.Head = t.newHead(frame + 1)
	for k := range frame + 1 {
		t.Head[k] = value
	}
}

// Clone gives a plan whose tracks can be set without changing this one.
func (p Plan) Clone() Plan { return slices.Clone(p) }

// PlainPlan has each source send one burst of full frames at time 0, and each
// node take its whole latency. Clocks agree, and there is no background.
func (s *Simulator) PlainPlan() Plan {
	p := make(Plan, len(s.Ranges))
	for c, r := range s.Ranges {
		p[c].Rest = r.Plain
	}
	return p
}

// offer adds a choice to all plans.
func (b *builder) offer(r Range) Choice {
	b.Ranges = append(b.Ranges, r)
	return Choice(len(b.Ranges) - 1)
}
