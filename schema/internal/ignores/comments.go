package ignores

import (
	"slices"
	"strings"

	"nclint/internal/wording"
	"nclint/schema/internal/document"
	"nclint/schema/internal/resolved"
	"nclint/schema/internal/source"
)

const ignoreDirective = "ignore"

func commentRequests(network *resolved.Network, report *source.Report) []request {
	if len(network.Doc.Directives) == 0 {
		return nil
	}
	owners := ownersOfLines(network)
	var requests []request
	for _, directive := range network.Doc.Directives {
		end := strings.IndexAny(directive.Text+" ", " \t")
		name := directive.Text[:end]
		switch {
		case name == ignoreDirective:
			requests = append(requests, request{directive.Span, directive.Text[end:], owners.of(directive)})
		case name != "":
			report.Add(directive.Span, "unknown directive "+wording.Quote(document.DirectivePrefix+name),
				"the only one is nclint:ignore RULE reason")
		// Other prose, such as "nclint: see the manual", is no directive.
		case strings.HasPrefix(strings.TrimSpace(directive.Text)+" ", ignoreDirective+" "):
			report.Add(directive.Span, "this directive has a space after its colon", "write nclint:ignore RULE reason")
		}
	}
	return requests
}

type fileLine struct {
	file *source.File
	line int
}

// lineOwners holds the entries that are written on each line.
type lineOwners map[fileLine][]writtenEntry

// ownersOfLines looks only at the lines next to directives.
func ownersOfLines(network *resolved.Network) lineOwners {
	lines := linesNextTo(network.Doc.Directives)
	owners := lineOwners{}
	claim := func(entry writtenEntry, span source.Span) {
		first, _ := slices.BinarySearch(lines[span.File], span.Line())
		last, _ := slices.BinarySearch(lines[span.File], span.EndLine()+1)
		for _, line := range lines[span.File][first:last] {
			key := fileLine{span.File, line}
			found := owners[key]
			if len(found) == 0 || found[len(found)-1] != entry {
				owners[key] = append(found, entry)
			}
		}
	}
	visitEntries(network, func(entry writtenEntry) {
		claim(entry, entry.head)
		claim(entry, entry.body.Span)
		for _, span := range network.Doc.Elsewhere[entry.body] {
			claim(entry, span)
		}
	})
	return owners
}

// linesNextTo gives the lines of each file in order.
func linesNextTo(directives []document.Directive) map[*source.File][]int {
	lines := map[*source.File][]int{}
	for _, directive := range directives {
		lines[directive.Span.File] = append(lines[directive.Span.File], directive.Before, directive.After)
	}
	for file := range lines {
		slices.Sort(lines[file])
		lines[file] = slices.Compact(lines[file])
	}
	return lines
}

// of gives the entries that a comment is for: those on its line or the next,
// unless its indentation makes it the last line of the entry above.
func (o lineOwners) of(directive document.Directive) []resolved.Entry {
	if directive.Leading {
		return []resolved.Entry{{}}
	}
	file := directive.Span.File
	column := directive.Span.Column()
	var entries []resolved.Entry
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
