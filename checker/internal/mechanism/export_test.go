package mechanism

import (
	"slices"

	"nclint/checker/internal/contract"
	"nclint/checker/internal/model"
	"nclint/schema"
)

// DescribeWith is Describe with one more mechanism at a server, which keeps and needs some promises and does nothing.
func DescribeWith(keeps, needs contract.Promises, server string, spec *schema.Network, net *model.Network) (*contract.Network, error) {
	added := &Mechanism{Name: "a novelty", keeps: keeps, needs: needs, atPort: func(p *port) bool { return p.stated.Name == server }}
	described, err := describe(append(slices.Clip(table), added), spec, net)
	if err != nil {
		return nil, err
	}
	return &described.Network, nil
}

// Ordinary is every promise.
const Ordinary = ordinary

// Triggers counts the ways in which a mechanism says where it is.
func (m *Mechanism) Triggers() (count int) {
	for _, set := range []bool{m.scheduler != "", m.atPort != nil, m.atQueue != nil, m.atFlow != nil} {
		if set {
			count++
		}
	}
	return count
}
