package mechanism

import (
	"slices"

	"nclint/checker/internal/contract"
	"nclint/checker/internal/model"
	"nclint/schema"
)

// DescribeWith is Describe with one more mechanism at a server, which keeps some promises and does nothing.
func DescribeWith(keeps contract.Promises, server string, spec *schema.Network, net *model.Network) (*contract.Network, error) {
	added := &Mechanism{Name: "a novelty", keeps: keeps, atPort: func(p *port) bool { return p.stated.Name == server }}
	described, _, err := describe(append(slices.Clip(table), added), spec, net)
	return described, err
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
