package table

import (
	"errors"
	"fmt"
	"io"
	"slices"
	"strings"

	"nclint/internal/wording"
	"nclint/schema/internal/source"
	"nclint/schema/internal/workbook"
)

// usualHeadings are those of people's sheets that the schema's own guesses
// lack, as fold gives them. They only ever go into a proposal.
var usualHeadings = map[string]string{
	nameColumn: "streamname stream flowname flow streamid flowid messagename message signalname signal vl vlid id bezeichnung nom",
	"from":     "sourceecu txnode tx transmitter quelle von",
	"to":       "destinationecu rxnode rx ziel nach empfänger",
	"period":   "zykluszeit zyklus periode période",
	"packets":  "framespercycle packetspercycle packetsperperiod framesperburst frames/cycle frames/period numberofframes numberofpackets",

	"max_packet":   "framegröße rahmengröße größe länge taille",
	"priority":     "priorität priorité",
	"budget.delay": "frist latenz maxlatenz",
	noField:        "asil sil dal comment comments note notes remark remarks description purpose owner author kommentar bemerkung beschreibung",
}

// guessField gives the field that a heading looks meant for, and a note where the two are not quite the same.
func (r *Reader) guessField(heading string) (field, note string, ok bool) {
	word, _ := cutUnit(strings.ToLower(heading))
	field, note, ok = r.Schema.Guess(r.flow(), word, r.Report)
	if !ok {
		field, ok = r.Report.Closest(word, columnNames("", r.flow()))
	}
	return field, note, ok
}

// proposeField is guessField for a proposal, which may be bolder.
func (r *Reader) proposeField(word string) (field, note string, ok bool) {
	word = strings.Join(strings.FieldsFunc(strings.TrimPrefix(word, noteMark), isBlank), " ")
	if own := r.ownColumn(word); own.path != nil {
		return own.name(), "", true
	}
	for field, headings := range usualHeadings {
		if slices.Contains(strings.Fields(headings), fold(word)) {
			return field, "", true
		}
	}
	field, note, ok = r.guessField(word)
	return field, note, ok && (field != "class" || len(r.Classes) > 0)
}

// countWords are what a heading such as "# of frames" counts, by whether that is the field packets.
var countWords = map[string]bool{
	"packet": true, "frame": true, "pkt": true, "message": true, "msg": true, "fragment": true, "segment": true, "pakete": true,
	"stream": false, "flow": false, "instance": false, "copie": false,
}

// afterCount are the words that may follow what is counted, as in "#pkt/cycle".
var afterCount = []string{"per", "pro", "cycle", "period", "burst", "count"}

// countedBy says whether a heading names a count, and whether that is the field packets.
func countedBy(heading string) (isPackets, counts bool) {
	words := strings.FieldsFunc(strings.ToLower(heading), func(r rune) bool { return r < 'a' || r > 'z' })
	for i, word := range words {
		counted, plural := strings.CutSuffix(word, "s")
		isPackets, counts = countWords[counted]
		// "# frame type" is no count.
		standsAlone := i == len(words)-1 || slices.Contains(afterCount, words[i+1])
		if counts && (plural || counted == "pakete" || isPackets && standsAlone) {
			return isPackets, true
		}
	}
	counts = len(words) > 0 && (words[0] == "per" || words[0] == "pro")
	return counts, counts
}

// helpForCount gives advice on a heading in which # may stand for "number of", and else "".
func helpForCount(heading string, hasPackets bool) string {
	isPackets, counts := countedBy(heading)
	asNote := fmt.Sprintf("if it is a note, write columns: {%s: %s} in the spec's entry for the table", yamlWord(heading), noField)
	switch {
	case !counts || isPackets && hasPackets:
		return ""
	case isPackets:
		return "if it is the number of frames in each period, call it packets, or map it to that; " + asNote
	default:
		return "a row is one flow, so give each its own; " + asNote
	}
}

// A proposal is a row that may be a header, and what its headings may stand for.
type proposal struct {
	row source.Span
	// fields has the heading of each, and pairs is that as the YAML of columns.
	fields map[string]string
	pairs  []string
	// others are the headings without a guess.
	others []string
	notes  []string
}

func (p proposal) beats(other proposal) bool {
	if len(p.fields) != len(other.fields) {
		return len(p.fields) > len(other.fields)
	}
	return len(p.others) > len(other.others)
}

// mostHeadings is how many a row may have and still be proposed as the header.
const mostHeadings = 200

// likeliestHeader looks for a header that is in its owner's words.
func (r *Reader) likeliestHeader(entry *Entry, file *source.File, sheet *workbook.Sheet) (best proposal) {
	for _, g := range gridsOf(file, sheet) {
		s := g.scan(1)
		for range mostTitleRows {
			err := s.next()
			if errors.Is(err, io.EOF) {
				break
			}
			if err != nil || !r.mayBeHeader(s.cells) {
				continue
			}
			if found := r.propose(entry, s); found.beats(best) {
				best = found
			}
		}
	}
	return best
}

// mayBeHeader is false for a title, and for a row with a number or a node in it.
func (r *Reader) mayBeHeader(cells []cell) bool {
	isData := func(c cell) bool { return startsWithDigit(c.text) || r.Nodes[c.text] || len(c.text) > longestHeading }
	filled := countFilled(cells)
	return filled > 1 && filled <= mostHeadings && !slices.ContainsFunc(cells, isData)
}

func (r *Reader) propose(entry *Entry, s *scanner) proposal {
	p := proposal{row: s.span(), fields: map[string]string{}}
	entry = entry.under(s.cells)
	// What is known already is not guessed again.
	for _, heading := range s.cells {
		if c := r.columnOf(entry, heading); c.path != nil {
			p.fields[c.name()] = heading.text
		}
	}
	for _, heading := range s.cells {
		c := r.columnOf(entry, heading)
		word, _ := cutAnyUnit(heading.text)
		if c.alias != nil {
			p.pairs = append(p.pairs, yamlWord(c.alias.heading)+": "+c.alias.to.written())
		}
		if heading.text == "" || c.path != nil || c.alias != nil {
			continue
		}
		field, note, ok := r.proposeField(word)
		switch {
		// The whole line may be marked as a comment.
		case c.isNote && field != nameColumn:
		case !ok || p.fields[field] != "":
			p.others = append(p.others, wording.Quote(word))
		default:
			p.pairs = append(p.pairs, yamlWord(word)+": "+field)
			if field != noField {
				p.fields[field] = heading.text
			}
			if note != "" {
				p.notes = append(p.notes, fmt.Sprintf("for %s, %s", wording.Quote(word), note))
			}
		}
	}
	return p
}

// reportNoHeader proposes the entry under which the table would be read.
func (r *Reader) reportNoHeader(entry *Entry, h header) {
	if h.tooWide != nil {
		r.Report.Add(h.tooWide.Span, h.tooWide.Message, h.tooWide.Help)
		return
	}
	message := "the table has no header"
	if h.known > 1 {
		message = "the table has no column " + wording.Quote(nameColumn)
	}
	p := r.likeliestHeader(entry, h.File, h.sheet)
	if p.row.File == nil {
		r.Report.Add(h.File.Line(h.line), message,
			fmt.Sprintf("above the flows, and within the first %d rows, put a row with name and their fields, as in name,from,to,period,max_packet", mostTitleRows))
		return
	}
	if h.known <= 1 {
		message += " that nclint knows"
	}
	r.Report.Add(p.row, message, p.help(entry))
}

func (p proposal) help(entry *Entry) string {
	parts := []string{"file: " + yamlWord(entry.File.Text)}
	if entry.Sheet != nil {
		parts = append(parts, "sheet: "+yamlWord(entry.Sheet.Text))
	}
	if entry.decimal != 0 {
		parts = append(parts, "decimal: "+markName(entry.decimal))
	}
	pairs := p.pairs
	if p.fields[nameColumn] == "" {
		pairs = slices.Concat([]string{"HEADING: " + nameColumn}, pairs)
	}
	parts = append(parts, "columns: {"+strings.Join(pairs, ", ")+"}")
	help := []string{"say in the spec what the headings stand for, perhaps with tables: [{" + strings.Join(parts, ", ") + "}]"}
	if p.others != nil {
		help = append(help, fmt.Sprintf("map %s too, to a field such as period, or to %s for a note", wording.Join(p.others, "and"), noField))
	}
	return strings.Join(append(help, p.notes...), "; ")
}
