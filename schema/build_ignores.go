package schema

import (
	"cmp"
	"slices"
	"strings"

	"nclint/internal/wording"
	"nclint/schema/internal/document"
	"nclint/schema/internal/source"
)

const ignoreDirective = "ignore"

// A request is the text that asks to ignore some rules, and whom it is for.
type request struct {
	span    source.Span
	text    string
	entries []Entry
}

func (b *builder) addIgnores(doc *document.Document) {
	requests := append(b.fieldRequests(doc.Root), b.commentRequests(doc)...)
	if len(requests) == 0 {
		return
	}
	slices.SortStableFunc(requests, func(a, b request) int {
		return cmp.Or(cmp.Compare(a.span.File.Name, b.span.File.Name), cmp.Compare(a.span.Start, b.span.Start))
	})
	ports := b.portsByOwner()
	for _, r := range requests {
		rules, reason := splitIgnore(r.text)
		if slices.Contains(rules, "") {
			b.report.Add(r.span, "this ignore lacks the name of a rule", "give the rule and then the reason, as in: utilization the uplink runs full")
			continue
		}
		entries := r.entries
		for _, entry := range r.entries {
			entries = append(entries, ports[entry]...)
		}
		for _, rule := range rules {
			b.network.Ignores = append(b.network.Ignores, Ignore{rule, reason, spanOf(r.span), slices.Clone(entries)})
		}
	}
}

// splitIgnore reads "RULE[,RULE] reason". A space may follow a comma.
func splitIgnore(text string) (rules []string, reason string) {
	for {
		text = strings.TrimSpace(text)
		end := strings.IndexAny(text+" ", ", \t\n")
		rules = append(rules, strings.TrimSuffix(text[:end], ":"))
		var more bool
		if text, more = strings.CutPrefix(text[end:], ","); !more {
			return rules, strings.TrimSpace(text)
		}
	}
}

// portsByOwner gives the ports of each link, and those that each node sends on.
func (b *builder) portsByOwner() map[Entry][]Entry {
	ports := map[Entry][]Entry{}
	for i, server := range b.network.Servers {
		if port := server.Port; port != nil {
			for _, owner := range []Entry{{NodeEntry, port.From}, {LinkEntry, port.Link}} {
				ports[owner] = append(ports[owner], Entry{ServerEntry, i})
			}
		}
	}
	return ports
}

// fieldRequests gives one request for each text, however many entries repeat it.
func (b *builder) fieldRequests(root *document.Node) []request {
	type written struct {
		span source.Span
		text string
	}
	var requests []request
	index := map[written]int{}
	collect := func(entry Entry, body *document.Node) {
		for _, item := range body.Get("ignore").ValidItems() {
			if !item.Valid() {
				continue
			}
			key := written{item.Span, item.Text}
			if _, seen := index[key]; !seen {
				index[key] = len(requests)
				requests = append(requests, request{span: item.Span, text: item.Text})
			}
			requests[index[key]].entries = append(requests[index[key]].entries, entry)
		}
	}
	collect(Entry{}, root)
	for _, entry := range b.entries {
		collect(entry.Entry, entry.body)
	}
	return requests
}

func (b *builder) commentRequests(doc *document.Document) []request {
	if len(doc.Directives) == 0 {
		return nil
	}
	owners := b.ownersOfLines(doc)
	var requests []request
	for _, directive := range doc.Directives {
		end := strings.IndexAny(directive.Text+" ", " \t")
		if name := directive.Text[:end]; name != ignoreDirective {
			// Prose such as "nclint: see the manual" is no directive.
			if name == "" && strings.HasPrefix(strings.TrimSpace(directive.Text)+" ", ignoreDirective+" ") {
				b.report.Add(directive.Span, "this directive has a space after its colon", "write nclint:ignore RULE reason")
			} else if name != "" {
				b.report.Add(directive.Span, "unknown directive "+wording.Quote(document.DirectivePrefix+name),
					"the only one is nclint:ignore RULE reason")
			}
			continue
		}
		requests = append(requests, request{directive.Span, directive.Text[end:], owners.of(directive)})
	}
	return requests
}

type fileLine struct {
	file *source.File
	line int
}

// lineOwners holds the entries that are written on each line.
type lineOwners map[fileLine][]*writtenEntry

// ownersOfLines looks only at the lines next to directives.
func (b *builder) ownersOfLines(doc *document.Document) lineOwners {
	lines := map[*source.File][]int{}
	for _, directive := range doc.Directives {
		lines[directive.Span.File] = append(lines[directive.Span.File], directive.Before, directive.After)
	}
	for file := range lines {
		slices.Sort(lines[file])
		lines[file] = slices.Compact(lines[file])
	}
	owners := lineOwners{}
	for i := range b.entries {
		entry := &b.entries[i]
		for _, span := range append([]source.Span{entry.head, entry.body.Span}, doc.Elsewhere[entry.body]...) {
			first, _ := slices.BinarySearch(lines[span.File], span.Line())
			last, _ := slices.BinarySearch(lines[span.File], span.EndLine()+1)
			for _, line := range lines[span.File][first:last] {
				key := fileLine{span.File, line}
				if found := owners[key]; len(found) == 0 || found[len(found)-1] != entry {
					owners[key] = append(found, entry)
				}
			}
		}
	}
	return owners
}

// of gives the entries that a comment is for: those on its line or the next,
// unless its indentation makes it the last line of the entry above.
func (o lineOwners) of(directive document.Directive) []Entry {
	if directive.Leading {
		return []Entry{{}}
	}
	file, column := directive.Span.File, directive.Span.Column()
	var entries []Entry
	if directive.After == 0 || column > file.Line(directive.After).Column() {
		for _, entry := range o[fileLine{file, directive.Before}] {
			if column > entry.head.File.Line(entry.head.Line()).Column() {
				entries = append(entries, entry.Entry)
			}
		}
	}
	if entries == nil {
		for _, entry := range o[fileLine{file, directive.After}] {
			entries = append(entries, entry.Entry)
		}
	}
	return entries
}
