package report

import (
	"math"
	"strconv"

	"nclint/checker"
	"nclint/cmd/nclint/internal/bounds"
	"nclint/cmd/nclint/internal/printable"
	"nclint/schema"
)

// A number is null in JSON unless it is finite.
type number float64

func (n number) MarshalJSON() ([]byte, error) {
	if math.IsInf(float64(n), 0) || math.IsNaN(float64(n)) {
		return []byte("null"), nil
	}
	return strconv.AppendFloat(nil, float64(n), 'g', -1, 64), nil
}

// An amount is a value to sort by, and its text.
type amount struct {
	Value number `json:"value"`
	Text  string `json:"text"`
}

// leastDelay rounds down to four digits, since no delay may be below what is shown.
func leastDelay(seconds float64) bounds.Amount {
	if scale := math.Pow(10, 3-math.Floor(math.Log10(seconds))); scale > 0 && !math.IsInf(scale, 1) {
		seconds = math.Floor(seconds*scale*(1+1e-12)) / scale
	}
	return bounds.Time(seconds, nil)
}

// A load is that of a server or a queue.
type load struct {
	Load     number `json:"load"`
	LoadText string `json:"loadText"`
	// Full is true if it is critical or overloaded.
	Full bool `json:"full,omitempty"`
	// Fault says how the queue, or one of the server's, fails.
	Fault string `json:"fault,omitempty"`
}

func loadOf(l checker.Load) load {
	return load{Load: number(l.Utilization), LoadText: bounds.Load(l), Full: l.Critical || l.Overloaded}
}

// A measure is a bound, held against its budget or buffer if it has one.
type measure struct {
	amount bounds.Amount
	Value  number `json:"value"`
	// Text is as a finding has it, and Cell is in the unit of its column.
	Text   string         `json:"text"`
	Cell   string         `json:"cell"`
	Method checker.Method `json:"method"`
	Exact  bool           `json:"exact,omitempty"`
	Budget *budget        `json:"budget,omitempty"`

	// Only a flow has these. Curve holds its bound at each of the sweep's loads.
	Blame *blame   `json:"blame,omitempty"`
	Curve []number `json:"curve,omitempty"`
}

type budget struct {
	Value number `json:"value"`
	Text  string `json:"text"`
	Cell  string `json:"cell"`
	// Used is the bound as a percentage of the budget, rounded up.
	Used number `json:"used"`
	Over bool   `json:"over,omitempty"`
}

func (b *builder) measure(target checker.Target, bound checker.Bound, limit *schema.Quantity) measure {
	a := amountOf(target.Kind, limit, bound.Value)
	m := measure{amount: a, Value: number(bound.Value), Text: a.String(), Method: bound.Method, Exact: bound.Exact}
	if limit != nil {
		used := math.Ceil(100 * usage(bound, limit) * (1 - 1e-12))
		if !b.overruns[target] {
			used = min(used, 100) // A bound passes that is over by no more than rounding.
		}
		m.Budget = &budget{Value: number(limit.Value), Text: printable.Text(limit.String()), Used: number(used), Over: b.overruns[target]}
	}
	return m
}

// usage is the part of its limit that a bound takes, and 0 without a limit.
func usage(bound checker.Bound, limit *schema.Quantity) float64 {
	if limit == nil || bound.Value == 0 {
		return 0
	}
	return bound.Value / limit.Value
}

func amountOf(kind checker.TargetKind, limit *schema.Quantity, value float64) bounds.Amount {
	kind &^= checker.AfterFailure
	isTime := kind == checker.FlowDelay || kind == checker.FlowJitter || kind == checker.DestinationDelay || kind == checker.FlowArrival
	return bounds.Amount{Value: value, Limit: limit, IsTime: isTime}
}
