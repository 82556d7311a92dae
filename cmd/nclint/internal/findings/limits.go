package findings

import (
	"fmt"

	"nclint/checker"
	"nclint/cmd/nclint/internal/lint"
	"nclint/internal/wording"
)

// GitHub refuses a SARIF file past the first two limits, and drops annotations
// past the third without a word.
const (
	mostResults     = 25000 // in one run
	mostLocations   = 1000  // in one result
	mostAnnotations = 10    // of one level, in one step
)

var worstFirst = []checker.Severity{checker.Error, checker.Warning, checker.Info}

// LeftOut says which findings a format has no room for, for standard error. It
// is empty if the output has them all, in one form or another.
func LeftOut(format string, report *lint.Report) string {
	if format != "sarif" {
		return ""
	}
	var counts []string
	room := mostResults
	for _, severity := range worstFirst {
		count := report.Count(severity)
		if count > room {
			counts = append(counts, wording.Count(count-room, sarifLevels[severity]))
		}
		room = max(room-count, 0)
	}
	if counts == nil {
		return ""
	}
	return fmt.Sprintf("the SARIF report leaves out %s, since GitHub takes at most %d results; --format json lists them all",
		wording.Join(counts, "and"), mostResults)
}
