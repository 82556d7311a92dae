package advice

import (
	"fmt"
	"math"
	"slices"
	"strconv"

	"nclint/checker/internal/contract"
	"nclint/internal/longterm"
	"nclint/internal/wording"
	"nclint/schema"
)

// linkSpeeds are those of Ethernet.
var linkSpeeds = []amount{
	{10e6, "10Mbps"}, {100e6, "100Mbps"}, {1e9, "1Gbps"}, {2.5e9, "2.5Gbps"}, {5e9, "5Gbps"}, {10e9, "10Gbps"}, {25e9, "25Gbps"},
	{40e9, "40Gbps"}, {50e9, "50Gbps"}, {100e9, "100Gbps"}, {200e9, "200Gbps"}, {400e9, "400Gbps"}, {800e9, "800Gbps"},
}

// speedFor gives the least link speed that is at least a factor above a server's.
// A server that does not look like a link can have any rate, which has no text yet.
func speedFor(server *schema.Server, factor float64) amount {
	rate := longterm.Rate(server).Value
	k := slices.IndexFunc(linkSpeeds, func(speed amount) bool { return speed.value >= rate*factor && speed.value > rate })
	if k < 0 || server.Port == nil && !slices.ContainsFunc(linkSpeeds, func(speed amount) bool { return speed.value == rate }) {
		return amount{value: rate * factor}
	}
	return linkSpeeds[k]
}

// raiseRates multiplies the rates of servers, and rounds those of links up to a
// speed that exists. likely is about the factor that is needed.
func (s *planner) raiseRates(servers []int, factors []float64, likely float64) remedy {
	// Of factors that come to the same speeds, the highest stands for all.
	var distinct []float64
	for k, factor := range factors {
		if k == len(factors)-1 || slices.ContainsFunc(servers, func(j int) bool {
			this := speedFor(&s.Spec.Servers[j], factor)
			next := speedFor(&s.Spec.Servers[j], factors[k+1])
			return this != next
		}) {
			distinct = append(distinct, factor)
		}
	}
	first, _ := slices.BinarySearch(distinct, likely)
	r := remedy{kind: Rate, steps: len(distinct) * min(len(servers), 1), first: first}
	// A faster link sends traffic on in steeper bursts.
	r.harmless = !slices.ContainsFunc(s.Net.Ports, func(p contract.Port) bool { return !math.IsInf(p.OutputRate, 1) }) && s.LocallyStable()
	r.step = func(step int) (p proposal, ok bool) {
		var names, rates []string
		for _, j := range servers {
			name, rate, note, ok := s.raiseRate(&p, &s.Spec.Servers[j], distinct[step])
			if !ok {
				return p, false
			}
			if p.endPart(fmt.Sprintf("raise the rate of %s to %s%s", name, rate, note)); !slices.Contains(names, name) {
				names, rates = append(names, name), append(rates, rate)
			}
		}
		switch {
		case len(names) == 1:
			p.message = p.parts[0].message
		case len(slices.Compact(slices.Clone(rates))) == 1:
			p.message = fmt.Sprintf("raise the rates of %s to %s", wording.List(names, 10), rates[0])
		default:
			for k := range names {
				names[k] += " to " + rates[k]
			}
			p.message = "raise the rates of " + wording.List(names, 10)
		}
		return p, true
	}
	return r
}

// raiseRate changes one link or server alone, if the text allows that, and otherwise all that share its rate.
func (s *planner) raiseRate(p *proposal, server *schema.Server, factor float64) (name, raised, note string, ok bool) {
	rate := longterm.Rate(server)
	speed := speedFor(server, factor)
	name, path := s.ownRate(server)
	if changed, text, ok := rewrite(rate, speed.value, true); ok && speed.text == "" {
		speed = amount{changed.value, text}
	}
	own := schema.Change{Path: path, Value: speed.text, Alone: true}
	shared := s.editor.PathTo(rate.Span)
	if path != nil && speed.text != "" && !s.Spec.Foreign && (s.unwritable(own) == nil || shared == nil || s.unwritable(schema.Change{Path: shared, Value: speed.text}) != nil) {
		if !slices.ContainsFunc(p.changes, func(other schema.Change) bool { return slices.Equal(other.Path, path) }) {
			p.changes = append(p.changes, own)
		}
		return name, speed.text, "", true
	}
	if !s.set(p, rate, speed.value, true) {
		return "", "", "", false
	}
	link := server.LinkRate
	ok = link == nil || p.after(link).value >= p.after(rate).value || s.set(p, link, p.after(rate).value, true)
	return name, p.after(rate).text, s.sharedNote(rate.Span), ok
}

// ownRate gives what has a server's rate, and the path to it if that is the only value to change.
func (s *planner) ownRate(server *schema.Server) (name string, path []string) {
	switch ofPort := []string{"ports", server.Name, "rate"}; {
	case server.Port == nil && (server.LinkRate != nil || !s.editor.States([]string{"servers", server.Name, "rate"})):
		return server.Name, nil
	case server.Port == nil:
		return server.Name, []string{"servers", server.Name, "rate"}
	case s.editor.States(ofPort):
		return server.Name, ofPort
	default:
		return s.Spec.LinkName(server.Port.Link), []string{"links", strconv.Itoa(server.Port.Link), "rate"}
	}
}
