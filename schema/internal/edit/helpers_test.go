package edit_test

import (
	"slices"
	"strings"
	"testing"

	"nclint/schema/internal/document"
	"nclint/schema/internal/edit"
	"nclint/schema/internal/formats"
	"nclint/schema/internal/source"
)

// read takes the format from an extension. Package edit knows no schema, so any tree will do.
func read(t *testing.T, format, text string) *document.Document {
	t.Helper()
	report := new(source.Report)
	doc := formats.All(nil).Native().Read("a."+format, []byte(text), report)
	if report.Failed() {
		t.Fatalf("%s in\n%s", report.Problems()[0].Message, text)
	}
	return doc
}

func pathOf(text string) edit.Path { return strings.Split(text, ".") }

// changesOf reads "path=value; path=value", with values in YAML. An empty one
// deletes, and a path that ends in ! is changed alone.
func changesOf(t *testing.T, text string) []edit.Change {
	t.Helper()
	var changes []edit.Change
	for one := range strings.SplitSeq(text, "; ") {
		path, value, _ := strings.Cut(one, "=")
		path, alone := strings.CutSuffix(path, "!")
		change := edit.Change{Path: pathOf(path), Alone: alone}
		if value != "" {
			change.Value = edit.Placed(read(t, "yaml", value).Root, change.Path)
		}
		changes = append(changes, change)
	}
	return changes
}

// content writes a tree without its positions and the order of its fields.
func content(node *document.Node) string {
	var parts []string
	switch node.Kind {
	case document.Mapping:
		for _, field := range node.Fields {
			parts = append(parts, field.Key+": "+content(field.Value))
		}
		slices.Sort(parts)
		return "{" + strings.Join(parts, ", ") + "}"
	case document.List:
		for _, item := range node.Items {
			parts = append(parts, content(item))
		}
		return "[" + strings.Join(parts, ", ") + "]"
	default:
		return node.Text
	}
}

func usualOrder(edit.Path) []string {
	return []string{"servers", "flows", "name", "path", "rate", "burst", "max_packet", "priority", "budget"}
}

// rewrite gives a text after changes. It requires that the plan's tree is that
// of the new text, and that the old tree is untouched.
func rewrite(t *testing.T, format, text, changes string) (string, error) {
	t.Helper()
	doc := read(t, format, text)
	before := content(doc.Root)
	plan, err := edit.NewTree(doc).Plan(edit.Merge(changesOf(t, changes)))
	if err != nil {
		return "", err
	}
	edits, err := plan.Edits(usualOrder)
	if err != nil {
		return "", err
	}
	after, err := edit.Apply([]byte(text), edit.Join(edits))
	if err != nil {
		t.Fatalf("%s: %v", changes, err)
	}
	planned := content(plan.Root())
	if written := content(read(t, format, string(after)).Root); planned != written {
		t.Errorf("%s: the plan's tree is\n%s\nand that of the text\n%s", changes, planned, written)
	}
	if content(doc.Root) != before {
		t.Errorf("%s has altered the old tree", changes)
	}
	return string(after), nil
}
