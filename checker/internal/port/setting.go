package port

import (
	"nclint/checker/internal/fixpoint"
	"nclint/schema"
)

// A Setting is a value in the spec that bounds grow with, besides those of the curves.
type Setting struct {
	// Kind is the name of its field, and Owner that of the server or node that has it.
	Kind, Owner string
	Stated      *schema.Quantity
}

// setting gives the Param of a quantity with some overhead, or none if it is absent or zero.
func (n *Network) setting(kind, owner string, stated *schema.Quantity, overhead float64) int32 {
	if stated == nil || stated.Value == 0 {
		return none
	}
	setting := Setting{kind, owner, stated}
	if _, known := n.settingParams[setting]; !known {
		n.settingParams[setting] = n.AddSetting(len(n.Settings), stated.Value+overhead)
		n.Settings = append(n.Settings, setting)
	}
	return n.settingParams[setting]
}

// addParam appends a Param to a sum, unless it is none.
func addParam(terms []fixpoint.Term, param int32, weight float64) []fixpoint.Term {
	if param == none {
		return terms
	}
	return fixpoint.Add(terms, param, weight)
}
