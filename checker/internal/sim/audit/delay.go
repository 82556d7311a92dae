package audit

import (
	"math"
	"slices"

	"nclint/checker/internal/sim"
	"nclint/schema"
)

// A Delay is that of one frame, from its release until its destination has it.
// A paced frame is released with the first of its period.
type Delay struct {
	// Frame is -1 if no frame came this way.
	Frame int
	// Seconds is +Inf for a frame that stays in a queue for ever.
	Seconds float64
}

// WorstDelays gives a flow's greatest delay in a trace, for each of its Paths.
// Each replica counts by itself, since the quicker copies may be lost on their
// last link. It checks only that frames follow their paths: see [Check].
func WorstDelays(network *schema.Network, trace sim.Trace, flow int) ([]Delay, error) {
	a, err := read(network, trace)
	if err != nil {
		return nil, err
	}
	var worst []Delay
	route := a.routes[flow]
	for p, path := range a.Flows[flow].Paths {
		last := route.at[[2]int{p, path.Servers[len(path.Servers)-1]}]
		delay := Delay{Frame: -1}
		for frame, release := range route.released {
			if r := last.rows[frame]; r != nil && len(r.verdicts) > 0 && r.droppedAt(network.EndOf(path)) {
				continue
			}
			if seconds, came := a.delayOf(release, last, path); came && (delay.Frame < 0 || seconds > delay.Seconds) {
				delay = Delay{frame, seconds}
			}
		}
		worst = append(worst, delay)
	}
	return worst, nil
}

func (a *audit) delayOf(release *row, last *hop, path schema.Path) (seconds float64, came bool) {
	r := last.rows[release.frame]
	if r == nil || r.ended == never {
		return math.Inf(1), stuck(last, release.frame, map[*hop]bool{})
	}
	delay := a.received(r) - release.arrived + release.waited
	if a.Servers[r.server].Port != nil {
		delay += duration(a.Nodes[a.EndOf(path)].ReceiveLatency)
	}
	return float64(delay) / second, true
}

// stuck tells a frame that waits for ever, at a hop or on its way there, from one that was lost.
func stuck(h *hop, frame int, seen map[*hop]bool) bool {
	if h == nil || seen[h] {
		return false
	}
	if r := h.rows[frame]; r != nil {
		return r.ended == never
	}
	seen[h] = true
	return slices.ContainsFunc(h.feeders, func(before *hop) bool { return stuck(before, frame, seen) })
}
