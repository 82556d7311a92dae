package mechanism

import (
	"nclint/checker/internal/contract"
	"nclint/checker/internal/model"
)

// offsets tie a periodic flow's releases to the clock. Only package clock gains
// by that: the other bounds hold for any phases.
var offsets = Mechanism{
	Name:    "offset",
	Fields:  []string{"Network.Precision", "Flow.Offset"},
	Samples: []string{`{clock: {precision: 1us}, flows: {$flow: {offset: 30us}}}`},
	keeps:   ordinary,
	atFlow:  func(flow *model.Flow) bool { return flow.Timed },
}

func (n *network) addClock() {
	if precision := n.spec.Precision; precision != nil {
		n.Clock = &contract.Clock{Precision: precision.Value, Param: n.setting("precision", "the clock", precision, 0)}
	}
}

// addDues reads the flows' budgets only to spare the others some Params.
func (n *network) addDues() {
	n.Dues = map[int32]contract.Due{}
	for i := range n.Flows {
		if stated := &n.spec.Flows[i]; n.Clock != nil && n.Flows[i].Timed && stated.Budget.ArriveBy != nil {
			n.Dues[int32(i)] = contract.Due{
				Offset: n.setting("offset", stated.Name, stated.Offset, 0),
				Jitter: n.setting("jitter", stated.Name, stated.Jitter, 0),
			}
		}
	}
}

// sharedClock is a perfect one where the spec states none.
func (n *network) sharedClock() contract.Clock {
	if n.Clock == nil {
		return contract.Clock{Param: none}
	}
	return *n.Clock
}
