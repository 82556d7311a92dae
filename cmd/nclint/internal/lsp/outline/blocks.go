package outline

import "strconv"

// A level is a key or an item of YAML's block style, under which lines may follow.
type level struct {
	column int
	path   []string
	isItem bool
	// items counts the items under it so far.
	items int
}

// blocks reads YAML line by line. JSON is one such line, with brackets.
func (s *scanner) blocks() {
	levels := []level{{column: noIndent}}
	for s.nextLine(); !s.done(); {
		levels = s.blockLine(levels)
	}
}

// blockLine ends where the next line starts.
func (s *scanner) blockLine(levels []level) []level {
	lineStart, afterKey := s.at-s.indent, false
	// closeTo ends the levels that a column is not under. A list may stand in its key's column.
	closeTo := func(column int, isItem bool) *level {
		for last := levels[len(levels)-1]; last.column > column || last.column == column && (last.isItem || !isItem); last = levels[len(levels)-1] {
			levels = levels[:len(levels)-1]
		}
		return &levels[len(levels)-1]
	}
	for !s.endsLine() {
		column, c := s.at-lineStart, s.peek(0)
		isItem := c == '-' && isSpace(s.peek(1)) && !afterKey
		parent := closeTo(column, isItem)
		switch {
		case s.skipProperty():
		case len(parent.path) >= deepest:
			s.skipLine()
		case isItem:
			s.at++
			parent.items++
			levels = append(levels, level{column: column, path: extend(parent.path, strconv.Itoa(parent.items-1)), isItem: true})
		case c == '{' || c == '[':
			if s.at++; !s.collection(parent.path, c, parent.column) {
				return levels
			}
			s.skipLine()
		case c == '|' || c == '>':
			for s.skipLine(); !s.done(); s.skipLine() {
				if s.nextLine(); s.indent <= parent.column {
					break
				}
			}
			return levels
		default:
			w := s.word(false)
			path := s.add(w, parent.path, !afterKey)
			if w.Kind == Key {
				levels, afterKey = append(levels, level{column: column, path: path}), true
			}
		}
	}
	s.nextLine()
	return levels
}
