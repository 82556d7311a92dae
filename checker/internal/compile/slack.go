package compile

import (
	"math"
	"math/big"
	"strconv"

	"nclint/checker/internal/model"
	"nclint/internal/quantity"
	"nclint/schema"
)

// setSlacks gives each server the rate that its load leaves. It turns to rational
// arithmetic wherever a float would lose digits: three flows of 0.1 Mbps fill 0.3 Mbps exactly.
func setSlacks(spec *schema.Network, net *model.Network, growth Growth) {
	const nearlyFull = 0.1
	rates := exactRates{spec: spec, net: net, growth: growth, known: map[int32]*big.Rat{}}
	net.ExactRate = rates.sum
	for j := range net.Servers {
		server := &net.Servers[j]
		capacity := server.Service[server.LongTerm].Rate
		server.Slack = capacity - server.Load
		if math.Abs(server.Slack) < nearlyFull*capacity {
			exact := quantity.Exact(spec.Servers[j].Service[server.LongTerm].Rate)
			server.Slack, _ = exact.Sub(exact, rates.sum(server.Hops)).Float64()
		}
	}
}

// exactRates are the long-term rates that compileFlow computes, without rounding.
type exactRates struct {
	spec   *schema.Network
	net    *model.Network
	growth Growth
	known  map[int32]*big.Rat
}

// sum adds by halves, which keeps the denominators small for as long as possible.
func (r *exactRates) sum(hops []int32) *big.Rat {
	if half := len(hops) / 2; half > 0 {
		return new(big.Rat).Add(r.sum(hops[:half]), r.sum(hops[half:]))
	}
	i := r.net.Hops[hops[0]].Flow
	if r.known[i] == nil {
		r.known[i] = r.of(i)
	}
	return r.known[i]
}

func (r *exactRates) of(i int32) *big.Rat {
	stated := &r.spec.Flows[i]
	// The factor is read as the decimal that a user would have written.
	rate, _ := new(big.Rat).SetString(strconv.FormatFloat(r.growth.of(r.spec, stated), 'g', -1, 64))
	if stated.Period != nil {
		rate.Mul(rate, r.onWire(stated.MaxPacket))
		rate.Mul(rate, big.NewRat(int64(stated.Packets), 1))
		return rate.Quo(rate, stated.Period.Exact())
	}
	rate.Mul(rate, quantity.Exact(stated.Arrival[r.net.Flows[i].LongTerm].Rate))
	if smallest := smallestFrame(stated); quantity.Value(smallest) > 0 {
		rate.Mul(rate, r.onWire(smallest))
		rate.Quo(rate, smallest.Exact())
	}
	return rate
}

func (r *exactRates) onWire(frame *schema.Quantity) *big.Rat {
	size := quantity.Exact(quantity.Padded(r.spec, frame))
	return size.Add(size, quantity.Exact(r.spec.Overhead))
}
