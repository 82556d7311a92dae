package rules

import (
	"nclint/checker"
	"nclint/internal/wording"
	"nclint/schema"
)

type queueFacts struct {
	Server      string  `json:"server"`
	Priority    int     `json:"priority"`
	IdleSlope   *amount `json:"idle_slope_bps"`
	Regulated   bool    `json:"ats"`
	Quantum     *amount `json:"quantum_bits"`
	Weight      *amount `json:"weight"`
	Slot        *amount `json:"cqf_seconds"`
	Preemptable bool    `json:"preemptable"`
	Buffer      *amount `json:"buffer_bits"`
	Rate        amount  `json:"rate_bps"`
	Utilization amount  `json:"utilization"`
	Delay       amount  `json:"delay_seconds"`
	Backlog     amount  `json:"backlog_bits"`
	MaxCredit   *amount `json:"max_credit_bits"`
	MinCredit   *amount `json:"min_credit_bits"`
}

func factsOfQueues(network *schema.Network, analysis *checker.Analysis) map[string]queueFacts {
	queues := map[string]queueFacts{}
	for _, bounds := range analysis.Queues {
		f := queueFacts{
			Server: network.Servers[bounds.Server].Name, Priority: bounds.Priority, Rate: amount(bounds.Load.Rate),
			Utilization: amount(bounds.Load.Utilization), Delay: amount(bounds.Delay), Backlog: amount(bounds.Backlog.Value),
		}
		if k, stated := network.FindQueue(bounds.Server, bounds.Priority); stated {
			q := &network.Queues[k]
			f.IdleSlope, f.Quantum, f.Slot, f.Buffer = statedAmount(q.IdleSlope), statedAmount(q.Quantum), statedAmount(q.Slot), statedAmount(q.Buffer)
			if f.Regulated, f.Preemptable = q.Regulated, q.Preemptable; q.Weight > 0 {
				f.Weight = new(amount(q.Weight))
			}
		}
		if credit := bounds.Credit; credit != nil {
			f.MaxCredit, f.MinCredit = new(amount(credit.Max)), new(amount(credit.Min))
		}
		queues[wording.QueueName(f.Server, f.Priority)] = f
	}
	return queues
}
