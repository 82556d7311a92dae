package yamldoc

import (
	"strings"

	"go.yaml.in/yaml/v3"

	"nclint/schema/internal/document"
	"nclint/schema/internal/source"
)

// A simpleReader reads the YAML that large specs are written in, several times
// faster than the parser and without its tree: blocks, brackets, comments, and
// scalars of one line without escapes. At anything else, such as an anchor, a
// tab or a mistake, it gives up and the parser reads the file. A test holds the
// two to the same document.
type simpleReader struct {
	// The walker's report is its own, and a problem there is a reason to give up.
	walker
	text          string
	at, lineStart int
	// items and fields are stacks, for the collections that are open.
	items  []*document.Node
	fields []document.Field
}

// readSimple gives nil for a file that is not a mapping in simple YAML.
func readSimple(file *source.File) *document.Document {
	r := simpleReader{walker: walker{file: file, meter: document.Meter{Report: new(source.Report)}}, text: file.Text}
	if r.skip(); r.column() == 0 && strings.HasPrefix(r.text[r.at:], "---\n") {
		r.at += len("---")
		r.skip()
	}
	if r.column() != 0 || !r.atKey() {
		return nil
	}
	root, _ := r.block(0)
	if root == nil || r.at < len(r.text) || r.meter.Report.Failed() {
		return nil
	}
	return &document.Document{Root: root, Syntax: document.YAML, Directives: comments.Directives(file, r.strings, int(root.Span.Start))}
}

// peek is 0 at the end of the text.
func (r *simpleReader) peek(ahead int) byte {
	if r.at+ahead < len(r.text) {
		return r.text[r.at+ahead]
	}
	return 0
}

func (r *simpleReader) blankAt(ahead int) bool {
	c := r.peek(ahead)
	return c == ' ' || c == '\n' || c == 0
}

// column counts from 0, and is -1 at the end of the text.
func (r *simpleReader) column() int {
	if r.at == len(r.text) {
		return -1
	}
	return r.at - r.lineStart
}

// skip passes spaces, line ends and comments.
func (r *simpleReader) skip() {
	for {
		switch c := r.peek(0); {
		case c == ' ':
			r.at++
		case c == '\n':
			r.at++
			r.lineStart = r.at
		case c == '#' && (r.at == 0 || r.blankAt(-1)):
			r.at = indexFrom(r.text, r.at, '\n')
		default:
			return
		}
	}
}

func (r *simpleReader) atDash() bool { return r.peek(0) == '-' && r.blankAt(1) }

func (r *simpleReader) atKey() bool {
	end := endOfSimple(r.text, r.at)
	return end > r.at && r.peek(end-r.at) == ':' && r.blankAt(end-r.at+1)
}

// The methods below give a value and the end of its text, or nil to give up.

// block reads a value outside brackets, and goes on to the next line with text.
func (r *simpleReader) block(depth int) (node *document.Node, end int) {
	start, indent := r.at, r.column()
	switch {
	case r.atDash():
		return r.collect(document.List, start, depth, func() (end int, ok bool) {
			for ok = true; ok && r.column() == indent && r.atDash(); {
				r.at++
				if r.skip(); r.column() <= indent {
					return 0, false
				}
				end, ok = r.addItem(r.block(depth + 1))
			}
			return end, ok && r.column() <= indent
		})
	case r.atKey():
		return r.collect(document.Mapping, start, depth, func() (end int, ok bool) {
			for ok = true; ok && r.column() == indent; {
				end, ok = r.blockField(indent, depth+1)
			}
			return end, ok && r.column() < indent
		})
	default:
		return r.restOfLine(depth)
	}
}

func (r *simpleReader) blockField(indent, depth int) (end int, ok bool) {
	field, ok := r.key(depth)
	if !ok {
		return 0, false
	}
	colon := r.at - 1
	switch r.skip(); {
	case r.lineStart <= colon && r.at < len(r.text):
		field.Value, end = r.restOfLine(depth)
	case r.column() > indent || r.column() == indent && r.atDash():
		field.Value, end = r.block(depth)
	case r.meter.Admit(field.KeySpan, 1, depth):
		field.Value, end = &document.Node{Span: field.KeySpan}, colon
	}
	r.fields = append(r.fields, field)
	return end, field.Value != nil
}

func (r *simpleReader) restOfLine(depth int) (node *document.Node, end int) {
	node, end = r.inline(depth)
	if r.skip(); r.lineStart < end && r.at < len(r.text) {
		return nil, 0
	}
	return node, end
}

// inline reads a scalar, or a collection in brackets.
func (r *simpleReader) inline(depth int) (node *document.Node, end int) {
	switch r.peek(0) {
	case '[':
		return r.bracketed(document.List, ']', depth, func() bool {
			_, ok := r.addItem(r.inline(depth + 1))
			return ok
		})
	case '{':
		return r.bracketed(document.Mapping, '}', depth, func() bool {
			field, ok := r.key(depth + 1)
			if r.skip(); !ok {
				return false
			}
			field.Value, _ = r.inline(depth + 1)
			if field.Value == nil || rejoinNumber(r.fields, field) {
				return false
			}
			r.fields = append(r.fields, field)
			return true
		})
	}
	if node = new(document.Node); !r.simpleScalar(node, depth) {
		return nil, 0
	}
	return node, r.at
}

func (r *simpleReader) bracketed(kind document.Kind, closer byte, depth int, part func() bool) (*document.Node, int) {
	return r.collect(kind, r.at, depth, func() (end int, ok bool) {
		r.at++
		for r.skip(); r.peek(0) != closer; r.skip() {
			if !part() {
				return 0, false
			}
			if r.skip(); r.peek(0) == ',' {
				r.at++
			} else if r.peek(0) != closer {
				return 0, false
			}
		}
		r.at++
		return r.at, true
	})
}

// collect makes a node of the items or fields that parts puts on the stacks.
func (r *simpleReader) collect(kind document.Kind, start, depth int, parts func() (end int, ok bool)) (*document.Node, int) {
	items, fields := len(r.items), len(r.fields)
	if !r.meter.Admit(r.file.Span(start, start), 1, depth) {
		return nil, 0
	}
	end, ok := parts()
	if !ok {
		return nil, 0
	}
	node := &document.Node{Kind: kind, Span: r.file.Span(start, end)}
	if kind == document.List {
		node.Items, r.items = append([]*document.Node{}, r.items[items:]...), r.items[:items]
	} else {
		node.Fields, r.fields = append([]document.Field{}, r.fields[fields:]...), r.fields[:fields]
		document.ReportDuplicates(node.Fields, r.meter.Report)
	}
	return node, end
}

func (r *simpleReader) addItem(item *document.Node, end int) (int, bool) {
	r.items = append(r.items, item)
	return end, item != nil
}

// key passes its colon too.
func (r *simpleReader) key(depth int) (field document.Field, ok bool) {
	// YAML looks no further for a key's colon than 1024 characters.
	const longest = 1000
	var key document.Node
	if !r.simpleScalar(&key, depth) || len(key.Text) > longest || r.peek(0) != ':' || !r.blankAt(1) {
		return field, false
	}
	r.at++
	return document.Field{Key: key.Text, KeySpan: key.Span}, true
}

func (r *simpleReader) simpleScalar(node *document.Node, depth int) bool {
	start := r.at
	if r.at = endOfSimple(r.text, start); r.at == start {
		return false
	}
	from := yaml.Node{Kind: yaml.ScalarNode, Value: r.text[start:r.at]}
	switch first := from.Value[0]; {
	case first == '"' || first == '\'':
		from.Style, from.Value = yaml.DoubleQuotedStyle, from.Value[1:len(from.Value)-1]
	// The parser is slow to find that a quantity is no number and no date.
	case first < '0' || first > '9' || strings.Trim(from.Value, "0123456789.eE+-") == "":
		from.Tag = from.ShortTag()
	}
	r.scalar(node, &from, start)
	return r.meter.Admit(node.Span, 1, depth)
}

// endOfSimple follows a scalar for as long as it is sure to mean itself, in
// brackets or not. It gives start if there is none.
func endOfSimple(text string, start int) (end int) {
	if start == len(text) {
		return start
	}
	if quote := text[start]; quote == '"' || quote == '\'' {
		end = indexFrom(text, start+1, quote)
		if end == len(text) || strings.ContainsAny(text[start:end], "\\\n\t") {
			return start
		}
		return end + 1
	}
	end = start
	for at := start; at < len(text); at++ {
		switch c := text[at]; {
		case isLetter(c), at > start && strings.IndexByte("-.<>=%()*@'", c) >= 0,
			(c == '-' || c == '.' || c == ':' && at > start) && at+1 < len(text) && isLetter(text[at+1]):
			end = at + 1
		case c != ' ' || at == start:
			return end
		}
	}
	return end
}

// isLetter holds for a byte that is no mark of YAML anywhere.
func isLetter(c byte) bool {
	return 'a' <= c && c <= 'z' || '0' <= c && c <= '9' || 'A' <= c && c <= 'Z' || c == '_' || c == '/' || c == '+' || c == '$' || c >= 0x80
}
