package rules

import (
	"encoding/json"
	"fmt"
	"strconv"

	"nclint/checker"
	"nclint/internal/serving"
	"nclint/internal/wording"
	"nclint/schema"
)

type queueFacts struct {
	Server         string  `json:"server"`
	Priority       int     `json:"priority"`
	Buffer         *amount `json:"buffer_bits"`
	Rate           amount  `json:"rate_bps"`
	Utilization    amount  `json:"utilization"`
	Delay          amount  `json:"delay_seconds"`
	Backlog        amount  `json:"backlog_bits"`
	FailureBacklog *amount `json:"failure_backlog_bits"`
	MaxCredit      *amount `json:"max_credit_bits"`
	MinCredit      *amount `json:"min_credit_bits"`

	// stated gives one more fact for each setting.
	stated schema.Queue
}

// MarshalJSON writes the fields and the settings as one object.
func (f queueFacts) MarshalJSON() ([]byte, error) {
	type fields queueFacts
	text, err := json.Marshal(fields(f))
	if err != nil {
		return nil, err
	}
	text = text[:len(text)-1]
	for _, setting := range serving.Settings {
		text = fmt.Appendf(text, ",%q:%s", setting.Fact, factOf(setting, &f.stated))
	}
	return append(text, '}'), nil
}

// factOf is JSON: true or false for a flag, and otherwise a number or null.
func factOf(setting serving.Setting, q *schema.Queue) string {
	value, stated := setting.Value(q)
	switch {
	case setting.IsFlag():
		return strconv.FormatBool(stated)
	case stated:
		text, _ := amount(value).MarshalJSON() // It never fails.
		return string(text)
	default:
		return "null"
	}
}

func factsOfQueues(network *schema.Network, analysis *checker.Analysis, afterFailure failureBacklogs) map[string]queueFacts {
	queues := map[string]queueFacts{}
	for _, bounds := range analysis.Queues {
		f := queueFacts{
			Server:      network.Servers[bounds.Server].Name,
			Priority:    bounds.Priority,
			Rate:        amount(bounds.Load.Rate),
			Utilization: amount(bounds.Load.Utilization),
			Delay:       amount(bounds.Delay),
			Backlog:     amount(bounds.Backlog.Value),
		}
		if k, stated := network.FindQueue(bounds.Server, bounds.Priority); stated {
			f.stated = network.Queues[k]
			f.Buffer = statedAmount(f.stated.Buffer)
		}
		if credit := bounds.Credit; credit != nil {
			f.MaxCredit = new(amount(credit.Max))
			f.MinCredit = new(amount(credit.Min))
		}
		name := wording.QueueName(f.Server, f.Priority)
		f.FailureBacklog = afterFailure[schema.QueueEntry][name]
		queues[name] = f
	}
	return queues
}
