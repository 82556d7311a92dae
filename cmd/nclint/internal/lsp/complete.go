package lsp

import (
	"context"
	"fmt"
	"os"
	"path"
	"slices"
	"strconv"
	"strings"
	"unicode"

	"nclint/cmd/nclint/internal/lsp/fields"
	"nclint/cmd/nclint/internal/lsp/outline"
)

// commonUnits are offered after a number. The schema allows more.
var commonUnits = map[string][]string{
	"size": {"B", "kB", "KiB", "MB", "MiB", "bit", "kbit"},
	"time": {"us", "ms", "ns", "s"},
	"rate": {"Mbps", "Gbps", "kbps", "bps"},
}

// A completion gathers what may stand in place of the word that is being typed.
type completion struct {
	*view
	syntax outline.Syntax
	word   outline.Word
	// typed is the part of the word before the cursor.
	typed    string
	replaced textRange
	others   outline.Words
	list     completionList
}

func (v *view) complete(ctx context.Context, params documentParams) (*completionList, error) {
	root, spec, err := v.schema(ctx)
	if root == nil {
		return nil, err
	}
	c, cursor := completion{view: v, syntax: outline.SyntaxOf(v.path)}, v.offset(params.Position)
	var ok bool
	if c.word, c.others, ok = outline.Typing(c.syntax, v.content, v.columnsIn(spec), cursor); !ok {
		return nil, nil
	}
	// What follows the rest of a name is kept, such as the reason of an ignore.
	if rest := strings.IndexAny(v.content[cursor:c.word.End], " \t,]}"); rest >= 0 {
		c.word.End = cursor + rest
	}
	c.replaced = v.between(c.word.Start, c.word.End)
	t := root.At(c.word.Path)
	if c.typed = v.content[c.word.Start:cursor]; t == nil || strings.HasSuffix(c.typed, ":") {
		return nil, nil
	}
	if c.word.Kind != outline.Value {
		c.addFields(t)
	}
	if c.word.Kind != outline.Key {
		c.addValues(t)
	}
	// A list needs its brackets first, except in a table or where one name will do.
	if needsList := t.Item != nil && t.Expect == "" && c.syntax != outline.Table; t.Names != nil && !needsList {
		c.addNames(spec, sectionsOf(root, c.word), t.Entry != nil)
	}
	if len(c.list.Items) == 0 {
		return nil, nil
	}
	return &c.list, nil
}

// add keeps the order in which items come.
func (c *completion) add(item completionItem, text string) {
	item.SortText, item.TextEdit = fmt.Sprintf("%06d", len(c.list.Items)), textEdit{c.replaced, text}
	c.list.Items = append(c.list.Items, item)
}

// givenKeys are those that the mapping at the cursor has already.
func (c *completion) givenKeys() (given []string) {
	for _, key := range c.others.Keys(c.word.Path...) {
		given = append(given, key.Text)
	}
	return given
}

func (c *completion) addFields(t *fields.Type) {
	open := t.Open(c.givenKeys())
	if c.syntax == outline.Table {
		// Rows may differ in form, and a field may have several columns.
		open = t.Open(nil)
	}
	for _, field := range open {
		item := completionItem{Label: field.Name, Kind: kindField, Detail: field.Quantity, Documentation: field.Help()}
		if field.Required {
			item.Detail = strings.TrimSpace("required " + item.Detail)
		}
		c.add(item, c.asKey(field.Name))
	}
}

func (c *completion) addValues(t *fields.Type) {
	for _, choice := range t.Choices {
		if choice.IsString {
			c.add(completionItem{Label: choice.Text, Kind: kindValue}, c.asString(choice.Text))
		} else if !c.word.Quoted {
			c.add(completionItem{Label: choice.Text, Kind: kindValue}, choice.Text)
		}
	}
	number := strings.TrimRightFunc(c.typed, unicode.IsLetter)
	if _, err := strconv.ParseFloat(number, 64); err == nil {
		for _, unit := range commonUnits[t.Quantity] {
			c.list.IsIncomplete = true // The number may grow.
			c.add(completionItem{Label: number + unit, Kind: kindUnit}, c.asString(number+unit))
		}
	}
}

func (c *completion) addNames(spec *document, sections []string, areKeys bool) {
	given := c.givenKeys()
	add := func(item completionItem) {
		if !areKeys {
			c.add(item, c.asString(item.Label))
		} else if !slices.Contains(given, item.Label) {
			c.add(item, c.asKey(item.Label))
		}
	}
	switch {
	case slices.Contains(sections, ruleNames):
		if strings.Contains(c.typed, " ") {
			return // The reason has begun.
		}
		for _, rule := range c.rules() {
			add(completionItem{Label: rule.Name, Kind: kindReference, Documentation: rule.Summary})
		}
	case slices.Contains(sections, fileNames):
		c.addFiles()
	default:
		for _, n := range c.names(spec, sections) {
			add(completionItem{Label: n.text, Kind: kindReference, Detail: "in " + n.section})
		}
	}
}

func (c *completion) addFiles() {
	folder, _ := path.Split(c.typed)
	entries, _ := os.ReadDir(c.beside(folder)) // A folder that cannot be read offers nothing.
	for _, entry := range entries {
		item := completionItem{Label: folder + entry.Name(), Kind: kindFile}
		if entry.IsDir() {
			item.Kind = kindFolder
		}
		if !strings.HasPrefix(entry.Name(), ".") {
			c.add(item, c.asString(item.Label))
		}
	}
}
