package mechanism

import "nclint/schema"

// A Setting is a value in the spec that bounds grow with, besides those of the
// curves. It gets a share when a bound is explained.
type Setting struct {
	// Kind is the name of its field, and Owner that of the server or node that has it.
	Kind, Owner string
	Stated      *schema.Quantity
}

// setting gives the Param of a quantity with some overhead, or none if it is absent or zero.
func (n *network) setting(kind, owner string, stated *schema.Quantity, overhead float64) int32 {
	if stated == nil || stated.Value == 0 {
		return none
	}
	setting := Setting{kind, owner, stated}
	param, known := n.settingParams[setting]
	if !known {
		param = n.AddSetting(len(n.settings), stated.Value+overhead)
		n.settingParams[setting] = param
		n.settings = append(n.settings, setting)
	}
	return param
}
