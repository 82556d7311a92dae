package clock

import (
	"errors"
	"fmt"
	"math"
	"slices"

	"nclint/checker/internal/gate"
	"nclint/checker/internal/model"
	"nclint/checker/internal/port"
	"nclint/schema"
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
	spec                   *schema.Network
	net                    *port.Network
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

// NewPlan gives nil if nothing in the network is timed by a clock. Its error
// says, as a clause, why the timing cannot be followed.
func NewPlan(spec *schema.Network, net *port.Network) (*Plan, error) {
	if spec.Precision == nil {
		return nil, nil
	}
	p := &Plan{spec: spec, net: net, precision: gate.Up(spec.Precision.Value)}
	shortest, err := p.findHyperperiod()
	if p.hyperperiod == 0 && err == nil {
		return nil, nil
	}
	if err == nil {
		err = p.checkHops()
	}
	if err == nil {
		err = p.listReleases(shortest)
	}
	if err != nil {
		return nil, err
	}
	return p, nil
}

// periodOf is 0 unless a flow keeps to its offset. One whose rate has been grown does not.
func (p *Plan) periodOf(i int) gate.Time {
	stated, seconds := &p.spec.Flows[i], p.net.Flows[i].Period
	if stated.Offset == nil || stated.Period == nil || seconds != stated.Period.Value {
		return 0
	}
	return gate.Up(seconds)
}

// findHyperperiod gives the shortest cycle, or the hyperperiod if there is none.
func (p *Plan) findHyperperiod() (shortest gate.Time, _ error) {
	include := func(period gate.Time) bool {
		a, b := p.hyperperiod, period
		for b > 0 {
			a, b = b, a%b
		}
		times := max(p.hyperperiod/a, 1)
		p.hyperperiod = times * min(period, longestHyperperiod/times)
		return period <= longestHyperperiod/times
	}
	tooLong := fmt.Errorf("the cycles and periods repeat together only after more than %g s", longestHyperperiod.Seconds())
	shortest = gate.Forever
	for j := range p.spec.Servers {
		if gates := p.spec.Servers[j].Gates; gates != nil && len(p.net.Servers[j].Hops) > 0 {
			if shortest = min(shortest, gate.Nearest(gates.Cycle.Value)); !include(gate.Nearest(gates.Cycle.Value)) {
				return 0, tooLong
			}
		}
	}
	for i := range p.spec.Flows {
		switch period := p.periodOf(i); {
		case period == 0:
		case period != gate.Down(p.net.Flows[i].Period):
			return 0, fmt.Errorf("the period of %s is not a whole number of picoseconds", p.spec.Flows[i].Name)
		case !include(period):
			return 0, tooLong
		}
	}
	return min(shortest, p.hyperperiod), nil
}

// checkHops turns down the mechanisms whose delays are not those of one hop.
func (p *Plan) checkHops() error {
	for _, q := range p.spec.Queues {
		switch name := p.spec.Servers[q.Server].Name; {
		case q.Regulated:
			return errors.New(name + " has ats")
		case q.Slot != nil:
			return errors.New(name + " has cqf")
		}
	}
	if i := slices.IndexFunc(p.spec.Flows, func(flow schema.Flow) bool { return flow.Replicated }); i >= 0 {
		return errors.New(p.spec.Flows[i].Name + " has replicas")
	}
	return nil
}

func (p *Plan) listReleases(shortest gate.Time) error {
	timed, slicedHops := 0.0, 0
	for i := range p.net.Flows {
		hops := p.net.Flows[i].EndHop - p.net.Flows[i].FirstHop
		if period := p.periodOf(i); period > 0 {
			timed += float64(p.hyperperiod/period) * float64(hops)
		} else {
			slicedHops += int(hops)
		}
	}
	cycles := float64(p.hyperperiod / shortest)
	perCycle := max(min(slicesPerCycle, math.Floor(mostSlices/cycles/float64(slicedHops))), 1)
	if total := timed + cycles*perCycle*float64(slicedHops); total > mostParcels {
		return fmt.Errorf("the cycles and periods repeat together only after %s, in which ports send %.3g frames; the limit is a million",
			schema.FormatSeconds(p.hyperperiod.Seconds()), total)
	}
	var sliced release
	if slicedHops > 0 {
		sliced = p.slice(shortest, gate.Time(perCycle))
	}
	p.releases = make([]release, len(p.net.Flows))
	for i := range p.releases {
		r, period := &p.releases[i], p.periodOf(i)
		if *r = sliced; period > 0 {
			offset := p.spec.Flows[i].Offset.Value
			if offset >= longestHyperperiod.Seconds() {
				return fmt.Errorf("the offset of %s is more than %g s", p.spec.Flows[i].Name, longestHyperperiod.Seconds())
			}
			starts := p.every(period, 1)
			*r = release{first: starts.plus(gate.Down(offset)), last: starts.plus(gate.Up(offset) + gate.Up(p.net.Flows[i].Jitter))}
		}
		r.flow = &p.net.Flows[i]
	}
	return nil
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
	releases := float64(parcels)
	if r.slice > 0 {
		releases = math.Floor((releases*r.slice.Seconds()+r.flow.Jitter)/r.flow.Period*(1+1e-12)) + 1
	}
	return releases * float64(r.flow.Frames)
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
