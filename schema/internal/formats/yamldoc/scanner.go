package yamldoc

import (
	"fmt"
	"strconv"
	"strings"
	"unicode"
	"unicode/utf16"
	"unicode/utf8"

	"nclint/schema/internal/source"
)

// mask stands for what the parser must not see: a name, or a mark in plain text.
const mask = "_"

// A scanner finds the patches of an adaptation. It follows YAML only as far as
// to tell marks from text, and leaves every mistake to the parser.
type scanner struct {
	adaptation
	text          string
	at, lineStart int
	// brackets counts the open brackets and braces.
	brackets int
	// indent is the column, from 0, of the last key or dash outside brackets.
	indent int
	// key is where the text that a colon would make a key starts, or -1.
	key int
	// inPlain is set while plain text may go on. afterClosed is set after a
	// quote or bracket, where a colon needs no space.
	inPlain, afterClosed bool
	// tabs are patches that hold unless they turn out to indent a key or a dash.
	tabs    []patch
	defined map[string]bool
}

func adapt(file *source.File) *adaptation {
	s := scanner{adaptation: adaptation{file: file}, text: file.Text, indent: -1, key: -1, defined: map[string]bool{}}
	s.prologue()
	for s.at < len(s.text) {
		s.step()
	}
	s.patches = append(s.patches, s.tabs...)
	return &s.adaptation
}

func (s *scanner) replace(start, end int, text string) {
	s.patches = append(s.patches, patch{start, end, text})
}

// prologue passes what stands before the document. Directives count only above
// a ---. The parser is left with %TAG, and with a version that is not 1.x.
func (s *scanner) prologue() {
	var directives []patch
	for line := range strings.Lines(s.text) {
		end := s.at + len(strings.TrimSuffix(line, "\n"))
		content := strings.TrimLeft(line, whitespace)
		if s.atMarker("...") {
			content = strings.TrimLeft(line[len("..."):], whitespace)
		}
		switch {
		case content == "" || content[0] == '#':
			s.replace(s.at, end, "")
		case line[0] == '%':
			if words := strings.Fields(line); words[0] != "%TAG" && (words[0] != "%YAML" || len(words) > 1 && strings.HasPrefix(words[1], "1.")) {
				directives = append(directives, patch{s.at, end, ""})
			}
		case s.atMarker("---"):
			s.patches = append(s.patches, directives...)
			return
		default:
			return
		}
		s.at += len(line)
		s.lineStart = s.at
	}
}

func (s *scanner) atMarker(marker string) bool {
	return s.at == s.lineStart && strings.HasPrefix(s.text[s.at:], marker) && isBlank(s.text, s.at+len(marker))
}

func (s *scanner) step() {
	switch c := s.text[s.at]; {
	case c == '\n':
		s.patches, s.tabs = append(s.patches, s.tabs...), nil
		s.at++
		s.lineStart = s.at
		if s.brackets == 0 {
			s.key = -1
		}
	case c == ' ' || c == '\t':
		s.blanks()
	case c == '#':
		s.at, s.inPlain = indexFrom(s.text, s.at, '\n'), false
	case s.atMarker("---") || s.atMarker("..."):
		s.at, s.indent, s.inPlain = s.at+len("---"), -1, false
	default:
		s.token(c)
	}
}

// blanks turns tabs into spaces, except where they stand for indentation.
func (s *scanner) blanks() {
	start := s.at
	s.at = len(s.text) - len(strings.TrimLeft(s.text[start:], " \t"))
	tab := strings.IndexByte(s.text[start:s.at], '\t')
	if tab < 0 {
		return
	}
	spaces := patch{start, s.at, strings.Repeat(" ", s.at-start)}
	switch leading := start == s.lineStart; {
	case isBlank(s.text, s.at) || s.text[s.at] == '#' || leading && s.brackets > 0:
		s.patches = append(s.patches, spaces)
	case leading && tab > s.indent, !leading && !s.inPlain:
		s.tabs = append(s.tabs, spaces)
	}
}

func (s *scanner) token(c byte) {
	inBrackets, afterClosed := s.brackets > 0, s.afterClosed
	alone := isBlank(s.text, s.at+1) || inBrackets && endsWord(s.text, s.at+1)
	goesOn := s.inPlain && (inBrackets || s.key >= 0 || s.at-s.lineStart > s.indent)
	s.inPlain, s.afterClosed = false, false
	switch {
	case c == ':' && (alone || inBrackets && afterClosed), (c == '-' || c == '?') && alone && !goesOn:
		s.indicator(c)
		return
	case s.key < 0:
		s.key = s.at
	}
	switch {
	case inBrackets && c == ',':
		s.at++
	case inBrackets && (c == ']' || c == '}'):
		s.at, s.brackets, s.afterClosed = s.at+1, s.brackets-1, true
	case (c == '[' || c == '{') && (inBrackets || !goesOn):
		s.at, s.brackets = s.at+1, s.brackets+1
	case goesOn:
		s.plain()
	case c == '"' || c == '\'':
		s.quoted()
	case c == '&' || c == '*':
		s.name()
	case c == '!':
		for !isBlank(s.text, s.at) {
			s.at++
		}
	case (c == '|' || c == '>') && !inBrackets:
		s.blockText()
	default:
		s.plain()
	}
}

// indicator passes the colon of a key, the ? before one, or the dash of an item.
func (s *scanner) indicator(c byte) {
	if s.brackets == 0 {
		start := s.at
		if c == ':' && s.key >= s.lineStart {
			start = s.key
		}
		s.indent, s.key, s.tabs = start-s.lineStart, -1, nil
	}
	s.at++
}

// plain passes one word of text without quotes.
func (s *scanner) plain() {
	s.inPlain = true
	for start := s.at; !isBlank(s.text, s.at); s.at++ {
		c, inBrackets := s.text[s.at], s.brackets > 0
		switch {
		case s.at > start && inBrackets && endsWord(s.text, s.at),
			s.at > start && c == ':' && (isBlank(s.text, s.at+1) || inBrackets && endsWord(s.text, s.at+1)):
			return
		case inBrackets && (c == '?' || c == ':' && s.at == start):
			s.replace(s.at, s.at+1, mask)
		}
	}
}

// name gives all anchors one name, and another to an alias that has no anchor.
func (s *scanner) name() {
	name, standIn := nameAt(s.text, s.at+1), mask
	start, end := s.at+1, s.at+1+len(name)
	switch {
	case name == "":
		s.at = end
		return
	case s.text[s.at] == '&':
		s.defined[name] = true
		s.anchors = append(s.anchors, s.file.Span(start, end))
	case !s.defined[name]:
		if standIn = "-"; s.stray.File == nil {
			s.stray = s.file.Span(s.at, end)
		}
	}
	s.replace(start, end, standIn+strings.Repeat(" ", utf8.RuneCountInString(name)-1))
	s.at = end
}

// quoted restates the escapes that YAML 1.2 took from JSON. They get shorter,
// which spaces after the closing quote make up for.
func (s *scanner) quoted() {
	end, saved := endOfQuoted(s.text, s.at), 0
	for at := s.at + 1; at < end; at++ {
		switch {
		case s.text[at] == '\n':
			s.lineStart, saved = at+1, 0
		case s.text[at] == '\\' && s.text[s.at] == '"' && !strings.HasPrefix(s.text[at:], "\\\n"):
			length, restated := jsonEscape(s.text[at:end])
			if restated != "" {
				s.replace(at, at+length, restated)
				saved += length - len(restated)
			}
			at += length - 1
		}
	}
	if saved > 0 && s.text[end-1] == '"' && s.patches[len(s.patches)-1].end < end {
		s.replace(end-1, end, `"`+strings.Repeat(" ", saved))
	}
	s.at, s.afterClosed = end, true
}

// jsonEscape restates the escape that starts a text, if the parser lacks it.
func jsonEscape(text string) (length int, restated string) {
	const pair = len(`\ud83d\ude00`)
	if strings.HasPrefix(text, `\/`) {
		return len(`\/`), "/"
	}
	if len(text) >= pair && text[1] == 'u' && text[6:8] == `\u` {
		high, _ := strconv.ParseUint(text[2:6], 16, 16)
		low, _ := strconv.ParseUint(text[8:pair], 16, 16)
		if r := utf16.DecodeRune(rune(high), rune(low)); r != unicode.ReplacementChar {
			return pair, fmt.Sprintf(`\U%08X`, r)
		}
	}
	return len(`\n`), ""
}

// blockText passes the lines of a | or >, and empties the blank ones that have
// a tab in their indentation.
func (s *scanner) blockText() {
	indent := -1
	for ; !isBlank(s.text, s.at); s.at++ {
		if c := s.text[s.at]; '1' <= c && c <= '9' {
			indent = max(s.indent, 0) + int(c-'0')
		}
	}
	for s.at = indexFrom(s.text, s.at, '\n'); s.at < len(s.text); {
		end := indexFrom(s.text, s.at+1, '\n')
		line := s.text[s.at+1 : end]
		spaces := len(line) - len(strings.TrimLeft(line, " "))
		switch blank := strings.TrimLeft(line, " \t") == ""; {
		case blank && spaces < len(line) && (indent < 0 || spaces < indent):
			s.replace(s.at+1, end, "")
		case blank:
		case spaces < max(indent, s.indent+1, 1):
			return
		case indent < 0:
			indent = spaces
		}
		s.at = end
	}
}
