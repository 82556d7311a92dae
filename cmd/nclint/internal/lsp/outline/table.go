package outline

import (
	"slices"
	"strings"
)

const (
	nameHeading = "name"
	delimiters  = ",;\t|"
	// mostTitleRows is how far down the header is looked for.
	mostTitleRows = 100
)

// table takes the header for the keys of a flow named *, and each row for a flow.
func (s *scanner) table() {
	header, delimiter := s.findHeader()
	columns, nameAt := make([][]string, len(header)), 0
	for k, cell := range header {
		columns[k] = s.heading(cell)
		if s.isName(cell) {
			nameAt = k
		}
	}
	for s.skipWhile(isLineEnd); !s.done(); s.skipWhile(isLineEnd) {
		cells := s.row(delimiter)
		if nameAt >= len(cells) || strings.HasPrefix(cells[0].Text, "#") {
			continue
		}
		flow := []string{"flows", cells[nameAt].Text}
		for k, cell := range cells[:min(len(cells), len(columns))] {
			if k == nameAt {
				cell.Kind = Key
				s.add(cell, flow[:1], false)
				continue
			}
			for _, part := range s.split(cell, " |=") {
				s.add(part, slices.Concat(flow, columns[k]), false)
			}
		}
	}
}

func (s *scanner) isName(heading Word) bool {
	field, mapped := s.columns.fieldOf(heading.Text)
	return mapped && field == nameHeading || !mapped && strings.EqualFold(heading.Text, nameHeading)
}

// findHeader takes the first row with a column of names, or else the first of all.
func (s *scanner) findHeader() (header []Word, delimiter byte) {
	first := s.at
	for range mostTitleRows {
		start := s.at
		for _, delimiter := range []byte(delimiters) {
			s.at = start
			if header = s.row(delimiter); len(header) > 1 && slices.ContainsFunc(header, s.isName) {
				return header, delimiter
			}
		}
		s.skipWhile(isLineEnd)
	}
	s.at = first
	return s.row(','), ','
}

// row reads the cells of one line.
func (s *scanner) row(delimiter byte) (cells []Word) {
	for {
		s.skipWhile(func(c byte) bool { return c == ' ' })
		start, quoted := s.at, false
		s.skipWhile(func(c byte) bool {
			// A quote within a cell that starts with none is text.
			quoted = quoted != (c == '"' && s.text[start] == '"')
			return !isLineEnd(c) && (quoted || c != delimiter)
		})
		if strings.HasPrefix(s.text[start:s.at], `"`) {
			start++
		}
		text := strings.TrimRight(s.text[start:s.at], `" `)
		cells = append(cells, Word{Text: text, Start: start, End: start + len(text)})
		if s.peek(0) != delimiter {
			return cells
		}
		s.at++
	}
}

// heading adds a key for each part of one such as "Budget.Delay (ms)", and gives their path.
func (s *scanner) heading(cell Word) (path []string) {
	field, mapped := s.columns.fieldOf(cell.Text)
	if mapped {
		// The whole heading stands for the last part.
		path = strings.Split(field, ".")
		cell.Kind = Key
		cell.Text = path[len(path)-1]
		s.add(cell, slices.Concat([]string{"flows", "*"}, path[:len(path)-1]), false)
		return path
	}
	if strings.HasPrefix(cell.Text, "#") {
		return []string{cell.Text}
	}
	if unit := strings.IndexAny(cell.Text, "(["); unit >= 0 {
		cell.End = cell.Start + len(strings.TrimRight(cell.Text[:unit], " "))
	}
	for _, part := range s.split(cell, ".") {
		part.Kind, part.Text = Key, strings.ToLower(strings.ReplaceAll(strings.ReplaceAll(part.Text, " ", "_"), "-", "_"))
		s.add(part, slices.Concat([]string{"flows", "*"}, path), false)
		path = append(path, part.Text)
	}
	return path
}

func (s *scanner) split(cell Word, marks string) (parts []Word) {
	for start := cell.Start; start < cell.End; {
		end := cell.End
		if mark := strings.IndexAny(s.text[start:end], marks); mark >= 0 {
			end = start + mark
		}
		parts = append(parts, Word{Text: s.text[start:end], Start: start, End: end})
		start = end + 1
	}
	return parts
}
