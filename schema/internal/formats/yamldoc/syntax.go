package yamldoc

import (
	"fmt"
	"regexp"
	"sort"
	"strconv"
	"strings"

	"nclint/schema/internal/source"
)

// checkCharacters finds what the parser refuses without saying where, and what
// it takes for a line break although editors do not.
func checkCharacters(file *source.File, report *source.Report) bool {
	for at, r := range file.Text {
		if r < ' ' && r != '\t' && r != '\n' || r >= 0x7f && isUnprintable(r) {
			report.Add(file.Character(at), fmt.Sprintf("the invisible character %U is not allowed", r), "delete it")
			return false
		}
	}
	return true
}

func isUnprintable(r rune) bool {
	return r < 0xa0 || r == '\u2028' || r == '\u2029' || r == '\ufeff' || r == '\ufffe' || r == '\uffff'
}

// An explanation puts one of the parser's complaints in plain words.
type explanation struct {
	message, help string
	line          lineRule
}

// A lineRule says how the line that the parser names relates to the mistake.
type lineRule int

const (
	lineAsNamed lineRule = iota
	// The grammar's complaints count lines from 0.
	lineAfterNamed
	// Some name only the start of the block, which may be long.
	lineInNamedBlock
)

const (
	indentHelp = "indent it like the other lines of its block, with spaces"
	quoteHelp  = "put text that holds special characters in quotes"
)

var explanations = map[string]explanation{
	"did not find expected ',' or ']'":       {"a list in brackets lacks a comma or its closing ]", "part the items with commas, and end the list with ]", lineAfterNamed},
	"did not find expected ',' or '}'":       {"a mapping in braces lacks a comma or its closing }", "part the fields with commas, and end the mapping with }", lineAfterNamed},
	"did not find expected node content":     {"a value is missing", "look for a stray comma or bracket, or one that is not closed", lineAfterNamed},
	"did not find expected <document start>": {"there is text after the end of the document", indentHelp, lineAfterNamed},
	"did not find expected key":              {"this line does not fit the mapping around it", indentHelp, lineInNamedBlock},
	"did not find expected '-' indicator":    {"this line does not fit the list around it", indentHelp, lineInNamedBlock},
	"could not find expected ':'":            {"a key has no colon", "write key: value, with a space after the colon", lineAsNamed},
	"found unexpected end of stream":         {"a quote is not closed", "add the closing quote", lineAsNamed},
	"mapping values are not allowed in this context": {
		"a key cannot start here", "check the indentation, and that the line above has a colon and a space after its key", lineAsNamed},
	"found character that cannot start any token":     {"a value cannot start with this character", quoteHelp, lineInNamedBlock},
	"found incompatible YAML document":                {directiveMessage, directiveHelp, lineInNamedBlock},
	"found unknown directive name":                    {directiveMessage, directiveHelp, lineInNamedBlock},
	"found unknown escape character":                  {"a backslash in double quotes starts no known escape", `write \\ for a backslash, or use single quotes`, lineInNamedBlock},
	"found invalid Unicode character escape code":     {"an escape stands for no character", "write the character itself", lineInNamedBlock},
	"found a tab character that violates indentation": {tabMessage, tabHelp, lineInNamedBlock},
}

const (
	tabMessage = "this line is indented with a tab"
	tabHelp    = "YAML allows only spaces there"

	directiveMessage = "this directive cannot be read"
	directiveHelp    = "start the file with %YAML 1.2 and a line of ---, or remove the directive"
)

// reportStrayText finds causes that the parser only trips over further on.
func reportStrayText(file *source.File, report *source.Report) bool {
	for _, stray := range []struct{ pattern, message, help string }{
		{`(?m)^(<{7})`, "this is the mark of a merge conflict", "keep one side, and remove the marks"},
		{`\A(?:[ \t]*(?:#.*)?\n)*(%YAML.*)\n(?:%.*\n|[ \t]*(?:#.*)?\n)*[ \t]*[^-%#\s]`, "no --- follows this directive", "add a line of --- below it"},
		{`(?m)(?:^[ -]*|^[^#"'\n]*:)(\x{a0})`, "this is a non-breaking space", "type a plain space in its place"},
	} {
		if at := regexp.MustCompile(stray.pattern).FindStringSubmatchIndex(file.Text); at != nil {
			report.Add(file.Span(at[2], at[3]), "invalid YAML: "+stray.message, stray.help)
			return true
		}
	}
	return false
}

// reportSyntax explains the parser's error on text, which is the file as
// adapted. stray is the first alias without an anchor.
func reportSyntax(file *source.File, text string, stray source.Span, err error, report *source.Report) {
	if reportStrayText(file, report) {
		return
	}
	line, complaint := splitError(err)
	if strings.HasPrefix(complaint, "unknown anchor") && stray.File != nil {
		report.Add(stray, "the alias "+stray.Text()+" has no anchor", "mark a value above it with &"+stray.Text()[1:])
		return
	}
	known, ok := explanations[complaint]
	if !ok {
		known = explanation{message: complaint, help: "check the brackets, quotes and indentation here"}
	}
	switch {
	case known.line == lineAfterNamed && line > 0:
		line++
	case known.line == lineInNamedBlock:
		line = firstFailingLine(text, max(line, 1), complaint)
	}
	span := file.Line(line)
	for ; span.Text() == "" && line > 1; line-- {
		span = file.Line(line - 1)
	}
	// The dash of an item counts as indentation.
	indentEnd := int(span.End) - len(strings.TrimLeft(span.Text(), "- \t"))
	if known.line == lineInNamedBlock && strings.Contains(file.Text[file.Offset(line, 1):indentEnd], "\t") {
		known.message, known.help = tabMessage, tabHelp
	}
	report.Add(span, "invalid YAML: "+known.message, known.help)
}

// splitError takes apart "yaml: line 3: complaint". The line may be absent.
func splitError(err error) (line int, complaint string) {
	complaint = strings.TrimPrefix(err.Error(), "yaml: ")
	if rest, ok := strings.CutPrefix(complaint, "line "); ok {
		number, text, _ := strings.Cut(rest, ": ")
		line, _ = strconv.Atoi(number)
		return line, text
	}
	return 0, complaint
}

// maxBisected is the size up to which a file is parsed again and again.
const maxBisected = 512 << 10

// firstFailingLine bisects for the first line, from first on, after which the
// file may be cut and still draw the complaint.
func firstFailingLine(text string, first int, complaint string) int {
	if len(text) > maxBisected {
		return first
	}
	lines := strings.SplitAfter(text, "\n")
	return first + sort.Search(len(lines)-first, func(i int) bool {
		_, err := parse(strings.Join(lines[:first+i], ""))
		return err != nil && strings.HasSuffix(err.Error(), complaint)
	})
}
