package foreign

import (
	"strings"

	"nclint/schema/internal/document"
)

const cutsThrough = "CUT_THROUGH"

// SwitchingTechniques are the values of WOPANet's switching-technique that are modelled.
var SwitchingTechniques = []string{"STORE_AND_FORWARD", cutsThrough}

// leastHeader is the preamble and the destination address. No switch can forward
// a frame with less, so it is the safe reading of a file that does not say.
const leastHeader = "14B"

// CutThrough gives the field cut_through for a switching-technique. Either may be nil.
func CutThrough(technique *document.Node) *document.Node {
	if technique == nil || !strings.EqualFold(strings.TrimSpace(technique.Text), cutsThrough) {
		return nil
	}
	return Word(technique.Span, leastHeader)
}
