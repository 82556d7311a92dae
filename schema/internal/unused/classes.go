package unused

import (
	"fmt"

	"nclint/internal/wording"
	"nclint/schema/internal/document"
	"nclint/schema/internal/resolved"
	"nclint/schema/internal/source"
)

// Classes remarks on each class of a valid spec that no flow names.
func Classes(root *document.Node) []resolved.Unused {
	classes := root.Get("classes").ValidFields()
	if len(classes) == 0 {
		return nil
	}
	named := map[string]bool{}
	for _, flow := range root.Get("flows").Fields {
		if name := flow.Value.Get("class"); name != nil {
			named[name.Text] = true
		}
	}
	var found []resolved.Unused
	for _, class := range classes {
		if !named[class.Key] {
			found = append(found, resolved.Unused{Problem: source.Problem{
				Span:    class.KeySpan,
				Message: fmt.Sprintf("class %s changes no bound, as no flow names it", wording.Quote(class.Key)),
				Help:    fmt.Sprintf("write class: %s in the flows that it is for, or remove it", class.Key),
			}})
		}
	}
	return found
}
