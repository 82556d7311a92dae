package yamldoc

import (
	"cmp"
	"slices"
	"strings"

	"go.yaml.in/yaml/v3"

	"nclint/schema/internal/source"
)

// An adaptation restates YAML 1.2 for the parser, which knows a part of 1.1.
// Every value keeps its line and column, so that positions hold for the file.
type adaptation struct {
	file    *source.File
	patches []patch
	// anchors are the names after each &, in order. The parser sees one name for all.
	anchors []source.Span
	// stray is the first alias that has no anchor, if any.
	stray source.Span
}

// A patch replaces the text between two offsets.
type patch struct {
	start, end int
	text       string
}

// parseFile gives the documents of a file, or reports why there are none. Most
// files need no adaptation, and do not pay for one.
func parseFile(file *source.File, report *source.Report) (roots []*yaml.Node, ok bool) {
	roots, err := parse(file.Text)
	if err == nil && !mayBeMisread(file.Text) {
		return roots, true
	}
	a := adapt(file)
	text := a.text()
	if text != file.Text {
		adapted, adaptedErr := parse(text)
		if adaptedErr == nil {
			anchored := map[string]*yaml.Node{}
			for _, root := range adapted {
				a.restore(root, anchored)
			}
			return adapted, true
		}
		// What only YAML 1.1 allows, such as {*key:1}, stays readable.
		if err != nil {
			err = adaptedErr
		}
	}
	if err != nil {
		reportSyntax(file, text, a.stray, err, report)
	}
	return roots, err == nil
}

// mayBeMisread looks for what the parser takes without complaint for something
// else: it ends an anchor at some marks, and finds keys in [?a] and [&a :b].
func mayBeMisread(text string) bool {
	for at := indexFrom(text, 0, '&'); at < len(text); at = indexFrom(text, at, '&') {
		name := nameAt(text, at+1)
		at += 1 + len(name)
		if strings.ContainsAny(name, ":?%@`") || strings.HasPrefix(strings.TrimLeft(text[at:], whitespace), ":") {
			return true
		}
	}
	for at := indexFrom(text, 1, '?'); at < len(text); at = indexFrom(text, at+1, '?') {
		if endsWord(text, at-1) && !isBlank(text, at+1) {
			return true
		}
	}
	return false
}

func (a *adaptation) text() string {
	slices.SortFunc(a.patches, func(x, y patch) int { return cmp.Compare(x.start, y.start) })
	var text strings.Builder
	copied := 0
	for _, p := range a.patches {
		text.WriteString(a.file.Text[copied:p.start])
		text.WriteString(p.text)
		copied = p.end
	}
	return text.String() + a.file.Text[copied:]
}

// restore puts back the names and the characters that the parser did not see.
func (a *adaptation) restore(node *yaml.Node, anchored map[string]*yaml.Node) {
	text, start := a.file.Text, a.file.Offset(node.Line, node.Column)
	if node.Anchor != "" {
		k, _ := slices.BinarySearchFunc(a.anchors, start, func(name source.Span, at int) int { return int(name.Start) - at })
		if k < len(a.anchors) {
			node.Anchor = a.anchors[k].Text()
		}
		anchored[node.Anchor] = node
	}
	switch {
	case node.Kind == yaml.AliasNode:
		node.Value = nameAt(text, start+1)
		node.Alias = anchored[node.Value]
	case node.Kind == yaml.ScalarNode && node.Style&^yaml.TaggedStyle == 0 && strings.Contains(node.Value, mask):
		node.Value = unmask(node.Value, text[skipProperties(text, start, node):])
	}
	for _, child := range node.Content {
		a.restore(child, anchored)
	}
}

// unmask takes all of a plain value but its whitespace from the text that states it.
func unmask(value, text string) string {
	unmasked := []byte(value)
	for i := range unmasked {
		if text = strings.TrimLeft(text, whitespace); text != "" && !isBlank(value, i) {
			unmasked[i], text = text[0], text[1:]
		}
	}
	return string(unmasked)
}
