package units

import (
	"fmt"
	"regexp"
	"strings"
	"sync"

	"nclint/internal/wording"
)

// A Mistake says why a text is no amount.
type Mistake struct {
	// Reason completes a sentence whose subject is the text.
	Reason string
	Help   string
}

// Example is a typical amount.
func (d Dimension) Example() string {
	return map[Dimension]string{Size: "1500B", Time: "16us", Rate: "100Mbps"}[d]
}

func (d Dimension) commonUnits() []string {
	return map[Dimension][]string{
		Size: {"B", "kB", "KiB", "bit"},
		Time: {"s", "ms", "us", "ns"},
		Rate: {"bps", "kbps", "Mbps", "Gbps"},
	}[d]
}

// Advice says how to write an amount.
func (d Dimension) Advice() string { return d.AdviceLike(d.Example()) }

// AdviceLike is Advice for a field that has an example of its own.
func (d Dimension) AdviceLike(example string) string {
	return fmt.Sprintf("write a number and a unit such as %s, as in %s", wording.Join(d.commonUnits(), "or"), example)
}

func diagnose(text, spelling string, dimension Dimension) *Mistake {
	number, _, _ := split(text)
	unsigned, _, _ := split(strings.TrimLeft(text, "-−"))
	switch known := unitsBySpelling[spelling]; {
	case len(text) > maxLength:
		return &Mistake{fmt.Sprintf("is longer than the limit of %d characters", maxLength), dimension.Advice()}
	case number == "" && unsigned != "":
		return &Mistake{"is negative", fmt.Sprintf("a %s is zero or more", dimension)}
	case number == "":
		return &Mistake{fmt.Sprintf("is not a %s", dimension), dimension.Advice()}
	case spelling == "":
		var readings []string
		for _, common := range dimension.commonUnits() {
			readings = append(readings, number+common)
		}
		return &Mistake{"has no unit", "write " + wording.Join(readings, "or")}
	case known != nil && known.dimension == Size && !known.bytes && dimension == Rate:
		return &Mistake{"is a size, not a rate", wording.DidYouMean(text + "/s")}
	case known != nil:
		return &Mistake{fmt.Sprintf("is a %s, not a %s", known.dimension, dimension), dimension.Advice()}
	}
	if mistake := diagnoseSeparators(text); mistake != nil {
		return mistake
	}
	if mistake := diagnoseCase(number, spelling, dimension); mistake != nil {
		return mistake
	}
	return &Mistake{"has the unknown unit " + wording.Quote(spelling), dimension.Advice()}
}

var separated = sync.OnceValue(func() *regexp.Regexp {
	return regexp.MustCompile(`^([0-9]+)((?:[,_'` + blanks + `][0-9]+)+)(.*)$`)
})

// diagnoseSeparators explains "1,500B", which is 1.5 bytes in half the world.
func diagnoseSeparators(text string) *Mistake {
	parts := separated().FindStringSubmatch(text)
	if parts == nil {
		return nil
	}
	whole, rest := parts[1], parts[3]
	groups := strings.FieldsFunc(parts[2], func(r rune) bool { return r < '0' || r > '9' })
	joined := whole + strings.Join(groups, "") + rest
	if len(groups) > 1 || parts[2][0] != ',' || strings.HasPrefix(rest, ".") {
		return &Mistake{"has a separator between its digits", "write " + joined}
	}
	fraction := strings.TrimSuffix(whole+"."+strings.TrimRight(groups[0], "0"), ".") + rest
	if len(groups[0]) != 3 {
		return &Mistake{"has a decimal comma", "write " + fraction}
	}
	return &Mistake{"is ambiguous", fmt.Sprintf("write %s or %s", joined, fraction)}
}

// diagnoseCase explains a unit that would be known in other letter case, or
// that is cut short.
func diagnoseCase(number, spelling string, dimension Dimension) *Mistake {
	bases := map[Dimension][][2]string{
		Size: {{"b", "B"}},
		Rate: {{"bps", "B/s"}, {"b/s", "B/s"}},
	}[dimension]
	for _, family := range [][]prefix{decimal, binary} {
		for _, p := range family {
			for _, base := range bases {
				if rest, ok := strings.CutPrefix(strings.ToLower(spelling), strings.ToLower(p.symbol)); ok && (rest == base[0] || rest == "b" || rest == "") {
					return &Mistake{"is ambiguous", fmt.Sprintf("write %[1]s%[2]s for bits or %[1]s%[3]s for bytes",
						number+p.symbol, base[0], base[1])}
				}
			}
		}
	}
	return nil
}

func outOfRange(value float64, dimension Dimension) *Mistake {
	base := map[Dimension]string{Size: "bits", Time: "seconds", Rate: "bits per second"}[dimension]
	help := fmt.Sprintf("a %s is 0, or from 1e-30 to 1e30 %s", dimension, base)
	if value > Largest {
		return &Mistake{"is too large", help}
	}
	return &Mistake{"is too small", help}
}
