package editor

import (
	"errors"
	"slices"

	"nclint/schema/internal/document"
	"nclint/schema/internal/edit"
	"nclint/schema/internal/source"
	"nclint/schema/internal/units"
)

var errConfig = errors.New("in a port's config, only a number that is written out can be changed, and to a whole one")

// isInConfig says whether a path leads to what a port's config states.
func (e *Editor) isInConfig(path []string) bool {
	if len(path) <= entryDepth || path[0] != "ports" {
		return false
	}
	port, _ := e.whole.Follow(path[:entryDepth])
	config := port.Get("config")
	if config == nil || config.Config == nil || len(config.Config.Classes) == 0 {
		return false
	}
	last := path[len(path)-1]
	switch path[entryDepth] {
	case "queues":
		return last != "buffer"
	case "gates":
		return last != "guard_band" && (last != "hold_advance" || config.Config.Gates != nil && config.Config.Gates.HoldAdvance != nil)
	default:
		return path[entryDepth] == "priority_map" && config.Config.ClassOf != nil
	}
}

// writeConfigs takes a plan's derived changes. A config has only whole numbers in its own units.
func (e *Editor) writeConfigs(changes []edit.Change) ([]edit.Edit, error) {
	var edits []edit.Edit
	written := map[source.Span]bool{}
	for _, change := range slices.Backward(changes) {
		old, missing := e.whole.Follow(change.Path)
		var count string
		var whole bool
		if len(missing) == 0 && change.Value != nil && old.Slot == document.NumberSlot {
			count, whole = countOf(change.Value.Text, old.Unit)
		}
		switch {
		case !e.isInConfig(change.Path):
			return nil, edit.Refusal(change.Path, edit.ErrElsewhere)
		case !whole:
			return nil, edit.Refusal(change.Path, errConfig)
		case change.Alone && len(e.whole.Sharers(old)) > 1:
			return nil, edit.Refusal(change.Path, edit.ErrShared)
		case !written[old.Span]:
			written[old.Span] = true
			edits = append(edits, edit.Edit{Span: old.Span, Text: count})
		}
	}
	return edits, nil
}

// countOf says how many of a unit a quantity is.
func countOf(text, unit string) (count string, whole bool) {
	dimension := units.DimensionOf(unit)
	one, _, _ := units.Parse("1", unit, dimension)
	amount, _, mistake := units.Parse(text, unit, dimension)
	if mistake != nil || unit == "" {
		return "", false
	}
	ratio := amount.Exact()
	ratio.Quo(ratio, one.Exact())
	return ratio.RatString(), ratio.IsInt()
}

// forAllSharers repeats each derived change to a scalar for all that share its text.
func (e *Editor) forAllSharers(changes []edit.Change) (repeated []edit.Change) {
	for _, change := range changes {
		old, missing := e.whole.Follow(change.Path)
		if len(missing) > 0 || change.Value == nil || old.Kind >= document.List {
			repeated = append(repeated, change)
			continue
		}
		sharers := e.whole.Sharers(old)
		if change.Alone && len(sharers) > 1 {
			change.Value.Unit = old.Unit
			repeated = append(repeated, change)
			continue
		}
		// The trial then has the number that would be written.
		if count, whole := countOf(change.Value.Text, old.Unit); whole {
			change.Value.Kind = document.Integer
			change.Value.Text = count
		}
		for _, path := range sharers {
			repeated = append(repeated, edit.Change{Path: path, Value: edit.InPlaceOf(old, change.Value)})
		}
	}
	return repeated
}
