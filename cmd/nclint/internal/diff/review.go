package diff

import (
	"cmp"
	"slices"

	"nclint/internal/wording"
)

// A Review is what became of many specs since a revision.
type Review struct {
	base, commit string
	// specs leave out the unchanged ones, and those that need attention come first.
	specs     []*Spec
	unchanged int
	config    []configChange
}

// A Status says what became of a spec.
type Status string

// The statuses of a spec. One that is Excluded or Included is on both sides,
// but the config makes it a spec on only one.
const (
	Invalid   Status = "invalid"
	Excluded  Status = "excluded"
	Removed   Status = "removed"
	Changed   Status = "changed"
	Renamed   Status = "renamed"
	Added     Status = "added"
	Included  Status = "included"
	Unchanged Status = "unchanged"
)

// specStatuses are in the order of listing.
var specStatuses = []string{"invalid", "excluded", "removed", "changed", "renamed", "added", "included", "unchanged"}

// A Spec is one spec of a Review.
type Spec struct {
	File string
	// OldFile is REV:path, or empty if the revision has no such spec.
	OldFile string
	Status  Status
	// Problem and OldProblem are the first mistake of a side that is invalid.
	Problem, OldProblem string
	// Diff is nil if nothing was analysed.
	Diff     *Diff
	Settings []SettingChange
}

func (s *Spec) status() string { return string(s.Status) }

// NewReview takes the user's name for a revision, and its hash.
func NewReview(base, commit string, specs []*Spec) *Review {
	specs = slices.SortedFunc(slices.Values(specs), func(a, b *Spec) int { return cmp.Compare(a.File, b.File) })
	r := &Review{base: base, commit: commit, config: groupSettings(specs)}
	for _, spec := range specs {
		if spec.Status == Unchanged || spec.Status == Changed && spec.OldProblem == "" && spec.Diff.empty() {
			r.unchanged++
		} else {
			r.specs = append(r.specs, spec)
		}
	}
	slices.SortStableFunc(r.specs, func(a, b *Spec) int { return a.rank() - b.rank() })
	return r
}

func (s *Spec) rank() int {
	if s.fails() {
		return -2
	}
	if s.Diff != nil && s.Diff.alarming() {
		return -1
	}
	return slices.Index(specStatuses, s.status())
}

func (s *Spec) fails() bool { return s.Status == Invalid || s.Diff != nil && s.Diff.Fails() }

// Fails says whether a spec is invalid now, or its Diff fails.
func (r *Review) Fails() bool { return slices.ContainsFunc(r.specs, (*Spec).fails) }

// notes are sentences on a spec, apart from its Diff.
func (s *Spec) notes(quote func(string) string) []string {
	var notes []string
	switch s.Status {
	case Invalid:
		notes = append(notes, "Invalid: "+quote(s.Problem))
	case Excluded:
		notes = append(notes, "No longer checked: the config now leaves it out.")
	case Removed:
		notes = append(notes, "Removed, with all its budgets.")
	case Renamed:
		notes = append(notes, "Renamed from "+quote(s.OldFile)+".")
	case Added:
		notes = append(notes, "Added.")
	case Included:
		notes = append(notes, "Now checked: the config used to leave it out.")
	}
	if s.OldProblem != "" {
		notes = append(notes, "Not compared, as it was invalid: "+quote(s.OldProblem))
	}
	return notes
}

// summary is a sentence on the config if it changed, one on the specs, and one on any failure.
func (r *Review) summary(quote func(string) string) []string {
	var lines []string
	if len(r.config) > 0 {
		lines = append(lines, tally("Settings", settingStatuses, countStatuses(r.config)))
	}
	counts := countStatuses(r.specs)
	counts[string(Unchanged)] = r.unchanged
	lines = append(lines, tally("Specs since "+quote(r.base), specStatuses, counts))
	var failed []string
	for _, spec := range r.specs {
		if spec.fails() {
			failed = append(failed, quote(spec.File))
		}
	}
	if len(failed) > 0 {
		lines = append(lines, "Failed: "+wording.List(failed, 3)+".")
	}
	return lines
}
