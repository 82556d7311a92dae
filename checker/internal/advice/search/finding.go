package search

import (
	"cmp"
	"slices"

	"nclint/checker/internal/advice/blame"
	"nclint/checker/internal/advice/remedy"
)

// A success is a trial that cleared its finding.
type success struct {
	Fix
	kind    remedy.Kind
	rank    int
	harmful bool
	// cleared are all the findings that are known to be gone.
	cleared []*finding
}

// compare puts harmless before harmful, cheap before dear, and small before large.
func (s *success) compare(other *success) int {
	return cmp.Or(trueFirst(!s.harmful, !other.harmful), s.rank-other.rank, len(s.Edits)-len(other.Edits))
}

// supersedes says that an option would only say the same as a good fix again.
// A gate or a shaper can be mended in ways that differ, and so can traffic be cut.
func (s *success) supersedes(option remedy.Option) bool {
	return !s.harmful && option.Kind == s.kind && s.kind != remedy.Shaper && s.kind != remedy.Traffic
}

func trueFirst(a, b bool) int {
	switch {
	case a == b:
		return 0
	case a:
		return -1
	default:
		return 1
	}
}

// A finding is a goal that is not met, and the state of the search for its fixes.
type finding struct {
	diagnosis *blame.Diagnosis
	test      goalTest
	planned   bool
	// options are yet to be tried. bisection goes through the first, and mildest is its best step so far.
	options   []remedy.Option
	bisection bisection
	mildest   *success
	// found has the mildest step of each option that is done with.
	found []*success
}

// start goes on with the first of some options.
func (m *finding) start(options []remedy.Option) {
	m.planned = true
	m.options = options
	m.mildest = nil
	if len(options) > 0 {
		m.bisection = newBisection(options[0].Steps, options[0].FirstStep())
	}
}

func (m *finding) next() candidate { return candidate{&m.options[0], m.bisection.next} }

// record takes the outcome of the next trial, which is nil if that failed, and moves on.
func (m *finding) record(outcome *success) {
	if outcome != nil {
		m.mildest = outcome
	}
	m.bisection.record(outcome != nil)
	if !m.bisection.done() {
		return
	}
	rest := m.options[1:]
	if m.mildest != nil {
		m.keep(m.mildest)
		rest = slices.DeleteFunc(rest, m.mildest.supersedes)
	}
	m.start(rest)
}

func (m *finding) keep(s *success) {
	if !slices.ContainsFunc(m.found, func(other *success) bool { return slices.Equal(other.Edits, s.Edits) }) {
		m.found = append(m.found, s)
	}
}

func (m *finding) hasFix() bool { return len(m.found) > 0 || m.mildest != nil }

// room is the number of fixes to offer, besides a higher limit.
func (m *finding) room() int {
	if m.diagnosis.Goal.Budget != nil {
		return mostFixes - 1
	}
	return mostFixes
}

func (m *finding) done() bool {
	harmless := 0
	for _, s := range m.found {
		if !s.harmful {
			harmless++
		}
	}
	return m.planned && len(m.options) == 0 || harmless >= m.room()
}

// best ends the search, and gives as many of its successes as there is room for.
func (m *finding) best() []*success {
	if m.mildest != nil {
		m.keep(m.mildest)
	}
	slices.SortStableFunc(m.found, (*success).compare)
	return m.found[:min(len(m.found), m.room())]
}
