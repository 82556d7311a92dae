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
func leastDelay(seconds float64) amount {
	shown := seconds
	if scale := math.Pow(10, 3-math.Floor(math.Log10(seconds))); scale > 0 && !math.IsInf(scale, 1) {
		shown = math.Floor(seconds*scale*(1+1e-12)) / scale
	}
	return amount{number(seconds), schema.FormatSeconds(shown)}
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
	Value  number         `json:"value"`
	Text   string         `json:"text"`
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
	// Used is the bound as a percentage of the budget, rounded up.
	Used number `json:"used"`
	Over bool   `json:"over,omitempty"`
}

func (b *builder) measure(target checker.Target, bound checker.Bound, limit *schema.Quantity) measure {
	m := measure{Value: number(bound.Value), Text: format(target.Kind, limit, bound.Value), Method: bound.Method, Exact: bound.Exact}
	if limit != nil {
		used := math.Ceil(100 * usage(bound, limit))
		if !b.overruns[target] {
			used = min(used, 100) // A bound passes that is over by no more than rounding.
		}
		m.Budget = &budget{number(limit.Value), printable.Text(limit.String()), number(used), b.overruns[target]}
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

// format rounds a value up, in the unit of its limit if it has one.
func format(kind checker.TargetKind, limit *schema.Quantity, value float64) string {
	if kind &^= checker.AfterFailure; kind == checker.FlowDelay || kind == checker.FlowJitter || kind == checker.DestinationDelay {
		return bounds.Seconds(value, limit)
	}
	return bounds.Bits(value, limit)
}
