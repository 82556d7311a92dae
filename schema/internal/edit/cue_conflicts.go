package edit

import (
	"encoding/json"
	"errors"
	"fmt"
	"reflect"
	"slices"

	"cuelang.org/go/cue"
	"cuelang.org/go/cue/ast"
	"cuelang.org/go/cue/token"

	"nclint/schema/internal/document"
	"nclint/schema/internal/source"
)

var errConflict = errors.New("it would conflict with what the CUE states elsewhere")

// A question is whether a path can have a value once some text is gone.
type question struct {
	path, rest, value string
	gone              source.Span
}

func (t *Tree) admitAll(places []*place, rest Path, value *document.Node, gone source.Span) error {
	for _, at := range places {
		if err := t.admit(at.path(), rest, value, gone); err != nil {
			return err
		}
	}
	return nil
}

// admit asks CUE whether a value, written at rest within path, is what would
// come out there. It evaluates only that part. With nil, nothing may come out.
func (t *Tree) admit(path, rest Path, value *document.Node, gone source.Span) error {
	p := t.program()
	asked := question{path: keyOf(path), rest: keyOf(rest), gone: gone}
	if value != nil {
		asked.value = t.write(value)
	}
	p.mutex.Lock()
	defer p.mutex.Unlock()
	verdict, known := p.verdicts[asked]
	if !known {
		verdict = p.judge(path, rest, asked)
		p.verdicts[asked] = verdict
	}
	return verdict
}

func (p *program) judge(path, rest Path, asked question) error {
	if asked.value == "" {
		others := p.without(lookUp(p.Value, slices.Concat(path, rest)), asked.gone, 0)
		if slices.ContainsFunc(others, func(other cue.Value) bool {
			field, ok := other.Source().(*ast.Field)
			return !ok || field.Constraint != token.OPTION && (field.Constraint == token.NOT || nameOf(field) != "")
		}) {
			return fmt.Errorf("%w too", ErrElsewhere)
		}
		return nil
	}
	wanted := p.Context.CompileString(asked.value)
	result := lookUp(p.Value, path)
	if asked.gone.File != nil {
		others := p.without(result, asked.gone, 0)
		result = p.Context.CompileString("_")
		for _, other := range others {
			result = result.Unify(other)
		}
	}
	selectors := make([]cue.Selector, len(rest))
	for k, key := range rest {
		selectors[k] = cue.Str(key)
	}
	result = result.FillPath(cue.MakePath(selectors...), wanted)
	if result.Validate() != nil || !sameData(lookUp(result, rest), wanted) {
		return errConflict
	}
	return nil
}

func lookUp(value cue.Value, path Path) cue.Value {
	for _, key := range path {
		selector := cue.Str(key)
		value, _ = value.Default()
		if value.Kind() == cue.ListKind {
			i, _ := document.ParseInt(key)
			selector = cue.Index(i)
		}
		value = value.LookupPath(cue.MakePath(selector))
	}
	return value
}

// without lists what a value unifies, but for what some text gives it.
func (p *program) without(value cue.Value, gone source.Span, depth int) (others []cue.Value) {
	const deepest = 16
	overlaps := func(node ast.Node) bool {
		text := p.spanOf(node)
		return holds(text, gone) || holds(gone, text)
	}
	op, parts := value.Expr()
	switch {
	case depth == deepest:
		return []cue.Value{value}
	case op == cue.AndOp:
		for _, part := range parts {
			others = append(others, p.without(part, gone, depth+1)...)
		}
		return others
	case overlaps(value.Source()):
		return nil
	}
	if root, path := value.ReferencePath(); root.Exists() && len(path.Selectors()) > 0 {
		if referred := p.without(root.LookupPath(path), gone, depth+1); value.IsConcrete() {
			return referred
		}
	}
	if overlaps(value.Unify(p.Context.CompileString("_")).Source()) {
		return nil
	}
	return []cue.Value{value}
}

func sameData(a, b cue.Value) bool {
	var data [2]any
	for k, value := range []cue.Value{a, b} {
		if text, err := value.MarshalJSON(); err != nil || json.Unmarshal(text, &data[k]) != nil {
			return false
		}
	}
	return reflect.DeepEqual(data[0], data[1])
}
