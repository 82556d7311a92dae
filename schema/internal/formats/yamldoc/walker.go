package yamldoc

import (
	"strconv"
	"strings"

	"go.yaml.in/yaml/v3"

	"nclint/internal/wording"
	"nclint/schema/internal/document"
	"nclint/schema/internal/source"
)

// A walker turns the parser's nodes into a document's. It resolves aliases and
// merge keys itself, to keep positions and to count what they expand to. It
// lets go of each node that it has passed, so that two whole trees are never held.
type walker struct {
	file  *source.File
	meter document.Meter
	doc   *document.Document
	// anchors holds the anchored values that are complete.
	anchors map[*yaml.Node]anchored
	// strings are the quoted and block scalars, in which # starts no comment.
	strings []source.Span
}

type anchored struct {
	node   *document.Node
	values int
}

// walk also gives the offset at which the text of from ends. For an alias,
// that is not the end of the node.
func (w *walker) walk(from *yaml.Node, depth int) (node *document.Node, end int) {
	start := w.file.Offset(from.Line, from.Column)
	if from.Kind == yaml.AliasNode {
		end = start + len("*") + len(from.Value)
		return w.alias(from, w.file.Span(start, end)), end
	}
	before := w.meter.Values
	node = &document.Node{Span: w.file.Character(start)}
	if !w.meter.Admit(node.Span, 1, depth) {
		return node, start
	}
	if from.Kind == yaml.ScalarNode {
		end = w.scalar(node, from, start)
	} else {
		end = w.collection(node, from, start, depth)
	}
	if from.Style&yaml.TaggedStyle != 0 && !isCoreTag(from.Tag) {
		node.Invalid = true
		w.meter.Report.Add(w.file.Span(start, end), "the YAML tag "+wording.Quote(from.Tag)+" is not supported",
			"write the value itself")
	}
	if from.Anchor != "" {
		w.anchors[from] = anchored{node, w.meter.Values - before}
	}
	return node, end
}

func isCoreTag(tag string) bool {
	switch tag {
	case "!!str", "!!int", "!!float", "!!bool", "!!null", "!!seq", "!!map", "!!merge":
		return true
	}
	return false
}

func (w *walker) alias(from *yaml.Node, span source.Span) *document.Node {
	target, complete := w.anchors[from.Alias]
	if complete && w.meter.Admit(span, target.values, 0) {
		w.meter.Report.Aliased = true
		return target.node
	}
	if !w.meter.Exceeded {
		w.meter.Report.Add(span, "the alias *"+from.Value+" is inside its own anchor",
			"a value cannot contain itself; remove the alias")
	}
	return &document.Node{Invalid: true, Span: span}
}

func (w *walker) collection(node *document.Node, from *yaml.Node, start, depth int) (end int) {
	text := w.file.Text
	content := skipProperties(text, start, from)
	end = content + 1
	if from.Kind == yaml.MappingNode {
		node.Kind = document.Mapping
		end = max(end, w.mapping(node, from, depth))
	} else {
		node.Kind, node.Items = document.List, make([]*document.Node, len(from.Content))
		for i, item := range from.Content {
			if node.Items[i], end = w.walk(item, depth+1); item.Kind == yaml.AliasNode {
				w.noteAlias(node, strconv.Itoa(i), item, end)
			}
			from.Content[i] = nil
		}
	}
	// A mapping of one pair inside brackets has no braces of its own.
	if from.Style&yaml.FlowStyle != 0 && content < len(text) && (text[content] == '[' || text[content] == '{') {
		end = skipBlanks(text, end, ",:") + 1
	}
	node.Span = w.file.Span(start, end)
	return end
}

func (w *walker) mapping(node *document.Node, from *yaml.Node, depth int) (end int) {
	node.Fields = make([]document.Field, 0, len(from.Content)/2)
	var merges []document.Field
	for i := 0; i+1 < len(from.Content); i += 2 {
		if from.Style&yaml.FlowStyle != 0 && isOmitted(from.Content[i+1]) {
			w.cutColon(from.Content[i])
		}
		key, keyEnd := w.walk(from.Content[i], depth+1)
		field := document.Field{Key: key.Text, KeySpan: key.Span}
		field.Value, end = w.walk(from.Content[i+1], depth+1)
		if isOmitted(from.Content[i+1]) {
			field.Value.Span, end = key.Span, keyEnd
		} else if from.Content[i+1].Kind == yaml.AliasNode {
			w.noteAlias(node, field.Key, from.Content[i+1], end)
		}
		switch {
		case w.meter.Exceeded:
			return end
		case key.Invalid:
			node.Invalid = true
		case key.Kind >= document.List:
			node.Invalid = true
			w.meter.Report.Add(key.Span, "a key must be a name, not a list or a mapping", "put the name in quotes")
		case from.Content[i].Tag == "!!merge":
			merges = append(merges, field)
		case !rejoinNumber(node.Fields, field):
			node.Fields = append(node.Fields, field)
		}
		clear(from.Content[i : i+2])
	}
	document.ReportDuplicates(node.Fields, w.meter.Report)
	if len(merges) > 0 {
		document.ReportDuplicates(merges, w.meter.Report)
		w.merge(node, merges)
	}
	return end
}

// cutColon undoes the parser's reading of {a:, b:} as the keys "a:" and "b:".
func (w *walker) cutColon(key *yaml.Node) {
	name, ok := strings.CutSuffix(key.Value, ":")
	if !ok || key.Kind != yaml.ScalarNode || key.Style != 0 {
		return
	}
	text := w.file.Text
	end := endOfWords(text, skipProperties(text, w.file.Offset(key.Line, key.Column), key), key.Value)
	if !strings.HasPrefix(text[end:], ":") {
		key.Value = strings.TrimRight(name, whitespace)
	}
}

// rejoinNumber undoes YAML's reading of {burst: 1,500B} as a burst of 1 and a
// key 500B, so that the message is about the comma. It says whether it did.
func rejoinNumber(fields []document.Field, stray document.Field) bool {
	if len(fields) == 0 || stray.Value.Kind != document.Null || strings.IndexAny(stray.Key, "0123456789") != 0 {
		return false
	}
	head := fields[len(fields)-1].Value
	parted := head.Span.End+1 == stray.KeySpan.Start && head.Span.File.Text[head.Span.End] == ','
	if !parted || head.Text == "" || strings.Trim(head.Text, "0123456789,") != "" {
		return false
	}
	head.Span.End = stray.KeySpan.End
	head.Kind, head.Text = document.String, head.Span.Text()
	return true
}

// merge adds the fields of the mappings under <<.
func (w *walker) merge(node *document.Node, merges []document.Field) {
	var bases []*document.Node
	for _, merge := range merges {
		w.doc.Merges[node] = merge
		for _, base := range w.doc.Bases(node) {
			if base.Kind != document.Mapping && !base.Invalid {
				w.meter.Report.Add(merge.KeySpan, "<< must be given a mapping or a list of mappings", "write it as in <<: *defaults")
			}
			node.Invalid = node.Invalid || base.Invalid || base.Kind != document.Mapping
			bases = append(bases, base)
		}
	}
	node.Inherit(bases)
}

// noteAlias takes a child that is one, and where its text ends.
func (w *walker) noteAlias(parent *document.Node, key string, from *yaml.Node, end int) {
	w.doc.Aliases[document.Child{Parent: parent, Key: key}] = w.file.Span(end-len("*")-len(from.Value), end)
}
