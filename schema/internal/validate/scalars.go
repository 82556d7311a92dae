package validate

import (
	"strings"

	"cuelang.org/go/cue"

	"nclint/schema/internal/document"
)

// maxVerdicts bounds the memory of a process that reads files for days.
const maxVerdicts = 10_000

// A class is a scalar that stands for all those that a shape treats alike.
type class struct {
	shape *shape
	kind  document.Kind
	text  string
}

// accepts asks CUE about a class, once.
func (s *Schema) accepts(c class) bool {
	s.mutex.Lock()
	defer s.mutex.Unlock()
	if verdict, known := s.verdicts[c]; known {
		return verdict
	}
	if len(s.verdicts) == maxVerdicts {
		clear(s.verdicts)
	}
	verdict := c.shape.value.Unify(c.scalar(s.context)).Validate(cue.Concrete(true)) == nil
	c.text = strings.Clone(c.text) // The text must not keep its whole file alive.
	s.verdicts[c] = verdict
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

func (s *shape) allowsKind(node *document.Node) bool { return s.kinds&cueKinds[node.Kind] != 0 }

// takesAsNumber says whether a node such as 0x7 stands where a number is wanted.
func (s *shape) takesAsNumber(node *document.Node) bool {
	return node.Prefixed && s.kinds&cue.IntKind != 0
}
