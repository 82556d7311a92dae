package simulation

import (
	"maps"
	"slices"

	"nclint/checker"
	"nclint/cmd/nclint/internal/bounds"
)

// A Document is Delays in the form of --format json.
type Document struct {
	Version int         `json:"version"`
	Flows   []jsonDelay `json:"flows"`
}

type jsonDelay struct {
	Name    string   `json:"name"`
	Reached *float64 `json:"reached_seconds"`
	Bound   *float64 `json:"bound_seconds"`
	Budget  *float64 `json:"budget_seconds"`
	Outcome
	DelayTo  []jsonDelay   `json:"delay_to,omitempty"`
	Arrival  *jsonDelay    `json:"arrival,omitempty"`
	Policers []jsonPolicer `json:"policers,omitempty"`
}

// A jsonPolicer is Missed if it drops a frame.
type jsonPolicer struct {
	Node    string   `json:"node"`
	Reached *float64 `json:"reached_bits"`
	Bound   *float64 `json:"bound_bits"`
	Burst   float64  `json:"burst_bits"`
	Outcome
}

// An Outcome is what the JSON of simulate and of explain both say of a Case.
type Outcome struct {
	Missed  bool   `json:"missed"`
	Stuck   bool   `json:"never_arrives,omitempty"`
	Refusal string `json:"refusal,omitempty"`
	Bug     string `json:"bug,omitempty"`
	*jsonRun
	Quickest *jsonRun `json:"quickest,omitempty"`
}

type jsonRun struct {
	Way    []int         `json:"way"`
	Clocks []jsonClock   `json:"clocks"`
	Trace  []jsonPassage `json:"trace"`
}

type jsonClock struct {
	Server string  `json:"server"`
	Behind float64 `json:"behind_seconds"`
}

type jsonPassage struct {
	// Flow is nil for the background.
	Flow      *string      `json:"flow"`
	Frame     int          `json:"frame"`
	Server    string       `json:"server"`
	Bits      int64        `json:"bits"`
	Arrived   float64      `json:"arrived"`
	Joined    *float64     `json:"joined"`
	Started   *float64     `json:"started"`
	Ended     *float64     `json:"ended"`
	Pauses    [][2]float64 `json:"pauses,omitempty"`
	Waited    float64      `json:"waited,omitempty"`
	DroppedAt []string     `json:"dropped_at,omitempty"`
}

// JSON arranges the answer for encoding/json.
func (d *Delays) JSON() Document {
	document := Document{Version: 1}
	for _, c := range d.Cases {
		delay := jsonDelay{Name: c.Subject.Name, Reached: c.Finite(), Bound: bounds.Finite(&c.Bound.Value), Outcome: c.Outcome(d.traced)}
		if c.Budget != nil {
			delay.Budget = &c.Budget.Value
		}
		if c.Target.Kind == checker.FlowDelay {
			document.Flows = append(document.Flows, delay)
			continue
		}
		flow := &document.Flows[len(document.Flows)-1]
		if c.isArrival() {
			flow.Arrival = &delay
			continue
		}
		if c.isPolicer() {
			flow.Policers = append(flow.Policers, jsonPolicer{c.Subject.Destination, delay.Reached, delay.Bound, c.Budget.Value, delay.Outcome})
			continue
		}
		delay.Name = c.Subject.Destination
		flow.DelayTo = append(flow.DelayTo, delay)
	}
	return document
}

// Finite is what was reached, and nil if no frame arrived.
func (c *Case) Finite() *float64 {
	if c.Run == nil {
		return nil
	}
	return bounds.Finite(&c.Reached)
}

// Outcome has the runs only if traced.
func (c *Case) Outcome(traced bool) Outcome {
	outcome := Outcome{Missed: c.Exceeded, Stuck: c.Stuck(), Bug: c.Fault}
	if c.Refusal != nil {
		outcome.Refusal = c.RefusalText()
	}
	if traced {
		outcome.jsonRun, outcome.Quickest = c.runJSON(c.Run), c.runJSON(c.Quickest)
	}
	return outcome
}

// RefusalText says where what cannot be played is, and what to do about it.
func (c *Case) RefusalText() string {
	return c.Refusal.Span.String() + ": " + c.Refusal.Message + "; " + c.Refusal.Help
}

func (c *Case) runJSON(run *checker.Run) *jsonRun {
	if run == nil {
		return nil
	}
	converted := &jsonRun{Way: run.Way, Clocks: []jsonClock{}}
	for _, j := range slices.Sorted(maps.Keys(run.Clocks)) {
		converted.Clocks = append(converted.Clocks, jsonClock{c.network.Servers[j].Name, run.Clocks[j]})
	}
	for _, p := range run.Passages {
		row := jsonPassage{nil, p.Frame, c.network.Servers[p.Server].Name, p.Bits, p.Arrived, bounds.Finite(&p.Joined), bounds.Finite(&p.Started), bounds.Finite(&p.Ended), nil, p.Waited, nil}
		for _, pause := range p.Pauses {
			row.Pauses = append(row.Pauses, [2]float64{pause.From, pause.To})
		}
		for _, node := range p.DroppedAt {
			row.DroppedAt = append(row.DroppedAt, c.network.Nodes[node].Name)
		}
		if p.Flow >= 0 {
			row.Flow = &c.network.Flows[p.Flow].Name
		}
		converted.Trace = append(converted.Trace, row)
	}
	return converted
}
