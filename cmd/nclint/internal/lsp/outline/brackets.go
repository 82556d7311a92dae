package outline

import "strconv"

const (
	noIndent = -1
	// deepest is past any path of the schemas, and keeps paths short.
	deepest = 32
)

// collection reads what follows an opening bracket or, without one, a file of
// CUE. The closing bracket may not be typed yet, so a line that is indented no
// further than limit ends it too: closed is then false.
func (s *scanner) collection(path []string, opening byte, limit int) (closed bool) {
	var (
		entry []string
		index int
		// fresh is set until the entry has a word or a bracket.
		fresh bool
	)
	begin := func() {
		if entry, fresh = path, true; opening == '[' {
			entry = extend(path, strconv.Itoa(index))
			index++
		}
	}
	begin()
	for newLine, afterKey := false, false; ; {
		if s.endsLine() {
			s.nextLine()
			newLine = true
		}
		c := s.peek(0)
		opens, closes := c == '{' || c == '[', c == '}' || c == ']'
		if s.done() || newLine && !closes && s.indent <= limit {
			return false
		}
		// A line end stands for a comma, which may not be typed yet either.
		if newLine && !fresh && c != ',' && (!afterKey || !opens) {
			begin()
		}
		newLine, afterKey = false, false
		switch {
		case s.skipProperty():
		case c == ',':
			s.at++
			begin()
		case closes && opening == '[' && c == '}':
			return true // It closes the mapping around this list.
		case closes:
			if s.at++; opening == '{' && c == '}' || opening == '[' {
				return true
			}
		case s.depth >= deepest || len(entry) >= deepest:
			s.skipLine()
		case opens:
			fresh, newLine = false, !s.nested(entry, limit)
			if s.syntax == CUE && !newLine && s.takeColon() {
				entry = extend(entry, "*") // It was a pattern, as in [string]: {…}.
			}
		default:
			w := s.word(true)
			// CUE needs no braces in a: b: 1.
			mayBeKey := opening != '[' && (fresh || s.syntax == CUE && !w.Quoted)
			entry, fresh, afterKey = s.add(w, entry, mayBeKey), false, w.Kind == Key
		}
	}
}

// nested is collection for the bracket at hand. Text without indentation sets no limit.
func (s *scanner) nested(path []string, limit int) (closed bool) {
	if s.indent > 0 {
		limit = max(limit, s.indent)
	}
	opening := s.peek(0)
	s.at++
	s.depth++
	defer func() { s.depth-- }()
	return s.collection(path, opening, limit)
}
