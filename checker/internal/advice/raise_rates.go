package advice

import (
	"fmt"
	"math"
	"slices"

	"nclint/checker/internal/port"
	"nclint/internal/longterm"
	"nclint/internal/wording"
	"nclint/schema"
)

// raiseRates multiplies the rates of servers; likely is about what is needed.
func (s *search) raiseRates(servers []int, factors []float64, likely float64) remedy {
	first, _ := slices.BinarySearch(factors, likely)
	r := remedy{steps: len(factors), first: first}
	// A faster link sends traffic on in steeper bursts.
	r.harmless = !slices.ContainsFunc(s.Net.Ports, func(p port.Port) bool { return !math.IsInf(p.OutputRate, 1) }) && s.LocallyStable()
	r.step = func(step int) (p proposal, ok bool) {
		var names, rates []string
		var rate *schema.Quantity
		for _, j := range servers {
			server := &s.Spec.Servers[j]
			rate = longterm.Rate(server)
			if !s.set(&p, rate, rate.Value*factors[step], true) {
				return p, false
			}
			if link := server.LinkRate; link != nil && p.after(link).Value < p.after(rate).Value && !s.set(&p, link, p.after(rate).Value, true) {
				return p, false
			}
			names, rates = append(names, server.Name), append(rates, p.after(rate).String())
		}
		switch {
		case len(servers) == 1:
			p.message = s.describeSetting("raise", names[0]+"'s rate", rate, p)
		case len(slices.Compact(rates)) == 1:
			p.message = fmt.Sprintf("raise the rates of %s to %s", wording.List(names, 10), rates[0])
		default:
			p.message = fmt.Sprintf("raise the rates of %s by %.0f%%", wording.List(names, 10), 100*(factors[step]-1))
		}
		return p, true
	}
	return r
}
