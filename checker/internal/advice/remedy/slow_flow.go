package remedy

import (
	"nclint/checker/internal/advice/blame"
	"nclint/checker/internal/diagnosis"
)

// slowFlow divides a flow's rate.
var slowFlow = remedy{
	forShare: func(o *overrun, share blame.Share) []Option {
		// A longer period leaves the burst as it is, so it seldom is enough alone.
		if !o.combines || o.periodicBurst(share) == nil {
			return nil
		}
		return []Option{divideRate(o.network, share.Index, factors)}
	},
	forQueue:    func(q *failingQueue) []Option { return slowHeaviest(q.network, q.demands, q.load) },
	forOverload: func(o *overload) []Option { return slowHeaviest(o.network, o.demands, o.load) },
	forCycle: func(c *unprovenCycle) (options []Option) {
		for _, demand := range firstOf(c.Loads.Demands(c.busiest), c.breadth()) {
			options = append(options, divideRate(c.network, demand.Flow, factors))
		}
		return options
	},
}

// mostSlowed is how many flows are asked to give way: as many as a finding shows fixes.
const mostSlowed = 3

// slowHeaviest has one of the heaviest flows make a load comfortable, or at least stable.
func slowHeaviest(n *network, demands []diagnosis.Demand, load diagnosis.Load) (options []Option) {
	for _, demand := range firstOf(demands, mostSlowed) {
		for _, aim := range []float64{comfortableLoad, bareLoad} {
			left := demand.Rate - (load.Rate - aim*load.Capacity)
			if left > 0 && left < demand.Rate {
				options = append(options, divideRate(n, demand.Flow, []float64{demand.Rate / left}))
				break
			}
		}
		if n.combines {
			options = append(options, divideRate(n, demand.Flow, []float64{load.Utilization / comfortableLoad}))
		}
	}
	return options
}

func divideRate(n *network, i int, factors []float64) Option {
	flow := &n.Spec.Flows[i]
	option := Option{Kind: Traffic, Steps: len(factors), guess: len(factors) - 1, Propose: func(step int) (Proposal, bool) {
		if flow.Period != nil {
			return n.text.propose(flow.Name+"'s period", flow.Period, flow.Period.Value*factors[step])
		}
		rate := flow.Arrival[n.Net.Flows[i].LongTerm].Rate
		return n.text.propose(flow.Name+"'s rate", rate, rate.Value/factors[step])
	}}
	return asLessData(n, i, option)
}
