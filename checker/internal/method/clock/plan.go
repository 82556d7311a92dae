package clock

import (
	"fmt"
	"slices"

	"nclint/checker/internal/contract"
	"nclint/checker/internal/gate"
)

// A Plan says which servers are followed, and on which grid.
type Plan struct {
	net     *contract.Network
	inWords func(seconds float64) string
	scopes  []scope
	// parcelLimit is mostParcels, unless all cones together are then too much.
	parcelLimit int
	// blocked says, by server, that there is an obstacle in its cone.
	blocked []bool
	// areas has one for each grid, and areaOf is the index of each server's own, or none.
	areas  []area
	areaOf []int
}

// An area is the servers that have one grid, and their cones. It lists them upstream first.
type area struct {
	grid    grid
	servers []int32
}

// needs are the promises that all ports of a cone must make for a parcel to be followed.
const needs = contract.Served | contract.ByLastBit | contract.Unmerged | contract.JoinsAtOnce | contract.HopByHop

// NewPlan gives nil if nothing in the network is timed by a clock. inWords writes seconds.
func NewPlan(net *contract.Network, inWords func(seconds float64) string) *Plan {
	// mostInAll keeps the memory to about half a gigabyte.
	const mostInAll = 10 * mostParcels
	if net.Clock == nil {
		return nil
	}
	p := &Plan{net: net, inWords: inWords, scopes: findScopes(net), parcelLimit: mostParcels}
	if !slices.ContainsFunc(p.scopes, func(s scope) bool { return s.hyperperiod > 0 }) {
		return nil
	}
	for p.listAreas(); p.parcels() > mostInAll; p.listAreas() {
		p.parcelLimit /= 10
	}
	return p
}

// Follows says that the clock has bounds for a server.
func (p *Plan) Follows(server int32) bool { return p.areaOf[server] != none }

// Concerns says that something in a server's cone is timed.
func (p *Plan) Concerns(server int32) bool { return p.scopes[server].hyperperiod > 0 }

func (p *Plan) listAreas() {
	p.blocked = p.net.Downstream(func(j int32) bool { return p.obstacleAt(j) != nil })
	p.areas = nil
	p.areaOf = slices.Repeat([]int{none}, len(p.scopes))
	numbers := map[grid]int{}
	for j, s := range p.scopes {
		if s.hyperperiod == 0 || p.blocked[j] {
			continue
		}
		if _, known := numbers[s.grid]; !known {
			numbers[s.grid] = len(p.areas)
			p.areas = append(p.areas, area{grid: s.grid})
		}
		p.areaOf[j] = numbers[s.grid]
	}
	for k := range p.areas {
		within := p.net.Upstream(func(j int32) bool { return p.areaOf[j] == k })
		for _, j := range p.net.Order {
			if within[j] {
				p.areas[k].servers = append(p.areas[k].servers, j)
			}
		}
	}
}

func (p *Plan) parcels() (parcels float64) {
	for _, a := range p.areas {
		for _, j := range a.servers {
			parcels += parcelsAt(p.net, j, p.scopes[j].hyperperiodOn(a.grid), a.grid)
		}
	}
	return parcels
}

// obstacleAt is nil, or puts in a clause what keeps frames from being followed through a server.
func (p *Plan) obstacleAt(j int32) func() string {
	if !p.net.Ports[j].Has(needs) {
		return func() string { return p.net.WhoBreaks(j, needs) }
	}
	for _, h := range p.net.Servers[j].Hops {
		switch flow := p.net.FlowOf(h); {
		case !flow.Timed:
		case periodOf(flow) != gate.Down(flow.Period):
			return func() string { return fmt.Sprintf("the period of %s is not a whole number of picoseconds", flow.Name) }
		case flow.Offset >= longestHyperperiod.Seconds():
			return func() string {
				return fmt.Sprintf("the offset of %s is more than %g s", flow.Name, longestHyperperiod.Seconds())
			}
		}
	}
	repeats := func(after string) string {
		return fmt.Sprintf("the cycles and periods up to %s repeat together only after %s", p.net.Servers[j].Name, after)
	}
	switch s := &p.scopes[j]; {
	case s.hyperperiod > longestHyperperiod:
		return func() string { return repeats(fmt.Sprintf("more than %g s", longestHyperperiod.Seconds())) }
	case s.parcels > p.parcelLimit:
		return func() string {
			return repeats(fmt.Sprintf("%s, in which ports send more than %d frames", p.inWords(s.hyperperiod.Seconds()), p.parcelLimit))
		}
	default:
		return nil
	}
}
