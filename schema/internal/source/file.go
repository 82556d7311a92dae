// Package source decodes files, locates text in them, and collects
// the problems found there.
package source

import (
	"slices"
	"sort"
	"strings"
	"unicode/utf8"
)

// A File is decoded text: UTF-8 whose lines end in "\n".
type File struct {
	Name, Text string
	// Tabular is set for a table, whose entries never share their text.
	Tabular bool
	// Outside is set for a file that may be neither quoted nor changed: see files.Source.IsOutside.
	Outside bool
	// Binary is the data of a workbook, which Text only shows. It is empty for any other file.
	Binary string

	// strays are the offsets of the bytes that were not UTF-8, and now read "?".
	strays     []int32
	lineStarts []int32
	// continuations are the offsets of the bytes that start no character.
	// They convert offsets and columns without a scan of the line, which may
	// be the whole file.
	continuations []int32
}

func newFile(name, text string) *File {
	f := &File{Name: name, Text: text, lineStarts: make([]int32, 1, strings.Count(text, "\n")+1)}
	for i := range len(text) {
		if text[i] == '\n' {
			f.lineStarts = append(f.lineStarts, int32(i+1))
		} else if !utf8.RuneStart(text[i]) {
			f.continuations = append(f.continuations, int32(i))
		}
	}
	return f
}

// Imaginary gives a span for what stands in no file. It equals no other but by its name.
func Imaginary(name string) Span { return newFile(name, " ").Span(0, 1) }

// Position gives the line and column of a byte offset. Both count from 1, and
// columns count characters.
func (f *File) Position(offset int) (line, column int) {
	line = countBelow(f.lineStarts, offset+1)
	return line, f.charactersBefore(offset) - f.charactersBefore(int(f.lineStarts[line-1])) + 1
}

// Offset is the inverse of Position. Its result is always inside the file.
func (f *File) Offset(line, column int) int {
	if line > f.Lines() {
		return len(f.Text)
	}
	characters := f.charactersBefore(int(f.lineStarts[max(line, 1)-1])) + max(column, 1) - 1
	extra := sort.Search(len(f.continuations), func(i int) bool { return int(f.continuations[i])-i > characters })
	return min(characters+extra, len(f.Text))
}

func (f *File) charactersBefore(offset int) int {
	return offset - countBelow(f.continuations, offset)
}

func countBelow(sorted []int32, limit int) int {
	count, _ := slices.BinarySearch(sorted, int32(limit))
	return count
}

// Lines is the number of lines, counting an empty last one.
func (f *File) Lines() int { return len(f.lineStarts) }

// Line is the span of a line without the blanks around it. A number out of
// range gives the nearest line.
func (f *File) Line(number int) Span {
	start := int(f.lineStarts[min(max(number, 1), f.Lines())-1])
	text, _, _ := strings.Cut(f.Text[start:], "\n")
	content := strings.TrimLeft(text, " \t")
	start += len(text) - len(content)
	return f.Span(start, start+len(strings.TrimRight(content, " \t")))
}

// Span is the text between two byte offsets, cut to fit the file.
func (f *File) Span(start, end int) Span {
	start = min(max(start, 0), len(f.Text))
	return Span{File: f, Start: int32(start), End: int32(min(max(end, start), len(f.Text)))}
}

// Character is the span of the character at a byte offset.
func (f *File) Character(offset int) Span {
	start := int(f.Span(offset, offset).Start)
	for start > 0 && start < len(f.Text) && !utf8.RuneStart(f.Text[start]) {
		start--
	}
	r, size := utf8.DecodeRuneInString(f.Text[start:])
	if r == '\n' {
		size = 0
	}
	return f.Span(start, start+size)
}

// A Span is a range of bytes in a File, with an exclusive end.
type Span struct {
	File       *File
	Start, End int32
}

// Text is what the span covers.
func (s Span) Text() string { return s.File.Text[s.Start:s.End] }

// Stray gives the first character of the span that could not be decoded.
func (s Span) Stray() (stray Span, found bool) {
	k := countBelow(s.File.strays, int(s.Start))
	if k == len(s.File.strays) || s.File.strays[k] >= s.End {
		return Span{}, false
	}
	return s.File.Character(int(s.File.strays[k])), true
}

// Line is the line on which the span starts.
func (s Span) Line() int { return countBelow(s.File.lineStarts, int(s.Start)+1) }

// EndLine is the line on which the span ends.
func (s Span) EndLine() int { return countBelow(s.File.lineStarts, int(s.End)+1) }

// Column is the column in which the span starts.
func (s Span) Column() int {
	_, column := s.File.Position(int(s.Start))
	return column
}
