package diff

import (
	"slices"
	"strings"
)

// An input is a value of a spec, free of positions and of indexes, so that two
// specs can be compared. It is nil if the spec does not state it.
type input struct {
	form form
	// text is that of a scalar, and meaning is the same for it in any unit.
	text, meaning string
	parts         []part
}

type form int

const (
	scalar form = iota
	mapping
	list
	// set is a list whose order means nothing.
	set
)

// A part is a field of a mapping, or an item with a name such as [2].
type part struct {
	name  string
	input *input
}

func (p *part) value() *input {
	if p == nil {
		return nil
	}
	return p.input
}

func word(text string) *input { return &input{text: text, meaning: text} }

func (v *input) equals(other *input) bool {
	if v == nil || other == nil {
		return v == other
	}
	return v.meaning == other.meaning && slices.EqualFunc(v.parts, other.parts, func(a, b part) bool {
		return (v.form != mapping || a.name == b.name) && a.input.equals(b.input)
	})
}

// String gives the value on one line, much as YAML would. It leaves out fields that are 0 or false.
func (v *input) String() string {
	if v == nil {
		return ""
	}
	var texts []string
	for _, p := range v.parts {
		switch text := p.input.String(); {
		case v.form != mapping:
			texts = append(texts, text)
		case text != "0" && text != "false":
			texts = append(texts, p.name+": "+text)
		}
	}
	switch v.form {
	case scalar:
		return v.text
	case mapping:
		return "{" + strings.Join(texts, ", ") + "}"
	default:
		return "[" + strings.Join(texts, ", ") + "]"
	}
}
