package validate

import (
	"strings"

	"cuelang.org/go/cue"

	"nclint/internal/shape"
	"nclint/schema/internal/document"
)

// maxVerdicts bounds the memory of a process that reads files for days.
const maxVerdicts = 10_000

// A class is a scalar that stands for all those that a shape treats alike.
type class struct {
	shape *shape.Shape
	kind  document.Kind
	text  string
}

// accepts asks CUE about a class, once.
func (s *Schema) accepts(c class) (verdict bool) {
	s.shapes.WithCUE(func(context *cue.Context) {
		var known bool
		verdict, known = s.verdicts[c]
		if known {
			return
		}
		if len(s.verdicts) == maxVerdicts {
			clear(s.verdicts)
		}
		verdict = c.shape.Value.Unify(c.scalar(context)).Validate(cue.Concrete(true)) == nil
		c.text = strings.Clone(c.text) // The text must not keep its whole file alive.
		s.verdicts[c] = verdict
	})
	return verdict
}

func (c class) scalar(context *cue.Context) cue.Value {
	switch c.kind {
	case document.Null:
		return context.Encode(nil)
	case document.Bool:
		return context.Encode(strings.EqualFold(c.text, "true"))
	case document.Integer, document.Float:
		return context.CompileString(withoutLeadingZeros(c.text))
	default:
		return context.Encode(c.text)
	}
}

// withoutLeadingZeros turns YAML's 007 into a number that CUE reads.
func withoutLeadingZeros(number string) string {
	unsigned := strings.TrimLeft(number, "+-")
	sign := number[:len(number)-len(unsigned)]
	for len(unsigned) > 1 && unsigned[0] == '0' && '0' <= unsigned[1] && unsigned[1] <= '9' {
		unsigned = unsigned[1:]
	}
	return sign + unsigned
}

var cueKinds = [...]cue.Kind{
	document.Null:    cue.NullKind,
	document.Bool:    cue.BoolKind,
	document.Integer: cue.IntKind,
	document.Float:   cue.FloatKind,
	document.String:  cue.StringKind,
	document.List:    cue.ListKind,
	document.Mapping: cue.StructKind,
}

func allowsKind(s *shape.Shape, node *document.Node) bool { return s.Kinds&cueKinds[node.Kind] != 0 }

// takesAsNumber says whether a node such as 0x7 stands where a number is wanted.
func takesAsNumber(s *shape.Shape, node *document.Node) bool {
	return node.Prefixed && s.Kinds&cue.IntKind != 0
}
