package audit

import (
	"cmp"
	"slices"

	"nclint/checker/internal/sim"
	"nclint/internal/destination"
	"nclint/schema"
)

// flowMetering drops just those frames that find too few tokens as their last bit comes to a node (802.1Qci).
var flowMetering = mechanism{
	fields:     []string{"Flow.Policers", "Policer.Node", "Policer.Rate", "Policer.Burst"},
	checkTrace: (*audit).checkMeters,
}

// eitherWay is the bits by which a frame may miss or pass its bucket, and get either verdict.
const eitherWay = 0.5

// verdictAt gives what the meter of a node did with a frame, if it saw it.
func (r *row) verdictAt(node int) (dropped, metered bool) {
	k := slices.IndexFunc(r.verdicts, func(v sim.Verdict) bool { return v.Node == node })
	return k >= 0 && r.verdicts[k].Dropped, k >= 0
}

func (r *row) droppedAt(node int) bool {
	dropped, _ := r.verdictAt(node)
	return dropped
}

func (a *audit) checkMeters() error {
	sent := map[int][]*row{}
	for _, r := range a.rows {
		for _, v := range r.verdicts {
			isIts := func(p schema.Policer) bool { return p.Node == v.Node }
			if r.hop == nil || r.ended == never || !slices.ContainsFunc(a.Flows[r.flow].Policers, isIts) || !a.leadsTo(r, v.Node) {
				return a.fault(r, "has the verdict of a meter that it does not come to")
			}
		}
		if r.hop != nil && r.ended < never && len(a.Flows[r.flow].Policers) > 0 {
			sent[r.flow] = append(sent[r.flow], r)
		}
	}
	for i := range a.Flows {
		for _, policer := range a.Flows[i].Policers {
			come := slices.DeleteFunc(slices.Clone(sent[i]), func(r *row) bool { return !a.leadsTo(r, policer.Node) })
			if err := a.checkMeter(policer, come); err != nil {
				return err
			}
		}
	}
	return nil
}

func (a *audit) leadsTo(r *row, node int) bool {
	return destination.Leads(a.Network, &a.Flows[r.flow], r.server, node)
}

// checkMeter takes the frames that were sent towards a meter. Of those that come at one instant, any may be first.
func (a *audit) checkMeter(policer schema.Policer, rows []*row) error {
	place := func(r *row) int {
		if r.droppedAt(policer.Node) {
			return 1
		}
		return 0
	}
	slices.SortStableFunc(rows, func(x, y *row) int { return cmp.Or(cmp.Compare(a.received(x), a.received(y)), place(x)-place(y)) })
	used := 0.0
	last := picos(0)
	for _, r := range rows {
		dropped, metered := r.verdictAt(policer.Node)
		if !metered {
			if !a.mayBeLost(r, policer.Node) {
				return a.fault(r, "gets past the meter after its link")
			}
			continue
		}
		used = max(0, used-gain(amount(policer.Rate), a.received(r)-last))
		last = a.received(r)
		size := r.bits - amount(a.Overhead)
		lack := used + size - amount(policer.Burst)
		switch {
		case dropped && lack < -eitherWay:
			return a.fault(r, "is dropped by a meter that has %.0f bits to spare", -lack)
		case !dropped && lack > eitherWay:
			return a.fault(r, "is passed by a meter that lacks %.0f bits", lack)
		case !dropped:
			used += size
		}
	}
	return nil
}

// mayBeLost says that a frame is a replica which no port of a node has taken.
func (a *audit) mayBeLost(r *row, node int) bool {
	takesIt := func(other *row) bool {
		return other.flow == r.flow && other.frame == r.frame && other.from == r.server && a.nodeOf(other.server) == node
	}
	return a.Flows[r.flow].Replicated && !slices.ContainsFunc(a.rows, takesIt)
}
