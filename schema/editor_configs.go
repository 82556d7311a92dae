package schema

import (
	"errors"

	"nclint/schema/internal/document"
	"nclint/schema/internal/units"
)

// forConfig restates a change to what a port's config states, which takes only
// whole numbers in its own units. It leaves other changes as they are.
func (e *Editor) forConfig(change Change) (Change, error) {
	const toSetting = 3 // As in ports, a->b, gates.
	if len(change.Path) < toSetting || change.Path[0] != "ports" {
		return change, nil
	}
	port, _ := e.tree.Follow(change.Path[:toSetting-1])
	node, missing := e.tree.Follow(change.Path)
	if config := port.Get("config"); config == nil || config.Config == nil || node.Span.File != config.Config.Span.File {
		return change, nil
	}
	if len(missing) == 0 && node.Slot == document.NumberSlot {
		dimension := units.DimensionOf(node.Unit)
		one, _, _ := units.Parse("1", node.Unit, dimension)
		if amount, _, mistake := units.Parse(change.Value, node.Unit, dimension); mistake == nil {
			if count := amount.Exact(); count.Quo(count, one.Exact()).IsInt() {
				return Change{change.Path, count.RatString(), change.Alone}, nil
			}
		}
	}
	return change, errors.New("in a port's config, only a number that is written out can be changed, and to a whole one")
}
