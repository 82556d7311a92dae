package explain

import (
	"nclint/checker"
	"nclint/cmd/nclint/internal/bounds"
	"nclint/cmd/nclint/internal/findings"
	"nclint/schema"
)

// A BlameDocument is a Blame in the form of --format json.
type BlameDocument struct {
	Version   int                `json:"version"`
	Kind      schema.EntryKind   `json:"kind"`
	Name      string             `json:"name"`
	Quantity  Quantity           `json:"quantity"`
	To        string             `json:"destination,omitempty"`
	Unit      string             `json:"unit"`
	Bound     *float64           `json:"bound"`
	Budget    *float64           `json:"budget"`
	Method    checker.Method     `json:"method"`
	Exact     bool               `json:"exact"`
	Server    string             `json:"server"`
	Cause     string             `json:"cause,omitempty"`
	Miss      string             `json:"missed_window,omitempty"`
	Unclocked string             `json:"unclocked,omitempty"`
	Failure   *failure           `json:"failure,omitempty"`
	Shares    []jsonShare        `json:"shares"`
	Hops      []jsonHop          `json:"hops"`
	Witness   *jsonWitness       `json:"witness,omitempty"`
	Fixes     []findings.JSONFix `json:"fixes"`
}

type jsonShare struct {
	Kind   checker.ShareKind `json:"kind"`
	Name   string            `json:"name"`
	Value  float64           `json:"value"`
	File   string            `json:"file"`
	Line   int               `json:"line"`
	Column int               `json:"column"`
}

type jsonHop struct {
	Server  string   `json:"server"`
	Backlog *float64 `json:"backlog_bits"`
	Delay   *float64 `json:"delay_seconds"`
}

// JSON arranges the answer for encoding/json.
func (b *Blame) JSON() BlameDocument {
	document := BlameDocument{
		Version: 1, Kind: b.Kind, Name: b.Name, Quantity: b.Quantity, To: b.To, Unit: "bits",
		Bound: bounds.Finite(&b.Bound.Value), Method: b.Bound.Method, Exact: b.Bound.Exact,
		Server: b.network.Servers[b.Server].Name, Cause: b.cause(), Miss: b.Miss, Unclocked: b.Unclocked, Failure: b.failure, Witness: b.witnessJSON(),
		Shares: []jsonShare{}, Hops: []jsonHop{}, Fixes: findings.JSONFixes(b.Fixes),
	}
	if b.Quantity.isTime() {
		document.Unit = "seconds"
	}
	if b.refused() {
		document.Server = ""
	}
	if b.Budget != nil {
		document.Budget = &b.Budget.Value
	}
	for _, share := range b.Shares {
		at := share.Stated.Span
		document.Shares = append(document.Shares, jsonShare{share.Kind, share.Name, share.Value, at.File, at.Line, at.Column})
	}
	for _, hop := range b.hops() {
		document.Hops = append(document.Hops, jsonHop{b.network.Servers[hop.Server].Name, bounds.Finite(&hop.Backlog.Value), bounds.Finite(&hop.Delay)})
	}
	return document
}
