package clock

import (
	"errors"
	"fmt"
	"math"
	"slices"

	"nclint/checker/internal/contract"
	"nclint/checker/internal/gate"
	"nclint/checker/internal/model"
)

const (
	longestHyperperiod = gate.Time(1e15)
	// mostParcels counts each parcel once for each of its hops.
	mostParcels = 1_000_000
	// A flow without an offset may send at any time. Its parcels are slices of the
	// shortest cycle, or coarser ones if they would be more than mostSlices.
	slicesPerCycle, mostSlices = 32, 100_000
)

// A Plan is what each flow releases in one hyperperiod.
type Plan struct {
	net                    *contract.Network
	hyperperiod, precision gate.Time
	releases               []release
}

// A release is a flow's parcels. Each leaves the talker within [first, last].
type release struct {
	flow        *model.Flow
	first, last series
	// slice is the longest parcel of a flow without an offset, and otherwise 0.
	slice gate.Time
}

// needs are the promises that all ports must make for a parcel to be followed.
const needs = contract.Served | contract.ArrivesWhole | contract.Unmerged | contract.JoinsAtOnce | contract.HopByHop

// NewPlan gives nil if nothing in the network is timed by a clock. Its error
// says, as a clause, why the timing cannot be followed. There, inWords writes seconds.
func NewPlan(net *contract.Network, inWords func(seconds float64) string) (*Plan, error) {
	if net.Clock == nil {
		return nil, nil
	}
	p := &Plan{net: net, precision: gate.Up(net.Clock.Precision)}
	shortest, err := p.findHyperperiod()
	switch {
	case err != nil:
		return nil, err
	case p.hyperperiod == 0:
		return nil, nil
	case !net.Everywhere(needs):
		return nil, errors.New(net.WhoBreaks(needs))
	}
	sliced, parcels := p.slicing(shortest)
	if parcels > mostParcels {
		return nil, fmt.Errorf("the cycles and periods repeat together only after %s, in which ports send %.3g frames; the limit is a million",
			inWords(p.hyperperiod.Seconds()), parcels)
	}
	if err := p.listReleases(shortest, sliced); err != nil {
		return nil, err
	}
	return p, nil
}

// periodOf is 0 unless a flow keeps to its offset.
func periodOf(flow *model.Flow) gate.Time {
	if !flow.Timed {
		return 0
	}
	return gate.Up(flow.Period)
}

// findHyperperiod gives the shortest cycle, or the hyperperiod if there is none.
func (p *Plan) findHyperperiod() (shortest gate.Time, _ error) {
	shortest = gate.Forever
	for j := range p.net.Ports {
		for k := range p.net.Ports[j].Queues {
			q := &p.net.Ports[j].Queues[k]
			if q.Gate == nil || len(p.net.Servers[j].Hops) == 0 {
				continue
			}
			shortest = min(shortest, q.Gate.Windows.Cycle)
			if err := p.include(q.Gate.Windows.Cycle); err != nil {
				return 0, err
			}
		}
	}
	for i := range p.net.Flows {
		flow := &p.net.Flows[i]
		period := periodOf(flow)
		if period == 0 {
			continue
		}
		if period != gate.Down(flow.Period) {
			return 0, fmt.Errorf("the period of %s is not a whole number of picoseconds", flow.Name)
		}
		if err := p.include(period); err != nil {
			return 0, err
		}
	}
	return min(shortest, p.hyperperiod), nil
}

// include makes the hyperperiod a multiple of one more period.
func (p *Plan) include(period gate.Time) error {
	times := max(p.hyperperiod/greatestCommonDivisor(p.hyperperiod, period), 1)
	if period > longestHyperperiod/times {
		return fmt.Errorf("the cycles and periods repeat together only after more than %g s", longestHyperperiod.Seconds())
	}
	p.hyperperiod = times * period
	return nil
}

func greatestCommonDivisor(a, b gate.Time) gate.Time {
	for b > 0 {
		a, b = b, a%b
	}
	return a
}

// slicing gives the number of slices in the shortest cycle, which is 0 if all
// flows have an offset, and the number of parcels at all hops together.
func (p *Plan) slicing(shortest gate.Time) (perCycle gate.Time, parcels float64) {
	slicedHops := 0.0
	for i := range p.net.Flows {
		flow := &p.net.Flows[i]
		hops := float64(flow.EndHop - flow.FirstHop)
		if period := periodOf(flow); period > 0 {
			parcels += float64(p.hyperperiod/period) * float64(parcelsPerPeriod(flow)) * hops
		} else {
			slicedHops += hops
		}
	}
	if slicedHops == 0 {
		return 0, parcels
	}
	cycles := float64(p.hyperperiod / shortest)
	count := max(min(slicesPerCycle, math.Floor(mostSlices/cycles/slicedHops)), 1)
	return gate.Time(count), parcels + cycles*count*slicedHops
}

func (p *Plan) listReleases(shortest, perCycle gate.Time) error {
	var sliced release
	if perCycle > 0 {
		sliced = p.slice(shortest, perCycle)
	}
	p.releases = make([]release, len(p.net.Flows))
	for i := range p.releases {
		flow := &p.net.Flows[i]
		r := sliced
		if period := periodOf(flow); period > 0 {
			if flow.Offset >= longestHyperperiod.Seconds() {
				return fmt.Errorf("the offset of %s is more than %g s", flow.Name, longestHyperperiod.Seconds())
			}
			r = release{
				first: p.due(flow, gate.Down).plus(gate.Down(flow.Offset)),
				last:  p.due(flow, gate.Up).plus(gate.Up(flow.Offset) + gate.Up(flow.Jitter)),
			}
		}
		r.flow = flow
		p.releases[i] = r
	}
	return nil
}

// parcelsPerPeriod is for a flow with an offset. Each paced frame is a parcel of its own.
func parcelsPerPeriod(flow *model.Flow) int {
	if flow.Pace > 0 {
		return flow.Frames
	}
	return 1
}

// due gives the instants of a flow's parcels, from its offset on.
func (p *Plan) due(flow *model.Flow, round func(seconds float64) gate.Time) series {
	period := periodOf(flow)
	s := series{period: p.hyperperiod}
	for start := gate.Time(0); start < p.hyperperiod; start += period {
		for k := range parcelsPerPeriod(flow) {
			s.times = append(s.times, start+round(float64(k)*flow.Pace))
		}
	}
	return s
}

// every gives the instants that cut each period into parts.
func (p *Plan) every(period, parts gate.Time) series {
	s := series{make([]gate.Time, p.hyperperiod/period*parts), p.hyperperiod}
	for k := range s.times {
		s.times[k] = gate.Time(k)/parts*period + gate.Time(k)%parts*period/parts
	}
	return s
}

func (p *Plan) slice(cycle, parts gate.Time) release {
	starts := p.every(cycle, parts)
	ends := series{append(slices.Clone(starts.times[1:]), p.hyperperiod), p.hyperperiod}
	return release{first: starts, last: ends, slice: (cycle + parts - 1) / parts}
}

// frames is the most that some parcels in a row hold, for a periodic flow.
func (r *release) frames(parcels int) float64 {
	// onBoundary keeps rounding from losing a release at the very end of a slice.
	const onBoundary = 1e-12
	if r.slice > 0 {
		return r.flow.FramesIn((float64(parcels)*r.slice.Seconds() + r.flow.Jitter) / r.flow.Period * (1 + onBoundary))
	}
	return float64(parcels) * float64(r.flow.Frames/parcelsPerPeriod(r.flow))
}

// bits is the most that some parcels in a row hold.
func (r *release) bits(parcels int) float64 {
	switch {
	case parcels <= 0:
		return 0
	case r.flow.Frames > 0:
		return r.frames(parcels) * r.flow.Packet
	}
	least := math.Inf(1)
	for _, bucket := range r.flow.Arrival {
		least = min(least, bucket.Burst+bucket.Rate*float64(parcels)*r.slice.Seconds())
	}
	return least
}
