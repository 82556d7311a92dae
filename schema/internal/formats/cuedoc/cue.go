// Package cuedoc evaluates CUE into a document. It reads imports from disk,
// and has no way to reach a registry.
package cuedoc

import (
	"fmt"
	"slices"
	"strings"

	"cuelang.org/go/cue"
	"cuelang.org/go/cue/ast"
	"cuelang.org/go/cue/cuecontext"
	"cuelang.org/go/cue/errors"
	"cuelang.org/go/cue/parser"
	"cuelang.org/go/cue/token"

	"nclint/internal/wording"
	"nclint/schema/internal/document"
	"nclint/schema/internal/source"
)

// Schemas are the sources of the packages that need no file, by import path.
type Schemas map[string]string

// Format is CUE that can import the schemas.
func (s Schemas) Format() document.Format {
	return document.Format{Extensions: []string{".cue"}, Resembles: resembles, Read: s.read, Evaluated: true}
}

func resembles(text string) bool {
	return strings.HasPrefix(text, "//") || strings.HasPrefix(text, "package ") || strings.HasPrefix(text, "import ")
}

func (s Schemas) read(file *source.File, report *source.Report) *document.Document {
	p, root := s.compile(file, report)
	if p == nil {
		return nil
	}
	w := walker{
		program: p, top: cuecontext.New().CompileString("_"), meter: document.Meter{Report: report},
		doc: &document.Document{Syntax: document.CUE, Directives: p.directives()},
	}
	w.doc.Root = w.walk(root, origin{value: file.Span(0, 0)}, 0)
	if w.meter.Exceeded {
		return nil
	}
	// The walk sees neither hidden fields nor required ones that are missing.
	p.reportErrors(root.Validate(cue.Concrete(!p.failed)), file.Line(1))
	evaluated := p.evaluated(root)
	w.doc.Program = func() *document.Program { return evaluated }
	return w.doc
}

func (p *program) evaluated(root cue.Value) *document.Program {
	evaluated := &document.Program{Files: map[*source.File]*ast.File{}, Imports: p.imports, Context: p.context, Value: root}
	for _, parsed := range p.files {
		evaluated.Files[parsed.File] = parsed.syntax
	}
	return evaluated
}

// compile gives a nil program after a report.
func (s Schemas) compile(file *source.File, report *source.Report) (*program, cue.Value) {
	p := newProgram(file, report)
	syntax := p.parse(file)
	if syntax == nil {
		return nil, cue.Value{}
	}
	instance := newImporter(p, s).link(syntax)
	if p.failed {
		return nil, cue.Value{}
	}
	p.context = cuecontext.New()
	return p, p.context.BuildInstance(instance)
}

// A program is a CUE file and the files that it imports.
type program struct {
	main    *source.File
	files   map[string]*parsedFile
	imports map[string][]*source.File
	report  *source.Report
	context *cue.Context
	// told holds CUE's messages so far: an error shows in a value and its parents.
	told   map[string]bool
	failed bool
}

func newProgram(main *source.File, report *source.Report) *program {
	return &program{main: main, report: report, files: map[string]*parsedFile{}, imports: map[string][]*source.File{}, told: map[string]bool{}}
}

type parsedFile struct {
	*source.File
	syntax *ast.File
	// comprehensions is nil until it is needed.
	comprehensions []*ast.Comprehension
}

func (p *program) fail(span source.Span, message, help string) {
	p.failed = true
	p.report.Add(span, message, help)
}

// parse gives nil for a file with a mistake.
func (p *program) parse(file *source.File) *ast.File {
	syntax, err := parser.ParseFile(file.Name, file.Text)
	p.files[file.Name] = &parsedFile{File: file, syntax: syntax}
	if err != nil {
		// The errors after the first are mostly its echo.
		first := errors.Errors(err)[0]
		p.fail(p.spanOfError(first, file.Line(1)), "invalid CUE: "+describe(first), "check the brackets, commas and quotes here")
		return nil
	}
	for _, decl := range syntax.Decls {
		if attr, ok := decl.(*ast.Attribute); ok && slices.Contains([]string{"if", "extern"}, attr.Name()) {
			span, _ := p.spanOf(attr)
			p.fail(span, "the attribute @"+attr.Name()+" is not supported", "state the values in CUE, and import them")
		}
	}
	return syntax
}

// spanOf fails for a node that is in none of the user's files.
func (p *program) spanOf(node ast.Node) (span source.Span, ok bool) {
	if node == nil || !node.Pos().IsValid() {
		return span, false
	}
	file := p.files[node.Pos().Filename()]
	if file == nil {
		return span, false
	}
	return file.Span(node.Pos().Offset(), node.End().Offset()), true
}

func (p *program) reportErrors(err error, fallback source.Span) {
	all := errors.Errors(err)
	for _, e := range all {
		message := describe(e)
		// The heading of a disjunction's errors is followed by the errors.
		if p.told[message] || len(all) > 1 && strings.HasSuffix(message, "errors in empty disjunction:") {
			continue
		}
		p.told[message] = true
		help := "correct the CUE expression here"
		if places := p.placesOf(e); len(places) > 1 && places[1].Line() != places[0].Line() {
			help = fmt.Sprintf("it must agree with %s:%d", places[1].File.Name, places[1].Line())
		}
		p.fail(p.spanOfError(e, fallback), p.shown(message), help)
	}
}

func (p *program) spanOfError(err errors.Error, fallback source.Span) source.Span {
	if places := p.placesOf(err); len(places) > 0 {
		return places[0]
	}
	return fallback
}

// placesOf lists the places of an error in the user's files. The last one in
// the main file is first, as data mostly follows its constraints.
func (p *program) placesOf(err errors.Error) []source.Span {
	positions := errors.Positions(err)
	if !err.Position().IsValid() {
		slices.Reverse(positions)
	}
	var own, imported []source.Span
	for _, position := range positions {
		switch file := p.files[position.Filename()]; {
		case file == nil:
		case file.File == p.main:
			own = append(own, file.wordAt(position))
		default:
			imported = append(imported, file.wordAt(position))
		}
	}
	return append(own, imported...)
}

// wordAt gives an end to a position: that of the literal or name starting there.
func (f *parsedFile) wordAt(position token.Pos) source.Span {
	span := f.Character(position.Offset())
	if f.syntax == nil {
		return span
	}
	ast.Walk(f.syntax, func(node ast.Node) bool {
		switch node.(type) {
		case *ast.BasicLit, *ast.Ident, *ast.Interpolation:
			if node.Pos().IsValid() && node.Pos().Offset() == position.Offset() {
				span = f.Span(position.Offset(), max(node.End().Offset(), int(span.End)))
			}
		}
		return node.Pos().Offset() <= position.Offset()
	}, nil)
	return span
}

// shown is one of CUE's messages as a user may see it. They show values and
// labels in no one form, so none is safe once a file from outside is in play.
func (p *program) shown(message string) string {
	if p.report.ReadsOutside() {
		return "CUE finds a mistake here, but " + wording.Outside
	}
	return message
}

// maxMessage keeps CUE from printing a whole struct into a message.
const maxMessage = 200

func describe(err errors.Error) string {
	message, _, _ := strings.Cut(errors.String(err), "\n")
	if len(message) > maxMessage {
		message = strings.ToValidUTF8(message[:maxMessage], "") + "…"
	}
	return message
}
