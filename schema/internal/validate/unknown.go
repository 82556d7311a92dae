package validate

import (
	"cmp"
	"fmt"
	"slices"
	"strings"
	"sync"

	"nclint/internal/shape"
	"nclint/internal/wording"
	"nclint/schema/internal/document"
	"nclint/schema/internal/units"
)

// unknownField reports a field, and gives the one that it is now taken for.
func (w *walker) unknownField(node *document.Node, index int, s *shape.Shape) *shape.Field {
	given := &node.Fields[index]
	message := fmt.Sprintf("unknown %s field %s", s.Noun, wording.Quote(given.Key))
	if home := homeOf(s, given.Key); home != "" {
		w.report.Add(given.KeySpan, message, "it belongs under "+home)
		return nil
	}
	found, ok := w.guessField(node, *given, s)
	if !ok {
		w.report.Add(given.KeySpan, message, "the fields are "+wording.Join(fieldNames(s), "and"))
		return nil
	}
	w.report.Add(given.KeySpan, message, found.help(given.Value))
	if found.atTop || len(found.path) > 1 {
		return nil
	}
	meant := s.Field(found.path[0])
	if other := node.Field(meant.Name); other != nil {
		joinEntries(other, given.Value, meant.Shape())
		return nil
	}
	if conflicts(s, node, meant.Name) {
		return nil
	}
	given.Key = meant.Name
	if !found.takes(given.Value) {
		given.Value = &document.Node{Invalid: true, Span: given.Value.Span}
	}
	return meant
}

// joinEntries adds to a section the entries of another, as of switches beside
// hosts, so that none of their names is called unknown. They are not checked.
func joinEntries(section *document.Field, more *document.Node, s *shape.Shape) {
	if s.Entry == nil || section.Value.Kind != document.Mapping {
		return
	}
	joined := *section.Value
	joined.Fields = slices.Clone(joined.Fields)
	for _, entry := range more.Fields {
		entry.Value = &document.Node{Invalid: true, Span: entry.Value.Span}
		joined.Fields = append(joined.Fields, entry)
	}
	joined.Invalid = joined.Invalid || more.Kind == document.List
	section.Value = &joined
}

// A guess is the field that an unknown one may stand for.
type guess struct {
	// path starts at the same mapping, unless atTop.
	path  []string
	atTop bool
	// beside, if set, is the field next to which a path that is atTop belongs instead.
	beside string
	shape  *shape.Shape
	// misspelt is set if the key is ours but for a slip.
	misspelt bool
	// value is set if the key holds some of it, as in rate:1Mbps or period_ms: 5.
	value string
	note  string
}

func (w *walker) guessField(node *document.Node, given document.Field, s *shape.Shape) (guess, bool) {
	// In braces, YAML reads rate:1Mbps as one key without a value.
	key, glued, _ := strings.Cut(given.Key, ":")
	found, ok := w.translate(key, node, s)
	if !ok {
		found, ok = w.translateWithUnit(key, given.Value, node, s)
	}
	if !ok {
		found, ok = w.respell(key, s)
	}
	if key == "idleslope" && ok && given.Value.Kind == document.Integer {
		found.value = given.Value.Text + "kbps"
		found.note = "tc's idleslope is in kbit/s"
	}
	found.value = cmp.Or(glued, found.value)
	return found, ok
}

// translateWithUnit is translate for a key that ends in the unit of its value, as in period_ms: 5.
func (w *walker) translateWithUnit(key string, value, node *document.Node, s *shape.Shape) (guess, bool) {
	cut := strings.LastIndexAny(key, "_-")
	if cut <= 0 {
		return guess{}, false
	}
	unit := unitSuffixes[strings.ToLower(key[cut+1:])]
	if unit == "" {
		return guess{}, false
	}
	found, ok := w.translate(key[:cut], node, s)
	if ok && (value.Kind == document.Integer || value.Kind == document.Float) {
		found.value = value.Text + unit
	}
	return found, ok
}

// respell finds the field that a key is but for a slip.
func (w *walker) respell(key string, s *shape.Shape) (guess, bool) {
	name, ok := w.report.Closest(key, fieldNames(s))
	if !ok {
		return guess{}, false
	}
	return guess{path: []string{name}, shape: s.Follow(name), misspelt: true}, true
}

var foldMarks = strings.NewReplacer("_", "", "-", "", " ", "")

// fold makes idleSlope, idle-slope and idle_slope one word.
func fold(word string) string { return foldMarks.Replace(strings.ToLower(word)) }

var meaningsByWord = sync.OnceValue(func() map[string][]meaning {
	index := map[string][]meaning{}
	for _, m := range meanings {
		for word := range strings.FieldsSeq(m.words) {
			index[fold(word)] = append(index[fold(word)], m)
		}
	}
	return index
})

// translate finds our field for a word that is spelt or chosen otherwise elsewhere.
// Of several, it prefers one that the mapping lacks.
func (w *walker) translate(word string, node *document.Node, s *shape.Shape) (found guess, ok bool) {
	folded := fold(word)
	for _, f := range s.Fields {
		if fold(f.Name) == folded {
			return guess{path: []string{f.Name}, shape: f.Shape(), misspelt: strings.EqualFold(f.Name, word)}, true
		}
	}
	for _, m := range meaningsByWord()[folded] {
		if m.within.noun != "" && m.within.noun != s.Noun {
			continue
		}
		for target := range strings.FieldsSeq(m.fields) {
			from := s
			target, atTop := strings.CutPrefix(target, "/")
			if atTop {
				from = w.shapes.Root
			}
			path := strings.Split(target, ".")
			next := guess{path: path, atTop: atTop, beside: m.within.field, shape: from.Follow(path...), note: m.note}
			switch {
			case next.shape == nil:
			case node.Field(target) == nil:
				return next, true
			case !ok:
				found, ok = next, true
			}
		}
	}
	return found, ok
}

// takes says whether a value can be checked as that of the guessed field.
func (g guess) takes(value *document.Node) bool {
	return g.value == "" && g.note == "" && (allowsKind(g.shape, value) || takesAsNumber(g.shape, value))
}

func (g guess) help(value *document.Node) string {
	var help string
	switch {
	case g.misspelt && g.value != "":
		return wording.DidYouMean(g.path[0] + ": " + g.value)
	case g.misspelt:
		return wording.DidYouMean(g.path[0])
	case g.beside != "":
		help = "write " + g.written(value) + " beside " + g.beside
	case g.atTop:
		help = "write " + g.written(value) + " at the top of the file"
	default:
		help = "write " + g.written(value)
	}
	if g.note != "" {
		help += "; " + g.note
	}
	return help
}

// written is the field as YAML, with the given value if that may suit it.
func (g guess) written(value *document.Node) string {
	text := cmp.Or(g.value, exampleOf(g.shape), "...")
	switch {
	case !g.takes(value) || !readsAmount(g.shape, value):
	case value.Kind == document.List:
		text = "[...]"
	case value.Kind == document.Mapping:
		text = "{...}"
	case value.Text != "" && wording.Quote(value.Text) == `"`+value.Text+`"`:
		text = value.Text
	}
	for i, key := range slices.Backward(g.path) {
		text = strings.ReplaceAll(key, "*", "N") + ": " + text
		if i > 0 {
			text = "{" + text + "}"
		}
	}
	return text
}

// readsAmount is false where a quantity is wanted, and the value is none.
func readsAmount(s *shape.Shape, value *document.Node) bool {
	if s.Quantity == "" {
		return true
	}
	_, _, mistake := units.Parse(value.Text, value.Unit, dimensionOf(s))
	return mistake == nil
}

// homeOf names the field of s that has a field called key, if there is one.
func homeOf(s *shape.Shape, key string) string {
	for _, f := range s.Fields {
		if f.Shape().Field(key) != nil {
			return f.Name
		}
	}
	return ""
}
