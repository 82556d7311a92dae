package port

import (
	"nclint/checker/internal/model"
	"nclint/schema"
)

// A Setting is a value in the spec that bounds grow with, besides those of the curves.
type Setting struct {
	// Kind is the name of its field, and Owner that of the server or node that has it.
	Kind, Owner string
	Stated      *schema.Quantity
}

// setting gives the Param of a quantity, or model.None if it is absent or zero.
func (n *Network) setting(kind, owner string, stated *schema.Quantity) int32 {
	if stated == nil || stated.Value == 0 {
		return model.None
	}
	setting := Setting{kind, owner, stated}
	if _, known := n.settingParams[setting]; !known {
		n.settingParams[setting] = n.AddSetting(len(n.Settings), stated.Value)
		n.Settings = append(n.Settings, setting)
	}
	return n.settingParams[setting]
}
