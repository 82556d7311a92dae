package outline

import (
	"strconv"
	"strings"
	"unicode/utf8"
)

type scanner struct {
	syntax Syntax
	text   string
	at     int
	words  Words
	// columns are for a Table.
	columns Columns
	// indent is that of the current line.
	indent int
	// depth counts the open brackets.
	depth int
}

// peek gives a line end past the end of the text.
func (s *scanner) peek(ahead int) byte {
	if s.at+ahead >= len(s.text) {
		return '\n'
	}
	return s.text[s.at+ahead]
}

func (s *scanner) done() bool { return s.at >= len(s.text) }

func isLineEnd(c byte) bool { return c == '\n' || c == '\r' }
func isBlank(c byte) bool   { return c == ' ' || c == '\t' }
func isSpace(c byte) bool   { return isBlank(c) || isLineEnd(c) }
func isMark(c byte) bool    { return strings.IndexByte(",[]{}", c) >= 0 }

func (s *scanner) skipWhile(skipped func(byte) bool) {
	for !s.done() && skipped(s.peek(0)) {
		s.at++
	}
}

func (s *scanner) skipLine() { s.skipWhile(func(c byte) bool { return !isLineEnd(c) }) }

// endsLine skips blanks and a comment, and says whether the line has no more.
func (s *scanner) endsLine() bool {
	s.skipWhile(isBlank)
	if s.syntax == YAML && s.peek(0) == '#' || s.syntax != YAML && s.peek(0) == '/' && s.peek(1) == '/' {
		s.skipLine()
	}
	return isLineEnd(s.peek(0))
}

// nextLine goes from the end or the start of a line to the next thing written.
func (s *scanner) nextLine() {
	for !s.done() {
		s.skipWhile(isLineEnd)
		start := s.at
		if !s.endsLine() {
			s.indent = s.at - start
			return
		}
	}
}

// skipProperty skips a YAML anchor or tag, or a CUE attribute.
func (s *scanner) skipProperty() bool {
	switch c := s.peek(0); {
	case s.syntax == YAML && (c == '&' || c == '!'):
		s.skipWhile(func(c byte) bool { return !isSpace(c) && !isMark(c) })
	case s.syntax == CUE && c == '@':
		s.skipWhile(func(c byte) bool { return !isLineEnd(c) && c != ')' })
	default:
		return false
	}
	return true
}

// word reads a scalar, and its colon if it is a key. It has no text where an operator stands.
func (s *scanner) word(inBrackets bool) Word {
	w := Word{Start: s.at}
	switch c := s.peek(0); {
	case c == '"' || c == '\'':
		w = s.quoted(c)
	case s.syntax == CUE:
		s.skipWhile(isInCUEName)
		w.End, w.Text = s.at, s.text[w.Start:s.at]
	default:
		for !s.endsPlain(inBrackets) {
			s.at++
		}
		w.Text = strings.TrimRight(s.text[w.Start:s.at], " \t")
		w.End = w.Start + len(w.Text)
	}
	if s.takeColon() {
		w.Kind = Key
	} else if s.at == w.Start && !w.Quoted {
		s.at++
	}
	return w
}

func isInCUEName(c byte) bool {
	return c >= utf8.RuneSelf || c >= 'a' && c <= 'z' || c >= 'A' && c <= 'Z' || c >= '0' && c <= '9' || strings.IndexByte("_#$.", c) >= 0
}

func (s *scanner) endsPlain(inBrackets bool) bool {
	c, next := s.peek(0), s.peek(1)
	return isLineEnd(c) || inBrackets && isMark(c) || isBlank(c) && next == '#' || c == ':' && (isSpace(next) || inBrackets && isMark(next))
}

func (s *scanner) takeColon() bool {
	ahead := 0
	for isBlank(s.peek(ahead)) || s.syntax == CUE && (s.peek(ahead) == '?' || s.peek(ahead) == '!') {
		ahead++
	}
	if s.peek(ahead) != ':' {
		return false
	}
	s.at += ahead + 1
	return true
}

// quoted ends with the line if the quote is not closed.
func (s *scanner) quoted(quote byte) Word {
	s.at++
	w := Word{Start: s.at, Quoted: true}
	for c := s.peek(0); !isLineEnd(c); c = s.peek(0) {
		escapes := c == '\\' && quote == '"' && !isLineEnd(s.peek(1)) || c == '\'' && quote == c && s.peek(1) == c
		if escapes {
			s.at++
		} else if c == quote {
			break
		}
		s.at++
	}
	w.End, w.Text = s.at, s.text[w.Start:s.at]
	if quote == '\'' {
		w.Text = strings.ReplaceAll(w.Text, "''", "'")
	} else if text, err := strconv.Unquote(`"` + w.Text + `"`); err == nil {
		w.Text = text
	}
	if s.peek(0) == quote {
		s.at++
	}
	return w
}

// add records a word, and gives the path of what follows it.
func (s *scanner) add(w Word, path []string, mayBeKey bool) []string {
	if w.Text == "<<" && w.Kind == Key {
		return path // What is merged belongs to this mapping.
	}
	if w.Path = path; w.Kind == Value && mayBeKey {
		w.Kind = Bare
	}
	if w.Text != "" || w.Quoted {
		s.words = append(s.words, w)
	}
	if w.Kind == Key {
		return extend(path, w.Text)
	}
	return path
}
