package table

import (
	"fmt"
	"strings"

	"nclint/internal/wording"
	"nclint/schema/internal/document"
	"nclint/schema/internal/source"
)

// noField is what a spec maps the heading of a note to.
const noField = "none"

// An Entry is what a spec says of one of its tables.
type Entry struct {
	// File is valid, and Sheet is that or nil.
	File, Sheet *document.Node

	// decimal is the mark before a fraction, or 0 if the spec does not say.
	decimal byte
	aliases []*alias
	// exact has the aliases by their headings, and folded by the fold of those.
	exact, folded map[string]*alias
	// taken has the aliases that a header spells exactly, and so fit no other of its headings.
	taken map[*alias]bool
}

// An alias is a heading that a spec maps to a field.
type alias struct {
	heading string
	span    source.Span
	// to has no heading of its own, and no path for a note.
	to column
}

// NameOf gives the node that names the file of an item of tables, or nil.
func NameOf(item *document.Node) *document.Node {
	if item.Kind == document.Mapping {
		return item.Get("file")
	}
	return item
}

// EntryOf takes an item of tables that has been held against the schema. It
// gives nil if that has a mistake.
func (r *Reader) EntryOf(item *document.Node) *Entry {
	entry := &Entry{File: NameOf(item), Sheet: item.Get("sheet"), exact: map[string]*alias{}, folded: map[string]*alias{}}
	ok := item.Valid() && entry.File.Valid()
	for _, field := range item.ValidFields() {
		ok = ok && field.Value.Valid()
	}
	if decimal := item.Get("decimal"); decimal.Valid() {
		entry.decimal = map[string]byte{"point": '.', "comma": ','}[decimal.Text]
	}
	for _, field := range item.Get("columns").ValidFields() {
		ok = field.Value.Valid() && r.addAlias(entry, field) && ok
	}
	if !ok {
		return nil
	}
	return entry
}

// addAlias is false after a report.
func (r *Reader) addAlias(entry *Entry, field document.Field) bool {
	a := &alias{heading: field.Key, span: field.KeySpan}
	if field.Value.Text != noField {
		a.to = r.ownColumn(field.Value.Text)
		if a.to.path == nil {
			r.Report.Add(field.Value.Span, "a flow has no field "+wording.Quote(field.Value.Text), r.helpForField(field))
			return false
		}
	}
	if a.to.of.Exists() {
		// A mistake in the spec's own words is shown there, and not in the table.
		alone := a.to
		alone.heading.text = field.Value.Text
		message, help := alone.settle()
		if message != "" {
			r.Report.Add(field.Value.Span, message, help)
			return false
		}
	}
	entry.aliases = append(entry.aliases, a)
	entry.exact[a.heading] = a
	if entry.folded[fold(a.heading)] == nil {
		entry.folded[fold(a.heading)] = a
	}
	return true
}

func (r *Reader) helpForField(field document.Field) string {
	if r.ownColumn(field.Key).path != nil {
		return fmt.Sprintf("the heading comes first, as in %s: %s", yamlWord(field.Value.Text), field.Key)
	}
	if guess, _, ok := r.guessField(field.Value.Text); ok {
		return wording.DidYouMean(guess)
	}
	return fmt.Sprintf("write %s for a note, or one of %s, %s", noField, nameColumn, wording.Join(columnNames("", r.flow()), "and"))
}

// under gives the entry as it applies to one row of headings.
func (e *Entry) under(headings []cell) *Entry {
	narrowed := *e
	narrowed.taken = map[*alias]bool{}
	for _, heading := range headings {
		if a := e.exact[heading.text]; a != nil {
			narrowed.taken[a] = true
		}
	}
	return &narrowed
}

// aliasOf takes a heading with its unit or without, and gives that unit. The alias may be nil.
func (e *Entry) aliasOf(heading string) (found *alias, unit string) {
	if len(e.aliases) == 0 {
		return nil, ""
	}
	word, unit := cutAnyUnit(heading)
	for _, a := range []*alias{e.exact[heading], e.folded[fold(heading)], e.exact[word], e.folded[fold(word)]} {
		if a != nil && (a.heading == heading || !e.taken[a]) {
			return a, unit
		}
	}
	return nil, ""
}

// noteLostAliases names the fields whose headings the table lacks. A budget would vanish with its column.
func (t *Table) noteLostAliases(report *source.Report) {
	used := map[*alias]bool{}
	var others []string
	for _, c := range t.columns {
		used[c.alias] = true
		if c.alias == nil && c.path == nil && c.heading.text != "" {
			word, _ := cutAnyUnit(c.heading.text)
			others = append(others, word)
		}
	}
	for _, a := range t.entry.aliases {
		if used[a] || a.to.path == nil {
			continue
		}
		help := "write the heading as the table has it, or remove it here"
		guess, ok := report.Closest(a.heading, others)
		if ok && !t.File.Outside {
			help = wording.DidYouMean(guess)
		}
		t.leaveOut(a.span, fmt.Sprintf("table %s has no column %s", wording.Quote(t.entry.File.Text), wording.Quote(a.heading)), help)
	}
}

// yamlWord puts a heading or a name in quotes if it needs them between braces.
func yamlWord(text string) string {
	text = strings.Join(strings.FieldsFunc(text, isBlank), " ")
	if text == "" || strings.ContainsAny(text, `#:,[]{}"'&*!|>%@?`+"`") || text[0] == '-' {
		return "'" + strings.ReplaceAll(text, "'", "''") + "'"
	}
	return text
}
