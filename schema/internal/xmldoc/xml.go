// Package xmldoc reads XML into elements that know where they were written.
package xmldoc

import (
	"encoding/xml"
	"errors"
	"fmt"
	"io"
	"strings"

	"nclint/internal/wording"
	"nclint/schema/internal/document"
	"nclint/schema/internal/source"
)

const (
	whitespace = " \t\n"
	// maxAttributes keeps it cheap to look one up.
	maxAttributes = 256
)

// A Tree is what an XML file states.
type Tree struct {
	Root *Element
	// Directives are Leading if they stand before the root's first child.
	Directives []document.Directive
}

// An Element is a tag and what it encloses.
type Element struct {
	Name string
	// Tag is the start tag, and Span runs on to the end tag.
	Tag, Span source.Span
	// Attributes have strings for values.
	Attributes []document.Field
	Children   []*Element
	// Texts are the runs of text between the children that are not blank.
	Texts []source.Span
}

// Get finds the value of an attribute, or gives nil.
func (e *Element) Get(name string) *document.Node {
	return (&document.Node{Fields: e.Attributes}).Get(name)
}

// Read gives nil, and reports why, for a file that is not well formed. It
// expands no entity of the file's own, and opens no other file.
func Read(file *source.File, report *source.Report) *Tree {
	return (&parser{file: file, report: report}).parse()
}

// ReadRoots is Read for a file that may have several root elements.
func ReadRoots(file *source.File, report *source.Report) []*Element {
	p := parser{file: file, report: report, severalRoots: true}
	tree := p.parse()
	if tree == nil {
		return nil
	}
	return append([]*Element{tree.Root}, p.laterRoots...)
}

func (p *parser) parse() *Tree {
	file, report := p.file, p.report
	p.meter, p.lastOwner = document.Meter{Report: report}, map[string]*Element{}
	decoder := xml.NewDecoder(strings.NewReader(file.Text))
	decoder.CharsetReader = p.acceptCharset
	for !report.Failed() {
		start := int(decoder.InputOffset())
		token, err := decoder.RawToken()
		span := file.Span(start, int(decoder.InputOffset()))
		switch {
		case errors.Is(err, io.EOF):
			return p.finish()
		case err != nil:
			p.reportSyntax(span, err)
		default:
			p.take(token, span)
		}
	}
	return nil
}

type parser struct {
	file   *source.File
	report *source.Report
	meter  document.Meter

	severalRoots bool
	laterRoots   []*Element

	tree Tree
	open []*Element
	// lastOwner holds the last element that had each attribute.
	lastOwner map[string]*Element
	lastTag   source.Span
	// placed counts the directives that know the tag after them.
	placed int
}

func (p *parser) take(token xml.Token, span source.Span) {
	switch token := token.(type) {
	case xml.StartElement:
		p.start(token, span)
	case xml.EndElement:
		p.end(qualified(token.Name), span)
	case xml.CharData:
		p.text(span)
	case xml.Comment:
		p.comment(string(token), span)
	case xml.Directive:
		// A DTD can add attributes and elements that the text does not show.
		if words := strings.Fields(string(token)); len(words) != 2 || words[0] != "DOCTYPE" || strings.Contains(words[1], "[") {
			p.report.Add(firstLine(span), "a DTD is not allowed, nor entities of the file's own",
				"remove the declaration, and write out what it defines")
		}
	}
}

func (p *parser) start(token xml.StartElement, tag source.Span) {
	if !p.meter.Admit(tag, 1+2*len(token.Attr), len(p.open)) {
		return
	}
	p.passTag(tag)
	element := &Element{Name: qualified(token.Name), Tag: tag, Span: tag}
	if len(token.Attr) > maxAttributes {
		p.report.Add(firstLine(tag), fmt.Sprintf("<%s> has more attributes than the limit of %d", element.Name, maxAttributes), "remove those that are not needed")
		return
	}
	p.addAttributes(element, token.Attr)
	switch {
	case len(p.open) > 0:
		parent := p.open[len(p.open)-1]
		parent.Children = append(parent.Children, element)
	case p.tree.Root == nil:
		p.tree.Root = element
	case p.severalRoots:
		p.laterRoots = append(p.laterRoots, element)
	default:
		p.report.Add(tag, "invalid XML: the file has a second root element", "keep each network in a file of its own")
	}
	p.open = append(p.open, element)
}

// addAttributes finds the attributes in a tag that is known to be well
// formed, since encoding/xml does not say where they are.
func (p *parser) addAttributes(element *Element, attributes []xml.Attr) {
	text, at := p.file.Text, int(element.Tag.Start)+len("<")+len(element.Name)
	values := make([]document.Node, len(attributes))
	element.Attributes = make([]document.Field, len(attributes))
	for i, attribute := range attributes {
		name := qualified(attribute.Name)
		key := len(text) - len(strings.TrimLeft(text[at:], whitespace))
		quote := key + strings.IndexAny(text[key:], `"'`)
		at = quote + 1 + strings.IndexByte(text[quote+1:], text[quote]) + 1

		values[i] = document.Node{Kind: document.String, Span: p.file.Span(quote+1, at-1), Text: attribute.Value}
		if values[i].Span.Text() == attribute.Value {
			values[i].Slot = document.TextSlot
		}
		element.Attributes[i] = document.Field{Key: name, KeySpan: p.file.Span(key, key+len(name)), Value: &values[i]}
		if p.lastOwner[name] == element {
			p.report.Add(element.Attributes[i].KeySpan, "duplicate attribute "+wording.Quote(name), "remove one of them")
		}
		p.lastOwner[name] = element
	}
}

func (p *parser) end(name string, tag source.Span) {
	if len(p.open) == 0 {
		p.report.Add(tag, fmt.Sprintf("invalid XML: </%s> closes nothing", name), "remove it")
		return
	}
	element := p.open[len(p.open)-1]
	if element.Name != name {
		p.report.Add(tag, fmt.Sprintf("invalid XML: </%s> does not match <%s> on line %d", name, element.Name, element.Tag.Line()), closing(element))
	}
	p.passTag(tag)
	element.Span.End, p.open = tag.End, p.open[:len(p.open)-1]
}

func closing(element *Element) string {
	return fmt.Sprintf("close it with </%s>, or end its tag with />", element.Name)
}

func (p *parser) text(span source.Span) {
	switch span = Trim(span); {
	case span.Start == span.End:
	case len(p.open) == 0:
		p.report.Add(firstLine(span), "invalid XML: there is text outside the root element", "remove it, or put it in a comment")
	default:
		parent := p.open[len(p.open)-1]
		parent.Texts = append(parent.Texts, span)
	}
}

func (p *parser) comment(text string, span source.Span) {
	text, ok := strings.CutPrefix(strings.TrimSpace(text), document.DirectivePrefix)
	if !ok {
		return
	}
	directive := document.Directive{Span: span, Text: text, Leading: p.tree.Root == nil || len(p.tree.Root.Children) == 0}
	if p.tree.Root != nil {
		directive.Before = p.lastTag.EndLine()
	}
	if directive.Before == span.Line() {
		directive.After = directive.Before
	}
	p.tree.Directives = append(p.tree.Directives, directive)
}

func (p *parser) passTag(tag source.Span) {
	for ; p.placed < len(p.tree.Directives); p.placed++ {
		if directive := &p.tree.Directives[p.placed]; directive.After == 0 {
			directive.After = tag.Line()
		}
	}
	p.lastTag = tag
}

func (p *parser) finish() *Tree {
	switch {
	case len(p.open) > 0:
		element := p.open[len(p.open)-1]
		p.report.Add(element.Tag, fmt.Sprintf("invalid XML: the file ends inside <%s>", element.Name), closing(element))
	case p.tree.Root == nil && p.severalRoots:
		p.report.Add(p.file.Line(1), "the file holds no XML element", "check that it is the right file")
	case p.tree.Root == nil:
		p.report.Add(p.file.Line(1), "the file holds no XML element", "a network is written between <elements> and </elements>")
	default:
		return &p.tree
	}
	return nil
}

func qualified(name xml.Name) string {
	if name.Space == "" {
		return name.Local
	}
	return name.Space + ":" + name.Local
}

// Trim gives a span without the white space at its ends.
func Trim(span source.Span) source.Span {
	text := strings.TrimLeft(span.Text(), whitespace)
	start := int(span.End) - len(text)
	return span.File.Span(start, start+len(strings.TrimRight(text, whitespace)))
}

func firstLine(span source.Span) source.Span {
	line, _, _ := strings.Cut(span.Text(), "\n")
	return span.File.Span(int(span.Start), int(span.Start)+len(line))
}
