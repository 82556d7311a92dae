// Package thales imports the stream list of Thales' Resilient TSN challenge.
package thales

import (
	"fmt"
	"regexp"
	"slices"
	"strings"
	"sync"

	"nclint/internal/wording"
	"nclint/schema/internal/document"
	"nclint/schema/internal/foreign"
	"nclint/schema/internal/source"
)

const (
	keyword = "TSN_Stream"
	// overhead is Ethernet's preamble and gap, in bytes.
	overhead = "20"
)

var keys = []string{"source", "period", "minFrameSize", "maxFrameSize", "trafficClass", "utility", "path"}

var headLine = sync.OnceValue(func() *regexp.Regexp { return regexp.MustCompile(`(?im)^[ \t]*` + keyword + `[ \t]+\S+[ \t]*$`) })

// Format is the stream list.
var Format = document.Format{Resembles: resembles, Read: read, Foreign: true}

func resembles(text string) bool {
	const longestPreface = 16 << 10
	return headLine().MatchString(text[:min(len(text), longestPreface)])
}

type importer struct {
	foreign.Importer
	file *source.File
	preface
	streams []*stream
	byName  map[string]*stream
	seen    foreign.Seen
}

// A stream holds the values of its lines by key.
type stream struct {
	name   *document.Node
	values map[string]*document.Node
	seen   foreign.Seen
}

func read(file *source.File, report *source.Report) *document.Document {
	m := importer{Importer: foreign.Importer{Report: report}, file: file, byName: map[string]*stream{}, seen: foreign.Seen{}}
	statements, remarks := m.split()
	meter := document.Meter{Report: report}
	for _, line := range statements {
		if !meter.Admit(line, 1+strings.Count(line.Text(), " "), 0) {
			return nil
		}
		m.readStatement(line)
	}
	if len(m.streams) == 0 {
		report.Add(file.Line(1), "the file has no stream", "start each with a line such as "+keyword+" STR_A")
		return nil
	}
	m.readPreface(remarks)
	spec := m.spec()
	if report.Failed() {
		return nil
	}
	return m.Document(spec.Node)
}

// split gives the lines outside and inside of comments, without blank ones.
func (m *importer) split() (statements, remarks []source.Span) {
	text := m.file.Text
	addLines := func(lines []source.Span, start, end int, padding string) []source.Span {
		for line := range strings.Lines(text[start:end]) {
			if content := strings.Trim(line, padding); content != "" {
				at := start + strings.Index(line, content)
				lines = append(lines, m.file.Span(at, at+len(content)))
			}
			start += len(line)
		}
		return lines
	}
	const blanks = " \t\n\u00a0"
	for at := 0; at < len(text); {
		before, rest, opened := strings.Cut(text[at:], "/*")
		statements = addLines(statements, at, at+len(before), blanks)
		if at += len(before); !opened {
			break
		}
		comment, _, closed := strings.Cut(rest, "*/")
		if !closed {
			m.Report.Add(m.file.Span(at, at+len("/*")), "this comment is never closed", "end it with */")
		}
		at += len("/*")
		remarks = addLines(remarks, at, at+len(comment), blanks+"*")
		at += len(comment) + len("*/")
	}
	return statements, remarks
}

// words are the parts of a span between blanks.
func words(span source.Span) []*document.Node {
	var found []*document.Node
	at := int(span.Start)
	for word := range strings.FieldsSeq(span.Text()) {
		at += strings.Index(span.File.Text[at:], word)
		found = append(found, foreign.Word(span.File.Span(at, at+len(word)), word))
		at += len(word)
	}
	return found
}

func (m *importer) readStatement(line source.Span) {
	left, right, assigns := strings.Cut(line.Text(), "=")
	subject := words(m.file.Span(int(line.Start), int(line.Start)+len(left)))
	switch {
	case strings.HasPrefix(left, "//") || strings.HasPrefix(left, "#"):
	case !assigns && len(subject) == 2 && strings.EqualFold(subject[0].Text, keyword):
		if name := subject[1]; m.First(m.seen, "stream", name) {
			m.byName[name.Text] = &stream{name: name, values: map[string]*document.Node{}, seen: foreign.Seen{}}
			m.streams = append(m.streams, m.byName[name.Text])
		}
	case assigns && len(subject) == 1 && strings.Contains(subject[0].Text, "."):
		right = strings.TrimSpace(right)
		m.assign(subject[0], foreign.Word(m.file.Span(int(line.End)-len(right), int(line.End)), right), line)
	default:
		m.Report.Add(line, "this line neither starts a stream nor gives a value", "write "+keyword+" NAME, or NAME.key = value")
	}
}

func (m *importer) assign(subject, value *document.Node, line source.Span) {
	dot := strings.LastIndex(subject.Text, ".")
	name, key := subject.Text[:dot], subject.Text[dot+1:]
	s, known := m.byName[name], slices.IndexFunc(keys, func(known string) bool { return strings.EqualFold(known, key) })
	switch {
	case s == nil:
		m.Report.Add(subject.Span, "unknown stream "+wording.Quote(name), fmt.Sprintf("correct the name, or add a line %s %s above", keyword, wording.Quote(name)))
	case known < 0:
		m.LeaveOutUnknown(line, fmt.Sprintf("key %s of stream %s", wording.Quote(key), wording.Quote(name)), key, keys)
	case m.First(s.seen, "key", foreign.Word(subject.Span, keys[known])) && value.Text != "":
		s.values[keys[known]] = value
	}
}
