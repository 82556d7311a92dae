package fluid

import (
	"errors"
	"fmt"
	"math"
	"slices"
)

// The ways in which a trajectory can break the model.
var (
	ErrArrival      = errors.New("a source sent more than it may")
	ErrConservation = errors.New("data was lost, made up or early")
	ErrService      = errors.New("a server sent less than its strict service curve")
	ErrLinkRate     = errors.New("a server sent faster than its link")
	ErrOrder        = errors.New("a server sent out of turn")
)

const roundingSeconds = 1e-9

// Audit checks the trajectory against the definitions of the model. It reads
// only the samples, the packets and the network.
func (t *Trace) Audit() error {
	var faults []error
	note := func(holds bool, fault error, kind string, index int) {
		if !holds {
			faults = append(faults, fmt.Errorf("%w: %s %d", fault, kind, index))
		}
	}
	for i := range t.net.Flows {
		note(t.keepsArrivalCurve(i), ErrArrival, "flow", i)
	}
	for h := range t.hops {
		note(t.isCausal(h) && t.getsWhatWasSent(h), ErrConservation, "hop", h)
	}
	for j := range t.net.Servers {
		note(t.keepsServiceCurve(j), ErrService, "server", j)
		note(t.keepsLinkRate(j), ErrLinkRate, "server", j)
		note(t.keepsArrivalOrder(j) && t.keepsTurns(j), ErrOrder, "server", j)
	}
	return errors.Join(faults...)
}

func (t *Trace) keepsArrivalCurve(i int) bool {
	flow := t.net.Flows[i]
	if flow.MaxPacket > 0 {
		return t.packetsConform(i)
	}
	for _, bucket := range flow.Arrival {
		lowest := 0.0
		for _, s := range t.Samples {
			ahead := s.Arrived[t.first[i][0]] - bucket.Rate*s.Date
			lowest = min(lowest, ahead)
			if ahead-lowest > bucket.Burst+roundingBits {
				return false
			}
		}
	}
	return true
}

func (t *Trace) packetsConform(i int) bool {
	flow, packets := t.net.Flows[i], t.Packets[i]
	earliest, latest := math.Inf(1), math.Inf(-1)
	for k, p := range packets {
		if p.Size < flow.MinPacket-roundingBits || p.Size > flow.MaxPacket {
			return false
		}
		if flow.Period > 0 {
			phase := p.Date - float64(k/flow.Packets)*flow.Period
			earliest, latest = min(earliest, phase), max(latest, phase)
		}
	}
	for _, bucket := range flow.Arrival {
		total, lowest := 0.0, 0.0
		for _, p := range packets {
			lowest = min(lowest, total-bucket.Rate*p.Date)
			total += p.Size
			if total-bucket.Rate*p.Date-lowest > bucket.Burst+roundingBits {
				return false
			}
		}
	}
	return latest-earliest <= flow.Jitter+roundingSeconds
}

// isCausal checks that totals never fall, that nothing leaves before it came,
// and that at most one packet is partly sent.
func (t *Trace) isCausal(h int) bool {
	partial := t.net.Flows[t.hops[h].flow].MaxPacket
	if partial > 0 {
		partial += t.net.Overhead
	}
	for k := 1; k < len(t.Samples); k++ {
		before, s := &t.Samples[k-1], &t.Samples[k]
		excess := max(before.Arrived[h]-s.Arrived[h], before.Sent[h]-s.Sent[h], before.Left[h]-s.Left[h],
			s.Sent[h]-s.Arrived[h], s.Left[h]-s.Sent[h], s.Sent[h]-s.Left[h]-partial)
		// The negations also catch NaN.
		if !(excess <= roundingBits) || !(before.Date <= s.Date) {
			return false
		}
	}
	return true
}

// getsWhatWasSent checks a hop's arrivals against whatever feeds it.
func (t *Trace) getsWhatWasSent(h int) bool {
	var (
		feed cumulative
		lag  float64
	)
	switch hop := t.hops[h]; {
	case hop.previous != fromSource:
		feed, lag = t.departures(hop.previous), t.net.Servers[t.hops[hop.previous].server].Propagation
	case t.net.Flows[hop.flow].MaxPacket > 0:
		feed = t.packetsOnWire(hop.flow)
	default:
		feed = t.arrivals(t.first[hop.flow][0])
	}
	for k := range t.Samples {
		date, arrived := t.Samples[k].Date-lag, t.Samples[k].Arrived[h]
		if arrived < feed.at(date-roundingSeconds)-roundingBits || arrived > feed.at(date+roundingSeconds)+roundingBits {
			return false
		}
	}
	return true
}

func (t *Trace) packetsOnWire(i int) cumulative {
	c := cumulative{[]Sample{{}}, []float64{0}}
	total := 0.0
	for _, p := range t.Packets[i] {
		c.samples = append(c.samples, Sample{Date: p.Date}, Sample{Date: p.Date})
		c.values = append(c.values, total, total+p.Size+t.net.Overhead)
		total += p.Size + t.net.Overhead
	}
	return c
}

// keepsServiceCurve checks every pair of dates with no empty moment between them.
func (t *Trace) keepsServiceCurve(j int) bool {
	hops := t.atServer[j]
	for _, piece := range t.net.Servers[j].Service {
		highest, wasEmpty := 0.0, true
		for _, s := range t.Samples {
			sent := sum(s.Sent, hops)
			ahead, empty := sent-piece.Rate*s.Date, sum(s.Arrived, hops)-sent <= roundingBits
			if (!wasEmpty || !empty) && highest-ahead > piece.Rate*piece.Latency+roundingBits {
				return false
			}
			if empty || ahead > highest {
				highest = ahead
			}
			wasEmpty = empty
		}
	}
	return true
}

func (t *Trace) keepsLinkRate(j int) bool {
	rate, lowest := t.net.Servers[j].LinkRate, 0.0
	if rate == 0 {
		return true
	}
	for _, s := range t.Samples {
		ahead := sum(s.Sent, t.atServer[j]) - rate*s.Date
		lowest = min(lowest, ahead)
		if ahead-lowest > roundingBits {
			return false
		}
	}
	return true
}

// keepsArrivalOrder checks that no bit is sent while an older one of its class waits.
func (t *Trace) keepsArrivalOrder(j int) bool {
	scheduler, hops := t.net.Servers[j].Scheduler, t.atServer[j]
	if scheduler != FIFO && scheduler != Priority {
		return true
	}
	arrivals := make([]cumulative, len(hops))
	for k, h := range hops {
		arrivals[k] = t.arrivals(h)
	}
	for _, waiting := range hops {
		oldest := arrivals[slices.Index(hops, waiting)]
		for k, h := range hops {
			if h == waiting || scheduler == Priority && t.priority(h) != t.priority(waiting) {
				continue
			}
			for n := 1; n < len(t.Samples); n++ {
				s := &t.Samples[n]
				if s.Sent[h] > t.Samples[n-1].Sent[h] && s.Arrived[waiting]-s.Sent[waiting] > roundingBits &&
					arrivals[k].reaches(s.Sent[h]-roundingBits) > oldest.reaches(s.Sent[waiting]+roundingBits)+roundingSeconds {
					return false
				}
			}
		}
	}
	return true
}

// keepsTurns checks that no packet is interrupted, and that nothing begins to
// leave while a higher priority waits.
func (t *Trace) keepsTurns(j int) bool {
	byPriority := t.net.Servers[j].Scheduler == Priority
	for k := 1; k < len(t.Samples); k++ {
		before, s := &t.Samples[k-1], &t.Samples[k]
		for _, h := range t.atServer[j] {
			if s.Sent[h]-before.Sent[h] <= roundingBits || before.Sent[h] > before.Left[h] {
				continue
			}
			for _, other := range t.atServer[j] {
				interrupted := before.Sent[other]-before.Left[other] > roundingBits && s.Left[other] == before.Left[other]
				overtaken := byPriority && t.priority(other) > t.priority(h) && before.Arrived[other]-s.Sent[other] > roundingBits
				if interrupted || overtaken {
					return false
				}
			}
		}
	}
	return true
}

func (t *Trace) priority(h int) int { return t.net.Flows[t.hops[h].flow].Priority }
