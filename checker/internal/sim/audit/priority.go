package audit

// strictPriority has a port send from the highest queue that is ready.
var strictPriority = mechanism{
	fields:    []string{"Flow.Priority", "Flow.PriorityAt", "Server.PriorityMap"},
	checkPort: (*port).checkPriority,
}

// checkPriority requires that, whenever a frame is ready, the wire is busy and no lower frame starts.
func (p *port) checkPriority() error {
	if p.isOnBus() {
		return p.checkPriorityInTurns()
	}
	for _, q := range p.queues {
		for _, r := range q.rows {
			for t := r.ready(0); t < r.started; {
				k, busy := p.sending(t)
				if !busy {
					return p.idleFault(r, t)
				}
				other := p.wire[k]
				if other.start == t && outranks(r, other.row) && !p.keepsTurn(k, r) {
					return p.fault(r, "could start at %v, but %s goes first, from a lower queue", t, p.name(other.row))
				}
				if err := p.checkWait(r, t, other); err != nil {
					return err
				}
				t = r.ready(other.end)
			}
		}
	}
	return nil
}

func outranks(r, other *row) bool {
	return r.queue.Priority > other.queue.Priority && !sameRound(r.queue, other.queue)
}
