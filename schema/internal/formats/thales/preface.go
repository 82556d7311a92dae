package thales

import (
	"math/big"
	"regexp"
	"strings"
	"sync"

	"nclint/schema/internal/document"
	"nclint/schema/internal/foreign"
	"nclint/schema/internal/source"
)

// A preface is what the file's comment says of all streams.
type preface struct {
	rate               *document.Node
	timeUnit, sizeUnit string
	// deadlines and jitters are by class, as shares of the period.
	deadlines, jitters shares
}

type shares [foreign.HighestPCP + 1]*big.Rat

// challengeBudgets hold where the comment states none.
func challengeBudgets() (deadlines, jitters shares) {
	twice, once := big.NewRat(2, 1), big.NewRat(1, 1)
	return shares{2: twice, 3: twice, 4: twice, 5: once, 6: once, 7: big.NewRat(1, 2)}, shares{7: big.NewRat(1, 5)}
}

// The sentences of the comment, in lower case and with single blanks.
var sentences = sync.OnceValue(func() (s struct{ rate, unit, budget, class, order, matters *regexp.Regexp }) {
	const number = `(\d{1,9}(?:[.,]\d{1,9})?)`
	s.rate = regexp.MustCompile(`^links? (?:bandwidth|rate|speed) ?[=:] ?` + number + ` ?([kmg])(?:bps|bits?/s)\.?$`)
	s.unit = regexp.MustCompile(`^(?:frame sizes|periods) are in (byte|bit|(?:nano|micro|milli)?second)s?\.?$`)
	s.budget = regexp.MustCompile(`^(deadline|jitter) of ((?:tc[0-7]|an?|or|and|streams?|[ ,])+)= ?(?:` + number + ` ?(% of|\*|x) ?)?(?:its |the )?period\.?$`)
	s.class = regexp.MustCompile(`[0-7]`)
	s.order = regexp.MustCompile(`^traffic class:.* 7 has the highe(?:r|st) priority`)
	s.matters = regexp.MustCompile(`^(?:links?|bandwidth|frame sizes?|periods?|deadlines?|jitter|traffic class|latency|switch(?:es)?)\b|=.*\d`)
	return s
})

func (m *importer) readPreface(remarks []source.Span) {
	m.timeUnit, m.sizeUnit = "ns", "B"
	for _, line := range remarks {
		if text := strings.Join(strings.Fields(strings.ToLower(line.Text())), " "); !m.readRemark(line, text) && sentences().matters.MatchString(text) {
			m.LeaveOut(line, "this line of the comment is not understood", "the bounds leave it out; word it as the challenge does, or remove it if it cannot delay any frame")
		}
	}
	if m.deadlines == (shares{}) && m.jitters == (shares{}) {
		m.deadlines, m.jitters = challengeBudgets()
	}
	if m.rate == nil {
		at := m.streams[0].name.Span
		m.rate = foreign.Amount(at, "1", "Gbps")
		m.LeaveOut(at, "the file states no rate, so links are taken to be 1Gbps", "start the file with /* Links bandwidth = 1 gbps */")
	}
}

// readRemark says whether it understands a line. It does not, if that contradicts an earlier one.
func (m *importer) readRemark(line source.Span, text string) bool {
	if found := sentences().rate.FindStringSubmatch(text); found != nil && m.rate == nil {
		unit := map[string]string{"k": "kbps", "m": "Mbps", "g": "Gbps"}[found[2]]
		m.rate = m.Positive("the bandwidth", foreign.Word(line, strings.Replace(found[1], ",", ".", 1)), unit)
		return true
	}
	if found := sentences().unit.FindStringSubmatch(text); found != nil {
		size, isSize := map[string]string{"byte": "B", "bit": "bit"}[found[1]]
		switch {
		case isSize != strings.HasPrefix(text, "frame"):
			return false
		case isSize:
			m.sizeUnit = size
		default:
			m.timeUnit = map[string]string{"nanosecond": "ns", "microsecond": "us", "millisecond": "ms", "second": "s"}[found[1]]
		}
		return true
	}
	if found := sentences().budget.FindStringSubmatch(text); found != nil {
		return m.readBudget(found[1], found[2], found[3], found[4])
	}
	return sentences().order.MatchString(text)
}

func (m *importer) readBudget(kind, classes, factor, operator string) bool {
	share, budgets := big.NewRat(1, 1), &m.deadlines
	if factor != "" {
		share.SetString(strings.Replace(factor, ",", ".", 1))
	}
	if operator == "% of" {
		share.Quo(share, big.NewRat(100, 1))
	}
	if kind == "jitter" {
		budgets = &m.jitters
	}
	digits := sentences().class.FindAllString(classes, -1)
	for _, digit := range digits {
		class := digit[0] - '0'
		if budgets[class] != nil && budgets[class].Cmp(share) != 0 {
			return false
		}
		budgets[class] = share
	}
	return digits != nil
}

// budget is a share of a valid period, or nil without a share. It lies at the
// stream's name, since no value in the file states it.
func (m *importer) budget(kind string, s *stream, period *document.Node, share *big.Rat) *document.Node {
	if share == nil {
		return nil
	}
	seconds := new(big.Rat).Mul(foreign.Exact(period), share)
	nanoseconds := seconds.Mul(seconds, big.NewRat(1e9, 1))
	places, _ := nanoseconds.FloatPrec()
	return m.Quantity("the "+kind, *foreign.Word(s.name.Span, nanoseconds.FloatString(places)), "ns")
}
