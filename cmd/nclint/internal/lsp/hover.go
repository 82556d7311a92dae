package lsp

import (
	"context"
	"slices"
	"strconv"
	"strings"

	"nclint/cmd/nclint/internal/lsp/fields"
	"nclint/cmd/nclint/internal/lsp/outline"
	"nclint/schema"
)

// hover gives the help of a field or a rule, and the bounds of what is at the cursor.
func (v *view) hover(ctx context.Context, params documentParams) (*hoverResult, error) {
	root, spec, err := v.schema(ctx)
	if root == nil {
		return nil, err
	}
	at := textRange{params.Position, params.Position}
	word, found := v.wordAt(spec, params.Position)
	var sections []string
	if found {
		at, sections = v.between(word.Start, word.End), sectionsOf(root, word)
		if help := v.help(root, word, sections); help != "" {
			return &hoverResult{v.markup(help, ""), at}, nil
		}
	}
	if len(v.runs) == 0 {
		return nil, nil
	}
	r := v.runs[0]
	if err := r.await(ctx, r.loaded); err != nil {
		return nil, err
	}
	if r.solved == nil {
		if sections == nil || slices.Contains(sections, fileNames) || slices.Contains(sections, "classes") {
			return nil, nil
		}
		return &hoverResult{v.markup("There are no bounds until the spec is valid.", ""), at}, nil
	}
	entries := v.entriesAt(r, word, sections, at)
	if len(entries) == 0 {
		return nil, nil
	}
	analysis, err := r.solved.Analysis()
	if err != nil {
		return nil, err
	}
	return &hoverResult{v.markup("", describer{r.network(), analysis}.all(entries)), at}, nil
}

func (v *view) help(root *fields.Type, word outline.Word, sections []string) string {
	if field := root.At(word.Path).Field(word.Text); field != nil && word.Kind != outline.Value {
		return field.Help()
	}
	name, _, _ := strings.Cut(word.Text, " ")
	for _, rule := range v.rules() {
		if rule.Name == name && slices.Contains(sections, ruleNames) {
			return rule.Summary + "\n\n" + rule.Doc
		}
	}
	return ""
}

// entriesAt finds what a word names. Failing that it finds what is defined at
// a place, as by a comprehension or in the format of another tool.
func (v *view) entriesAt(r *run, word outline.Word, sections []string, at textRange) (found []schema.Entry) {
	network := r.network()
	isHere := func(span schema.Span) bool {
		return span.Line <= at.Start.Line+1 && at.Start.Line < span.EndLine && r.fileOf(span.File).key == v.key && v.rangeOf(span).touches(at)
	}
	for _, section := range sections {
		for _, e := range entriesOf(network, section) {
			if e.name == word.Text {
				found = append(found, e.Entry)
			}
		}
	}
	if len(found) > 0 {
		// Each end of a link stands for the link too.
		if len(word.Path) > 1 && word.Path[0] == "links" {
			if k, err := strconv.Atoi(word.Path[1]); err == nil && k < len(network.Links) && isHere(network.Links[k].Span) {
				found = slices.Insert(found, 0, schema.Entry{Kind: schema.LinkEntry, Index: k})
			}
		}
		return found
	}
	for k, queue := range network.Queues {
		if queue.Span != network.Servers[queue.Server].Span && isHere(queue.Span) {
			found = append(found, schema.Entry{Kind: schema.QueueEntry, Index: k})
		}
	}
	for _, section := range []string{"flows", "nodes", "links", "servers", "groups"} {
		for _, e := range entriesOf(network, section) {
			if isHere(e.span) {
				found = append(found, e.Entry)
			}
		}
	}
	return found
}

// markup joins prose and text in columns, of which one may be empty.
func (v *view) markup(prose, columns string) markup {
	if !slices.Contains(v.client.TextDocument.Hover.ContentFormat, "markdown") {
		return markup{"plaintext", prose + columns}
	}
	if columns != "" {
		fence := "```"
		for strings.Contains(columns, fence) {
			fence += "`"
		}
		columns = fence + "text\n" + columns + fence
	}
	return markup{"markdown", prose + columns}
}
