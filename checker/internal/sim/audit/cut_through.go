package audit

import "slices"

// cutThrough lets the latency of a frame begin once its header has come, and requires that where the port is free.
var cutThrough = mechanism{
	fields:     []string{"Server.CutThrough"},
	checkTrace: (*audit).noteHeaders,
	checkPort:  (*port).checkCuts,
}

// headerRounding allows for the times of a header and of its frame being rounded apart.
const headerRounding picos = 2

// sender is the row of a frame at the server before, or nil.
func (r *row) sender() *row {
	if r.hop == nil {
		return nil
	}
	for _, feeder := range r.hop.feeders {
		if feeder != nil && feeder.server == r.from {
			return feeder.rows[r.frame]
		}
	}
	return nil
}

// noteHeaders requires that no frame's last bit leaves before it has come, and crossed the node.
func (a *audit) noteHeaders() error {
	for _, r := range a.rows {
		server := &a.Servers[r.server]
		if server.CutThrough == nil {
			continue
		}
		if before := r.sender(); before != nil {
			r.lead = timeFor(r.bits-server.CutThrough.Value, a.rateOf(before.server))
		}
		if r.hop != nil && r.ended < r.arrived+duration(server.MinLatency) {
			return a.fault(r, "has left at %v, before its last bit can have crossed the node", r.ended)
		}
	}
	return nil
}

func (a *audit) rateOf(server int) float64 { return amount(a.Servers[server].Service[0].Rate) }

// checkCuts requires that a frame is stored only if something may have been in its way as the latency of its header ended.
func (p *port) checkCuts() error {
	for _, r := range p.rows {
		header := r.arrived - r.lead
		ends := span{header + duration(p.spec.MinLatency), header + duration(p.spec.Service[0].Latency) + headerRounding}
		if r.lead > 0 && r.joined > ends.end && p.cutsIfFree(r) && p.isFreeFor(r, ends) {
			return p.fault(r, "joins its queue at %v, though it could cut through by %v", r.joined, ends.end)
		}
	}
	return nil
}

// cutsIfFree leaves out the frames whose queues may not send for reasons of their own, and replicas, of which a node may have to pick one.
func (p *port) cutsIfFree(r *row) bool {
	before := r.sender()
	q := r.queue
	shaped := q.IdleSlope != nil || q.Slot != nil || q.Regulated || p.isOnBus()
	return p.rate <= p.rateOf(before.server) && !q.Preemptable && !before.queue.Preemptable && !shaped && !p.Flows[r.flow].Replicated
}

// isFreeFor says that the wire is idle, a frame's queue empty and its gate open, all through some time.
func (p *port) isFreeFor(r *row, during span) bool {
	onWire := func(other piece) bool { return other.start <= during.end && other.end > during.start && other.row != r }
	waits := func(other *row) bool {
		return other.queue == r.queue && other.joined <= during.end && other.started >= during.start && other != r
	}
	isOpen := r.gate.nextFit(during.start, during.length()+r.needs) == during.start
	return isOpen && !slices.ContainsFunc(p.wire, onWire) && !slices.ContainsFunc(p.rows, waits)
}
