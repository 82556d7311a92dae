package diff

import (
	"nclint/checker"
	"nclint/cmd/nclint/internal/bounds"
	"nclint/schema"
)

// A Document is a Diff in the form of --format json.
type Document struct {
	Version   int         `json:"version"`
	Inputs    []jsonInput `json:"inputs"`
	Stability struct {
		Old checker.Stability `json:"old,omitempty"`
		New checker.Stability `json:"new"`
	} `json:"stability"`
	Methods []methodChange `json:"methods"`
	Changes []jsonChange   `json:"changes"`
	Budgets []jsonBudget   `json:"budgets"`
	Ignores []jsonIgnore   `json:"ignores"`
	Failed  bool           `json:"failed"`
}

type jsonInput struct {
	Kind   schema.EntryKind `json:"kind"`
	Name   string           `json:"name"`
	Field  string           `json:"field"`
	Status string           `json:"status"`
	Old    *string          `json:"old"`
	New    *string          `json:"new"`
}

type jsonChange struct {
	Kind         schema.EntryKind `json:"kind"`
	Name         string           `json:"name"`
	Quantity     string           `json:"quantity"`
	Destination  string           `json:"destination,omitempty"`
	AfterFailure bool             `json:"after_failure,omitempty"`
	Status       string           `json:"status"`
	Old          *float64         `json:"old"`
	New          *float64         `json:"new"`
	Change       *float64         `json:"change"`
	OldExceeded  bool             `json:"old_exceeded"`
	NewExceeded  bool             `json:"new_exceeded"`
	HeldBack     string           `json:"held_back,omitempty"`
}

type jsonBudget struct {
	Kind        schema.EntryKind `json:"kind"`
	Name        string           `json:"name"`
	Quantity    string           `json:"quantity"`
	Destination string           `json:"destination,omitempty"`
	Status      string           `json:"status"`
	Old         *float64         `json:"old"`
	New         *float64         `json:"new"`
	Change      *float64         `json:"change"`
}

type jsonIgnore struct {
	Rule      string           `json:"rule"`
	Kind      schema.EntryKind `json:"kind"`
	Name      string           `json:"name"`
	Status    string           `json:"status"`
	OldReason *string          `json:"old_reason"`
	NewReason *string          `json:"new_reason"`
}

// JSON arranges the Diff for encoding/json.
func (d *Diff) JSON() Document {
	document := Document{
		Version: 1, Methods: append([]methodChange{}, d.methods...), Failed: d.Fails(),
		Inputs: []jsonInput{}, Changes: []jsonChange{}, Budgets: []jsonBudget{}, Ignores: []jsonIgnore{},
	}
	document.Stability.Old, document.Stability.New = d.old.Analysis.Stability, d.new.Analysis.Stability
	value := func(r *reading) *float64 {
		if r == nil {
			return nil
		}
		return bounds.Finite(&r.bound)
	}
	for _, c := range d.inputs {
		document.Inputs = append(document.Inputs, jsonInput{c.kind, c.name, c.field, c.status(), textOf(c.old), textOf(c.new)})
	}
	for _, c := range d.changes {
		document.Changes = append(document.Changes, jsonChange{
			c.Kind, c.Name, c.Quantity, c.Destination, c.AfterFailure, c.status(),
			value(c.old), value(c.new), bounds.Finite(new(c.rise())), c.old.exceeded(), c.new.exceeded(), c.heldBack,
		})
	}
	for _, c := range d.budgets {
		document.Budgets = append(document.Budgets, jsonBudget{
			c.Kind, c.Name, c.Quantity, c.Destination, c.status(), valueOf(c.old), valueOf(c.new), bounds.Finite(new(c.rise())),
		})
	}
	for _, c := range d.ignores {
		document.Ignores = append(document.Ignores, jsonIgnore{c.rule, c.kind, c.name, c.status(), c.old, c.new})
	}
	return document
}

func textOf(stated string) *string {
	if stated == "" {
		return nil
	}
	return &stated
}

func valueOf(stated *schema.Quantity) *float64 {
	if stated == nil {
		return nil
	}
	return &stated.Value
}
