package cuedoc

import (
	"slices"

	"cuelang.org/go/cue"
	"cuelang.org/go/cue/cuecontext"

	"nclint/internal/wording"
	"nclint/schema/internal/document"
	"nclint/schema/internal/source"
)

// The fields of a policy: its head, and the sections of the facts. The network
// is one entry, and the other sections hold entries by name.
const (
	policyHead     = "policy"
	networkSection = "network"
)

var sections = []string{networkSection, "servers", "queues", "nodes", "flows", "groups"}

// compilePolicy is compile for data that is not yet decoded.
func (s Schemas) compilePolicy(name string, data []byte, report *source.Report) (*program, cue.Value) {
	file := source.Decode(name, data, report)
	if file == nil {
		return nil, cue.Value{}
	}
	return s.compile(file, report)
}

// ReadPolicy reports the mistakes of a policy that show without any facts, and
// gives its head. That is nil only after a report.
func (s Schemas) ReadPolicy(name string, data []byte, report *source.Report) *document.Node {
	p, root := s.compilePolicy(name, data, report)
	if p == nil {
		return nil
	}
	top := p.main.Line(1)
	if p.reportErrors(root.Validate(), top); p.failed {
		return nil
	}
	w := walker{program: p, top: cuecontext.New().CompileString("_"), meter: document.Meter{Report: report}, doc: new(document.Document)}
	// A condition on the facts leaves the fields open until there are some.
	if root.Err() == nil && !w.checkSections(root) && !p.failed {
		p.fail(top, "the policy constrains nothing", "add a constraint, as in flows: [_]: hops: <=5")
	}
	head := root.LookupPath(cue.MakePath(cue.Str(policyHead)))
	if !head.Exists() {
		p.fail(top, "the file has no field policy", `add it, as in policy: {name: "max-hops", message: "no path is longer than 5 hops"}`)
		return nil
	}
	return w.walk(head, w.locate(head, top), 0)
}

// checkSections reports unknown fields at the top, and says whether there is a section.
func (w *walker) checkSections(root cue.Value) (found bool) {
	known := append([]string{policyHead}, sections...)
	for fields, err := root.Fields(cue.Optional(true)); err == nil && fields.Next(); {
		name := fields.Selector().Unquoted()
		found = found || slices.Contains(sections, name)
		if !slices.Contains(known, name) {
			w.unknownField(name, fields.Value(), known)
		}
	}
	return found
}

func (w *walker) unknownField(name string, value cue.Value, known []string) {
	help := "the fields are " + wording.Join(known, "and") + "; start the name of a helper with _"
	if guess, ok := w.report.Closest(name, known); ok {
		help = wording.DidYouMean(guess)
	}
	w.fail(w.locate(value, w.main.Line(1)).key, "unknown field "+wording.Quote(name)+" in the policy", help)
}
