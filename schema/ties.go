package schema

import (
	"slices"
	"strconv"
	"strings"

	"nclint/internal/wording"
	"nclint/schema/internal/build"
	"nclint/schema/internal/editor"
	"nclint/schema/internal/resolved"
)

// addTies keeps what Ties needs, and gives the first Problem of a tie one Fix for them all.
func (e *InvalidError) addTies(ties []resolved.Tie) {
	e.ties = ties
	tied, changes := e.Ties()
	k := slices.IndexFunc(e.Problems, func(problem Problem) bool { return strings.HasPrefix(problem.Message, build.RoutesTie) })
	if tied == nil || k < 0 {
		return
	}
	edits, err := tied.Edits(changes)
	if err == nil {
		e.Problems[k].Fix = &Fix{Message: "settle the ties of " + wording.Count(len(changes), "flow") + " with prefer", Edits: edits}
	}
}

// Ties gives a Change of prefer for each flow that has several shortest routes,
// or nothing if no Problem is such a tie. The Editor is for Edits and Read: until
// the ties are settled, there is no network to try changes on.
func (e *InvalidError) Ties() (*Editor, []Change) {
	if len(e.ties) == 0 {
		return nil, nil
	}
	tied := e.editor()
	if tied == nil {
		return nil, nil
	}
	changes := exportAll(e.ties, settlement)
	if _, err := tied.Edits(changes); err != nil {
		tied.shareWhereNeeded(changes)
	}
	return tied, changes
}

// editor is nil if the spec's text cannot be edited.
func (e *InvalidError) editor() *Editor {
	if e.origin == nil {
		return nil
	}
	from, err := e.origin.withSpec()
	if err != nil {
		return nil
	}
	return &Editor{origin: from, editor: editor.New(from.spec)}
}

func settlement(tie resolved.Tie) Change {
	value := "[" + strings.Join(exportAll(tie.Prefer, strconv.Quote), ", ") + "]"
	return Change{Path: []string{"flows", tie.Flow, "prefer"}, Value: value, Alone: true}
}

// shareWhereNeeded lets a change that cannot be written for its flow alone, as
// under an anchor, hold for all that share the flow's text.
func (e *Editor) shareWhereNeeded(changes []Change) {
	for k := range changes {
		_, err := e.Edits(changes[k : k+1])
		changes[k].Alone = err == nil
	}
}
