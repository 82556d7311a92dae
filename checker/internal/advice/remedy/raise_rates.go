package remedy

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

// raiseRates makes servers faster. Links get a speed that exists.
var raiseRates = remedy{
	forOverrun: speedUpWay,
	forQueue: func(q *failingQueue) []Option {
		return []Option{multiplyRates(q.network, []int{q.server}, factors, guessForOne)}
	},
	forOverload: func(o *overload) []Option {
		if o.load.Capacity <= 0 {
			return nil
		}
		return []Option{multiplyRates(o.network, []int{o.server}, []float64{o.load.Utilization / comfortableLoad}, 0)}
	},
	forCycle: func(c *unprovenCycle) []Option {
		whole := multiplyRates(c.network, c.servers, factors, guessForMany)
		whole.Likely = true
		return []Option{whole, multiplyRates(c.network, []int{c.busiest}, factors, guessForOne)}
	},
}

// negligibleWait leaves a server alone if its wait is so many times below an even part of what may stay.
const negligibleWait = 4

// speedUpWay raises the rate of the slowest server of an overrun, or of all that hold traffic up.
func speedUpWay(o *overrun) (options []Option) {
	var slow []int
	total := 0.0
	for k, j := range o.servers {
		if o.waits[k] >= (1-o.cut)/float64(negligibleWait*len(o.servers)) {
			slow = append(slow, j)
			total += o.waits[k]
		}
	}
	longest := slices.Max(o.waits)
	if (longest > o.cut || o.combines) && len(slow) > 1 {
		slowest := o.servers[slices.Index(o.waits, longest)]
		options = append(options, multiplyRates(o.network, []int{slowest}, factors, longest/max(longest-o.cut, 0)))
	}
	whole := multiplyRates(o.network, slow, factors, total/(total-o.cut))
	whole.Likely = true
	return append(options, whole)
}

// linkSpeeds are those of Ethernet.
var linkSpeeds = []amount{
	{10e6, "10Mbps"}, {100e6, "100Mbps"}, {1e9, "1Gbps"}, {2.5e9, "2.5Gbps"}, {5e9, "5Gbps"}, {10e9, "10Gbps"}, {25e9, "25Gbps"},
	{40e9, "40Gbps"}, {50e9, "50Gbps"}, {100e9, "100Gbps"}, {200e9, "200Gbps"}, {400e9, "400Gbps"}, {800e9, "800Gbps"},
}

// speedFor gives the least link speed that is at least a factor above a server's.
// A server that does not look like a link can have any rate, which has no text yet.
func speedFor(server *schema.Server, factor float64) amount {
	rate := longterm.Rate(server).Value
	isLink := server.Port != nil || slices.ContainsFunc(linkSpeeds, func(speed amount) bool { return speed.value == rate })
	k := slices.IndexFunc(linkSpeeds, func(speed amount) bool { return speed.value >= rate*factor && speed.value > rate })
	if k < 0 || !isLink {
		return amount{value: rate * factor}
	}
	return linkSpeeds[k]
}

// multiplyRates raises the rates of some servers. needed is about the factor that it takes.
func multiplyRates(n *network, servers []int, factors []float64, needed float64) Option {
	// A bus comes in one speed only.
	servers = slices.DeleteFunc(slices.Clone(servers), func(j int) bool { return n.Spec.BusOf(j) != nil })
	if len(servers) == 0 {
		return Option{}
	}
	factors = distinctFactors(n.Spec, servers, factors)
	guess, _ := slices.BinarySearch(factors, needed)
	// A faster link sends traffic on in steeper bursts.
	capsOutput := slices.ContainsFunc(n.Net.Ports, func(p contract.Port) bool { return !math.IsInf(p.OutputRate, 1) })
	harmless := !capsOutput && n.Loads.LocallyStable()
	return Option{Kind: Rate, Steps: len(factors), guess: guess, Harmless: harmless, Propose: func(step int) (Proposal, bool) {
		return proposeRates(n, servers, factors[step])
	}}
}

// distinctFactors keeps the highest of the factors that come to the same speeds.
func distinctFactors(spec *schema.Network, servers []int, factors []float64) (distinct []float64) {
	for k, factor := range factors {
		differsFromNext := func(j int) bool {
			this := speedFor(&spec.Servers[j], factor)
			next := speedFor(&spec.Servers[j], factors[k+1])
			return this != next
		}
		if k == len(factors)-1 || slices.ContainsFunc(servers, differsFromNext) {
			distinct = append(distinct, factor)
		}
	}
	return distinct
}

func proposeRates(n *network, servers []int, factor float64) (p Proposal, ok bool) {
	var names, rates []string
	for _, j := range servers {
		server := &n.Spec.Servers[j]
		name, path := ownRate(n, server)
		rate, note, ok := raiseRate(n, &p, server, path, factor)
		if !ok {
			return p, false
		}
		p.endPart(fmt.Sprintf("raise the rate of %s to %s%s", name, rate, note))
		if !slices.Contains(names, name) {
			names = append(names, name)
			rates = append(rates, rate)
		}
	}
	switch {
	case len(names) == 1:
		p.Message = p.parts[0].Message
	case len(slices.Compact(slices.Clone(rates))) == 1:
		p.Message = fmt.Sprintf("raise the rates of %s to %s", wording.List(names, mostLinksNamed), rates[0])
	default:
		for k := range names {
			names[k] += " to " + rates[k]
		}
		p.Message = "raise the rates of " + wording.List(names, mostLinksNamed)
	}
	return p, true
}

// raiseRate changes one link or server alone, at its own path, if the text allows
// that, and otherwise all that share its rate.
func raiseRate(n *network, p *Proposal, server *schema.Server, ownPath []string, factor float64) (raised, note string, ok bool) {
	rate := longterm.Rate(server)
	speed := speedFor(server, factor)
	if changed, text, ok := rewrite(rate, speed.value, true); ok && speed.text == "" {
		speed = amount{changed.value, text}
	}
	own := schema.Change{Path: ownPath, Value: speed.text, Alone: true}
	if ownPath != nil && speed.text != "" && !n.Spec.Foreign && prefersOwn(n.text, own, rate) {
		p.addOnce(own)
		return speed.text, "", true
	}
	if !n.text.set(p, rate, speed.value, true) {
		return "", "", false
	}
	after := p.after(rate)
	// A server cannot be faster than its link.
	link := server.LinkRate
	if link != nil && p.after(link).value < after.value && !n.text.set(p, link, after.value, true) {
		return "", "", false
	}
	return after.text, n.text.sharedNote(rate.Span), true
}

// prefersOwn says that a change to one entry can be written, or that one to the shared rate cannot be either.
func prefersOwn(text *specText, own schema.Change, rate *schema.Quantity) bool {
	if text.canWrite(own) {
		return true
	}
	shared := text.editor.PathTo(rate.Span)
	return shared == nil || !text.canWrite(schema.Change{Path: shared, Value: own.Value})
}

// ownRate gives what has a server's rate, and the path to it if that is the only value to change.
func ownRate(n *network, server *schema.Server) (name string, path []string) {
	if server.Port == nil {
		path = []string{"servers", server.Name, "rate"}
		if server.LinkRate != nil || !n.text.editor.States(path) {
			return server.Name, nil
		}
		return server.Name, path
	}
	path = []string{"ports", server.Name, "rate"}
	if n.text.editor.States(path) {
		return server.Name, path
	}
	return n.Spec.LinkName(server.Port.Link), []string{"links", strconv.Itoa(server.Port.Link), "rate"}
}
