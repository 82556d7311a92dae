// Package bounds writes an analysis, as tables or as JSON.
package bounds

import (
	"bufio"
	"bytes"
	"cmp"
	"encoding/json"
	"fmt"
	"io"
	"math"

	"nclint/checker"
	"nclint/cmd/nclint/internal/printable"
	"nclint/internal/destination"
	"nclint/schema"
)

type jsonMethod struct {
	Name           checker.Method `json:"name"`
	Stable         bool           `json:"stable"`
	SpectralRadius *float64       `json:"spectral_radius"`
}

type jsonServer struct {
	Name        string         `json:"name"`
	Utilization *float64       `json:"utilization"`
	Backlog     *float64       `json:"backlog_bits"`
	Method      checker.Method `json:"method"`
	Queues      []jsonQueue    `json:"queues"`
}

type jsonQueue struct {
	Priority int      `json:"priority"`
	Delay    *float64 `json:"delay_seconds"`
	Backlog  *float64 `json:"backlog_bits"`
	*jsonCredit
}

type jsonCredit struct {
	Max *float64 `json:"max_credit_bits"`
	Min float64  `json:"min_credit_bits"`
}

type jsonFlow struct {
	Name         string            `json:"name"`
	Delay        *float64          `json:"delay_seconds"`
	LeastDelay   float64           `json:"min_delay_seconds"`
	Jitter       *float64          `json:"jitter_seconds"`
	Backlog      *float64          `json:"backlog_bits"`
	Method       checker.Method    `json:"method"`
	Exact        bool              `json:"exact"`
	Hops         []jsonHop         `json:"hops"`
	Destinations []jsonDestination `json:"destinations"`
	Meters       []jsonMeter       `json:"meters,omitempty"`
	*jsonArrival
}

type jsonArrival struct {
	Arrival *float64 `json:"arrival_seconds"`
}

type jsonHop struct {
	Server  string   `json:"server"`
	Backlog *float64 `json:"backlog_bits"`
	Delay   *float64 `json:"delay_seconds"`
}

type jsonDestination struct {
	Name  string   `json:"name"`
	Delay *float64 `json:"delay_seconds"`
}

// A jsonBacklog is that of a group or a node.
type jsonBacklog struct {
	Name    string   `json:"name"`
	Backlog *float64 `json:"backlog_bits"`
}

// WriteJSON writes every bound, with one server, flow or group on each line. meters may be nil.
func WriteJSON(w io.Writer, network *schema.Network, analysis *checker.Analysis, meters [][]checker.Meter) error {
	s := newStream(w)
	fmt.Fprint(s.out, `{"version": 1, "name": `)
	put(s, network.Name)
	fmt.Fprintf(s.out, `, "stability": %q`, analysis.Stability)
	putList(s, "methods", len(analysis.Methods), func(k int) jsonMethod {
		verdict := analysis.Methods[k]
		return jsonMethod{verdict.Method, verdict.Stable, Finite(verdict.SpectralRadius)}
	})
	queues := analysis.Queues
	putList(s, "servers", len(network.Servers), func(j int) jsonServer {
		server := &analysis.Servers[j]
		converted := jsonServer{network.Servers[j].Name, Finite(&server.Load.Utilization), Finite(&server.Backlog.Value), server.Backlog.Method, []jsonQueue{}}
		for ; len(queues) > 0 && queues[0].Server == j; queues = queues[1:] {
			converted.Queues = append(converted.Queues, newJSONQueue(&queues[0]))
		}
		return converted
	})
	putList(s, "flows", len(network.Flows), func(i int) jsonFlow {
		flow := newJSONFlow(network, &network.Flows[i], &analysis.Flows[i])
		if meters != nil {
			flow.Meters = newJSONMeters(network, &network.Flows[i], &analysis.Flows[i], meters[i])
		}
		return flow
	})
	putList(s, "groups", len(network.Groups), func(g int) jsonBacklog {
		return jsonBacklog{network.Groups[g].Name, Finite(&analysis.Groups[g].Value)}
	})
	putList(s, "nodes", len(network.Nodes), func(n int) jsonBacklog {
		return jsonBacklog{network.Nodes[n].Name, Finite(&analysis.Nodes[n].Value)}
	})
	putFailures(s, network, analysis)
	putList(s, "causes", len(analysis.Causes), func(k int) string { return analysis.Causes[k].Reason })
	if analysis.Unclocked != "" {
		fmt.Fprint(s.out, ",\n \"unclocked\": ")
		put(s, analysis.Unclocked)
	}
	fmt.Fprint(s.out, "}\n")
	return cmp.Or(s.err, s.out.Flush())
}

func newJSONQueue(bounds *checker.QueueBounds) jsonQueue {
	converted := jsonQueue{Priority: bounds.Priority, Delay: Finite(&bounds.Delay), Backlog: Finite(&bounds.Backlog.Value)}
	if credit := bounds.Credit; credit != nil {
		converted.jsonCredit = &jsonCredit{Finite(&credit.Max), credit.Min}
	}
	return converted
}

func newJSONFlow(network *schema.Network, flow *schema.Flow, bounds *checker.FlowBounds) jsonFlow {
	converted := jsonFlow{
		Name: flow.Name, Delay: Finite(&bounds.Delay.Value), Backlog: Finite(&bounds.Backlog.Value),
		LeastDelay: bounds.LeastDelay, Jitter: Finite(&bounds.Jitter.Value),
		Method: bounds.Delay.Method, Exact: bounds.Delay.Exact && bounds.Backlog.Exact,
		Hops: make([]jsonHop, len(bounds.Hops)),
	}
	if bounds.Arrival != nil {
		converted.jsonArrival = &jsonArrival{Finite(&bounds.Arrival.Value)}
	}
	for k := range bounds.Hops {
		converted.Hops[k] = jsonHop{network.Servers[bounds.Hops[k].Server].Name, Finite(&bounds.Hops[k].Backlog.Value), Finite(&bounds.Hops[k].Delay)}
	}
	for _, p := range destination.Paths(network, flow) {
		converted.Destinations = append(converted.Destinations, jsonDestination{flow.Paths[p].Destination, Finite(&bounds.Paths[p].Value)})
	}
	return converted
}

// Finite gives nil, which is JSON's null, for what is not a finite number.
func Finite(value *float64) *float64 {
	if value == nil || math.IsInf(*value, 0) || math.IsNaN(*value) {
		return nil
	}
	return value
}

// A stream encodes a document piece by piece, so that it is never all in memory.
type stream struct {
	out     *bufio.Writer
	piece   bytes.Buffer
	encoder *json.Encoder
	err     error
}

func newStream(w io.Writer) *stream {
	s := &stream{out: bufio.NewWriterSize(w, 64<<10)}
	s.encoder = printable.NewJSONEncoder(&s.piece)
	return s
}

func put[T any](s *stream, value T) {
	s.piece.Reset()
	if s.err == nil {
		s.err = s.encoder.Encode(value)
	}
	if s.err == nil {
		_, s.err = s.out.Write(bytes.TrimSuffix(s.piece.Bytes(), []byte("\n")))
	}
}

func putList[T any](s *stream, key string, length int, item func(int) T) {
	fmt.Fprintf(s.out, ",\n %q: [", key)
	separator := "\n  "
	for k := range length {
		fmt.Fprint(s.out, separator)
		put(s, item(k))
		separator = ",\n  "
	}
	fmt.Fprint(s.out, "]")
}
