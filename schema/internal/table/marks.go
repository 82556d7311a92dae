package table

import (
	"cmp"
	"fmt"
	"strings"

	"nclint/internal/wording"
	"nclint/schema/internal/document"
	"nclint/schema/internal/source"
	"nclint/schema/internal/units"
)

// numbers is what a table's cells show of its decimal mark, and the numbers that depend on it.
type numbers struct {
	// clues are in the order of the file, and evidence is their sum.
	clues    []clue
	evidence evidence
	doubts   []doubt
}

// A clue is a number that shows the decimal mark: 0,5 by its fraction, and
// 1.000.000 by grouping its digits with the other.
type clue struct {
	start int32
	mark  byte
	// bare is set for a number without a unit, which the spreadsheet wrote. A person typed any other.
	bare bool
	// inFraction is set where the mark stands before the fraction of a quantity.
	inFraction bool
	// weak is set for a count such as 7.0, which may cast doubt on a mark but proves none.
	weak bool
}

// clueOf has no mark if the number shows none.
func clueOf(n number, isQuantity bool) clue {
	if n.doubtful {
		return clue{}
	}
	return clue{mark: cmp.Or(n.mark, otherMark(n.grouping)), bare: n.isBare(), inFraction: isQuantity && n.mark != 0, weak: !isQuantity && n.mark != 0}
}

// otherMark is 0 for what is neither a point nor a comma.
func otherMark(mark rune) byte {
	switch mark {
	case '.':
		return ','
	case ',':
		return '.'
	default:
		return 0
	}
}

func markName(mark byte) string {
	if mark == ',' {
		return "comma"
	}
	return "point"
}

// evidence counts clues.
type evidence struct {
	all votes
	// The others leave out weak clues.
	strong, bare, fractions, bareFractions votes
}

// add takes -1 for a clue that is gone.
func (e *evidence) add(c clue, count int) {
	e.all.add(c.mark, count)
	if c.weak {
		return
	}
	e.strong.add(c.mark, count)
	if c.bare {
		e.bare.add(c.mark, count)
	}
	if c.inFraction {
		e.fractions.add(c.mark, count)
	}
	if c.bare && c.inFraction {
		e.bareFractions.add(c.mark, count)
	}
}

// proof is the mark that the clues prove for a number, or 0. They prove none if they disagree.
func (e *evidence) proof(n number) byte {
	mark := e.all.only()
	if !e.strong.has(mark) || n.isBare() && !e.bare.has(mark) {
		return 0
	}
	return mark
}

// votes are those for each decimal mark.
type votes struct{ point, comma int }

func (v *votes) add(mark byte, count int) {
	switch mark {
	case '.':
		v.point += count
	case ',':
		v.comma += count
	}
}

func (v *votes) has(mark byte) bool { return mark == '.' && v.point > 0 || mark == ',' && v.comma > 0 }

// only is the mark if there is just one, and else 0.
func (v *votes) only() byte {
	switch {
	case v.has('.') == v.has(','):
		return 0
	case v.has('.'):
		return '.'
	default:
		return ','
	}
}

// A doubt is a number such as 1.500, whose mark may part a fraction or thousands.
type doubt struct {
	number
	node *document.Node
	in   *column
	// isCount is set where a whole number is wanted, and inBytes for a size in bytes or bits.
	isCount, inBytes bool
}

// A reading is what a doubt is taken for. The zero reading is a refusal.
type reading struct {
	fraction, thousands bool
	// guessed is set if nothing proves it.
	guessed bool
}

// likelyMark is the decimal mark as far as anything suggests one.
func (t *Table) likelyMark(e evidence) byte {
	usual := byte('.')
	if t.delimiter == ';' {
		usual = ','
	}
	return cmp.Or(t.entry.decimal, e.fractions.only(), usual)
}

// decimal is the mark in which new numbers are written.
func (t *Table) decimal() byte {
	return cmp.Or(t.entry.decimal, t.evidence.bare.only(), t.evidence.strong.only(), t.likelyMark(t.evidence))
}

func (t *Table) readingOf(d doubt, e evidence) reading {
	proved := cmp.Or(t.entry.decimal, e.proof(d.number))
	likely := t.likelyMark(e)
	endsInZeros := strings.HasSuffix(d.plain, ".000")
	switch {
	// Nobody means a fraction of a byte, and to read one would shrink a frame.
	case d.inBytes && d.mark != likely && !endsInZeros, proved != 0 && d.mark != proved:
		return reading{thousands: true}
	case d.isCount:
		return reading{fraction: endsInZeros && proved != 0}
	case d.mark != likely && d.isBare() && e.bareFractions.only() == likely:
		return reading{thousands: true, guessed: true}
	case d.inBytes:
		return reading{}
	case proved != 0:
		return reading{fraction: true}
	case d.mark == likely:
		return reading{fraction: true, guessed: true}
	default:
		return reading{}
	}
}

func (b *body) addClue(n number, node *document.Node, isQuantity bool) {
	c := clueOf(n, isQuantity)
	if c.mark != 0 {
		c.start = node.Span.Start
		b.clues = append(b.clues, c)
		b.evidence.add(c, 1)
	}
}

func (b *body) addDoubt(n number, node *document.Node, in *column, isCount bool) {
	const bitsInByte = 8
	_, one, _ := units.Parse("1"+n.rest, node.Unit, units.Size)
	b.doubts = append(b.doubts, doubt{number: n, node: node, in: in, isCount: isCount, inBytes: !isCount && one > 0 && one <= bitsInByte})
}

// settleNumbers gives each doubtful number its meaning, now that all clues are in.
func (b *body) settleNumbers() {
	for _, d := range b.doubts {
		subject := d.in.name() + " " + wording.Quote(d.node.Text)
		fraction := d.plain + d.rest
		thousands := strings.Replace(d.plain, ".", "", 1) + d.rest
		r := b.readingOf(d, b.evidence)
		switch {
		case r.thousands:
			d.node.Text = thousands
		case r.fraction && d.isCount:
			d.node.Text = strings.TrimSuffix(d.plain, ".000")
		case r.fraction:
			d.node.Text = fraction
		default:
			d.node.Invalid = true
			b.Report.Add(d.node.Span, subject+" is ambiguous", b.helpForDoubt(d, thousands))
		}
		if d.isCount {
			d.node.Kind = document.Integer
		}
		if r.guessed {
			short := strings.TrimSuffix(strings.TrimRight(d.plain, "0"), ".") + d.rest
			taken, other := short, thousands
			if r.thousands {
				taken, other = other, taken
			}
			b.Ambiguous = append(b.Ambiguous, source.Problem{
				Span: d.node.Span, Message: fmt.Sprintf("%s is read as %s, but may mean %s", subject, taken, other), Help: b.helpForDoubt(d, thousands),
			})
		}
	}
	b.checkStatedMark()
}

func (b *body) helpForDoubt(d doubt, thousands string) string {
	help := fmt.Sprintf("write %s for thousands, or %s for a fraction", thousands, spell(d.plain+d.rest, d.mark))
	if d.isCount {
		help = "write a whole number with nothing but digits"
	}
	if b.entry.decimal != 0 {
		return help
	}
	return fmt.Sprintf("%s; if its %s parts thousands in the whole table, list that as {file: %s, decimal: %s}, and else with decimal: %s",
		help, markName(d.mark), yamlWord(b.entry.File.Text), markName(otherMark(rune(d.mark))), markName(d.mark))
}

// checkStatedMark names a cell that belies the spec, as when a colleague abroad has saved the table.
func (b *body) checkStatedMark() {
	if b.entry.decimal == 0 || len(b.doubts) == 0 {
		return
	}
	for _, c := range b.clues {
		if c.bare && c.mark != b.entry.decimal {
			first := b.doubts[0].node
			b.Ambiguous = append(b.Ambiguous, source.Problem{
				Span: first.Span,
				Message: fmt.Sprintf("%s %s is read with decimal: %s, but a number on line %d has a decimal %s", b.doubts[0].in.name(),
					wording.Quote(first.Span.Text()), markName(b.entry.decimal), b.File.Character(int(c.start)).Line(), markName(c.mark)),
				Help: "correct decimal in the spec, or that number",
			})
			return
		}
	}
}
