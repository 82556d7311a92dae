// Package baseline lets known findings pass until they get worse, or their
// limits get tighter.
package baseline

import (
	"errors"
	"fmt"
	"io/fs"
	"maps"
	"math"
	"os"
	"path/filepath"
	"slices"
	"sync"

	"nclint/checker"
	"nclint/cmd/nclint/internal/lint"
	"nclint/schema"
)

// noise is the relative rise that another machine's rounding can account for.
const noise = 1e-7

// A Baseline is a file of known findings, during one run. It is safe for concurrent use.
type Baseline struct {
	folder    string
	recording bool

	mutex sync.Mutex
	// unclaimed holds the known findings that no finding has matched yet, by key and mildest first.
	unclaimed map[identity][]entry
	claimed   []entry
}

// Open reads a baseline. One that is recording accepts every finding, and need not exist yet.
func Open(path string, recording bool) (*Baseline, error) {
	folder, err := filepath.Abs(filepath.Dir(path))
	if err != nil {
		return nil, err
	}
	b := &Baseline{folder: folder, recording: recording, unclaimed: map[identity][]entry{}}
	info, err := os.Stat(path)
	switch missing := errors.Is(err, fs.ErrNotExist); {
	case recording && (missing || err == nil && info.Size() == 0):
		return b, nil
	case missing:
		return nil, fmt.Errorf("there is no baseline %s; add --write-baseline to create it", path)
	case err == nil && !info.Mode().IsRegular():
		return nil, fmt.Errorf("the baseline %s is not a regular file", path)
	}
	data, err := os.ReadFile(path)
	if err != nil {
		return nil, fmt.Errorf("cannot read the baseline: %w", err)
	}
	entries, err := decode(path, data)
	if err != nil {
		return nil, err
	}
	slices.SortFunc(entries, compareEntries)
	for _, e := range entries {
		key := e.key()
		b.unclaimed[key] = append(b.unclaimed[key], e)
	}
	return b, nil
}

func (b *Baseline) relative(file string) string {
	if absolute, err := filepath.Abs(file); err == nil {
		if relative, err := filepath.Rel(b.folder, absolute); err == nil {
			file = relative
		}
	}
	return filepath.ToSlash(file)
}

// Accepts says whether a finding is known, no worse, and held to no tighter
// limits. rules are those of its spec. Each known finding accepts only one.
func (b *Baseline) Accepts(file string, rules []checker.Rule, finding checker.Finding) bool {
	found := entry{identity: identity{b.relative(file), finding.Rule, finding.Subject}, Measure: finding.Measure, Limits: limitsOf(&finding, rules)}
	if math.IsInf(finding.Measure, 1) {
		found.Measure, found.Unbounded = 0, true
	}
	b.mutex.Lock()
	defer b.mutex.Unlock()
	if !b.recording {
		known := b.unclaimed[found.key()]
		// An entry with tighter limits is left for the finding that needs it.
		k := slices.IndexFunc(known, func(e entry) bool { return e.accepts(found) && maps.Equal(e.Limits, found.Limits) })
		if k < 0 {
			k = slices.IndexFunc(known, func(e entry) bool { return e.accepts(found) })
		}
		if k < 0 {
			return false
		}
		b.unclaimed[found.key()] = slices.Delete(known, k, k+1)
	}
	b.claimed = append(b.claimed, found)
	return true
}

// Annotate counts the accepted findings in a report, and marks those that are
// known but no longer pass.
func (b *Baseline) Annotate(report *lint.Report) {
	report.Baselined = len(b.claimed)
	for _, result := range report.Results {
		file := b.relative(result.File)
		for k := range result.Findings {
			finding := &result.Findings[k]
			known := b.unclaimed[identity{file, finding.Rule, finding.Subject}.key()]
			if len(known) == 0 || b.recording {
				continue
			}
			finding.Message += known[len(known)-1].objection(finding, result.Rules)
		}
	}
}

// objection says why an entry does not accept a finding, as the end of its message.
func (e entry) objection(finding *checker.Finding, rules []checker.Rule) string {
	var budget *schema.Quantity
	if finding.Goal != nil {
		budget = finding.Goal.Budget
	}
	var text string
	if finding.Measure > e.worst()*(1+noise) {
		text = "; it is worse than in the baseline"
		if budget != nil {
			text += ", which accepts " + budget.Format(e.worst())
		}
	}
	switch name, tightened := e.Limits.tightened(limitsOf(finding, rules)); {
	case !tightened:
		return text
	case name == budgetLimit && budget != nil:
		return text + "; its limit is tighter than in the baseline, where it was " + budget.Format(e.Limits[name])
	default:
		return fmt.Sprintf("%s; its limit is tighter than in the baseline, where %s was %g", text, name, e.Limits[name])
	}
}

// Encode gives the file anew: the findings of the specs in report, and what it
// held of other specs that still exist.
func (b *Baseline) Encode(report *lint.Report) ([]byte, error) {
	checked := map[string]bool{}
	for _, result := range report.Results {
		checked[b.relative(result.File)] = result.Tally.Valid > 0
	}
	entries := slices.Clone(b.claimed)
	for known, kept := range b.unclaimed {
		if _, err := os.Stat(filepath.Join(b.folder, filepath.FromSlash(known.File))); !checked[known.File] && !errors.Is(err, fs.ErrNotExist) {
			entries = append(entries, kept...)
		}
	}
	return encode(entries)
}
