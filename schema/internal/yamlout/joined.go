package yamlout

import (
	"bytes"
	"fmt"
	"path/filepath"
	"slices"
	"strings"

	"nclint/schema/internal/document"
	"nclint/schema/internal/source"
)

// WriteJoined is Write for a document that was joined from several files. It
// starts with their names, and with what was assumed of them.
func WriteJoined(doc *document.Document, files []*source.File, assumed []source.Problem) ([]byte, error) {
	var names []string
	for _, file := range files {
		names = append(names, nameOf(file))
	}
	slices.Sort(names)
	var text bytes.Buffer
	fmt.Fprintf(&text, "# Joined from %s.\n", strings.Join(names, ", "))
	for _, assumption := range assumed {
		fmt.Fprintf(&text, "# Assumed: %s.\n", printable(assumption.Shown().Message))
	}
	text.WriteString("\n")
	writeUnmodelled(&text, doc.Unmodelled, nil)
	return writeSpec(&text, doc, nil)
}

func nameOf(file *source.File) string { return printable(filepath.Base(file.Name)) }
